package dom

import (
	"cmp"
	"sort"
)

// Twin returns the node that this document has where a caller's tree of the same bytes has n. Where it has
// none, as for the node of an extension, it returns a range over the same bytes, or nil if they are not text.
func (d *Document) Twin(n *Node) *Node {
	span := Span{d.Text.OffsetOfRaw(n.Start), d.Text.OffsetOfRaw(n.End)}
	if n.Kind == Root {
		return d.Root
	}
	around := d.Root
	for inner := around; inner != nil; inner = inner.childAround(span) {
		around = inner
		if twin := inner.sameAs(n, span); twin != nil {
			return twin
		}
	}
	for around.Parent != nil && around.Start >= span.Start && around.End <= span.End && around.Inline == n.Inline {
		around = around.Parent
	}
	r := newCut(around, span, around, around)
	if r.Start == r.End {
		return nil
	}
	r.Inline = n.Inline
	r.overlay.opener, r.overlay.closer = r.Children()[0], r.Children()[len(r.Children())-1]
	return r
}

func (n *Node) childAround(span Span) *Node {
	children := n.Children()
	i := sort.Search(len(children), func(i int) bool { return children[i].End >= span.End })
	if i == len(children) || children[i].Start > span.Start {
		return nil
	}
	return children[i]
}

// sameAs returns n, or its body, label or cell, if that is of the other node's kind and lies at span.
func (n *Node) sameAs(other *Node, span Span) *Node {
	candidates := []*Node{n}
	switch {
	case other.Kind == Body && n.Kind == Section:
		candidates = []*Node{n.Body()}
	case other.Kind == Cell && n.Kind == Row && int(other.column) < len(n.children):
		candidates = n.children[other.column:][:1]
	case other.Kind == Label:
		name := n.Doc.Text.OffsetOfRaw(other.overlay.nameStart)
		candidates = cmp.Or(n.childAround(Span{name, name + 1}), nothing).Labels()
	}
	for _, candidate := range candidates {
		if candidate.Kind == other.Kind && candidate.Start == span.Start && candidate.End == span.End {
			return candidate
		}
	}
	return nil
}

// Around returns the innermost node that holds a span.
func (d *Document) Around(span Span) *Node {
	around := d.Root
	for inner := around; inner != nil; inner = inner.childAround(span) {
		around = inner
	}
	return around
}
