package rewrite

import "github.com/mdq/mdq/internal/markdown/dom"

// edge returns the node that a range, pair or label with a block acts through, at its start or its end.
func edge(n *dom.Node, last bool) *dom.Node {
	blocks := n.Blocks()
	if n.Kind == dom.Container {
		opening, closing := n.Hosts()
		blocks = []*dom.Node{opening, closing}
	}
	actsThrough := n.Kind == dom.Range || n.Kind == dom.Label || n.Kind == dom.Body || n.Kind == dom.Container
	switch {
	case isInline(n) || !actsThrough || len(blocks) == 0:
		return n
	case last:
		return lastOf(blocks)
	}
	return blocks[0]
}

// isInline says whether a node is a part of a line, as against whole lines.
func isInline(n *dom.Node) bool {
	switch n.Kind {
	case dom.Label:
		_, _, block := n.LabelParts()
		return block == nil
	case dom.Range:
		return n.Inline || n.Parent.Kind == dom.Paragraph || n.Parent.Kind == dom.Row
	}
	return n.Inline || n.Kind == dom.Cell
}

// opener returns the block after which an empty body or range lies, or nil if n has content.
func opener(n *dom.Node) *dom.Node {
	switch {
	case n.Start < n.End || isInline(n):
	case n.Kind == dom.Body:
		return n.Parent.Heading()
	case n.Kind == dom.Range:
		above, _ := n.Ends()
		return above
	}
	return nil
}

func (p *planner) replace(n *dom.Node, markdown string) error {
	n = p.withoutNeededNotes(n)
	first, last := edge(n, false), edge(n, true)
	switch {
	case n.Kind == dom.URL:
		return p.setAddress(n, markdown)
	case n.Kind == dom.Region:
		return p.replaceInside(n, markdown)
	case markdown == "" && !isInline(n) && n.Kind != dom.Label:
		return p.delete(n)
	case isInline(n):
		p.replaceInline(n, dom.Span{Start: n.Start, End: n.End}, markdown)
	case opener(n) != nil:
		return p.fill(n, markdown)
	case p.isFrontMatterAt(markdown, n.Start):
		p.splice(n.Parent, 0, n.End, markdown)
	case first.Kind == dom.Item:
		p.splice(n.Parent, n.Start, n.End, p.items(first, 0, markdown))
	case first.Kind == dom.Row:
		rows, err := p.rows(first.Parent, markdown)
		p.splice(n.Parent, n.Start, n.End, rows)
		return err
	default:
		p.splice(n.Parent, n.Start, n.End, marginOf(first).indent(markdown))
		if p.care == cautious {
			p.setApartAbove(first)
			p.setApartBelow(last)
		}
	}
	return nil
}

// fill puts the first content into a body or range. Between markers on adjacent lines it adds no blank ones.
func (p *planner) fill(n *dom.Node, markdown string) error {
	above := opener(n)
	if n.Kind == dom.Body || above.Kind != dom.HTML || p.care == cautious || p.blankBelow(above.End) {
		return p.after(above, markdown)
	}
	p.insertAtEnd(n.Parent, above.End, marginOf(above).indent("\n"+markdown))
	return nil
}

// replaceInline puts Markdown in place of a span that is in, or is, n.
func (p *planner) replaceInline(n *dom.Node, span dom.Span, markdown string) {
	markdown = inlineMarkdown(markdown, n)
	switch whole := span.Start == n.Start && span.End == n.End; {
	case whole && n.Kind == dom.Label:
		p.setValue(n, markdown)
	case whole && n.Kind == dom.Cell:
		p.setCell(n, markdown)
	case n.Kind == dom.Heading && n.TextSpan() == span:
		p.setHeading(n, markdown)
	case n.Inline && (span.Start == n.Start || span.End == n.End):
		p.spliceOrClose(n.Parent, span, span.Start == n.End, markdown)
	default:
		p.spliceOrClose(n, span, span.Start > n.Start, markdown)
	}
}

func (p *planner) spliceOrClose(within *dom.Node, span dom.Span, closes bool, text string) {
	if closes && span.Start == span.End {
		p.insertAtEnd(within, span.Start, text)
	} else {
		p.splice(within, span.Start, span.End, text)
	}
}

func point(offset int) dom.Span { return dom.Span{Start: offset, End: offset} }

func (p *planner) before(n *dom.Node, markdown string) error {
	switch first := edge(n, false); {
	case markdown == "":
	case n.Kind == dom.URL:
		return p.setAddress(n, markdown+n.Text())
	case n.Kind == dom.Region:
		return p.addToPair(n, markdown, false)
	case n.Kind == dom.Label:
		return p.beforeLabel(n, markdown)
	case isInline(n):
		p.replaceInline(n, point(n.Start), markdown)
	case n.Kind != dom.Root && p.isFrontMatterAt(markdown, n.Start):
		return p.addFrontMatter(markdown)
	case opener(n) != nil:
		return p.fill(n, markdown)
	case n.Kind == dom.Root:
		return p.prepend(n, markdown)
	case first.Kind == dom.Item:
		p.splice(first.Parent, n.Start, n.Start, p.items(first, 0, markdown)+p.itemGap(first))
	case first.Kind == dom.Row:
		rows, err := p.rows(first.Parent, markdown)
		p.splice(first.Parent, n.Start, n.Start, rows+marginOf(first.Parent).newLine())
		return err
	case continuesHTML(first, markdown):
		m := p.marginOfLine(n.Start)
		p.splice(first.Parent, n.Start, n.Start, m.indent(markdown)+m.newLine())
	case first.Kind == dom.List && continuesList(first, markdown):
		return p.prepend(first, markdown)
	default:
		m := marginOf(first)
		p.setApartAbove(first)
		p.splice(first.Parent, n.Start, n.Start, m.indent(markdown)+m.gap(true))
	}
	return nil
}

func (p *planner) after(n *dom.Node, markdown string) error {
	switch last := edge(n, true); {
	case markdown == "":
	case n.Kind == dom.URL:
		return p.setAddress(n, n.Text()+markdown)
	case n.Kind == dom.Region:
		return p.addToPair(n, markdown, true)
	case n.IsTerm():
		return p.after(endOfTerm(n), markdown)
	case n.Kind == dom.Label && isInline(n):
		return p.afterLabel(n, markdown)
	case isInline(n):
		p.replaceInline(n, point(n.End), markdown)
	case opener(n) != nil:
		return p.fill(n, markdown)
	case n.Kind == dom.Root:
		return p.append(n, markdown)
	case last.Kind == dom.Item:
		p.insertAtEnd(last.Parent, p.lineEnd(n.End), p.itemGap(last)+p.items(last, 1, markdown))
	case last.Kind == dom.Row:
		return p.rowsAfter(last.Parent, n.End, markdown)
	case continuesHTML(last, markdown):
		m := p.marginOfLine(last.Start)
		p.insertAtEnd(last.Parent, p.lineEnd(n.End), m.newLine()+m.indent(markdown))
	case last.Kind == dom.List && continuesList(last, markdown), last.Kind == dom.Table && areRows(markdown):
		return p.append(last, markdown)
	default:
		// A sublist needs no blank line above it, and one would loosen the list around it.
		tight := last.Parent.Kind == dom.Item && last.Kind == dom.Paragraph && soleBlock(markdown, dom.List) != nil && p.care < cautious
		m := margin(last.Prefix())
		p.setApartBelow(last)
		p.insertAtEnd(last.Parent, p.lineEnd(n.End), m.gap(!tight)+m.indent(markdown))
	}
	return nil
}

// setApartAbove puts a blank line between a block and the one right above it, unless that opens a frame.
func (p *planner) setApartAbove(n *dom.Node) {
	above := blockBefore(n.Parent, n.Start)
	if above != nil && above.IsMarkerLine() && !above.ClosesPair() && (p.care < cautious || p.lineEnd(above.End) > n.Start) {
		return
	}
	if (isTopLevel(n) || above != nil || n.Parent.Kind == dom.HTML) && !p.blankAbove(n.Start) {
		p.addBlankLine(n, p.lineStart(n.Start)-1)
	}
}

// setApartBelow puts a blank line between a block and the one right below it, unless that closes a pair.
func (p *planner) setApartBelow(n *dom.Node) {
	below := blockBelow(n)
	if below != nil && below.ClosesPair() && p.care < cautious {
		return
	}
	if (isTopLevel(n) || below != nil || n.Parent.Kind == dom.HTML && p.care == cautious) && !p.blankBelow(n.End) {
		p.addBlankLine(n, p.lineEnd(n.End))
	}
}

// addBlankLine acts once at each line end, since the blocks on both sides may ask.
func (p *planner) addBlankLine(beside *dom.Node, lineEnd int) {
	if !p.parted[lineEnd] {
		p.parted[lineEnd] = true
		p.splice(beside.Parent, lineEnd, lineEnd, margin(beside.Prefix()).blankLine())
	}
}
