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

	before, after []dom.Span // the splices, in each
}

// Successor returns what became of an old node, among the new ones of its kind, which are in order and apart.
// It is nil if the node is gone.
func (r *Result) Successor(old *dom.Node, candidates []*dom.Node) *dom.Node {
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

// Wrote says whether a node of the new document begins in what the edit wrote.
func (r *Result) Wrote(n *dom.Node) bool {
	i := sort.Search(len(r.after), func(i int) bool { return r.after[i].End > n.Start })
	return i < len(r.after) && r.after[i].Start <= n.Start
}
