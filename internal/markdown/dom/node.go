package dom

import (
	"cmp"
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	extast "github.com/yuin/goldmark/extension/ast"

	"github.com/yuin/goldmark/ast"

	"github.com/mdq/mdq/internal/markdown/source"
)

// Node is a part of a document. Its exported fields never change, and all else is filled in on first
// use, so it is safe for concurrent use.
//
// Labels, bodies, ranges and pairs are overlays: they are not among their parent's children, and their own
// children are nodes that have another parent.
type Node struct {
	Doc        *Document
	Parent     *Node
	Start, End int // in Doc.Text.Bytes
	Kind       Kind
	Inline     bool

	level     uint8 // of a heading or section
	box       byte  // of a task: what is between its brackets
	scanned   bool  // made without goldmark, so ast is set only by expand
	column    int32 // of a cell, from 0
	toBracket int32 // of a link or image: the distance from Start to the "]" after its text

	expanded sync.Once // guards children, where they are made late
	ast      ast.Node
	children []*Node
	outline  *outline // of the root, a section or a body
	overlay  *overlay // of a label, range or pair
	derived  atomic.Pointer[derived]
}

// derived is what few nodes are ever asked for.
type derived struct {
	once        sync.Once
	bracketed   []*Node               // of a paragraph
	frame       *Node                 // of a hoisted block: see Frame
	withMarkers []*Node               // see Blocks
	labels      []*Node               // of a paragraph
	columns     []string              // of a table
	body        *Node                 // of a section
	failure     atomic.Pointer[error] // of a block that goldmark could not parse, and that is kept as plain text
	piece       *[]*Node              // of a block on loan: all of its piece's, which it keeps alive
	runsOnce    sync.Once
	withRuns    []*Node
}

func (n *Node) derive() *derived {
	if n.derived.Load() == nil {
		n.derived.CompareAndSwap(nil, &derived{})
	}
	return n.derived.Load()
}

// Ref is a node in a form that a public package can name its own type after, and keep opaque.
type Ref struct{ node *Node }

// Ref wraps the node; nil gives the zero Ref.
func (n *Node) Ref() Ref {
	if n == nil || n.Kind == None {
		return Ref{}
	}
	return Ref{n}
}

var nothing = &Node{Doc: &Document{Text: source.Verbatim("", nil)}}

// Node unwraps the reference. The zero Ref gives an empty node of kind None.
func (r Ref) Node() *Node {
	if r.node == nil {
		return nothing
	}
	return r.node
}

// Source returns the node's bytes, with the prefixes of whatever contains it.
func (n *Node) Source() []byte { return n.Doc.slice(n.Start, n.End) }

// Children returns the nodes directly inside, without plain text. The caller must not change the slice.
func (n *Node) Children() []*Node {
	switch {
	case n.outline != nil:
		n.expanded.Do(func() { n.setBlocks(n.outline.children()) })
	case n.scanned || n.holdsText():
		n.expanded.Do(n.expand)
	case n.overlay != nil && n.overlay.closer != nil:
		n.expanded.Do(func() { n.setBlocks(nodesWithin(n.cutThrough(), Span{n.Start, n.End})) })
	case n.overlay != nil && n.overlay.pair != nil:
		n.expanded.Do(func() { n.setBlocks(n.pairBlocks()) })
	}
	return n.children
}

// holdsText says whether the node is a block whose children are inlines.
func (n *Node) holdsText() bool {
	if n.Kind == Other {
		return !n.Inline && !n.ast.IsRaw() && (n.ast.Kind() == extast.KindTableCell || firstIsInline(n.ast))
	}
	return n.Kind.is(ofInlines)
}

func firstIsInline(block ast.Node) bool {
	first := block.FirstChild()
	return first != nil && first.Type() == ast.TypeInline
}

// Content returns the children without the one that heads them: a section's heading, a table's
// header, or the node that opens a flat branch.
func (n *Node) Content() []*Node {
	children := n.Children()
	if len(children) > 0 && (n.Kind == Section || n.Kind == Table || n.Kind == Range && n.overlay.headed) {
		return children[1:]
	}
	return children
}

// Siblings returns the nodes that n stands among, and the index of the first one after it.
func (n *Node) Siblings() (siblings []*Node, next int) {
	switch {
	case n.Kind == Range:
		return n.overlay.siblings, n.overlay.next
	case n.IsPair():
		siblings = n.Parent.Children()
		return siblings, sort.Search(len(siblings), func(i int) bool { return siblings[i].Start >= n.End })
	case n.IsBracketed():
		siblings = n.overlay.holder.BracketedLabels()
	case n.Kind == Label:
		siblings = n.overlay.holder.Labels()
	case n.Kind == Run:
		siblings = n.Parent.childrenWithRuns()
	case n.Kind == Body || n.Kind == URL || n.Parent == nil:
		return nil, 0
	case n.Kind == Cell:
		return n.Parent.children, int(n.column) + 1
	default:
		siblings = n.Parent.Children()
	}
	at, _ := slices.BinarySearchFunc(siblings, n.Start, func(s *Node, start int) int { return cmp.Compare(s.Start, start) })
	return siblings, at + slices.Index(siblings[at:], n) + 1
}

// ChildIndex returns the node's place in its parent's Content, or a negative number if it has none.
func (n *Node) ChildIndex() int {
	if n.Kind == Range && n.overlay.headed {
		return n.children[0].ChildIndex()
	}
	_, next := n.Siblings()
	if n.Kind == Range || n.IsPair() || next == 0 {
		return -1
	}
	if n.Kind != Label && (n.Parent.Kind == Section || n.Parent.Kind == Table) {
		next--
	}
	return next - 1
}

// Enclosing returns the nearest node of the kind around n, or nil.
func (n *Node) Enclosing(kind Kind) *Node {
	for p := n.Parent; p != nil; p = p.Parent {
		if p.Kind == kind {
			return p
		}
	}
	return nil
}

// Compare orders the nodes of one document: by start, and what contains before what it contains.
// It is 0 only for the same node.
func Compare(a, b *Node) int {
	if a.Start != b.Start || a.End != b.End {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(b.End, a.End))
	}
	return cmp.Or(cmp.Compare(a.rank(), b.rank()), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.column, b.column))
}

// rank is twice the depth; an overlay lies between its parent and that parent's children.
func (n *Node) rank() int {
	rank := 0
	for p := n.Parent; p != nil; p = p.Parent {
		rank += 2
	}
	if n.overlay != nil || n.Kind == Body {
		rank--
	}
	return rank
}

// Covers says whether other lies within n, or is n.
func (n *Node) Covers(other *Node) bool {
	for other.Start == n.End && other != n && other.Parent != nil { // an empty node at the very end may be n's or the next
		other = other.Parent
		if other.End > n.End {
			return false
		}
	}
	return n.Start <= other.Start && other.End <= n.End && Compare(n, other) <= 0
}

// GoldmarkKind returns the kind of the goldmark node that n was made from, or 0 if n is one of ours.
func (n *Node) GoldmarkKind() ast.NodeKind {
	switch {
	case n.Kind == Root:
		return ast.KindDocument
	case n.scanned:
		return scannedKinds(n.Kind)
	case n.ast != nil:
		return n.ast.Kind()
	}
	return 0
}

// AST returns the goldmark node behind n, with everything inside it parsed.
func (n *Node) AST() ast.Node {
	switch n.Kind {
	case Root:
		return n.Doc.fullAST()
	case Section:
		return n.Heading().AST()
	case Label:
		return n.overlay.holder.AST()
	}
	if n.Kind.is(onDemand) && n.Kind != Run {
		return nil
	}
	for _, child := range n.Children() {
		if !child.Inline {
			child.AST()
		}
	}
	return n.ast
}
