package links

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/text/slug"
)

// A way is one reading of a URL's path.
type way struct {
	from string // the folder that the path starts at
	lead string // what the URL has in place of that folder, as "/"
	sort waySort
	// isProof says that a URL which fails this way, and all the others, is broken.
	isProof bool
}

type waySort uint8

const (
	toFile  waySort = iota
	toRoute         // a page's URL, which may lack the extension or the name of an index
	byName          // anywhere in a vault
)

func gitHubWays(p *place, ref reference) []way {
	if ref.isFromRoot() {
		return p.fromPages(way{lead: "/", isProof: true})
	}
	return []way{{from: p.folder(), isProof: true}}
}

// fromPages starts ways at the site's folder, or below it. If that is not known there are none.
func (p *place) fromPages(ways ...way) []way {
	if p.site.pages == "" {
		return nil
	}
	for i := range ways {
		ways[i].from = path.Join(p.site.pages, ways[i].from)
	}
	return ways
}

func detectMkDocs(t *Tree, folder *entry) *site {
	s := t.siteWith(folder, "mkdocs.yml", "mkdocs.yaml")
	if s == nil {
		return nil
	}
	pages, _ := s.setting("docs_dir")
	s.pages = path.Join(folder.path, cmp.Or(pages, "docs"))
	if s.has("slugify") || s.has("INHERIT") {
		s.slugStyle, s.hasLooseAnchors = &slug.GitHub, true
	}
	s.makesPages = slices.ContainsFunc([]string{"gen-files", "api-autonav", "monorepo", "multirepo", "i18n", "jupyter", "awesome-autolinks", "ezlinks", "- autolinks", "roamlinks"}, s.has)
	return s
}

// MkDocs rewrites a Markdown link that names a file. It leaves all else to the browser, at the page's URL.
func mkDocsWays(p *place, ref reference) []way {
	s := p.site
	if ref.isFromRoot() { // the site may be served below its host's root
		return p.fromPages(way{lead: "/", sort: toRoute, isProof: ref.isMarkdown() && !s.makesPages})
	}
	file := way{from: p.folder(), isProof: !s.makesPages}
	if ref.isMarkdown() && !ref.isRaw {
		return []way{file}
	}
	route := way{from: routeOf(p.path), sort: toRoute, isProof: !s.makesPages && !s.has("redirects")}
	if plain, _ := s.setting("use_directory_urls"); strings.EqualFold(plain, "false") {
		route.from = p.folder()
	}
	served := path.Join(route.from, ref.path)
	isThemes := p.isOfTheme(served) || p.isOfTheme(path.Join(file.from, ref.path))
	isBlogs := s.has("blog") && strings.Contains(served+p.path, "blog")
	route.isProof = route.isProof && isWithin(cmp.Or(s.pages, "."), served) && !isThemes && !isBlogs
	switch extension := path.Ext(ref.path); {
	case ref.isRaw && isBlogs: // the plugin moves its posts, and rewrites their HTML too
		return []way{{from: p.folder()}, route}
	case ref.isRaw || extension == "" || extension == ".html" && p.tree.find(path.Join(file.from, ref.path)).entry == nil:
		return []way{route}
	}
	file.isProof = file.isProof && !isThemes
	return []way{file, route}
}

// isOfTheme says whether MkDocs may take a file from the theme, or make it, and not find it among the pages.
func (p *place) isOfTheme(name string) bool {
	served := relative(p.site.pages, name)
	isUnder := func(folder string) bool { return isWithin("assets/"+folder, served) }
	if path.Ext(name) == ".xml" || slices.ContainsFunc([]string{"javascripts", "stylesheets", "images/social", "images/favicon.png"}, isUnder) {
		return true
	}
	theme, hasOwn := p.site.setting("custom_dir")
	return hasOwn && p.tree.find(path.Join(p.site.folder, theme, served)).isFile()
}

func detectVitePress(t *Tree, folder *entry) *site {
	const config = ".vitepress/config."
	s := t.siteWith(folder, config+"ts", config+"mts", config+"js", config+"mjs", ".vitepress")
	if s == nil {
		return nil
	}
	pages, _ := s.setting("srcDir")
	s.pages = path.Join(folder.path, pages)
	s.makesPages = s.has("rewrites") || s.has("srcDir") && pages == ""
	return s
}

func vitePressWays(p *place, ref reference) []way {
	route := way{from: p.folder(), sort: toRoute}
	if ref.isFromRoot() {
		route.from, route.lead = p.site.pages, "/"
	}
	// A raw href has the site's base in it, and a page named [id].md makes many.
	folder := p.tree.find(path.Dir(path.Join(route.from, ref.path)))
	route.isProof = !p.site.makesPages && (!ref.isRaw || !ref.isFromRoot()) && !p.tree.hasDynamicRoute(folder)
	if !ref.isFromRoot() {
		return []way{route}
	}
	route.from = ""
	return p.fromPages(route, way{from: "public", lead: "/"})
}

func (t *Tree) hasDynamicRoute(folder sighting) bool {
	if !folder.isFolder() || t.list(folder.entry) == nil {
		return false
	}
	return t.list(folder.entry).hasBrackets
}

func detectHugo(t *Tree, folder *entry) *site {
	s := t.siteWith(folder, "hugo.toml", "hugo.yaml", "hugo.yml", "hugo.json", "config/_default")
	if s == nil && t.child(folder, "content") != nil {
		s = t.siteWith(folder, "config.toml", "config.yaml", "config.yml")
	}
	if s != nil {
		s.pages = path.Join(folder.path, "content")
	}
	return s
}

// Hugo looks for a page beside this one, and then from the top of the content, or of this language's.
func hugoWays(p *place, ref reference) []way {
	language, _, _ := strings.Cut(relative(p.site.pages, p.folder()), "/")
	if ref.isFromRoot() {
		return p.fromPages(way{from: language, lead: "/", sort: toRoute}, way{lead: "/", sort: toRoute}, way{from: "../static", lead: "/"})
	}
	near := []way{{from: p.folder(), sort: toRoute, isProof: true}}
	if !ref.isMarkdown() {
		return append(near, way{from: routeOf(p.path), sort: toRoute})
	}
	return append(near, p.fromPages(way{from: language}, way{})...)
}

func detectJekyll(t *Tree, folder *entry) *site {
	return t.siteWith(folder, "_config.yml", "_config.yaml")
}

func detectSphinx(t *Tree, folder *entry) *site {
	if t.child(folder, "index.md") == nil && t.child(folder, "index.rst") == nil {
		return nil
	}
	return t.siteWith(folder, "conf.py")
}

func detectMdBook(t *Tree, folder *entry) *site {
	s := t.siteWith(folder, "book.toml")
	if s != nil {
		pages, _ := s.setting("src")
		s.pages = path.Join(folder.path, cmp.Or(pages, "src"))
	}
	return s
}

func plainSiteWays(p *place, ref reference) []way {
	if ref.isFromRoot() {
		return p.fromPages(way{lead: "/", sort: toRoute})
	}
	return []way{{from: p.folder(), sort: toRoute, isProof: true}}
}

var indexNames = []string{"index", "README", "_index"}

func isIndex(file string) bool {
	return files.IsMarkdown(file) && slices.Contains(indexNames, withoutExtension(path.Base(file)))
}

func withoutExtension(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }

// routeOf returns a page's URL, as a path in the tree.
func routeOf(file string) string {
	if isIndex(file) {
		return path.Dir(file)
	}
	return withoutExtension(file)
}

// findRoute returns the file of that name, or else the page that is served there, or else the folder.
func (t *Tree) findRoute(route string, endsInSlash bool) sighting {
	exact := t.find(route)
	if exact.isFile() && exact.presence == present || exact.presence == unknown || files.IsMarkdown(route) {
		return exact
	}
	bare := strings.TrimSuffix(route, ".html")
	pages := []string{bare + ".md", bare + ".mdx"}
	if path.Base(bare) == "index" {
		pages = append(pages, path.Join(bare, "../README.md"))
	}
	for _, name := range indexNames {
		if endsInSlash {
			pages = slices.Insert(pages, 0, path.Join(bare, name+".md"))
		} else {
			pages = append(pages, path.Join(bare, name+".md"))
		}
	}
	best := exact
	for _, page := range pages {
		seen := t.find(page)
		if seen.isFile() && seen.presence == present {
			return seen
		}
		if seen.isFile() && !best.isFile() && best.presence != present {
			best = seen
		}
	}
	return best
}
