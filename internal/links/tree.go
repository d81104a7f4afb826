// Package links knows where a document's URLs lead, and keeps them leading there when files move or headings change.
//
// A Tree is the files under a root, and a Page one document among them. The page's site lists the ways in which a
// path may be meant; they are tried in order. A false alarm costs more than a miss, so a way says whether failing
// it is proof, and what the files cannot settle is never broken. Nothing outside the root is read.
package links

import (
	"io/fs"
	"iter"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/text/fold"
)

// Settings are the same for all of a run's documents.
type Settings struct {
	Site     string // overrides what the files say; one of Sites, or ""
	Encoding string
	MaxSize  int64
}

// A Tree is the files under one root. It lists each folder, and reads each target, once and only when a link
// needs it. Its paths are those of package fs. It is safe for concurrent use.
type Tree struct {
	fsys     fs.FS
	settings Settings
	root     *entry
	// dir is the root on disk, and isNested says that a repository begins above it. Both are for the command.
	dir      string
	isNested bool
	// move, if set, makes this the tree as it will be.
	move *renaming

	chosenSite func() (string, error)
	byName     func() map[string][]*entry
}

// NewTree reads nothing yet.
func NewTree(fsys fs.FS, settings Settings) *Tree {
	t := &Tree{fsys: fsys, settings: settings, root: &entry{path: ".", mode: fs.ModeDir}}
	t.chosenSite = sync.OnceValues(t.readChosenSite)
	t.byName = sync.OnceValue(t.indexNames)
	return t
}

// An entry is a file, a folder or a symbolic link.
type entry struct {
	path   string
	parent *entry
	mode   fs.FileMode

	listOnce sync.Once
	listing  *listing // nil if it cannot be read

	siteOnce sync.Once
	site     *site // of the documents in a folder

	configuredOnce sync.Once
	configured     []*site // those whose configuration is in a folder

	anchorsOnce sync.Once
	anchors     *anchorSet // nil if they cannot be known
}

// A listing has a folder's entries by their names in NFC, and by those in any case.
type listing struct {
	exact       map[string]*entry
	folded      func() map[string]*entry
	hasBrackets bool // a name has "["
}

func (t *Tree) list(folder *entry) *listing {
	folder.listOnce.Do(func() {
		modes, err := t.readFolder(folder.path)
		if err != nil {
			return
		}
		exact := make(map[string]*entry, len(modes))
		hasBrackets := false
		for name, mode := range modes {
			hasBrackets = hasBrackets || strings.Contains(name, "[")
			exact[fold.NFC(name)] = &entry{path: path.Join(folder.path, name), parent: folder, mode: mode}
		}
		folder.listing = &listing{exact, sync.OnceValue(func() map[string]*entry {
			folded := make(map[string]*entry, len(exact))
			for _, name := range slices.Sorted(maps.Keys(exact)) {
				folded[fold.Case(name)] = exact[name]
			}
			return folded
		}), hasBrackets}
	})
	return folder.listing
}

func (t *Tree) readFolder(name string) (map[string]fs.FileMode, error) {
	entries, err := fs.ReadDir(t.fsys, t.move.undo(name))
	modes := make(map[string]fs.FileMode, len(entries))
	for _, e := range entries {
		modes[e.Name()] = e.Type()
	}
	if t.move.adjust(name, modes) {
		return modes, nil
	}
	return modes, err
}

// child returns a folder's entry of exactly that name, or nil.
func (t *Tree) child(folder *entry, name string) *entry {
	if listed := t.list(folder); listed != nil {
		return listed.exact[name]
	}
	return nil
}

// presence is what looking for a path shows. A later one says more than an earlier.
type presence uint8

const (
	absent presence = iota
	unknown
	miscased
	present
)

// A sighting is the result of looking for a path.
type sighting struct {
	presence
	path  string // as the files spell it; through a symbolic link, not the entry's
	entry *entry // if it is present or miscased
}

func (s sighting) isFile() bool { return s.entry != nil && !s.entry.mode.IsDir() }

func (s sighting) isFolder() bool { return s.entry != nil && s.entry.mode.IsDir() }

// find takes a clean path. One that leaves the root, by ".." or by a symbolic link, is not looked at.
func (t *Tree) find(name string) sighting {
	const mostSymlinks = 8
	return t.findWithin(name, mostSymlinks)
}

func (t *Tree) findWithin(name string, symlinks int) sighting {
	if !isWithin(".", name) || symlinks < 0 {
		return sighting{presence: unknown, path: name}
	}
	seen := sighting{present, ".", t.root}
	if name == "." {
		return seen
	}
	for part := range strings.SplitSeq(name, "/") {
		if seen.isFile() {
			return sighting{presence: absent, path: name}
		}
		listed := t.list(seen.entry)
		if listed == nil || len(listed.exact) == 0 && seen.entry != t.root { // a submodule that was not fetched is empty
			return sighting{presence: unknown, path: name}
		}
		next := listed.exact[fold.NFC(part)]
		if next == nil {
			next = listed.folded()[fold.Case(part)]
			seen.presence = miscased
		}
		if next == nil {
			return sighting{presence: absent, path: name}
		}
		seen = sighting{seen.presence, seen.pathTo(next), next}
		if next.mode&fs.ModeSymlink != 0 {
			linked := t.followSymlink(next, symlinks)
			if linked.entry == nil {
				return sighting{presence: linked.presence, path: name}
			}
			seen.entry = linked.entry
		}
	}
	return seen
}

func (s sighting) pathTo(child *entry) string {
	if s.path == s.entry.path {
		return child.path
	}
	return path.Join(s.path, path.Base(child.path))
}

func (t *Tree) followSymlink(link *entry, symlinks int) sighting {
	to, err := fs.ReadLink(t.fsys, t.move.undo(link.path))
	if err != nil || path.IsAbs(to) || filepath.IsAbs(to) {
		return sighting{presence: unknown}
	}
	return t.findWithin(path.Join(link.parent.path, filepath.ToSlash(to)), symlinks-1)
}

// read returns nothing of a file that is not regular, or is past the size limit.
func (t *Tree) read(file *entry) ([]byte, error) {
	if !file.mode.IsRegular() {
		return nil, fs.ErrInvalid
	}
	return files.ReadFS(t.fsys, dom.Options{Name: t.move.undo(file.path), MaxSize: t.settings.MaxSize})
}

// parse gives nil for a file that cannot be read as a document.
func (t *Tree) parse(file *entry) *dom.Document {
	raw, err := t.read(file)
	if err != nil {
		return nil
	}
	doc, _ := dom.Parse(raw, dom.Options{Encoding: t.settings.Encoding, MaxSize: t.settings.MaxSize, Consume: true})
	return doc
}

// filesIn yields the files under a folder, in order, but not those that are hidden or are npm's.
func (t *Tree) filesIn(folder *entry) iter.Seq[*entry] {
	return func(yield func(*entry) bool) { t.yieldFiles(folder, yield) }
}

func (t *Tree) yieldFiles(folder *entry, yield func(*entry) bool) bool {
	listed := t.list(folder)
	if listed == nil {
		return true
	}
	for _, name := range slices.Sorted(maps.Keys(listed.exact)) {
		more := true
		switch e := listed.exact[name]; {
		case name[0] == '.' || name == "node_modules":
		case e.mode.IsDir():
			more = t.yieldFiles(e, yield)
		default:
			more = yield(e)
		}
		if !more {
			return false
		}
	}
	return true
}

// indexNames has every file by its name, in any case.
func (t *Tree) indexNames() map[string][]*entry {
	byName := map[string][]*entry{}
	for file := range t.filesIn(t.root) {
		name := fold.Case(path.Base(file.path))
		byName[name] = append(byName[name], file)
	}
	return byName
}

// isWithin says whether a clean path is a folder, or lies in it.
func isWithin(folder, name string) bool {
	if folder == "." {
		return name != ".." && !strings.HasPrefix(name, "../")
	}
	rest, ok := strings.CutPrefix(name, folder)
	return ok && (rest == "" || rest[0] == '/')
}

// relative returns the way from a folder to a path.
func relative(folder, name string) string {
	way, err := filepath.Rel(filepath.FromSlash(folder), filepath.FromSlash(name))
	if err != nil {
		return name
	}
	return filepath.ToSlash(way)
}
