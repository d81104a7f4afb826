package dom

import (
	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
)

func init() {
	isStrong := func(node ast.Node) bool { return node.(*ast.Emphasis).Level > 1 }
	describe(Strong, description{
		name: "strong", class: isInline, look: LooksBold, needs: needsAny("*", "_"),
		forms: []form{{goldmark: ast.KindEmphasis, accepts: isStrong, place: placeEmphasis, write: (*textWriter).writeChildren}},
	})
	describe(Emphasis, description{
		name: "emphasis", class: isInline, look: LooksItalic, needs: needsAny("*", "_"),
		forms: []form{{goldmark: ast.KindEmphasis, place: placeEmphasis, write: (*textWriter).writeChildren}},
	})
	describe(Strike, description{
		name: "strike", class: isInline, look: LooksStruck, needs: needsAny("~"),
		forms: []form{{goldmark: extast.KindStrikethrough, place: placeStrike, write: (*textWriter).writeChildren}},
	})
}

func placeEmphasis(n *Node, at, bound int) {
	start, end := n.Doc.convertWithin(n, at, bound)
	marks := n.ast.(*ast.Emphasis).Level
	n.Start, n.End = max(start-marks, 0), end+marks
}

func placeStrike(n *Node, at, bound int) {
	start, end := n.Doc.convertWithin(n, at, bound)
	marks := 1
	if start-2 >= at && n.Doc.byteAt(start-2) == '~' && n.Doc.byteAt(end+1) == '~' {
		marks = 2
	}
	n.Start, n.End = max(start-marks, 0), end+marks
}
