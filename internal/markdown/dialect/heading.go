package dialect

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

type headingParser struct{ parser.BlockParser }

func (p headingParser) Close(node ast.Node, reader text.Reader, pc parser.Context) {
	p.BlockParser.Close(node, reader, pc)
	takeID(node, reader.Source())
}

// takeID moves a closing {#id} from a heading's text to its attributes. goldmark's own attribute
// syntax is not used because it would also swallow the braces of "impl Trait {}".
func takeID(heading ast.Node, src []byte) {
	lines := heading.Lines()
	if lines.Len() == 0 {
		return
	}
	last := lines.At(lines.Len() - 1)
	line := src[last.Start:last.Stop]
	open := bytes.LastIndexByte(line, '{')
	if open < 0 || bytes.IndexByte(line[open:], '}') != len(line)-1-open || open > 0 && line[open-1] == '\\' {
		return
	}
	// Classes may follow the id, and MDX puts it in a comment: {/* #id */}.
	fields := bytes.Fields(bytes.Trim(line[open:], "{}/*:"))
	if len(fields) == 0 || len(fields[0]) < 2 || fields[0][0] != '#' {
		return
	}
	heading.SetAttributeString("id", fields[0][1:])
	last.Stop = last.Start + open - util.TrimRightSpaceLength(line[:open])
	if last.IsEmpty() {
		lines.SetSliced(0, lines.Len()-1)
	} else {
		lines.Set(lines.Len()-1, last)
	}
}
