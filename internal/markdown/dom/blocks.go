package dom

import (
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/source"
)

// goldmark's nodes have no end, so ranges are worked out from its tree and the source. That serves a
// caller's tree as well as ours.

// convertBlocks makes nodes of sibling blocks, which lie after floor and on lines before bound.
func (d *Document) convertBlocks(blocks []ast.Node, parent *Node, floor, bound int) []*Node {
	// goldmark's own footnotes put a link back among their blocks.
	blocks = slices.DeleteFunc(blocks, func(block ast.Node) bool { return block.Type() == ast.TypeInline })
	slab := make([]Node, len(blocks))
	for i, block := range blocks {
		floor = min(max(d.blockStart(block), floor), len(d.src))
		slab[i] = Node{Doc: d, Parent: parent, Kind: formOf(block).kind, Start: floor, ast: block}
	}
	nodes := make([]*Node, 0, len(blocks))
	for i := range slab {
		n, next := &slab[i], bound
		if i+1 < len(slab) {
			next = source.LineStart(d.src, slab[i+1].Start)
		}
		end := d.blockEnd(n, next)
		n.End = min(max(n.Start, end), len(d.src))
		if n.ast.Kind() == dialect.KindFrame {
			nodes = d.hoist(nodes, n, next)
		} else if n.Kind != Paragraph || n.Start < n.End {
			nodes = append(nodes, n)
		}
	}
	return nodes
}

func (d *Document) blockStart(block ast.Node) int {
	if start := formOf(block).start; start != nil {
		return start(d, block)
	}
	return d.settleStart(block, block.Pos())
}

// settleStart moves a block's start to its first mark. If goldmark gave none, its content tells.
func (d *Document) settleStart(block ast.Node, start int) int {
	if lines := block.Lines(); start < 0 && lines.Len() > 0 {
		start = lines.At(0).Start
	}
	if first := block.FirstChild(); start < 0 && first != nil && first.Type() == ast.TypeBlock {
		return d.blockStart(first)
	}
	return d.skipSpace(start)
}

// blockEnd converts what is inside n, and returns its end.
func (d *Document) blockEnd(n *Node, bound int) int {
	linesEnd := n.Start
	if lines := n.ast.Lines(); lines.Len() > 0 {
		linesEnd = d.trimEnd(n.Start, lines.At(lines.Len()-1).Stop)
	}
	if end := formOf(n.ast).end; end != nil {
		return end(n, linesEnd, bound)
	}
	return contentEnd(n, linesEnd, bound)
}

// contentEnd converts the blocks inside n, and returns the later of their end and that of n's own marks.
func contentEnd(n *Node, marksEnd, bound int) int {
	if firstIsInline(n.ast) || !n.ast.HasChildren() {
		return marksEnd
	}
	d, end := n.Doc, marksEnd
	blocks := d.convertBlocks(childrenOf(n.ast), n, n.Start, bound)
	n.setBlocks(blocks)
	if len(blocks) > 0 {
		end = max(end, blocks[len(blocks)-1].End)
	}
	if end == n.Start+1 || n.box != 0 || n.Kind == Quote { // a box or an alert's mark may be all there is
		end = max(end, d.lineEnd(d.blockStart(n.ast.FirstChild())))
	}
	return end
}

// backToMarker mends a position from stock goldmark, which is up to three bytes late after a tab.
func (d *Document) backToMarker(pos int, markers string) int {
	for at := pos; at >= max(pos-3, 0); at-- {
		before := d.byteAt(at - 1)
		if strings.IndexByte(markers, d.byteAt(at)) >= 0 && (util.IsSpace(before) || at == pos && strings.IndexByte(markers, before) < 0 || before == '>') {
			return at
		}
	}
	return pos
}
