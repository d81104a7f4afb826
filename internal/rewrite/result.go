package rewrite

import (
	"sort"

	"github.com/mdq/mdq/internal/markdown/dom"
)

// A Result is an edited document.
type Result struct {
	Bytes []byte // as its file should hold them
	// Old and New are the same document if nothing changed.
	Old, New *dom.Document

	// The splices of the last pass, in the document that it began with and in New.
	before, after []dom.Span
	earlier       *Result // the passes before it
	changed       map[*dom.Node]bool
}

// Unchanged returns the result of no edit.
func Unchanged(doc *dom.Document) *Result { return &Result{Bytes: doc.Text.Raw, Old: doc, New: doc} }

// Then returns the result of this edit and of one pass more on its new document.
func (r *Result) Then(next *Result) *Result {
	switch {
	case next.New == next.Old:
		return r
	case r.New == r.Old:
		return next
	case next.earlier != nil:
		r = r.Then(next.earlier)
	}
	return &Result{Bytes: next.Bytes, Old: r.Old, New: next.New, before: next.before, after: next.after, changed: next.changed, earlier: r}
}

// Headings returns what became of each of the old document's headings: a new one, or nil if it is gone.
func (r *Result) Headings() []*dom.Node {
	headings := r.Old.Root.Collect(dom.Anywhere, dom.Heading.Set())
	if r.earlier != nil {
		headings = r.earlier.Headings()
	}
	candidates := r.New.Root.Collect(dom.Anywhere, dom.Heading.Set())
	for i, old := range headings {
		if old != nil {
			headings[i] = r.successor(old, candidates)
		}
	}
	return headings
}

// successor looks among the new nodes of a kind, which are in order and apart.
func (r *Result) successor(old *dom.Node, candidates []*dom.Node) *dom.Node {
	firstPast := func(offset int) *dom.Node {
		if i := sort.Search(len(candidates), func(i int) bool { return candidates[i].End > offset }); i < len(candidates) {
			return candidates[i]
		}
		return nil
	}
	for _, offset := range []int{old.Start, old.End - 1} {
		place, kept := r.placeOf(offset)
		if n := firstPast(place.Start); kept && n != nil && n.Start <= place.Start {
			return n
		}
	}
	// All of it was written anew: it lives on in a node of the same text or, if it led the old text, in the first.
	place, _ := r.placeOf(old.Start)
	for n := firstPast(place.Start); n != nil && n.Start < place.End; n = firstPast(n.End) {
		if n.Text() == old.Text() {
			return n
		}
	}
	i := r.spliceAt(old.Start)
	if n := firstPast(place.Start); n != nil && n.Start < place.End && i < len(r.before) && r.before[i].Start == old.Start {
		return n
	}
	return nil
}

func (r *Result) spliceAt(offset int) int {
	return sort.Search(len(r.before), func(i int) bool { return r.before[i].End > offset })
}

// placeOf returns where an old byte is now or, if it was not kept, what was written in its place.
func (r *Result) placeOf(offset int) (place dom.Span, kept bool) {
	i := r.spliceAt(offset)
	if i < len(r.before) && r.before[i].Start <= offset {
		return r.after[i], false
	}
	if i > 0 {
		offset += r.after[i-1].End - r.before[i-1].End
	}
	return dom.Span{Start: offset, End: offset + 1}, true
}

// Wrote says whether a node of the new document begins in what the last pass wrote.
func (r *Result) Wrote(n *dom.Node) bool {
	i := sort.Search(len(r.after), func(i int) bool { return r.after[i].End > n.Start })
	return i < len(r.after) && r.after[i].Start <= n.Start
}
