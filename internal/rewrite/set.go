package rewrite

import (
	"bytes"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/terminal"
)

func (p *planner) setText(n *dom.Node, text string) error {
	var err error
	switch n.Kind {
	case dom.URL:
		return p.setAddress(n, text)
	case dom.Label, dom.Cell, dom.Heading, dom.Item, dom.Paragraph, dom.Link, dom.Image, dom.Code, dom.Container, dom.Element, dom.Region:
		if n.Text() == text {
			return nil
		}
	default:
		return misfit(n, "setting the text", "a label, cell, heading, item, paragraph, link, image, code block, container, element, region or url")
	}
	p.expect(n, "text", text)
	switch n.Kind {
	case dom.Label:
		p.setLabel(n, text)
	case dom.Cell:
		p.setCell(n, p.escape(text, n, n.Start == n.Parent.Start))
	case dom.Heading:
		p.setHeading(n, p.escape(text, n, n.IsSetext()))
	case dom.Item:
		p.setItem(n, p.escape(text, n, true))
	case dom.Paragraph:
		p.splice(n, n.Start, n.End, p.escape(text, n, true))
	case dom.Code:
		p.setCode(n, withLF(text), "")
	case dom.Container, dom.Element, dom.Region:
		err = p.setPairText(n, text)
	default:
		err = p.setLinkText(n, p.escape(text, n, false))
	}
	return err
}

func (p *planner) setLabel(n *dom.Node, text string) {
	_, name, block := n.LabelParts()
	switch {
	case block == nil:
		p.setValue(n, p.escape(text, n, p.lineStart(n.Start) > name.Start))
	case block.Kind == dom.Code:
		p.setCode(block, withLF(text), "")
	case block.Kind == dom.Paragraph && p.care < cautious, n.IsTerm():
		p.splice(block, block.Start, block.End, p.escape(text, n, true))
	default:
		p.splice(n, name.End, block.End, strings.TrimRight(" "+p.escape(text, n, false), " "))
	}
}

// setValue replaces a label's inline value, and sees to the space after the colon.
func (p *planner) setValue(n *dom.Node, markdown string) {
	_, name, _ := n.LabelParts()
	switch {
	case markdown == "" && !n.IsBracketed():
		p.splice(n, name.End, n.End, "")
	case n.Start == n.End:
		p.splice(n, name.End, min(p.skipSpaces(name.End), name.End+1), " "+markdown)
	default:
		p.splice(n, n.Start, n.End, markdown)
	}
}

// emptyFirstCell opens a row that had no pipe before its first cell. Without it the second would be first.
const emptyFirstCell = "|"

// opensRow says whether a node is a cell, also of a header, with no pipe before it.
func opensRow(n *dom.Node) bool {
	return n != nil && !n.Inline && n.InTable() && n.Parent.Kind != dom.Table && n.Start == n.Parent.Start && n.Start < n.End
}

func (p *planner) setCell(n *dom.Node, markdown string) {
	if markdown == "" && opensRow(n) {
		markdown = emptyFirstCell
		if n.End == n.Parent.End { // a lone pipe is no row
			markdown += " |"
		}
	}
	if !n.IsMissing() {
		start := n.Start
		if start == n.End && p.byteAt(start-1) == ' ' && p.byteAt(start) == '|' { // keep a space on each side, and the width if it fits
			start = p.backOverSpaces(start) + 1
			markdown += strings.Repeat(" ", max(1, n.End-start-terminal.Width(markdown)))
		}
		p.splice(n, start, n.End, markdown)
		return
	}
	row, closing := n.Parent, ""
	if p.filled[row] == 0 {
		for _, cell := range row.Children() {
			if !cell.IsMissing() {
				p.filled[row]++
			}
		}
		if p.byteAt(row.End-1) != '|' {
			closing = " |"
		}
	}
	column := n.ChildIndex()
	p.splice(n, row.End, row.End, closing+strings.Repeat(" |", max(0, column-p.filled[row]))+" "+markdown+" |")
	p.filled[row] = column + 1
}

func (p *planner) setHeading(n *dom.Node, markdown string) {
	span := n.TextSpan()
	if span.Start == span.End && !n.IsSetext() {
		markdown = " " + markdown
	}
	p.splice(n, span.Start, span.End, markdown)
}

// itemStart returns the end of an item's marker and of its box.
func (p *planner) itemStart(item *dom.Node) int {
	if item.HasBox() {
		return item.BoxOffset() + len("[ ]")
	}
	return item.Start + len(markerOf(item).String())
}

// setItem replaces an item's first block, drops its others, and keeps its sublists.
func (p *planner) setItem(item *dom.Node, markdown string) {
	blocks := item.Blocks()
	start := p.itemStart(item)
	switch {
	case len(blocks) > 0 && blocks[0].Kind == dom.Paragraph && markdown != "":
		p.splice(blocks[0], blocks[0].Start, blocks[0].End, markdown)
	case len(blocks) > 0 && blocks[0].Kind != dom.List:
		p.splice(blocks[0], start, blocks[0].End, strings.TrimRight(" "+markdown, " "))
	case len(blocks) > 0 && p.lineEnd(start) > blocks[0].Start:
		p.splice(item, start, blocks[0].Start, " "+markdown+marginIn(item).newLine())
	default:
		p.splice(item, start, p.skipSpaces(start), " "+markdown)
	}
	for i := 1; i < len(blocks); i++ {
		if blocks[i].Kind != dom.List && blocks[i].Kind != dom.Definition {
			p.splice(item, blocks[i-1].End, blocks[i].End, "")
		}
	}
}

// setCode gives a block its text. An indented one becomes fenced if it must, or is to have info.
func (p *planner) setCode(n *dom.Node, text, info string) {
	m := marginOf(n)
	if !n.IsFenced() && info == "" && p.care < cautious && trimBlankLines(text) == text && text != "" {
		p.splice(n, n.Start, n.End, "    "+(m+"    ").indent(text))
		return
	}
	opening, fence := "", "```"
	if n.IsFenced() {
		opening = fenceOf(n)
		fence = opening
	}
	for line := range strings.Lines(text) {
		if marks := strings.TrimSpace(line); len(marks) >= len(fence) && strings.Trim(marks, fence[:1]) == "" {
			fence = marks + fence[:1]
		}
	}
	content := m.newLine() + fence
	if text != "" {
		content = m.indent("\n"+text) + content
	}
	if !n.IsFenced() {
		p.splice(n, n.Start, n.End, fence+info+content)
		return
	}
	p.splice(n, n.Start, n.Start+len(opening), fence)
	p.splice(n, min(p.lineEnd(n.Start), n.End), n.End, content)
}

func fenceOf(code *dom.Node) string {
	source := code.Source()
	return string(source[:len(source)-len(bytes.TrimLeft(source, string(source[:1])))])
}
