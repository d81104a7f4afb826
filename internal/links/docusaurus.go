package links

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/value/sourced"
)

func detectDocusaurus(t *Tree, folder *entry) *site {
	var names []string
	for _, extension := range []string{"js", "ts", "mjs", "cjs", "mts"} {
		names = append(names, "docusaurus.config."+extension, "website/docusaurus.config."+extension)
	}
	s := t.siteWith(folder, names...)
	if s == nil {
		return nil
	}
	s.folder = path.Dir(s.config.path)
	s.pages = path.Join(s.folder, "docs")
	named, _ := s.setting("path")
	for _, pages := range []string{path.Join(s.folder, cmp.Or(named, "docs")), s.pages, path.Join(folder.path, "docs")} {
		if t.find(pages).isFolder() && path.Base(pages) != "blog" {
			s.pages = pages
			break
		}
	}
	for _, other := range []string{"blog", "src/pages", "versioned_docs", "i18n"} {
		s.extent = append(s.extent, path.Join(s.folder, other))
	}
	hasVersions := t.find(path.Join(s.folder, "versions.json")).entry != nil
	s.makesPages = hasVersions || slices.ContainsFunc([]string{"redirects", "typedoc", "openapi", "remote-content", "numberPrefixParser"}, s.has)
	return s
}

func docusaurusWays(p *place, ref reference) []way {
	s := p.site
	file := way{from: p.folder(), isProof: true}
	switch {
	case strings.HasPrefix(ref.path, "@site/") && s.pages != "":
		return []way{{from: s.folder, lead: "@site/", isProof: true}}
	case strings.HasPrefix(ref.path, "@site/"):
		return nil
	case ref.isMarkdown() && ref.isFromRoot():
		return p.fromPages(way{lead: "/", isProof: p.isAmongPages()}, way{from: relative(s.pages, s.folder), lead: "/"})
	case ref.isMarkdown() && ref.isDotted():
		return []way{file}
	case ref.isMarkdown():
		return append([]way{file}, p.fromPages(way{}, way{from: relative(s.pages, s.folder)})...)
	case ref.isFromRoot():
		return docusaurusRootWays(p, ref)
	case !p.isAmongPages():
		return []way{{from: p.folder(), sort: toRoute}}
	}
	own := p.tree.routesOf(s).routes[p.path]
	route := way{from: path.Dir(own.path), sort: toRoute}
	below := way{from: own.path, sort: toRoute}
	slashes, _ := s.setting("trailingSlash")
	ways := []way{route, {from: p.folder()}}
	if slashes == "true" || own.isFolder && slashes != "false" {
		ways = []way{below, route, {from: p.folder()}}
	}
	ways[0].isProof = !strings.HasPrefix(path.Base(p.path), "_") && s.mustHavePage(path.Join(ways[0].from, ref.path))
	return ways
}

func (p *place) isAmongPages() bool { return p.site.pages != "" && isWithin(p.site.pages, p.path) }

// The pages are served under "/docs" unless the configuration says otherwise. Beside them lie other plugins' pages.
func docusaurusRootWays(p *place, ref reference) []way {
	s := p.site
	ways := []way{{lead: "/", sort: toRoute}, {from: relative(s.pages, path.Join(s.folder, "static")), lead: "/"}}
	base, isSet := s.setting("routeBasePath")
	if !isSet {
		base = "docs"
	}
	lead := "/" + strings.Trim(base, "/") + "/"
	if rest, isUnder := strings.CutPrefix(ref.path, lead); isUnder {
		isProof := strings.Count(s.text, "routeBasePath") <= 1 && s.mustHavePage(path.Join(s.pages, rest))
		ways = slices.Insert(ways, 0, way{lead: lead, sort: toRoute, isProof: isProof})
	}
	return p.fromPages(ways...)
}

// mustHavePage is false of a route that Docusaurus may serve with no file.
func (s *site) mustHavePage(route string) bool {
	first, _, _ := strings.Cut(relative(s.pages, route), "/")
	return !s.makesPages && !slices.Contains([]string{"..", ".", "category", "tags"}, first)
}

// A routeTable has the URLs of a Docusaurus site's pages, as paths in the tree.
type routeTable struct {
	routes map[string]route  // by file
	pages  map[string]*entry // by route
}

type route struct {
	path     string
	isFolder bool // it ends in a slash
}

func (t *Tree) routesOf(s *site) *routeTable {
	s.routesOnce.Do(func() {
		s.routes = &routeTable{map[string]route{}, map[string]*entry{}}
		pages := t.find(s.pages)
		if !pages.isFolder() {
			return
		}
		for file := range t.filesIn(pages.entry) {
			if files.IsMarkdown(file.path) {
				r := docusaurusRoute(relative(pages.entry.path, file.path), t.frontMatterOf(file))
				r.path = path.Join(s.pages, r.path)
				s.routes.routes[file.path] = r
				s.routes.pages[fold.NFC(r.path)] = file
			}
		}
	})
	return s.routes
}

// frontMatterOf also keeps the file's anchors, so that it is read only once.
func (t *Tree) frontMatterOf(file *entry) *sourced.Value {
	doc := t.parse(file)
	if doc == nil {
		return &sourced.Value{}
	}
	t.anchorsOf(file, doc)
	if doc.FrontMatter() != nil {
		if front, err := doc.FrontMatter().Data(); err == nil {
			return front
		}
	}
	return &sourced.Value{}
}

// docusaurusRoute takes a file's path from the folder of pages.
func docusaurusRoute(file string, front *sourced.Value) route {
	setting := func(key string) string { return cmp.Or(front.Member(key), &sourced.Value{}).Written }
	parts := strings.Split(withoutExtension(file), "/")
	name := strings.ToLower(parts[len(parts)-1])
	last := len(parts) - 1
	namesFolder := name == "index" || name == "readme" || last > 0 && name == strings.ToLower(parts[last-1])
	if setting("parse_number_prefixes") != "false" {
		for i, part := range parts {
			parts[i] = withoutNumberPrefix(part)
		}
	}
	folder := path.Join(parts[:last]...)
	chosen := setting("slug")
	switch {
	case strings.HasPrefix(chosen, "/"):
		return route{chosen, strings.HasSuffix(chosen, "/")}
	case chosen == "" && namesFolder:
		return route{folder, true}
	}
	return route{path.Join(folder, cmp.Or(chosen, setting("id"), parts[last])), strings.HasSuffix(chosen, "/")}
}

// withoutNumberPrefix makes "intro" of "01-intro", and leaves a date or a version alone.
func withoutNumberPrefix(name string) string {
	const digits, marks = "0123456789", "-_."
	afterNumber := strings.TrimLeft(name, digits)
	afterMarks := strings.TrimLeft(strings.TrimLeft(afterNumber, " "), marks)
	rest := strings.TrimLeft(afterMarks, " ")
	isVersion := len(afterNumber) > 1 && strings.Contains(marks, afterNumber[:1]) && strings.Contains(digits, afterNumber[1:2])
	if afterNumber == name || afterMarks == strings.TrimLeft(afterNumber, " ") || rest == "" || isVersion {
		return name
	}
	return rest
}

// findDocusaurusRoute goes by the routes alone, since an id or a slug takes the place of a file's name.
func (t *Tree) findDocusaurusRoute(s *site, route string) sighting {
	if page := t.routesOf(s).pages[fold.NFC(strings.TrimSuffix(strings.TrimSuffix(route, ".html"), "/index"))]; page != nil {
		return sighting{present, page.path, page}
	}
	return t.find(route)
}
