package links

import (
	"bytes"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/text/phrase"
)

// Renames are the anchors that edits have changed or taken away. The zero value has none, and is safe for concurrent use.
type Renames struct {
	mu     sync.Mutex
	byFile map[string]*renamedPage // by their paths on disk
}

type renamedPage struct {
	site *site
	// anchors has, by the key of an old one, the new one, or "" if there is none.
	anchors map[string]string
}

func (l location) onDisk() string {
	if l.tree == nil {
		return l.path
	}
	return filepath.Join(l.tree.dir, l.path)
}

// Note takes in what an edit did to its document's anchors. It looks at other files only if some changed.
func (r *Renames) Note(edit *rewrite.Result) error {
	if edit.New == edit.Old || !changesAnchors(edit) {
		return nil
	}
	at, err := pageOf(edit.Old).locate()
	if err != nil {
		return err
	}
	renamed := &renamedPage{at.site, map[string]string{}}
	kept := anchorsIn(edit.New, at)
	for old := range anchorsIn(edit.Old, at).anchors.all() {
		if kept.lacks(old.name) {
			renamed.anchors[old.key] = ""
		}
	}
	_, oldNames := headingAnchors(edit.Old, at.site)
	newHeadings, newNames := headingAnchors(edit.New, at.site)
	for i, successor := range slices.Backward(edit.Headings()) { // so that of two with one anchor the first counts
		key, name := at.site.keyOf(oldNames[i]), ""
		if successor != nil {
			j, _ := slices.BinarySearchFunc(newHeadings, successor, dom.Compare)
			name = newNames[j]
		}
		renamed.anchors[key] = name
		if at.site.keyOf(name) == key {
			delete(renamed.anchors, key)
		}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.byFile == nil {
		r.byFile = map[string]*renamedPage{}
	}
	r.byFile[at.onDisk()] = renamed
	return nil
}

// changesAnchors needs no site: what is the same to all of them is the same to the page's own.
func changesAnchors(edit *rewrite.Result) bool {
	at := &place{site: standalone("obsidian")}
	names := func(doc *dom.Document) (all []string) {
		for _, heading := range doc.Root.Collect(dom.Anywhere, dom.Heading.Set()) {
			all = append(all, string(heading.Source()))
		}
		for known := range anchorsIn(doc, at).anchors.all() {
			all = append(all, known.name)
		}
		return all
	}
	return !slices.Equal(names(edit.Old), names(edit.New))
}

// IsEmpty says that no anchor has changed.
func (r *Renames) IsEmpty() bool { return len(r.byFile) == 0 }

// Stale returns the new text of each URL in a document whose anchor was renamed, and an error for each whose anchor
// is gone. The document is given as an edit, which may have changed nothing; what the edit wrote is meant as it is.
func (r *Renames) Stale(edit *rewrite.Result) (texts map[*dom.Node]string, lost []error, err error) {
	page := pageOf(edit.Old)
	urls, err := page.localURLs(edit.New)
	texts = map[*dom.Node]string{}
	for _, url := range urls {
		if url.ref.anchor == "" || url.lead.path == "" || edit.Wrote(url.node) {
			continue
		}
		renamed := r.byFile[location{page.place.tree, url.lead.path}.onDisk()]
		if renamed == nil {
			continue
		}
		switch text, isGone := renamed.rewrite(url.ref); {
		case isGone:
			lost = append(lost, edit.New.Text.ErrorAt(url.node.Start, fmt.Errorf("%s has lost the place that it led to", phrase.ShowName(url.node.Text()))))
		case text != url.node.Text():
			texts[url.node] = text
		}
	}
	return texts, lost, err
}

func (p *renamedPage) rewrite(ref reference) (text string, isGone bool) {
	query, written, _ := strings.Cut(ref.rest, "#")
	parts := []string{written}
	if p.site.name == "obsidian" {
		parts = strings.Split(written, "#")
	}
	for i, part := range parts {
		name, changed := p.anchors[p.site.keyOf(unescaped(part))]
		if changed {
			parts[i] = ref.escape(name, part)
			isGone = isGone || name == ""
		}
	}
	return ref.written + query + "#" + strings.Join(parts, "#"), isGone
}

// Relink returns an edit with its stale anchors rewritten too, and the links that cannot be mended.
func (r *Renames) Relink(edit *rewrite.Result) (content []byte, lost []error, err error) {
	texts, lost, err := r.Stale(edit)
	if err != nil || len(texts) == 0 {
		return edit.Bytes, lost, err
	}
	relinked, err := setURLs(texts)
	if err != nil {
		return nil, nil, err
	}
	return relinked.Bytes, lost, nil
}

// BrokenWithin returns an error for each link from an edited document to itself that no longer leads where it did.
func BrokenWithin(edit *rewrite.Result) ([]error, error) {
	if !mayLinkToItself(edit.New) {
		return nil, nil
	}
	var r Renames
	if err := r.Note(edit); err != nil || r.IsEmpty() {
		return nil, err
	}
	texts, broken, err := r.Stale(edit)
	for _, url := range slices.SortedFunc(maps.Keys(texts), dom.Compare) {
		cause := fmt.Errorf("%s should now be %s; --relink rewrites such links", phrase.ShowName(url.Text()), phrase.ShowName(texts[url]))
		broken = append(broken, edit.New.Text.ErrorAt(url.Start, cause))
	}
	return broken, err
}

// mayLinkToItself looks for a "#" that follows neither white space nor another.
func mayLinkToItself(doc *dom.Document) bool {
	for before := range bytes.SplitSeq(doc.Text.Bytes, []byte("#")) {
		if len(before) > 0 && (before[len(before)-1] > ' ' || bytes.HasSuffix(bytes.TrimSpace(before), []byte("]:"))) {
			return true
		}
	}
	return false
}

// RootOf returns the root of a document on disk, as a path from the working folder.
func RootOf(doc *dom.Document) (string, error) {
	page := pageOf(doc)
	at, err := page.locate()
	if err != nil {
		return "", err
	}
	return at.tree.spelledFrom(page.roots.working()), nil
}
