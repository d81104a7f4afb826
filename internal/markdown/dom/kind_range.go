package dom

import (
	"errors"
	"sort"

	"github.com/yuin/goldmark/ast"
)

func init() {
	describe(Range, description{name: "range", class: onDemand | unnamed | ofBlocks, needs: never})
}

// overlay describes a label, a range, a pair or a URL.
type overlay struct {
	pair *pair
	url  *url

	holder *Node    // the block whose text the overlay is a part of, or that names it
	first  ast.Node // the holder's inline from which to read that text

	name      string // of a label
	nameStart int
	form      labelForm
	afterName int   // past the colon and the marks that close around it
	block     *Node // a label's value, if that is a block

	siblings []*Node // among which a range lies
	next     int     // the index of the first of them after it
	headed   bool

	opener *Node // what a range comes after
	closer *Node // what it comes before, if it is from Between
	doubt  error // why its extent may not be what was meant
}

// Until returns the range of the siblings after n, up to the one at index stop in n's Siblings. If
// that is past the last, the range is unbounded.
func (n *Node) Until(stop int) *Node {
	siblings, next := n.Siblings()
	if !n.Inline && n.Kind != Label && n.Kind != Body && n.Parent != nil && len(n.Parent.Blocks()) > len(siblings) {
		return n.untilAmongMarkers(siblings[stop:])
	}
	r := newRange(n, siblings, next, stop)
	r.Start, r.End = n.End, n.End
	if len(r.children) > 0 {
		r.Start, r.End = r.children[0].Start, r.children[len(r.children)-1].End
	}
	if n.Inline && n.Parent != nil { // plain text lies between inlines too
		r.Start = n.End
		r.End = max(n.End, n.Parent.TextSpan().End)
		if stop < len(siblings) {
			r.End = siblings[stop].Start
		}
	}
	return r
}

// untilAmongMarkers is Until where the range must take in the markers between the siblings.
func (n *Node) untilAmongMarkers(rest []*Node) *Node {
	if len(rest) > 0 {
		return newCut(n.Parent, Span{n.End, rest[0].Start}, n, rest[0])
	}
	return newCut(n.Parent, Span{n.End, n.Parent.End}, n, n).Doubted(errUnbounded)
}

// Branch is Until with n itself as the range's head, as a heading is a section's.
func (n *Node) Branch(stop int) *Node {
	siblings, next := n.Siblings()
	if next == 0 || siblings[next-1] != n {
		return n
	}
	r := newRange(n, siblings, next-1, stop)
	r.Start, r.End, r.overlay.headed = n.Start, r.children[len(r.children)-1].End, true
	return r
}

func newRange(n *Node, siblings []*Node, from, stop int) *Node {
	r := &Node{Doc: n.Doc, Parent: n.Parent, Kind: Range, Inline: n.Inline, children: siblings[from:stop:stop]}
	r.overlay = &overlay{siblings: siblings, next: stop, opener: n}
	if stop == len(siblings) {
		r.overlay.doubt = errUnbounded
	}
	if n.Inline {
		r.overlay.first = n.ast
	}
	return r
}

var errUnbounded = errors.New("the end of the range was not found after its start")

// Doubt says why a range may not be what was meant, as when its end was not found; or else nil.
func (n *Node) Doubt() error {
	if n.Kind != Range {
		return nil
	}
	return n.overlay.doubt
}

// Doubted gives a range that was just made a reason to doubt it.
func (n *Node) Doubted(reason error) *Node {
	n.overlay.doubt = reason
	return n
}

// Ends returns the node that a range comes after and, if it is from Between, the one that it comes before.
func (n *Node) Ends() (opener, closer *Node) { return n.overlay.opener, n.overlay.closer }

// inlinesWithin returns the largest of the nodes, and of those in them, that lie within the span.
func inlinesWithin(nodes []*Node, span Span) []*Node {
	var within []*Node
	first := sort.Search(len(nodes), func(i int) bool { return nodes[i].End > span.Start })
	for _, n := range nodes[first:] {
		switch {
		case n.Start >= span.End:
			return within
		case n.Start >= span.Start && n.End <= span.End:
			within = append(within, n)
		default:
			within = append(within, inlinesWithin(n.children, span)...)
		}
	}
	return within
}
