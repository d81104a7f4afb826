package dom

import (
	"bytes"
	"strings"

	"github.com/yuin/goldmark/ast"
)

var blockOrInlineKey = Key{Choices: []string{"block", "inline"}, Of: func(n *Node) string {
	if n.Inline {
		return "inline"
	}
	return "block"
}}

func init() {
	describe(HTML, description{
		name: "html", class: isBlock | isInline | asWritten, look: LooksFaint, key: blockOrInlineKey, needs: needsAny("<"),
		forms: []form{
			{goldmark: ast.KindHTMLBlock, start: func(d *Document, block ast.Node) int { return d.settleStart(block, -1) }, end: htmlEnd},
			{goldmark: ast.KindRawHTML, place: placeRawHTML, write: writeRawHTML},
		},
		text: func(w *textWriter, n *Node) {
			w.emit([]byte(visibleHTML(n.htmlSource())), Span{n.Start, n.End}, Derived)
		},
		ownText: func(w *textWriter, n *Node) { w.emit([]byte(n.htmlSource()), Span{n.Start, n.End}, Derived) },
	})
}

func htmlEnd(n *Node, linesEnd, _ int) int {
	return n.Doc.lastLineEnd(n.Start, max(linesEnd, n.ast.(*ast.HTMLBlock).ClosureLine.Stop))
}

func placeRawHTML(n *Node, _, _ int) {
	if lines := n.ast.(*ast.RawHTML).Segments; lines.Len() > 0 {
		n.Start = lines.At(0).Start
		n.End = lines.At(lines.Len() - 1).Stop
	}
}

func writeRawHTML(w *textWriter, html ast.Node) {
	if !w.reach(html.Pos()) || w.asAnchor {
		return
	}
	lines := html.(*ast.RawHTML).Segments
	name, isMarkup := classifyTag(w.d.appendLines(nil, lines), w.d.slice(html.Pos(), w.window.End))
	switch {
	case !isMarkup:
		for i := range lines.Len() {
			w.writeVerbatimLine(lines.At(i))
		}
	case name == "br":
		w.breakLine('\n', Span{html.Pos(), lines.At(lines.Len() - 1).Stop})
	}
}

// htmlSource returns the lines of an HTML block, so far as they are the node's: it may be a part of one.
func (n *Node) htmlSource() string {
	if n.Inline {
		return n.Markdown()
	}
	var source []byte
	for line := range n.linesWithin(Span{n.Start, n.End}) {
		source = n.Doc.appendLine(source, line)
	}
	return withoutLastNewline(bytes.TrimSpace(source))
}

// Comments returns the comments in an html node: the node itself if it is one, or else parts of it.
func (n *Node) Comments() []*Node {
	var comments []*Node
	source := string(n.Source())
	for at := 0; ; {
		next := strings.IndexByte(source[at:], '<')
		if next < 0 {
			return comments
		}
		at += next
		_, size := readMarkup(source[at:])
		switch {
		case !strings.HasPrefix(source[at:], "<!--"):
		case size == len(strings.TrimRight(source, " \t")):
			return []*Node{n}
		case !n.Inline:
			comments = append(comments, n.part(Span{n.Start + at, n.Start + at + size}))
		}
		at += max(size, 1)
	}
}

// FirstLine returns the first line of an html node, as a node.
func (n *Node) FirstLine() *Node {
	if n.Inline {
		return n
	}
	return n.part(Span{n.Start, n.Doc.lineEnd(n.Start)})
}
