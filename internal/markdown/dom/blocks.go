package dom

import (
	"bytes"
	"strings"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/source"
)

// goldmark's nodes have no end, so ranges are worked out from its tree and the source. That serves a
// caller's tree as well as ours.

// convertBlocks makes nodes of sibling blocks, which lie after floor and on lines before bound.
func (d *Document) convertBlocks(blocks []ast.Node, parent *Node, floor, bound int) []*Node {
	slab, nodes := make([]Node, len(blocks)), make([]*Node, 0, len(blocks))
	for i, block := range blocks {
		n := &slab[i]
		n.Doc, n.Parent, n.ast, n.Kind = d, parent, block, blockKind(block)
		n.Start = min(max(d.blockStart(block), floor), len(d.src))
		floor = n.Start
	}
	for i := range slab {
		n, next := &slab[i], bound
		if i+1 < len(slab) {
			next = source.LineStart(d.src, slab[i+1].Start)
		}
		n.End = min(max(n.Start, d.finishBlock(n, next)), len(d.src))
		if n.Kind != Paragraph || n.Start < n.End {
			nodes = append(nodes, n)
		}
	}
	return nodes
}

func blockKind(block ast.Node) Kind {
	switch block.(type) {
	case *ast.Paragraph, *ast.TextBlock:
		return Paragraph
	case *ast.Heading:
		return Heading
	case *ast.List:
		return List
	case *ast.ListItem:
		return Item
	case *ast.FencedCodeBlock, *ast.CodeBlock:
		return Code
	case *ast.Blockquote:
		return Quote
	case *ast.HTMLBlock:
		return HTML
	case *ast.ThematicBreak:
		return Rule
	case *ast.LinkReferenceDefinition:
		return Definition
	case *extast.Table:
		return Table
	case *extast.Footnote:
		return Footnote
	case *dialect.MathBlock:
		return Math
	}
	return Other
}

func (d *Document) blockStart(block ast.Node) int {
	lines, start := block.Lines(), block.Pos()
	switch block.(type) {
	case *ast.CodeBlock:
		if lines.Len() > 0 {
			return d.indentStart(lines.At(0).Start)
		}
	case *ast.HTMLBlock:
		start = -1
	case *extast.Table:
		if header := block.FirstChild(); header != nil {
			start = header.Pos()
		}
	case *ast.Blockquote:
		start = d.backToMarker(start, ">")
	case *ast.List, *ast.ListItem:
		start = d.backToMarker(start, "-+*0123456789")
	case *ast.FencedCodeBlock:
		start = d.backToMarker(start, "`~")
	case *ast.Heading:
		if lines.Len() == 0 || lines.At(0).Start != start {
			start = d.backToMarker(start, "#{")
		}
	}
	if start < 0 && lines.Len() > 0 {
		start = lines.At(0).Start
	}
	if first := block.FirstChild(); start < 0 && first != nil && first.Type() == ast.TypeBlock {
		return d.blockStart(first)
	}
	return d.skipSpace(start)
}

// indentStart steps back over the four columns that make a line code.
func (d *Document) indentStart(at int) int {
	for columns := 0; columns < 4 && (d.byteAt(at-1) == ' ' || d.byteAt(at-1) == '\t'); columns++ {
		if at--; d.byteAt(at) == '\t' {
			break
		}
	}
	return at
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

// finishBlock converts what is inside n, and returns its end.
func (d *Document) finishBlock(n *Node, bound int) int {
	end := n.Start
	if lines := n.ast.Lines(); lines.Len() > 0 {
		end = d.trimEnd(n.Start, lines.At(lines.Len()-1).Stop)
	}
	switch block := n.ast.(type) {
	case *ast.Paragraph, *ast.TextBlock:
		d.skipMarker(n, end)
		return end
	case *ast.Heading:
		n.level = uint8(max(1, min(block.Level, 6)))
		return d.headingEnd(n, end)
	case *ast.ThematicBreak:
		return d.lineEnd(n.Start)
	case *ast.FencedCodeBlock:
		return d.fenceEnd(n, bound)
	case *ast.HTMLBlock:
		return d.contentEnd(n.Start, max(end, block.ClosureLine.Stop))
	case *ast.CodeBlock:
		return d.contentEnd(n.Start, end)
	case *extast.Table:
		return d.convertTable(n)
	case *ast.ListItem:
		for end < len(d.src) && !util.IsSpace(d.src[end]) {
			end++
		}
	case *extast.Footnote:
		end = d.after(':', d.after(']', n.Start))
	case *ast.Blockquote:
		end++
	}
	if !firstIsInline(n.ast) && n.ast.HasChildren() {
		n.children = d.convertBlocks(childrenOf(n.ast), n, n.Start, bound)
		if len(n.children) > 0 {
			end = max(end, n.children[len(n.children)-1].End)
		}
		if end == n.Start+1 || n.box != 0 || n.Kind == Quote { // a box or an alert's mark may be all there is
			end = max(end, d.lineEnd(d.blockStart(n.ast.FirstChild())))
		}
	}
	switch n.Kind {
	case Quote:
		return d.quoteEnd(n, end, bound)
	case Other:
		return max(end, d.foreignEnd(n, bound))
	}
	return end
}

// skipMarker starts a paragraph after a task's box or an alert's mark, which belong to its container.
func (d *Document) skipMarker(n *Node, end int) {
	if n.Parent == nil || n.ast.PreviousSibling() != nil {
		return
	}
	size := 0
	if n.Parent.Kind == Item && d.hasTaskBox(n.ast) {
		n.Parent.box, size = d.byteAt(n.Start+1), len("[ ]")
	} else if n.Parent.Kind == Quote {
		_, size = alertMark(d.slice(n.Start, end))
	}
	if size == 0 {
		return
	}
	if n.Start = d.skipSpace(n.Start + size); n.Start >= d.lineEnd(n.Start) && util.IsSpace(d.byteAt(n.Start)) {
		if n.Start = end; n.ast.Lines().Len() > 1 {
			n.Start = n.ast.Lines().At(1).Start
		}
	}
}

func (d *Document) hasTaskBox(paragraph ast.Node) bool {
	if d.eager {
		return paragraph.HasChildren() && paragraph.FirstChild().Kind() == extast.KindTaskCheckBox
	}
	return dialect.HasTaskBox(paragraph, d.src)
}

// alertMark reads "[!NOTE]", or Obsidian's foldable "[!faq]-", at the start of a quote's text.
func alertMark(text []byte) (name string, size int) {
	rest, ok := bytes.CutPrefix(text, []byte("[!"))
	word := len(rest) - len(bytes.TrimLeftFunc(rest, func(r rune) bool { return r == '-' || r < 0x80 && util.IsAlphaNumeric(byte(r)) }))
	after, closed := bytes.CutPrefix(rest[word:], []byte{']'})
	if len(after) > 0 && (after[0] == '+' || after[0] == '-') {
		after = after[1:]
	}
	if !ok || word == 0 || !closed || len(after) > 0 && !util.IsSpace(after[0]) {
		return "", 0
	}
	return strings.ToLower(string(rest[:word])), len(text) - len(after)
}

// Alert returns a quote's alert type in lower case, or "".
func (n *Node) Alert() string {
	if n.Kind != Quote {
		return ""
	}
	paragraph, ok := n.ast.FirstChild().(*ast.Paragraph)
	if !ok || paragraph.Lines().Len() == 0 {
		return ""
	}
	name, _ := alertMark(n.Doc.slice(paragraph.Lines().At(0).Start, paragraph.Lines().At(0).Stop))
	return name
}

// IsSetext says whether a heading is underlined.
func (n *Node) IsSetext() bool {
	if n.scanned {
		return false
	}
	lines := n.ast.Lines()
	return n.Doc.byteAt(n.Start) != '#' || lines.Len() > 0 && lines.At(0).Start == n.Start
}

func (d *Document) headingEnd(n *Node, textEnd int) int {
	if !n.IsSetext() {
		return d.lineEnd(n.Start)
	}
	end := d.lineEnd(d.nextLine(textEnd))
	if d.byteAt(end-1) == '}' { // an id on a line of its own
		end = d.lineEnd(d.nextLine(end))
	}
	return end
}

func (d *Document) fenceEnd(n *Node, bound int) int {
	next := d.nextLine(n.Start)
	if lines := n.ast.Lines(); lines.Len() > 0 {
		next = lines.At(lines.Len() - 1).Stop
	}
	// Any other line after the content would begin a block, and so lie at or past the bound.
	if line := d.slice(next, d.lineEnd(next)); next < bound && bytes.HasSuffix(line, d.slice(n.Start, n.Start+3)) {
		return d.lineEnd(next)
	}
	return d.contentEnd(n.Start, next)
}

// quoteEnd takes in the lines of nothing but ">" that follow a quote's last block.
func (d *Document) quoteEnd(n *Node, end, bound int) int {
	depth := 1
	for q := n.Enclosing(Quote); q != nil; q = q.Enclosing(Quote) {
		depth++
	}
	for at := d.nextLine(end); at < bound; at = d.nextLine(at) {
		line := d.slice(at, d.lineEnd(at))
		if len(bytes.Trim(line, "> \t")) > 0 || bytes.Count(line, []byte{'>'}) < depth {
			break
		}
		end = at + len(line)
	}
	return end
}

// foreignEnd gives an extension's block every line up to the next block, as it may have closing marks.
func (d *Document) foreignEnd(n *Node, bound int) int {
	end := d.trimEnd(n.Start, bound)
	for n.Parent != nil && end > n.Start && len(bytes.Trim(d.src[source.LineStart(d.src, end):end], "> \t")) == 0 {
		end = d.trimEnd(n.Start, source.LineStart(d.src, end))
	}
	return end
}

// BoxOffset returns where a task's "[" is.
func (n *Node) BoxOffset() int { return n.Doc.blockStart(n.ast.FirstChild()) }
