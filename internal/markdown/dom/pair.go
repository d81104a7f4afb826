package dom

import (
	"bytes"
	"cmp"
	"math/bits"
	"slices"
	"sort"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/source"
)

// Containers, elements and regions are each made by a pair of markers. A pair may begin in one block and end in
// another, or cross the edge of a section, so it is an overlay and not a node of the tree.

// A mark is where one of a pair's markers is written.
type mark struct {
	Span
	in *Node // the marker or html node that has it
}

// pair is what an overlay knows of its markers.
type pair struct {
	opening, closing mark // closing is empty if it is not written
	name, title      string
	tag              []byte // of an element: its opening tag
}

// newPair returns the node that runs from one marker through another.
func newPair(kind Kind, p *pair) *Node {
	from := p.opening.in
	n := &Node{Doc: from.Doc, Kind: kind, Start: p.opening.Start, End: p.closing.End, overlay: &overlay{pair: p}}
	n.Parent = from.Parent
	if from == p.closing.in && !from.Inline && from.Kind == HTML {
		n.Parent = from
	}
	for n.Parent.Parent != nil && n.Parent.End < n.End {
		n.Parent = n.Parent.Parent
	}
	if n.Parent == from.Parent && from.Frame() != nil {
		n.derive().frame = from.Frame()
	}
	n.Inline = from.Inline || from.Kind == HTML && !n.Doc.hasLinesToItself(Span{n.Start, n.End})
	return n
}

func (d *Document) hasLinesToItself(span Span) bool {
	before := bytes.TrimRight(d.src[:span.Start], " \t")
	startsLine := len(before) == 0 || before[len(before)-1] == '\n' || bytes.HasSuffix(before, []byte("\n>"))
	after := d.byteAt(d.skipSpace(span.End))
	return startsLine && (after == '\n' || after == '\r' || after == 0)
}

func pairName(n *Node) string { return n.overlay.pair.name }

// IsPair says whether the node is made by a pair of markers.
func (n *Node) IsPair() bool { return Pairs.Has(n.Kind) }

// Marks returns where a pair's markers are written. The closing one may be empty.
func (n *Node) Marks() (opening, closing Span) {
	return n.overlay.pair.opening.Span, n.overlay.pair.closing.Span
}

// Hosts returns the nodes in which a pair's markers are written.
func (n *Node) Hosts() (opening, closing *Node) {
	return n.overlay.pair.opening.in, n.overlay.pair.closing.in
}

// pairBlocks returns what lies between a pair's markers.
func (n *Node) pairBlocks() []*Node {
	p := n.overlay.pair
	if p.opening.in.Kind == Other { // an aside is its own body
		return []*Node{p.opening.in}
	}
	blocks := nodesWithin(n.cutThrough(), Span{p.opening.End, p.closing.Start})
	// Empty closing markers share an offset. The pair's own, and those after it, are not inside it.
	if own := slices.Index(blocks, p.closing.in); own >= 0 {
		return blocks[:own]
	}
	return blocks
}

// Inside returns the range between a pair's markers, or nil if it can have no content.
func (n *Node) Inside() *Node {
	p := n.overlay.pair
	if p.opening.End == n.End && n.Kind == Element && p.closing.Start == n.End || p.opening.in.Kind == Other {
		return nil
	}
	inside := between(n.Parent, p.opening.asNode(), p.closing.asNode())
	inside.expanded.Do(func() { inside.setBlocks(n.Blocks()) })
	if p.opening.in.Kind == Marker {
		inside.Inline = false
	}
	return inside
}

func (m mark) asNode() *Node {
	if m.in.Kind != HTML || m.Span == (Span{m.in.Start, m.in.End}) {
		return m.in
	}
	return &Node{Doc: m.in.Doc, Parent: m.in, Kind: HTML, Inline: m.in.Inline, Start: m.Start, End: m.End, ast: m.in.ast}
}

// checkPairNesting keeps the text of all pairs together linear in the document.
func checkPairNesting(pairs []*Node) error {
	var ends []int // of the pairs around the current one
	for _, n := range pairs {
		if len(ends) >= dialect.MaxNesting {
			ends = slices.DeleteFunc(ends, func(end int) bool { return end <= n.Start })
		}
		if len(ends) >= dialect.MaxNesting {
			return n.Doc.Text.ErrorAt(n.Start, source.Limitf("%ss are nested more than %d deep", n.Kind, dialect.MaxNesting))
		}
		ends = append(ends, n.End)
	}
	return nil
}

// SiblingsWith is Siblings with the pairs of some kinds among them, each before what it holds.
func (n *Node) SiblingsWith(want Kinds) (siblings []*Node, next int, err error) {
	kind := Kind(bits.TrailingZeros64(uint64(want & Pairs)))
	if want&Pairs == 0 || n.Parent == nil || n.Kind == Body || n.Kind == Label || n.Kind == URL {
		siblings, next = n.Siblings()
		return siblings, next, nil
	}
	pairs, err := n.Doc.indexed(kind)
	merged, key := &n.Doc.indexes[kind].merged, n.Parent
	cached, known := merged.Load(key)
	if !known {
		first := sort.Search(len(pairs), func(i int) bool { return pairs[i].Start >= n.Parent.Start })
		siblings = slices.Clone(n.Parent.Children())
		for i := first; i < len(pairs) && pairs[i].Start <= n.Parent.End; i++ {
			if pairs[i].Parent == n.Parent || pairs[i].Parent.Kind == HTML && pairs[i].Parent.Parent == n.Parent {
				siblings = append(siblings, pairs[i])
			}
		}
		slices.SortStableFunc(siblings, func(a, b *Node) int {
			return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(b.Kind.setIf(b.IsPair()), a.Kind.setIf(a.IsPair())))
		})
		cached, _ = merged.LoadOrStore(key, siblings)
	}
	siblings = cached.([]*Node)
	next = sort.Search(len(siblings), func(i int) bool { return siblings[i].Start >= max(n.End, n.Start+1) })
	return siblings, next, err
}
