package dialect

import (
	"bytes"
	"unicode"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// htmlParser ends the block of an MDX component, such as <Tabs>, at a heading or a fence. MDX needs no
// blank line there, and a fence that was half inside the block would swallow the rest of the document.
type htmlParser struct{ parser.BlockParser }

func (p htmlParser) Continue(node ast.Node, reader text.Reader, pc parser.Context) parser.State {
	line, _ := reader.PeekLine()
	line = bytes.TrimLeft(line, " ")
	marks := bytes.TrimLeft(line, "#")
	opensBlock := bytes.HasPrefix(line, []byte("```")) || bytes.HasPrefix(line, []byte("~~~")) ||
		len(marks) < len(line) && bytes.HasPrefix(marks, []byte{' '})
	if block := node.(*ast.HTMLBlock); opensBlock && block.HTMLBlockType == ast.HTMLBlockType7 {
		first := block.Lines().At(0)
		name := bytes.TrimLeft(reader.Source()[first.Start:first.Stop], " \t</")
		if len(name) > 1 && unicode.IsUpper(rune(name[0])) && unicode.IsLower(rune(name[1])) {
			return parser.Close
		}
	}
	return p.BlockParser.Continue(node, reader, pc)
}
