package dom

import (
	"github.com/yuin/goldmark/ast"
)

func init() {
	describe(Rule, description{
		name: "rule", class: isBlock, look: LooksFaint,
		forms: []form{{goldmark: ast.KindThematicBreak, end: func(n *Node, _, _ int) int { return n.Doc.lineEnd(n.Start) }}},
	})
}
