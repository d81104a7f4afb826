package rewrite

import (
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
)

const takesInside = "a section, list, table, item, quote, footnote, code block, container, element, region, or a node of text"

func (p *planner) prepend(n *dom.Node, markdown string) error {
	content := n.Content()
	if len(content) == len(n.Children()) {
		content = n.Blocks()
	}
	switch {
	case markdown == "":
	case n.Kind == dom.URL:
		return p.before(n, markdown)
	case n.IsPair():
		return p.addToPair(n, markdown, false)
	case n.Kind == dom.Section:
		above := afterOwnDefinitions(n)
		if first := blockBelow(above); first != nil && first.Kind == dom.List && continuesList(first, markdown) {
			return p.prepend(first, markdown)
		}
		return p.after(above, markdown)
	case n.Kind == dom.Table:
		return p.rowsAfter(n, p.lineEnd(p.lineEnd(n.Start)+1), markdown)
	case n.Kind == dom.Code:
		return p.setText(n, strings.TrimSuffix(markdown+"\n"+n.Text(), "\n"))
	case n.Kind == dom.Root && p.isFrontMatterAt(markdown, 0):
		return p.addFrontMatter(markdown)
	case n.Kind == dom.Root && n.Doc.FrontMatter() != nil:
		return p.after(content[0], markdown)
	case n.Kind == dom.Label && !isInline(n):
		return p.prepend(content[0], markdown)
	case holdsBlocks(n) && len(content) > 0:
		return p.before(content[0], markdown)
	default:
		return p.intoLeaf(n, markdown, false)
	}
	return nil
}

// afterOwnDefinitions returns a section's heading, or the last link definition that clings to it.
func afterOwnDefinitions(section *dom.Node) *dom.Node {
	last := section.Heading()
	for _, n := range section.Content() {
		if n.Kind != dom.Definition || n.Start > last.End+1 {
			break
		}
		last = n
	}
	return last
}

func (p *planner) append(n *dom.Node, markdown string) error {
	content := n.Blocks()
	switch n.Kind {
	case dom.Section, dom.Body:
		content = p.withoutOthersMarkers(n, content[:len(content)-len(n.Subsections())])
	case dom.Root:
		for len(content) > 1 && content[len(content)-1].Kind == dom.Definition {
			content = content[:len(content)-1]
		}
	}
	switch {
	case markdown == "":
	case n.Kind == dom.URL:
		return p.after(n, markdown)
	case n.IsPair():
		return p.addToPair(n, markdown, true)
	case n.Kind == dom.Table:
		return p.rowsAfter(n, n.End, markdown)
	case n.Kind == dom.Code:
		return p.setText(n, strings.TrimPrefix(n.Text()+"\n"+markdown, "\n"))
	case n.Kind == dom.Body && len(content) == 0:
		return p.after(n.Parent.Heading(), markdown)
	case n.Kind == dom.Label && !isInline(n):
		return p.append(lastOf(content), markdown)
	case holdsBlocks(n) && len(content) > 0:
		return p.after(lastOf(content), markdown)
	default:
		return p.intoLeaf(n, markdown, true)
	}
	return nil
}

func holdsBlocks(n *dom.Node) bool { return n.Kind.HoldsBlocks() && !isInline(n) }

// intoLeaf adds to a node's text, or to a container that is empty.
func (p *planner) intoLeaf(n *dom.Node, markdown string, atEnd bool) error {
	span := n.TextSpan()
	switch {
	case opener(n) != nil:
		return p.fill(n, markdown)
	case n.Kind == dom.Label && string(n.Source()) == blankValue:
		return p.replace(n, markdown)
	case n.Kind == dom.Root:
		p.splice(n, 0, 0, markdown+"\n")
	case holdsBlocks(n):
		p.insertAtEnd(n, n.End, " "+marginIn(n).indent(markdown))
	case !n.Kind.HoldsInlines() && !n.Kind.HoldsBlocks() && span == dom.Span{Start: n.Start, End: n.End}:
		return misfit(n, "adding inside", takesInside)
	case atEnd:
		p.replaceInline(n, point(span.End), markdown)
	default:
		p.replaceInline(n, point(span.Start), markdown)
	}
	return nil
}
