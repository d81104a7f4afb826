package dialect

import (
	"strings"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// HasBox says whether a block opens a list item with "[ ]" or "[x]", or with another status such as "[/]".
// Unlike goldmark it asks for white space after the box, so "- [x](/url)" is a link.
func (p *Page) HasBox(block ast.Node) bool {
	item := block.Parent()
	if k := block.Kind(); k != ast.KindParagraph && k != ast.KindTextBlock ||
		item == nil || item.Kind() != ast.KindListItem || item.FirstChild() != block || block.Lines().Len() == 0 {
		return false
	}
	first := block.Lines().At(0)
	line := p.Src[first.Start:first.Stop]
	if len(line) < len("[ ]") || line[0] != '[' || line[2] != ']' || len(line) > 3 && !util.IsSpace(line[3]) {
		return false
	}
	return IsTaskStatus(line[1]) || IsStatus(line[1]) && !p.mayDefine(line[1])
}

// IsTaskStatus is true of what a task has between its brackets.
func IsTaskStatus(b byte) bool { return b == ' ' || b == 'x' || b == 'X' }

// IsStatus is true of what any box may have. A digit is more likely the number of a source.
func IsStatus(b byte) bool {
	return b == ' ' || isASCIILetter(b) || util.IsPunct(b) && strings.IndexByte("[]\\^`", b) < 0
}

// StatusBox is a box that is no task's.
type StatusBox struct{ Span }

// KindStatusBox is the kind of a StatusBox.
var KindStatusBox = ast.NewNodeKind("StatusBox")

// Kind implements ast.Node.
func (*StatusBox) Kind() ast.NodeKind { return KindStatusBox }

// Dump implements ast.Node.
func (n *StatusBox) Dump(src []byte, level int) { ast.DumpHelper(n, src, level, nil, nil) }

type taskParser struct{}

func (taskParser) Trigger() []byte { return []byte{'['} }

func (taskParser) Parse(parent ast.Node, reader text.Reader, pc parser.Context) ast.Node {
	if parent.HasChildren() {
		return nil
	}
	c := contextOf(pc)
	if parent == c.host {
		parent = c.owner
	}
	if c.page == nil || !c.page.HasBox(parent) {
		return nil
	}
	line, _ := reader.PeekLine()
	size := len("[ ]") + util.TrimLeftSpaceLength(line[len("[ ]"):])
	if IsTaskStatus(line[1]) {
		reader.Advance(size)
		return extast.NewTaskCheckBox(line[1] != ' ')
	}
	box := &StatusBox{}
	box.Take(reader, size)
	return box
}
