package links

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/text/phrase"
)

// A renaming is a file or folder's old and new path in a tree. The nil one changes nothing.
type renaming struct {
	old, new string
	mode     fs.FileMode
}

func (r *renaming) apply(name string) string {
	if isWithin(r.old, name) {
		return r.new + name[len(r.old):]
	}
	return name
}

// undo returns where the file is still to be found that will have a path.
func (r *renaming) undo(name string) string {
	if r != nil && isWithin(r.new, name) {
		return r.old + name[len(r.new):]
	}
	return name
}

// adjust makes a folder's entries what they will be, and says whether the new path goes through it.
func (r *renaming) adjust(folder string, modes map[string]fs.FileMode) bool {
	if r == nil {
		return false
	}
	if folder == path.Dir(r.old) {
		delete(modes, path.Base(r.old))
	}
	if !isWithin(folder, path.Dir(r.new)) {
		return false
	}
	next, _, goesOn := strings.Cut(relative(folder, r.new), "/")
	modes[next] = r.mode
	if goesOn {
		modes[next] = fs.ModeDir
	}
	return true
}

// A Move plans the edits that keep links whole when a file or folder gets another path. A URL is left alone if, in
// the tree as it will be, it still leads to its file; and a new one is taken only if it does.
type Move struct {
	*renaming
	after *Tree

	mu      sync.Mutex
	seen    map[string]bool
	pending []*pendingPage
	dots    int
	doubts  []error
	sites   map[*site]bool
}

// A pendingPage has URLs that must change.
type pendingPage struct {
	doc  *dom.Document
	at   *place // as it will be
	urls []localURL
	dots int // how many more of its paths begin with "./" than with a name
}

// NewMove takes paths on disk. The roots must be confined to the root of the old one.
func NewMove(roots *Roots, oldName, newName string) (*Move, error) {
	tree := roots.confined
	inTree := func(name string) string { return path.Join(roots.locate(filepath.Dir(name)).path, filepath.Base(name)) }
	r := &renaming{old: inTree(oldName), new: inTree(newName)}
	old := tree.find(r.old)
	switch {
	case !isWithin(".", r.new) || r.old == "." || !isWithin(".", r.old):
		return nil, fmt.Errorf("a move must stay inside the root, %s, since links outside it are not known", tree.dir)
	case isWithin(r.old, r.new):
		return nil, files.Describe(oldName, errors.New("it cannot be moved into itself"))
	case old.entry == nil || old.entry.path != old.path:
		return nil, files.Describe(oldName, errors.New("a symbolic link cannot be moved, since it may then lead elsewhere"))
	}
	r.old, r.mode = old.path, old.entry.mode
	after := NewTree(tree.fsys, tree.settings)
	after.dir = tree.dir
	after.isNested = tree.isNested
	after.move = r
	return &Move{renaming: r, after: after, seen: map[string]bool{}, sites: map[*site]bool{}}, nil
}

// Read notes what must change in a document. It is safe for concurrent use.
func (m *Move) Read(doc *dom.Document) error {
	page := pageOf(doc)
	urls, err := page.localURLs(doc)
	if err != nil {
		return err
	}
	was, err := page.locate()
	if err != nil {
		return err
	}
	pending := &pendingPage{doc: doc}
	pending.at, err = m.after.placeAt(m.apply(was.path))
	if err != nil {
		return err
	}
	var unsure []*dom.Node
	for _, url := range urls {
		pending.dots += dotVote(url)
		if url.lead.path == "" && !url.ref.isWiki && !url.ref.isFromRoot() && pending.at.folder() != was.folder() {
			unsure = append(unsure, url.node)
		} else if m.mustChange(url, was, pending.at) {
			pending.urls = append(pending.urls, url)
		}
	}
	m.keep(pending, was, unsure)
	return nil
}

func dotVote(url localURL) int {
	switch ref := url.ref; {
	case strings.HasPrefix(ref.path, "./"):
		return 1
	case url.lead.entry == nil || ref.isDotted() || ref.isFromRoot() || ref.isWiki:
		return 0
	}
	return -1
}

func (m *Move) mustChange(url localURL, was, willBe *place) bool {
	if url.ref.path == "" || url.lead.path == "" || url.lead.entry == nil && url.ref.isWiki {
		return false
	}
	// A site that moves whole keeps its ways, once its configuration has followed.
	if was.site.config != nil && isWithin(m.old, was.site.pages) && isWithin(was.site.pages, url.lead.path) {
		return false
	}
	now := willBe.follow(url.ref)
	isStillLost := url.lead.entry == nil && now.entry == nil && (was.path == willBe.path || url.ref.isFromRoot())
	return (now.path != m.apply(url.lead.path) || now.way > url.lead.way) && !isStillLost
}

func (m *Move) keep(page *pendingPage, was *place, unsure []*dom.Node) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.seen[was.path] {
		return
	}
	m.seen[was.path] = true
	m.sites[was.site] = true
	m.dots += page.dots
	if len(page.urls) > 0 {
		m.pending = append(m.pending, page)
	}
	if len(unsure) > 0 {
		doubt := fmt.Errorf("left %s as written, the first %s: the files do not show where that leads", phrase.Count(len(unsure), "relative URL"), phrase.Show(unsure[0].Text()))
		m.doubts = append(m.doubts, page.doc.Text.ErrorAt(unsure[0].Start, doubt))
	}
}

// Plan returns the edited documents, in the order of their names.
func (m *Move) Plan() ([]*rewrite.Result, error) {
	slices.SortFunc(m.pending, func(a, b *pendingPage) int { return strings.Compare(a.doc.Text.Name, b.doc.Text.Name) })
	var results []*rewrite.Result
	for _, page := range m.pending {
		texts := map[*dom.Node]string{}
		for _, url := range page.urls {
			target := m.apply(url.lead.path)
			text, ok := respelling{url.ref, url.lead, cmp.Or(page.dots, m.dots) > 0}.to(target, page.at)
			if !ok && url.lead.entry == nil {
				continue // it was broken before
			}
			if !ok {
				return nil, page.doc.Text.ErrorAt(url.node.Start, fmt.Errorf("%s cannot be made to lead to %s", phrase.ShowName(url.node.Text()), phrase.ShowName(target)))
			}
			texts[url.node] = text
		}
		if len(texts) == 0 {
			continue
		}
		result, err := setURLs(texts)
		if err != nil {
			return nil, err
		}
		results = append(results, result)
	}
	return results, nil
}

// Doubts returns what the user should look at after the move.
func (m *Move) Doubts() []error {
	doubts := slices.Clone(m.doubts)
	for s := range m.sites {
		if s.config == nil {
			continue
		}
		name := relative(s.pages, m.old)
		if isWithin(m.old, s.pages) && !isWithin(m.old, s.config.path) || isWithin(s.pages, m.old) && s.has(name) {
			doubts = append(doubts, fmt.Errorf("%s may name the old path, and is not rewritten", s.config.path))
		}
	}
	slices.SortFunc(doubts, func(a, b error) int { return strings.Compare(a.Error(), b.Error()) })
	return doubts
}
