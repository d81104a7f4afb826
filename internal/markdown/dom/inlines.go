package dom

import (
	"slices"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/util"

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
		case *ast.String, *extast.TaskCheckBox, *extast.FootnoteBacklink:
			continue
		default:
			n := &Node{Doc: d, Parent: parent, Inline: true, ast: inline, Start: max(inline.Pos(), 0)}
			d.finishInline(n, at, bound)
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

func (d *Document) finishInline(n *Node, at, bound int) {
	switch inline := n.ast.(type) {
	case *ast.Emphasis:
		if n.Kind = Emphasis; inline.Level > 1 {
			n.Kind = Strong
		}
		start, end := d.convertWithin(n, at, bound)
		n.Start, n.End = max(start-inline.Level, 0), end+inline.Level
	case *extast.Strikethrough:
		start, end := d.convertWithin(n, at, bound)
		marks := 1
		if start-2 >= at && d.byteAt(start-2) == '~' && d.byteAt(end+1) == '~' {
			marks = 2
		}
		n.Kind, n.Start, n.End = Strike, max(start-marks, 0), end+marks
	case *ast.Link, *ast.Image:
		if n.Kind = Link; inline.Kind() == ast.KindImage {
			n.Kind = Image
		}
		_, end := d.convertWithin(n, d.after('[', n.Start), bound)
		n.inner = int32(d.after(']', end) - 1 - n.Start)
		n.End = n.linkTail().end
	case *ast.AutoLink:
		n.Kind = Link
		n.Start, n.End = d.autoLinkRange(inline)
		if n.Start > at && d.byteAt(n.Start-1) == '<' && d.byteAt(n.End) == '>' {
			n.Start, n.End = n.Start-1, n.End+1
		}
	case *ast.CodeSpan:
		n.Kind, n.End = CodeSpan, n.Start+d.run(n.Start)
		if last, ok := inline.LastChild().(*ast.Text); ok {
			n.End = last.Segment.Stop
		}
		n.End = d.skipGap(n.End) + d.run(n.Start)
	case *ast.RawHTML:
		if n.Kind = HTML; inline.Segments.Len() > 0 {
			n.Start, n.End = inline.Segments.At(0).Start, inline.Segments.At(inline.Segments.Len()-1).Stop
		}
	case *dialect.WikiLink:
		if n.Kind, n.End = Link, inline.Stop; inline.Embed {
			n.Kind = Image
		}
	case *dialect.Math:
		n.Kind, n.End = Math, inline.Stop
	case *dialect.NoteRef:
		n.Kind, n.End = NoteRef, inline.Stop
	case *extast.FootnoteLink:
		n.Kind, n.Start = NoteRef, d.after('[', n.Start)-1
		n.End = d.after(']', n.Start)
	default:
		d.finishForeign(n, at, bound)
	}
}

func (d *Document) finishForeign(n *Node, at, bound int) {
	if name, ok := tagText(n.ast); ok {
		n.Kind, n.Start, n.End = Tag, name.Segment.Start, name.Segment.Stop
		return
	}
	n.Kind, n.Start = Other, max(n.Start, at)
	start, end := d.convertWithin(n, n.Start, bound)
	if n.ast.HasChildren() {
		end += start - n.Start // most syntax closes as it opens
	} else {
		end = d.foreignInlineEnd(n.ast, n.Start)
	}
	if next, ok := n.ast.NextSibling().(*ast.Text); ok && next.Segment.Start >= start {
		end = next.Segment.Start
	}
	n.End = end
}

// foreignInlineEnd ends an extension's childless inline where the next begins, or else with its word.
func (d *Document) foreignInlineEnd(inline ast.Node, start int) int {
	if next := inline.NextSibling(); next != nil && next.Pos() >= start {
		return next.Pos()
	}
	if parent := inline.Parent(); parent.Type() != ast.TypeInline && parent.Lines().Len() > 0 {
		return parent.Lines().At(parent.Lines().Len() - 1).Stop
	}
	end := start + 1
	for b := d.byteAt(end); b != 0 && b != '*' && b != ']' && b != '~' && !util.IsSpace(b); b = d.byteAt(end) {
		end++
	}
	return end
}

func tagText(inline ast.Node) (*ast.Text, bool) {
	name, ok := inline.FirstChild().(*ast.Text)
	return name, ok && inline.Kind().String() == dialect.TagKindName
}

// autoLinkRange finds the link's text by where its slice of the source ends; goldmark hides the segment.
func (d *Document) autoLinkRange(link *ast.AutoLink) (start, end int) {
	label := link.Label(d.src)
	start = cap(d.src) - cap(label)
	return start, start + len(label)
}

// childrenWithRuns returns an inline container's children with its plain text between them.
func (n *Node) childrenWithRuns() []*Node {
	derived := n.derive()
	derived.runsOnce.Do(func() {
		children, at := n.Children(), n.Start
		for inline := n.ast.FirstChild(); inline != nil; inline = inline.NextSibling() {
			if len(children) > 0 && children[0].ast == inline {
				derived.withRuns, at, children = append(derived.withRuns, children[0]), children[0].End, children[1:]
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
