package dom

import (
	"slices"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"

	"github.com/mdq/mdq/internal/markdown/dialect"
)

// convertInlines makes nodes of a block's inlines, plain text aside.
func (d *Document) convertInlines(block *Node) {
	d.convertWithin(block, block.Start, block.End)
	// An alert's mark is not part of its paragraph, even if a definition makes it a link.
	block.children = slices.DeleteFunc(block.children, func(n *Node) bool { return n.End <= block.Start })
}

// convertWithin converts parent's inlines, which come at or after at, and returns what they cover, plain text too.
func (d *Document) convertWithin(parent *Node, at, bound int) (start, end int) {
	start = -1
	for inline := parent.ast.FirstChild(); inline != nil; inline = inline.NextSibling() {
		var from int
		switch inline := inline.(type) {
		case *ast.Text:
			from, at = d.runRange(inline, at)
		case *extast.TaskCheckBox, *dialect.StatusBox, *extast.FootnoteBacklink:
			continue
		case *ast.String:
			from, at = d.substituteRange(inline, at)
		default:
			f := formOf(inline)
			n := &Node{Doc: d, Parent: parent, Kind: f.kind, Inline: true, ast: inline, Start: max(inline.Pos(), 0)}
			f.place(n, at, bound)
			n.Start = min(n.Start, bound)
			n.End = max(n.Start, min(n.End, bound))
			parent.children = append(parent.children, n)
			from, at = n.Start, max(at, n.End)
		}
		if start < 0 {
			start = from
		}
	}
	if start < 0 {
		start = at
	}
	return start, at
}

// runRange places plain text. What is left of a run of closing marks, goldmark puts at the run's start.
func (d *Document) runRange(run *ast.Text, at int) (start, end int) {
	start, end = run.Segment.Start, run.Segment.Stop
	if mark := d.byteAt(start); start < at && (mark == '*' || mark == '_' || mark == '~') {
		return at, at + end - start
	}
	return max(start, at), max(end, at)
}

// placeSpan is for the dialect's own inlines, which know their range.
func placeSpan(n *Node, _, _ int) { n.Start, n.End = n.ast.(dialect.Ranged).Range() }

// childrenWithRuns returns an inline container's children with its plain text between them.
func (n *Node) childrenWithRuns() []*Node {
	derived := n.derive()
	derived.runsOnce.Do(func() {
		children, at := n.Children(), n.Start
		for inline := n.ast.FirstChild(); inline != nil; inline = inline.NextSibling() {
			if len(children) > 0 && children[0].ast == inline {
				derived.withRuns = append(derived.withRuns, children[0])
				at = children[0].End
				children = children[1:]
			} else if run, ok := inline.(*ast.Text); ok {
				if start, end := n.Doc.runRange(run, at); start < end {
					derived.withRuns = append(derived.withRuns,
						&Node{Doc: n.Doc, Parent: n, Kind: Run, Inline: true, ast: run, Start: start, End: end})
				}
			}
		}
	})
	return derived.withRuns
}

// TextSpan returns where the inline text of a heading, link, image or emphasis is written, without
// the marks around it. For any other node it is the node's range.
func (n *Node) TextSpan() Span {
	d := n.Doc
	switch n.Kind {
	case Heading:
		n.Children()
		if lines := n.ast.Lines(); lines.Len() > 0 {
			return Span{lines.At(0).Start, lines.At(lines.Len() - 1).Stop}
		}
		if n.IsSetext() {
			return Span{n.Start, n.Start}
		}
		return Span{n.Start + n.Level(), n.Start + n.Level()}
	case Link, Image:
		if n.toBracket > 0 {
			return Span{d.after('[', n.Start), n.Start + int(n.toBracket)}
		}
	case Emphasis:
		return Span{n.Start + 1, n.End - 1}
	case Strong:
		return Span{n.Start + 2, n.End - 2}
	case Strike:
		marks := min(d.run(n.Start), 2)
		return Span{n.Start + marks, n.End - marks}
	}
	return Span{n.Start, n.End}
}
