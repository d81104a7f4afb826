package dom

import (
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/mdq/mdq/internal/markdown/dialect"
)

// Another tool's block, such as ":::tip", is a frame to goldmark, with its blocks inside. Here those blocks are
// hoisted to the frame's parent, between two markers. The markers are among the parent's Blocks, so that ranges
// and edits take them in, but not among its Children.

func init() {
	describe(Marker, description{
		name: "marker", class: onDemand | unnamed, look: LooksMark,
		needs: needsAny(":", "{", "!!!", "???", "==="),
		forms: []form{
			{goldmark: dialect.KindFrame, end: func(n *Node, _, _ int) int { return n.asFrame().MarkerEnd }, render: renderFrame},
			{goldmark: dialect.KindCloser, render: renderNothing},
		},
		text:   writeNothing,
		prefix: func(n *Node) string { return strings.Repeat(" ", n.asFrame().Indent) },
	})
}

// asFrame returns the frame that a marker opens or closes.
func (n *Node) asFrame() *dialect.Frame {
	if closer, ok := n.ast.(*dialect.Closer); ok {
		return closer.Of
	}
	return n.ast.(*dialect.Frame)
}

// IsOpener says whether the node is the opening marker of a frame.
func (n *Node) IsOpener() bool {
	return n.Kind == Marker && n.ast.Kind() == dialect.KindFrame && n.Start < n.End
}

// hoist appends a frame's markers and blocks. A frame that has no closing marker gets one that is empty.
func (d *Document) hoist(nodes []*Node, opener *Node, bound int) []*Node {
	frame := opener.asFrame()
	blocks := d.convertBlocks(childrenOf(frame), opener.Parent, opener.Start, bound)
	for _, block := range blocks {
		if frame.Indent > 0 {
			block.enterFrame(opener)
		}
	}
	if frame.Sort == dialect.Component || frame.Sort == dialect.Indented {
		return append(nodes, blocks...)
	}
	nodes = append(append(nodes, opener), blocks...)
	if frame.Closer == nil {
		end := nodes[len(nodes)-1].End
		nodes = append(nodes, &Node{Doc: d, Parent: opener.Parent, Kind: Marker, Start: end, End: end, ast: frame})
	}
	return nodes
}

// Frame returns the opening marker of the innermost indented frame that a block was hoisted from, or nil.
func (n *Node) Frame() *Node {
	if derived := n.derived.Load(); derived != nil {
		return derived.frame
	}
	return nil
}

// enterFrame puts a block in a frame, outside those that it is in already.
func (n *Node) enterFrame(opener *Node) {
	for n.Frame() != nil && n.Frame() != opener {
		n = n.Frame()
	}
	n.derive().frame = opener
}

// Blocks returns the children with the markers among them. The caller must not change the slice.
func (n *Node) Blocks() []*Node {
	children := n.Children()
	if derived := n.derived.Load(); derived != nil && derived.withMarkers != nil {
		return derived.withMarkers
	}
	return children
}

// setBlocks gives a node its children, from blocks that may have markers among them.
func (n *Node) setBlocks(blocks []*Node) {
	isMarker := func(block *Node) bool { return block.Kind == Marker }
	n.children = blocks
	if slices.ContainsFunc(blocks, isMarker) {
		n.derive().withMarkers = blocks
		n.children = slices.DeleteFunc(slices.Clone(blocks), isMarker)
	}
}

func renderFrame(_ []byte, node ast.Node, entering bool) string {
	frame := node.(*dialect.Frame)
	switch {
	case frame.Sort == dialect.Component || frame.Sort == dialect.Indented:
		return ""
	case frame.Sort == dialect.Definition && entering:
		return "<dl><dd>\n"
	case frame.Sort == dialect.Definition:
		return "</dd></dl>\n"
	case !entering:
		return "</div>\n"
	}
	opening := `<div class="` + escapeHTML([]byte(frame.Name)) + "\">\n"
	if frame.Title != "" {
		opening += `<p class="title">` + escapeHTML([]byte(frame.Title)) + "</p>\n"
	}
	return opening
}

// IsMarkerLine is true of a marker and of a component's tag, beside which Markdown needs no blank line.
func (n *Node) IsMarkerLine() bool {
	return n.Kind == Marker || n.Kind == HTML && dialect.IsComponentTag(n.ast)
}

// NeedsBody is true of an opening marker that means nothing without the blocks under it.
func (n *Node) NeedsBody() bool {
	return n.IsOpener() && n.asFrame().Indent > 0 && n.asFrame().Title == ""
}
