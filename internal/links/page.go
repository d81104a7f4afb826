package links

import (
	"path"
	"path/filepath"
	"strings"
	"sync"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/system/files"
)

// The values of the field "broken".
const (
	missingFile   = "missing_file"
	missingAnchor = "missing_anchor"
	wrongCase     = "wrong_case"
)

// A Page is one document among its neighbours. It looks at no file until it is asked about a URL.
type Page struct {
	name  string
	roots *Roots // nil if the page was made by a tree

	placeOnce sync.Once
	place     *place
	err       error

	anchorsOnce sync.Once
	anchors     *anchorSet
}

// A place is where a page is. The tree is nil for standard input.
type place struct {
	location
	site *site
}

func (p *place) folder() string { return path.Dir(p.path) }

// Page returns the page at a path in the tree.
func (t *Tree) Page(name string) *Page {
	page := &Page{name: name}
	page.placeOnce.Do(func() { page.place, page.err = t.placeAt(name) })
	return page
}

func (t *Tree) placeAt(name string) (*place, error) {
	choice, err := t.chosenSite()
	if err != nil {
		return nil, err
	}
	if folder := t.find(path.Dir(name)); folder.isFolder() {
		return &place{location{t, name}, t.siteOf(folder.entry, choice)}, nil
	}
	return &place{location{t, name}, standalone(choice)}, nil
}

func (p *Page) locate() (*place, error) {
	p.placeOnce.Do(func() {
		if p.name == files.Stdin {
			p.place = &place{location{path: p.name}, standalone(p.roots.settings.Site)}
			return
		}
		folder := p.roots.locate(filepath.Dir(p.name))
		p.place, p.err = folder.tree.placeAt(path.Join(folder.path, filepath.Base(p.name)))
	})
	return p.place, p.err
}

// A lead is where a reference goes. Its path is empty if that is not known.
type lead struct {
	sighting
	way      int    // its place among the ways
	from     string // that way's folder
	isJudged bool
}

func (p *place) follow(ref reference) lead {
	switch {
	case ref.isWiki && p.site.name != "obsidian":
		return lead{}
	case ref.path == "":
		return lead{sighting: sighting{presence: present, path: p.path}, isJudged: true}
	case p.tree == nil:
		return lead{}
	}
	ways := p.site.ways(p, ref)
	var best lead
	for i, w := range ways {
		seen := p.look(w, ref)
		if i == 0 || seen.presence > best.presence {
			best = lead{sighting: seen, way: i, from: w.from}
		}
		if seen.presence == present {
			break
		}
	}
	best.isJudged = (!p.site.onlyMarkdown || ref.isMarkdown()) && (best.entry != nil || best.presence == absent && len(ways) > 0 && ways[0].isProof)
	// Where nothing is found, only a plain path says which file is meant.
	if best.entry == nil && !best.isJudged && (len(ways) == 0 || ways[best.way].sort != toFile && !ref.isMarkdown() || ref.isFromRoot()) {
		best.path = ""
	}
	return best
}

func (p *place) look(w way, ref reference) sighting {
	name := path.Join(w.from, strings.TrimPrefix(ref.path, w.lead))
	var seen sighting
	switch {
	case w.sort == toFile:
		return p.tree.find(name)
	case w.sort == byName:
		return p.findByName(ref.path)
	case p.site.name == "docusaurus" && p.site.pages != "" && isWithin(p.site.pages, name):
		return p.tree.findDocusaurusRoute(p.site, name)
	default:
		seen = p.tree.findRoute(name, strings.HasSuffix(ref.path, "/"))
	}
	if seen.presence == miscased && (p.site.name == "obsidian" || p.site.name == "hugo") {
		seen.presence = present
	}
	return seen
}

// Target implements dom.Links.
func (p *Page) Target(url *dom.Node) (string, error) {
	ref, isLocal := referenceIn(url)
	if !isLocal {
		return "", nil
	}
	at, err := p.locate()
	if err != nil {
		return "", err
	}
	return p.spell(at.follow(ref).path), nil
}

// spell writes a path in the tree as the page's own name is written.
func (p *Page) spell(target string) string {
	if target == "" || p.roots == nil || p.place.tree == nil {
		return target
	}
	name := filepath.Join(filepath.Dir(p.name), filepath.FromSlash(relative(p.place.folder(), target)))
	switch here := "." + string(filepath.Separator); {
	case filepath.IsAbs(name):
	case !filepath.IsLocal(name): // it may come back into the working folder
		if shortest, err := filepath.Rel(p.roots.working(), filepath.Join(p.roots.working(), name)); err == nil {
			return shortest
		}
	case strings.HasPrefix(p.name, here) && name != ".":
		return here + name
	}
	return name
}

// Broken implements dom.Links.
func (p *Page) Broken(url *dom.Node) (string, error) {
	ref, isLocal := referenceIn(url)
	if !isLocal {
		return "", nil
	}
	at, err := p.locate()
	if err != nil {
		return "", err
	}
	return p.judge(url.Doc, ref, at.follow(ref)), nil
}

func (p *Page) judge(doc *dom.Document, ref reference, to lead) string {
	switch {
	case !to.isJudged:
		return ""
	case to.presence == absent:
		return missingFile
	case to.presence == miscased:
		return wrongCase
	case ref.anchor == "":
		return ""
	}
	if anchors := p.anchorsAt(doc, to); anchors != nil && anchors.lacks(ref.anchor) {
		return missingAnchor
	}
	return ""
}

// anchorsAt returns nil if they cannot be known. The page's own are those of its document, whatever its file has now.
func (p *Page) anchorsAt(doc *dom.Document, to lead) *anchorSet {
	switch {
	case to.path == p.place.path:
		return p.ownAnchors(doc)
	case to.isFile() && files.IsMarkdown(to.entry.path):
		return p.place.tree.anchorsOf(to.entry, nil)
	}
	return nil
}

func (p *Page) ownAnchors(doc *dom.Document) *anchorSet {
	p.anchorsOnce.Do(func() {
		p.anchors = anchorsIn(doc, p.place)
		if p.place.tree == nil {
			return
		}
		if own := p.place.tree.find(p.place.path); own.isFile() && own.entry.path == p.place.path {
			own.entry.anchorsOnce.Do(func() { own.entry.anchors = p.anchors })
		}
	})
	return p.anchors
}

// anchorsOf reads the file, unless its document is given.
func (t *Tree) anchorsOf(file *entry, doc *dom.Document) *anchorSet {
	file.anchorsOnce.Do(func() {
		if doc == nil {
			doc = t.parse(file)
		}
		if at, err := t.placeAt(file.path); doc != nil && err == nil {
			file.anchors = anchorsIn(doc, at)
		}
	})
	return file.anchors
}
