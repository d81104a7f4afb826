package dialect

import (
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// itemParser leaves a line of only white space to the code in an item, which is verbatim. goldmark
// would empty it.
type itemParser struct{ parser.BlockParser }

func (p itemParser) Continue(node ast.Node, reader text.Reader, pc parser.Context) parser.State {
	if line, _ := reader.PeekLine(); len(line) > 1 && pc.LastOpenedBlock().Node.Kind() == ast.KindFencedCodeBlock && util.IsBlank(line) {
		if pos, padding := util.IndentPosition(line, reader.LineOffset(), node.(*ast.ListItem).Offset); pos >= 0 {
			reader.AdvanceAndSetPadding(pos, padding)
			return parser.Continue | parser.HasChildren
		}
	}
	return p.BlockParser.Continue(node, reader, pc)
}
