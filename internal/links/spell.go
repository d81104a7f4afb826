package links

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/system/files"
)

// A respelling writes a reference anew, in its own style, so that from some page it leads to some file.
type respelling struct {
	ref reference
	was lead
	// addsDot says that a path which does not go up begins with "./", where the old one does not show it.
	addsDot bool
}

// to returns the URL's text, with its old query and anchor. It is false if no spelling leads there.
func (r respelling) to(target string, from *place) (string, bool) {
	ways := from.site.ways(from, r.ref)
	if r.was.way < len(ways) {
		ways = slices.Insert(ways, 0, ways[r.was.way])
	}
	for _, w := range append(ways, way{from: from.folder()}) {
		for _, spelled := range r.paths(w, target, from) {
			text := r.ref.escape(spelled, r.ref.written) + r.ref.rest
			if ref, isLocal := r.ref.with(text); isLocal && from.follow(ref).path == target {
				return text, true
			}
		}
	}
	return "", false
}

func (r respelling) paths(w way, target string, from *place) []string {
	if w.sort == byName {
		return r.endings(relative(w.from, target), relative(w.from, r.was.path))
	}
	name, suffix := target, ""
	if strings.HasSuffix(r.ref.path, "/") {
		suffix = "/"
	}
	if w.sort == toRoute && files.IsMarkdown(target) && !r.ref.isMarkdown() {
		name, suffix = r.routeTo(target, from)
	}
	rest := relative(w.from, name)
	switch {
	case w.lead != "" && !isWithin(".", rest):
		return nil
	case w.lead != "" && rest == ".":
		return []string{w.lead}
	case w.lead != "":
		return []string{w.lead + rest + suffix}
	}
	var paths []string
	if detour := r.detour(w, name); detour != "" {
		paths = append(paths, detour+suffix)
	}
	hadDot := strings.HasPrefix(r.ref.path, "./") || strings.HasPrefix(r.ref.path, "../") && r.addsDot
	if isWithin(".", rest) && rest != "." {
		if hadDot {
			paths = append(paths, "./"+rest+suffix)
		}
		return append(paths, rest+suffix, "./"+rest+suffix) // the last for a name with a colon
	}
	if strings.HasPrefix(r.ref.path, "./../") {
		rest = "./" + rest
	}
	return append(paths, rest+suffix)
}

// detour keeps the start of a path that goes up further than it must, as "../docs/a.md" does from docs.
func (r respelling) detour(w way, name string) string {
	old := path.Clean(r.ref.path)
	ups := old[:len(old)-len(strings.TrimLeft(old, "./"))]
	isShortest := relative(r.was.from, path.Join(r.was.from, old)) == old
	top := path.Join(w.from, ups)
	if !strings.HasSuffix(ups, "../") || isShortest || !isWithin(".", top) || !isWithin(top, name) {
		return ""
	}
	return ups + relative(top, name)
}

// routeTo returns a page's URL as a path in the tree, and the ending that the old URL had.
func (r respelling) routeTo(target string, from *place) (name, suffix string) {
	name = routeOf(target)
	if from.site.name == "docusaurus" && from.site.pages != "" {
		name = cmp.Or(from.tree.routesOf(from.site).routes[target].path, name)
	}
	last := strings.TrimSuffix(path.Base(r.ref.path), ".html")
	if slices.Contains(indexNames, last) || from.site.name == "obsidian" {
		name = withoutExtension(target)
	}
	endsInSlash := strings.HasSuffix(r.ref.path, "/")
	if servesFolders := from.site.name == "mkdocs" || from.site.name == "hugo"; !servesFolders && isIndex(target) != isIndex(r.was.path) {
		endsInSlash = name == path.Dir(target)
	}
	switch {
	case strings.HasSuffix(r.ref.path, ".html"):
		return withoutExtension(target), ".html"
	case endsInSlash:
		return name, "/"
	}
	return name, ""
}

// endings lists the ends of a path in a vault, from one as long as the old name up to all of it.
func (r respelling) endings(target, old string) []string {
	if path.Ext(target) == ".md" && !r.ref.isMarkdown() {
		target = withoutExtension(target)
	}
	parts := strings.Split(target, "/")
	kept := strings.Count(r.ref.path, "/") + 1
	if kept > 1 && kept == strings.Count(old, "/")+1 {
		return []string{target}
	}
	var endings []string
	for ; kept < len(parts); kept++ {
		endings = append(endings, path.Join(parts[len(parts)-kept:]...))
	}
	return append(endings, target, "/"+target)
}

// setURLs writes new texts for some of a document's urls.
func setURLs(texts map[*dom.Node]string) (*rewrite.Result, error) {
	urls := slices.SortedFunc(maps.Keys(texts), dom.Compare)
	return rewrite.Apply(urls, rewrite.Update(func(url *dom.Node) (map[string]any, error) {
		return map[string]any{"text": texts[url]}, nil
	}))
}

// A localURL is one that stays among the files, with where it leads.
type localURL struct {
	node *dom.Node
	ref  reference
	lead lead
}

// localURLs returns those of a document, which is the page's own or an edit of it.
func (p *Page) localURLs(doc *dom.Document) ([]localURL, error) {
	var found []localURL
	urls, err := doc.LocalURLs()
	for _, url := range urls {
		if ref, isLocal := referenceIn(url); isLocal {
			found = append(found, localURL{node: url, ref: ref})
		}
	}
	if err != nil || len(found) == 0 {
		return nil, err
	}
	at, err := p.locate()
	if err != nil {
		return nil, err
	}
	for i := range found {
		found[i].lead = at.follow(found[i].ref)
	}
	return found, nil
}

// pageOf takes a document that was parsed with a Page.
func pageOf(doc *dom.Document) *Page { return doc.Options.Links.(*Page) }
