package dom

import (
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/util"
)

func init() {
	describe(Paragraph, description{
		name: "paragraph", class: isBlock | ofInlines, writable: []string{"text"},
		forms: []form{{goldmark: ast.KindParagraph, end: paragraphEnd}, {goldmark: ast.KindTextBlock, end: paragraphEnd}},
	})
}

func paragraphEnd(n *Node, linesEnd, _ int) int {
	n.Doc.skipMarker(n, linesEnd)
	return linesEnd
}

// skipMarker starts a paragraph after a task's box or an alert's mark, which belong to its container.
func (d *Document) skipMarker(n *Node, end int) {
	if n.Parent == nil || n.ast.PreviousSibling() != nil || n.ast.Parent() != n.Parent.ast {
		return
	}
	size := 0
	if n.Parent.Kind == Item && d.hasTaskBox(n.ast) {
		n.Parent.box = d.byteAt(n.Start + 1)
		size = len("[ ]")
	} else if n.Parent.Kind == Quote {
		_, size = alertMark(d.slice(n.Start, end))
	}
	if size == 0 {
		return
	}
	n.Start = d.skipSpace(n.Start + size)
	if n.Start < d.lineEnd(n.Start) || !util.IsSpace(d.byteAt(n.Start)) {
		return
	}
	n.Start = end
	if lines := n.ast.Lines(); lines.Len() > 1 {
		n.Start = lines.At(1).Start
	}
}
