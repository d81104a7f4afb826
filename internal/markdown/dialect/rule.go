package dialect

import (
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// ruleParser looks at the line's end first. goldmark reads "- - - - … a" to its end at every level.
type ruleParser struct{ parser.BlockParser }

func (p ruleParser) Open(parent ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	line, _ := reader.PeekLine()
	if last := len(line) - 1 - util.TrimRightSpaceLength(line); last < 0 || line[last] != '-' && line[last] != '*' && line[last] != '_' {
		return nil, parser.NoChildren
	}
	return p.BlockParser.Open(parent, reader, pc)
}
