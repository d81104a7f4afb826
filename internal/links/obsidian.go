package links

import (
	"cmp"
	"path"
	"strings"

	"github.com/mdq/mdq/internal/text/fold"
)

func detectObsidian(t *Tree, folder *entry) *site {
	s := t.siteWith(folder, ".obsidian")
	if s != nil {
		s.hasLooseAnchors = true
	}
	return s
}

func obsidianWays(p *place, ref reference) []way {
	near := way{from: p.folder(), sort: toRoute, isProof: true}
	named := way{from: p.site.pages, sort: byName, isProof: true}
	switch {
	case ref.isDotted():
		return []way{near}
	case ref.isFromRoot():
		return p.fromPages(way{lead: "/", sort: toRoute, isProof: true})
	case ref.isWiki:
		return []way{named}
	}
	return []way{near, named}
}

// findByName returns the note or attachment whose path ends so, in any case. Of several it is the one at that
// very path in the vault, if the name has a folder, or else the nearest.
func (p *place) findByName(name string) sighting {
	vault := p.site.pages
	for _, full := range []string{name + ".md", name} {
		ending := fold.Case("/" + full)
		var nearest *entry
		for _, file := range p.tree.byName()[path.Base(ending)] {
			inVault := fold.Case("/" + relative(vault, file.path))
			switch {
			case !isWithin(vault, file.path) || !strings.HasSuffix(inVault, ending):
			case inVault == ending && strings.Contains(name, "/"):
				return p.tree.find(file.path)
			case nearest == nil || p.compareNearness(file, nearest) < 0:
				nearest = file
			}
		}
		if nearest != nil {
			return p.tree.find(nearest.path)
		}
	}
	if path.Ext(name) == "" {
		name += ".md"
	}
	return sighting{presence: absent, path: path.Join(vault, name)}
}

// compareNearness counts the folders to go up from the page, and then those to go down.
func (p *place) compareNearness(a, b *entry) int {
	wayToA := relative(p.folder(), a.path)
	wayToB := relative(p.folder(), b.path)
	return cmp.Or(
		cmp.Compare(strings.Count(wayToA, "../"), strings.Count(wayToB, "../")),
		cmp.Compare(strings.Count(wayToA, "/"), strings.Count(wayToB, "/")),
	)
}
