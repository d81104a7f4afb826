package links

import (
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/mdq/mdq/internal/text/slug"
)

// A generator is a tool that makes a site of Markdown.
type generator struct {
	name string
	// detect returns the site whose configuration is in a folder, or nil.
	detect func(t *Tree, folder *entry) *site
	// ways lists how a path may be meant, the likeliest first.
	ways  func(p *place, ref reference) []way
	slugs slug.Style
	// onlyMarkdown says that a link to anything but a Markdown file is not judged.
	onlyMarkdown bool
}

var gitHub = &generator{name: "github", ways: gitHubWays, slugs: slug.GitHub}

// generators is set in init, since finding a route needs the site of a file.
var generators []*generator

func init() {
	generators = []*generator{
		gitHub,
		{name: "mkdocs", detect: detectMkDocs, ways: mkDocsWays, slugs: slug.PythonMarkdown},
		{name: "docusaurus", detect: detectDocusaurus, ways: docusaurusWays, slugs: slug.GitHub},
		{name: "vitepress", detect: detectVitePress, ways: vitePressWays, slugs: slug.VitePress},
		{name: "hugo", detect: detectHugo, ways: hugoWays, slugs: slug.GitHub, onlyMarkdown: true},
		{name: "jekyll", detect: detectJekyll, ways: plainSiteWays, slugs: slug.GitHub, onlyMarkdown: true},
		{name: "sphinx", detect: detectSphinx, ways: plainSiteWays, slugs: slug.GitHub, onlyMarkdown: true},
		{name: "mdbook", detect: detectMdBook, ways: plainSiteWays, slugs: slug.GitHub, onlyMarkdown: true},
		{name: "obsidian", detect: detectObsidian, ways: obsidianWays, slugs: slug.Obsidian},
	}
}

// Sites returns the names of the sites that are known.
func Sites() []string {
	names := make([]string, len(generators))
	for i, g := range generators {
		names[i] = g.name
	}
	return names
}

// A site is a generator with its settings in one place.
type site struct {
	*generator
	pages string // the folder that "/" stands for, or "" if that is not known
	// folder has the configuration, and extent the documents that the site holds for.
	folder string
	extent []string
	config *entry
	text   string // of the configuration

	slugStyle *slug.Style // if not the generator's
	// hasLooseAnchors says that anchors are compared by their letters and digits alone.
	hasLooseAnchors bool
	// makesPages says that a page may be served that has no file.
	makesPages bool

	routesOnce sync.Once
	routes     *routeTable
	labelsOnce sync.Once
	labels     map[string]bool
}

func (s *site) has(setting string) bool { return strings.Contains(s.text, setting) }

// setting reads a line such as `docs_dir: src` or `path: '../docs',`. Most configurations are programs, or YAML
// with Python's tags, and cannot be parsed.
func (s *site) setting(name string) (value string, ok bool) {
	for line := range strings.Lines(s.text) {
		before, after, found := strings.Cut(line, name)
		before = strings.TrimRight(before, ` "'`+"\t")
		after = strings.TrimLeft(after, ` "'`)
		opensKey := before == "" || strings.HasSuffix(before, "{") || strings.HasSuffix(before, ",")
		if !found || !opensKey || !strings.HasPrefix(after, ":") && !strings.HasPrefix(after, "=") {
			continue
		}
		value = strings.TrimSpace(after[1:])
		ends := " #,}"
		if value != "" && strings.IndexByte("\"'`", value[0]) >= 0 {
			ends, value = value[:1], value[1:]
		}
		return value[:strings.IndexAny(value+ends, ends)], true
	}
	return "", false
}

// siteWith returns a site if a folder has one of the files.
func (t *Tree) siteWith(folder *entry, names ...string) *site {
	for _, name := range names {
		first, _, _ := strings.Cut(name, "/")
		if t.child(folder, first) == nil {
			continue
		}
		if config := t.find(path.Join(folder.path, name)); config.presence == present {
			text, _ := t.read(config.entry) // without it, the defaults hold
			return &site{folder: folder.path, pages: folder.path, config: config.entry, text: string(text)}
		}
	}
	return nil
}

// siteOf returns the site of the documents in a folder. The choice is that of chosenSite.
func (t *Tree) siteOf(folder *entry, choice string) *site {
	folder.siteOnce.Do(func() {
		for above := folder; above != nil && folder.site == nil; above = above.parent {
			folder.site = t.siteAt(above, folder.path, choice)
		}
		if folder.site == nil {
			folder.site = t.siteWithoutFiles(folder, choice)
		}
	})
	return folder.site
}

// siteAt returns the site that is configured in one folder and holds for another, or nil.
func (t *Tree) siteAt(folder *entry, holdsFor, choice string) *site {
	for _, s := range t.configuredIn(folder) {
		holds := slices.ContainsFunc(s.extent, func(pages string) bool { return isWithin(pages, holdsFor) })
		if holds && (choice == "" || choice == s.name) {
			return s
		}
	}
	return nil
}

func (t *Tree) configuredIn(folder *entry) []*site {
	folder.configuredOnce.Do(func() {
		for _, g := range generators[1:] {
			if s := g.detect(t, folder); s != nil {
				s.generator = g
				s.extent = append(s.extent, s.pages)
				folder.configured = append(folder.configured, s)
			}
		}
	})
	return folder.configured
}

func (t *Tree) siteWithoutFiles(folder *entry, choice string) *site {
	s := standalone(choice)
	switch s.name {
	case "obsidian":
		s.pages = "."
	case "github":
		s.pages = t.repositoryOf(folder)
	}
	return s
}

// standalone returns a site whose folder is not known.
func standalone(choice string) *site {
	i := slices.IndexFunc(generators, func(g *generator) bool { return g.name == choice })
	return &site{generator: generators[max(i, 0)], hasLooseAnchors: choice == "obsidian"}
}

// repositoryOf returns the top of the repository that a folder is in, or "" if the tree does not have it.
func (t *Tree) repositoryOf(folder *entry) string {
	for ; folder != nil; folder = folder.parent {
		if t.child(folder, ".git") != nil {
			return folder.path
		}
	}
	if t.child(t.root, ConfigName) != nil && !t.isNested {
		return "."
	}
	return ""
}
