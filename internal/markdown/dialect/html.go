package dialect

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/markup"
	"github.com/mdq/mdq/internal/markdown/source"
)

// htmlParser ends an HTML block where its author meant it to end, though no blank line follows: at the opening
// marker of a pair and, in the block of a component that is never closed, at a heading or a fence. A fence that was
// half inside the block would swallow the rest of the document.
type htmlParser struct{ parser.BlockParser }

func (p htmlParser) Continue(node ast.Node, reader text.Reader, pc parser.Context) parser.State {
	block := node.(*ast.HTMLBlock)
	if block.HTMLBlockType < ast.HTMLBlockType6 {
		return p.BlockParser.Continue(node, reader, pc)
	}
	src, at := reader.Source(), blockOffset(reader)
	line, _ := reader.PeekLine()
	indent, _ := util.IndentWidth(line, reader.LineOffset())
	if found, opens := pairOpenedAt(at, src, pc); opens && !found.selfClosing && (indent < bodyIndent || isInComponent(block)) {
		return parser.Close
	}
	first := src[source.SkipSpaces(src, block.Lines().At(0).Start):]
	if block.HTMLBlockType == ast.HTMLBlockType7 && opensHeadingOrFence(src[at:]) && markup.IsComponent(markup.NameOf(first)) {
		return parser.Close
	}
	return p.BlockParser.Continue(node, reader, pc)
}

func opensHeadingOrFence(line []byte) bool {
	afterMarks := bytes.TrimLeft(line, "#")
	return bytes.HasPrefix(line, []byte("```")) || bytes.HasPrefix(line, []byte("~~~")) ||
		len(afterMarks) < len(line) && bytes.HasPrefix(afterMarks, []byte{' '})
}
