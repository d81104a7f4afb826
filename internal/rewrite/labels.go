package rewrite

import (
	"errors"

	"github.com/mdq/mdq/internal/markdown/dom"
)

// What goes beside a label must not become a part of its value. It is a line of the same paragraph if it is
// labels too, a new item if the label is all of an item, and otherwise a block beside the paragraph.

var errBetweenLabels = errors.New("only labels can go between the lines of a paragraph; to add to the value, use prepend or append")

func (p *planner) afterLabel(label *dom.Node, markdown string) error {
	holder, _, _ := label.LabelParts()
	if label.IsBracketed() {
		p.insertAtEnd(holder, label.Brackets().End, inlineMarkdown(markdown, holder))
		return nil
	}
	isLast := nextSibling(label) == nil
	if label.Start < label.End { // an empty label takes the block after it
		p.expect(label, "text", label.Text())
	}
	switch {
	case isWholeItem(label):
		return p.after(holder.Parent, markdown)
	case areLabels(markdown) && (p.care < cautious || !isLast):
		end := holder.End
		if !isLast {
			end = p.contentEnd(p.lineEnd(label.End))
		}
		m := margin(holder.Prefix())
		p.change(label)
		p.insertAtEnd(holder, end, p.lineBreakOf(holder)+m.newLine()+m.indent(markdown))
		return nil
	case isLast:
		return p.after(holder, markdown)
	}
	return errBetweenLabels
}

func (p *planner) beforeLabel(label *dom.Node, markdown string) error {
	holder, name, _ := label.LabelParts()
	isFirst := name.Start == holder.Start
	switch {
	case label.IsBracketed():
		p.splice(holder, label.Brackets().Start, label.Brackets().Start, inlineMarkdown(markdown, holder))
		return nil
	case isWholeItem(label):
		return p.before(holder.Parent, markdown)
	case areLabels(markdown):
		m := margin(holder.Prefix())
		p.splice(holder, name.Start, name.Start, m.indent(markdown)+p.lineBreakOf(holder)+m.newLine())
		return nil
	case isFirst:
		return p.before(holder, markdown)
	}
	return errBetweenLabels
}

func isWholeItem(label *dom.Node) bool {
	holder, name, _ := label.LabelParts()
	return holder.Parent.Kind == dom.Item && holder.ChildIndex() == 0 && name.Start == holder.Start && len(holder.Labels()) == 1
}

// areLabels says whether Markdown is one paragraph that begins with a label.
func areLabels(markdown string) bool {
	paragraph := soleBlock(markdown, dom.Paragraph)
	return paragraph != nil && len(paragraph.Labels()) > 0 && paragraph.TextBeforeLabels() == ""
}

// lineBreakOf returns the marks of a hard break, if a paragraph's first line ends in one.
func (p *planner) lineBreakOf(paragraph *dom.Node) string {
	end := p.lineEnd(paragraph.Start)
	marks := string(p.src[p.contentEnd(end):end])
	if end >= paragraph.End || marks == " " {
		return ""
	}
	return marks
}

// contentEnd steps back from a line's end over the spaces or the backslash of a hard break.
func (p *planner) contentEnd(lineEnd int) int {
	if p.byteAt(lineEnd-1) == '\\' && p.byteAt(lineEnd-2) != '\\' {
		return lineEnd - 1
	}
	return p.backOverSpaces(lineEnd)
}

// endOfTerm returns the marker that closes a term's last definition.
func endOfTerm(label *dom.Node) *dom.Node {
	holder, _, _ := label.LabelParts()
	end := blockBelow(label)
	for end.Frame() != holder.Frame() || end.Start < end.End {
		end = blockBelow(end)
	}
	return end
}
