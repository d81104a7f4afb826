package dialect

import (
	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// HasTaskBox says whether a block opens a list item with "[ ]" or "[x]". Unlike goldmark it asks for
// white space after the box, so "- [x](/url)" is a link.
func HasTaskBox(block ast.Node, src []byte) bool {
	item := block.Parent()
	if k := block.Kind(); k != ast.KindParagraph && k != ast.KindTextBlock ||
		item == nil || item.Kind() != ast.KindListItem || item.FirstChild() != block || block.Lines().Len() == 0 {
		return false
	}
	first := block.Lines().At(0)
	line := src[first.Start:first.Stop]
	return len(line) >= 3 && line[0] == '[' && line[2] == ']' &&
		(line[1] == ' ' || line[1] == 'x' || line[1] == 'X') && (len(line) == 3 || util.IsSpace(line[3]))
}

type taskParser struct{}

func (taskParser) Trigger() []byte { return []byte{'['} }

func (taskParser) Parse(parent ast.Node, reader text.Reader, pc parser.Context) ast.Node {
	if parent.HasChildren() {
		return nil
	}
	if c := contextOf(pc); parent == c.host {
		parent = c.owner
	}
	if !HasTaskBox(parent, reader.Source()) {
		return nil
	}
	line, _ := reader.PeekLine()
	reader.Advance(3 + util.TrimLeftSpaceLength(line[3:]))
	return extast.NewTaskCheckBox(line[1] != ' ')
}
