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

func init() {
	describe(Other, description{
		name: "node", class: isBlock | isInline,
		key:    Key{About: "goldmark's kind name", Of: func(n *Node) string { return n.GoldmarkKind().String() }},
		syntax: []dialect.Syntax{{Inline: commentParser{}, Priority: 160, Openings: commentOpenings}},
		forms: []form{
			{goldmark: dialect.KindAside, end: foreignEnd, render: renderAside},
			{goldmark: kindInlineComment, place: placeSpan, render: renderNothing},
		},
		text: writeOtherBlock,
	})
	describe(Run, description{name: "node", class: isInline | onDemand | unnamed})
}

// foreignForm is for the nodes of a caller's extensions, of which only the neighbours tell the range.
func foreignForm(node ast.Node) *form {
	if node.Type() == ast.TypeInline && isForeignTag(node) {
		return &descriptions[Tag].forms[0]
	}
	return &form{kind: Other, end: foreignEnd, place: placeForeign, write: writeForeign}
}

// foreignEnd gives an extension's block every line up to the next block, as it may have closing marks.
func foreignEnd(n *Node, linesEnd, bound int) int {
	d := n.Doc
	end := d.trimEnd(n.Start, bound)
	for n.Parent != nil && end > n.Start && len(bytes.Trim(d.src[source.LineStart(d.src, end):end], "> \t")) == 0 {
		end = d.trimEnd(n.Start, source.LineStart(d.src, end))
	}
	return max(end, contentEnd(n, linesEnd, bound))
}

func placeForeign(n *Node, at, bound int) {
	n.Start = max(n.Start, at)
	if !n.ast.HasChildren() {
		n.End = n.Doc.inferEnd(n.ast, n.Start)
		return
	}
	start, end := n.Doc.convertWithin(n, n.Start, bound)
	n.End = end + start - n.Start // most syntax closes as it opens
	if next, ok := n.ast.NextSibling().(*ast.Text); ok && next.Segment.Start >= start {
		n.End = next.Segment.Start
	}
}

// inferEnd ends an inline that has no range of its own where the next begins. The last in its parent ends
// before the parent's closing marks.
func (d *Document) inferEnd(inline ast.Node, start int) int {
	const farthest = 64 // siblings that have no position either
	next := inline.NextSibling()
	for range farthest {
		if next == nil || next.Pos() >= 0 {
			break
		}
		next = next.NextSibling()
	}
	if next != nil && (next.Pos() > start || next.Pos() < 0) {
		return max(start, next.Pos())
	}
	switch parent := inline.Parent().(type) {
	case *ast.Emphasis:
		return d.backOver("*_", parent.Level, d.inferEnd(parent, start))
	case *extast.Strikethrough:
		return d.backOver("~", 2, d.inferEnd(parent, start))
	case *ast.Link, *ast.Image:
		return max(start, d.after(']', max(start, lastPosition(parent)))-1)
	default:
		if parent.Type() != ast.TypeInline && parent.Lines().Len() > 0 {
			return parent.Lines().At(parent.Lines().Len() - 1).Stop
		}
	}
	end := start + 1
	for end < len(d.src) && !util.IsSpace(d.src[end]) {
		end++
	}
	return end
}

// lastPosition returns the latest offset that is known in an inline.
func lastPosition(inline ast.Node) int {
	for child := inline.LastChild(); child != nil; child = child.PreviousSibling() {
		if child.Pos() >= 0 {
			return lastPosition(child)
		}
	}
	return inline.Pos()
}

// substituteRange places what an extension put in place of some source. goldmark gives it no position.
func (d *Document) substituteRange(substitute *ast.String, at int) (start, end int) {
	start = at
	if parent := substitute.Parent(); substitute.PreviousSibling() == nil && parent.Type() == ast.TypeInline {
		start = max(at, parent.Pos())
		for strings.IndexByte("*_~", d.byteAt(start)) >= 0 {
			start++
		}
	}
	return start, max(start, d.inferEnd(substitute, start))
}

// backOver steps back from end over up to count of the marks.
func (d *Document) backOver(marks string, count, end int) int {
	for ; count > 0 && strings.IndexByte(marks, d.byteAt(end-1)) >= 0; count-- {
		end--
	}
	return end
}

// writeForeign writes an extension's inline as it is written, unless it has children.
func writeForeign(w *textWriter, inline ast.Node) {
	if inline.HasChildren() {
		w.writeChildren(inline)
		return
	}
	if w.reach(inline.Pos()) {
		w.writeVerbatim(inline.Pos(), min(w.window.End, w.d.inferEnd(inline, inline.Pos())))
	}
}

// writeSubstitute writes what an extension put in place of some source, as a curly quote for a straight one.
func (w *textWriter) writeSubstitute(substitute *ast.String) {
	at := w.d.inferEnd(substitute, 0) - 1
	isWanted := w.reach(at)
	if !isWanted && at >= 0 {
		return
	}
	text := substitute.Value
	if !substitute.IsRaw() {
		text = []byte(decoded(text))
	}
	w.emit(text, Span{at, at}, Derived)
}

func writeOtherBlock(w *textWriter, n *Node) {
	switch {
	case n.ast.IsRaw():
		writeLines(w, n)
	case n.Parent.Kind == Table: // its header
		writeCells(w, n)
	default:
		w.join(n.Children(), None)
	}
}

func renderAside(src []byte, aside ast.Node, entering bool) string {
	if aside.Lines().Len() == 0 { // a comment
		return ""
	}
	return renderLines("<pre><code>", "</code></pre>\n")(src, aside, entering)
}
