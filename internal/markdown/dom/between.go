package dom

import (
	"iter"
	"slices"
	"sort"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
)

// Between returns the range of what is written after one node and before a later one. They need not be
// siblings: the range then holds the parts of the sections, lists and blocks that it cuts through.
func Between(from, to *Node) *Node {
	parent := from.Parent
	for parent.Parent != nil && parent.End < to.End {
		parent = parent.Parent
	}
	return between(parent, from, to)
}

func between(parent, from, to *Node) *Node {
	r := newCut(parent, Span{from.End, to.Start}, from, to)
	sharesFirstLine := r.Start < r.End && !has(r.Doc.slice(from.End, r.Start), '\n')
	r.Inline = sharesFirstLine || !has(r.Doc.slice(r.End, to.Start), '\n')
	return r
}

// CutBefore returns the range of a section or body up to a block in it.
func (n *Node) CutBefore(block *Node) *Node {
	if n.Kind == Body {
		return Between(n.Parent.Heading(), block)
	}
	return newCut(n, Span{n.Start, block.Start}, n.Heading(), block)
}

func newCut(parent *Node, span Span, from, to *Node) *Node {
	r := &Node{Doc: from.Doc, Parent: parent, Kind: Range, Start: span.Start, End: span.Start}
	r.overlay = &overlay{opener: from, closer: to}
	first := edgeWithin(r.cutThrough(), span, false)
	if first != nil {
		r.Start, r.End = first.Start, edgeWithin(r.cutThrough(), span, true).End
	}
	if first != nil && first.Parent == parent && first.Frame() != nil {
		r.derive().frame = first.Frame()
	}
	r.overlay.siblings = parent.Children()
	r.overlay.next = sort.Search(len(r.overlay.siblings), func(i int) bool { return r.overlay.siblings[i].Start >= r.End })
	return r
}

// cutThrough returns the nodes that a range from Between has all or parts of.
func (n *Node) cutThrough() []*Node {
	if n.Parent.Kind == HTML || n.Parent.holdsText() || n.Parent.Inline {
		return []*Node{n.Parent}
	}
	return n.Parent.Blocks()
}

// overlapping also takes an empty node at the very end, as the closing marker of an indented frame is.
func overlapping(nodes []*Node, span Span) []*Node {
	first := sort.Search(len(nodes), func(i int) bool { return nodes[i].End > span.Start })
	stop := sort.Search(len(nodes), func(i int) bool { return nodes[i].Start >= span.End && nodes[i].End > span.End })
	return nodes[first:max(first, stop)]
}

// cut returns what a span has of a node: all of it or a part, or else the nodes inside it to look at.
func (n *Node) cut(span Span) (kept *Node, inner []*Node) {
	switch {
	case span.Start <= n.Start && n.End <= span.End:
		return n, nil
	case n.Kind == HTML && n.Inline:
		return nil, nil
	case n.Kind == HTML || n.holdsText() || n.Inline:
		return n.part(span), nil
	}
	return nil, n.Blocks()
}

// nodesWithin returns the largest nodes, and parts of blocks, that lie in a span.
func nodesWithin(nodes []*Node, span Span) []*Node {
	var within []*Node
	for _, n := range overlapping(nodes, span) {
		kept, inner := n.cut(span)
		if kept != nil {
			within = append(within, kept)
		}
		within = append(within, nodesWithin(inner, span)...)
	}
	return within
}

// edgeWithin returns the first or the last of nodesWithin, without the work of finding the others.
func edgeWithin(nodes []*Node, span Span, last bool) *Node {
	inOrder := slices.All[[]*Node]
	if last {
		inOrder = slices.Backward[[]*Node]
	}
	for _, n := range inOrder(overlapping(nodes, span)) {
		kept, inner := n.cut(span)
		if kept == nil {
			kept = edgeWithin(inner, span, last)
		}
		if kept != nil {
			return kept
		}
	}
	return nil
}

// part returns what a span has of an HTML block, or of a node of inlines, or nil if that is only white space.
func (n *Node) part(span Span) *Node {
	block := n
	for block.Inline {
		block = block.Parent
	}
	block.Children()
	span = block.trimToLines(Span{max(span.Start, n.Start), min(span.End, n.End)})
	if span.Start == span.End {
		return nil
	}
	part := &Node{Doc: n.Doc, Parent: n, Start: span.Start, End: span.End}
	if block.Kind == HTML {
		part.Kind, part.ast = HTML, n.ast
		return part
	}
	part.Kind = Range
	part.Inline = true
	part.children = inlinesWithin(n.children, span)
	part.overlay = &overlay{first: n.inlineBefore(span.Start)}
	return part
}

// inlineBefore returns an inline of n from which to read the text that begins at offset.
func (n *Node) inlineBefore(offset int) ast.Node {
	after := sort.Search(len(n.children), func(i int) bool { return n.children[i].Start >= offset })
	if after == 0 {
		return n.ast.FirstChild()
	}
	return n.children[after-1].ast
}

// trimToLines takes white space, and the prefixes of a block's lines, off both ends of a span.
func (n *Node) trimToLines(span Span) Span {
	trimmed := Span{span.End, span.End}
	for line := range n.linesWithin(span) {
		end := n.Doc.trimEnd(line.Start, line.Stop)
		if end > line.Start {
			trimmed = Span{min(trimmed.Start, n.Doc.skipSpace(line.Start)), end}
		}
	}
	return trimmed
}

// linesWithin yields what a span has of each of a block's lines.
func (n *Node) linesWithin(span Span) iter.Seq[text.Segment] {
	return func(yield func(text.Segment) bool) {
		offer := func(line text.Segment) bool {
			line.Start, line.Stop = max(line.Start, span.Start), min(line.Stop, span.End)
			return line.Start < line.Stop && yield(line)
		}
		lines := linesOf(n.ast)
		first := sort.Search(lines.Len(), func(i int) bool { return lines.At(i).Stop > span.Start })
		for i := first; i < lines.Len(); i++ {
			if !offer(lines.At(i)) {
				return
			}
		}
		if block, isHTML := n.ast.(*ast.HTMLBlock); isHTML && block.HasClosure() {
			offer(block.ClosureLine)
		}
	}
}

func linesOf(node ast.Node) *text.Segments {
	if inline, ok := node.(*ast.RawHTML); ok {
		return inline.Segments
	}
	return node.Lines()
}

// After returns the range of all that is written after a node.
func After(from *Node) *Node {
	return newCut(from.Doc.Root, Span{from.End, from.Doc.Root.End}, from, from)
}
