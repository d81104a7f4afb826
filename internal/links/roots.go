package links

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/mdq/mdq/internal/markdown/frontmatter"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/sourced"
)

// ConfigName is the file that marks a root, and says what is checked there.
const ConfigName = ".mdq.yaml"

// Roots finds the tree of each document on disk. It is safe for concurrent use.
type Roots struct {
	settings Settings
	working  func() string // the working folder, without symbolic links

	mu       sync.Mutex
	trees    map[string]*Tree    // by root
	folders  map[string]location // as documents spell them
	confined *Tree
}

// A location is a folder or file in a tree.
type location struct {
	tree *Tree
	path string
}

// NewRoots touches no file.
func NewRoots(settings Settings) *Roots {
	return &Roots{
		settings: settings, trees: map[string]*Tree{}, folders: map[string]location{},
		working: sync.OnceValue(func() string { return files.RealPath(".") }),
	}
}

// Page returns the page at a path, or that of standard input, which has no neighbours.
func (r *Roots) Page(name string) *Page { return &Page{name: name, roots: r} }

// Confine makes a folder's root that of every later page, and returns that root as a path from the working folder.
func (r *Roots) Confine(folder string) string {
	r.confined = r.locate(folder).tree
	clear(r.folders)
	return r.confined.spelledFrom(r.working())
}

func (t *Tree) spelledFrom(folder string) string {
	if way, err := filepath.Rel(folder, t.dir); err == nil {
		return way
	}
	return t.dir
}

func (r *Roots) locate(folder string) location {
	r.mu.Lock()
	defer r.mu.Unlock()
	if known, ok := r.folders[folder]; ok {
		return known
	}
	onDisk := realFolder(folder)
	tree := r.confined
	if tree == nil {
		tree = r.treeAt(r.rootOf(onDisk))
	}
	r.folders[folder] = location{tree, relative(tree.dir, onDisk)}
	return r.folders[folder]
}

// realFolder resolves the symbolic links in so much of a path as exists.
func realFolder(folder string) string {
	absolute, _ := filepath.Abs(folder)
	if _, err := os.Lstat(absolute); err != nil && filepath.Dir(absolute) != absolute {
		return filepath.Join(realFolder(filepath.Dir(absolute)), filepath.Base(absolute))
	}
	return files.RealPath(absolute)
}

func (r *Roots) rootOf(folder string) string {
	if root, found := files.Nearest(folder, ConfigName, ".git"); found {
		return root
	}
	if way, err := filepath.Rel(r.working(), folder); err == nil && filepath.IsLocal(way) {
		return r.working()
	}
	return folder
}

func (r *Roots) treeAt(root string) *Tree {
	if r.trees[root] == nil {
		tree := NewTree(os.DirFS(root), r.settings)
		top, inRepository := files.Nearest(root, ".git")
		tree.dir, tree.isNested = root, inRepository && top != root
		r.trees[root] = tree
	}
	return r.trees[root]
}

// readChosenSite returns the site that the settings or the root's configuration name, or "".
func (t *Tree) readChosenSite() (string, error) {
	config := t.find(ConfigName)
	if t.settings.Site != "" || config.presence != present {
		return t.settings.Site, nil
	}
	name := filepath.Join(t.dir, ConfigName)
	raw, err := t.read(config.entry)
	if err != nil {
		return "", files.Describe(name, err)
	}
	text, err := source.Decode(name, raw, "")
	if err != nil {
		return "", err
	}
	root, err := frontmatter.YAML(text, 0, len(text.Bytes))
	if err != nil {
		return "", err
	}
	return SiteIn(root, text)
}

// SiteIn returns the site that a configuration names, under "links" or at its top; or "".
func SiteIn(config *sourced.Value, text *source.Text) (string, error) {
	chosen := config.Member("site")
	if links := config.Member("links"); links != nil {
		chosen = cmp.Or(links.Member("site"), chosen)
	}
	switch {
	case chosen == nil:
		return "", nil
	case !slices.Contains(Sites(), chosen.Written):
		return "", text.ErrorAt(chosen.Offset, fmt.Errorf("unknown site %s%s", phrase.Show(chosen.Written), phrase.Suggest(chosen.Written, Sites())))
	}
	return chosen.Written, nil
}
