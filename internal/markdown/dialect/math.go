package dialect

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

var mathFence = []byte("$$")

// MathBlock is display math. Its lines include the $$ marks.
type MathBlock struct {
	ast.BaseBlock
	closed bool
}

var kindMathBlock = ast.NewNodeKind("MathBlock")

// Kind implements ast.Node.
func (*MathBlock) Kind() ast.NodeKind { return kindMathBlock }

// IsRaw implements ast.Node.
func (*MathBlock) IsRaw() bool { return true }

// Dump implements ast.Node.
func (n *MathBlock) Dump(src []byte, level int) { ast.DumpHelper(n, src, level, nil, nil) }

type mathBlockParser struct{}

func (mathBlockParser) Trigger() []byte { return []byte{'$'} }

// Open looks ahead for the closing mark, so that a stray $$ swallows nothing.
func (mathBlockParser) Open(_ ast.Node, reader text.Reader, _ parser.Context) (ast.Node, parser.State) {
	line, segment := reader.PeekLine()
	rest, ok := bytes.CutPrefix(bytes.TrimSpace(line), mathFence)
	if !ok || bytes.HasPrefix(rest, []byte{'$'}) {
		return nil, parser.NoChildren
	}
	node := &MathBlock{closed: bytes.Contains(rest, mathFence)}
	if node.closed && !closesMath(rest) || !node.closed && !mathCloses(reader.Source()[segment.Stop:]) {
		return nil, parser.NoChildren
	}
	node.Lines().Append(segment.TrimLeftSpace(reader.Source()))
	reader.AdvanceToEOL()
	return node, parser.NoChildren
}

func closesMath(line []byte) bool {
	_, after, found := bytes.Cut(line, mathFence)
	return found && util.IsBlank(after)
}

func mathCloses(following []byte) bool {
	for line := range bytes.Lines(following) {
		if util.IsBlank(line) || bytes.Contains(line, mathFence) {
			return closesMath(line)
		}
	}
	return false
}

func (mathBlockParser) Continue(node ast.Node, reader text.Reader, _ parser.Context) parser.State {
	math := node.(*MathBlock)
	line, segment := reader.PeekLine()
	if math.closed || util.IsBlank(line) {
		return parser.Close
	}
	math.closed = closesMath(line)
	math.Lines().Append(segment)
	reader.AdvanceToEOL()
	return parser.Continue | parser.NoChildren
}

func (mathBlockParser) Close(ast.Node, text.Reader, parser.Context) {}

func (mathBlockParser) CanInterruptParagraph() bool { return true }

func (mathBlockParser) CanAcceptIndentedLine() bool { return false }

// Math is $x$, $$x$$ or $`x`$ within a line.
type Math struct{ Span }

var kindMath = ast.NewNodeKind("Math")

// Kind implements ast.Node.
func (*Math) Kind() ast.NodeKind { return kindMath }

// Dump implements ast.Node.
func (n *Math) Dump(src []byte, level int) { ast.DumpHelper(n, src, level, nil, nil) }

type mathParser struct{}

func (mathParser) Trigger() []byte { return []byte{'$'} }

func (mathParser) Parse(_ ast.Node, reader text.Reader, _ parser.Context) ast.Node {
	if before := reader.PrecendingCharacter(); before == '$' || before < 0x80 && util.IsAlphaNumeric(byte(before)) {
		return nil
	}
	line, _ := reader.PeekLine()
	size := mathSize(line)
	if size == 0 || size < len(line) && util.IsAlphaNumeric(line[size]) {
		return nil
	}
	node := &Math{}
	node.take(reader, size)
	return node
}

// mathSize lets only the very next $ close, and no code span or link lie between, which keeps prices
// and shell variables out.
func mathSize(line []byte) int {
	marks := 1
	if bytes.HasPrefix(line, mathFence) {
		marks = 2
	}
	end := marks
	for ; end < len(line) && line[end] != '$'; end++ {
		if line[end] == '\\' {
			end++
		}
	}
	if end == marks || end >= len(line) || !bytes.HasPrefix(line[end:], mathFence[:marks]) {
		return 0
	}
	inside := line[marks:end]
	quoted := len(inside) > 2 && inside[0] == '`' && inside[len(inside)-1] == '`'
	if !quoted && (bytes.IndexByte(inside, '`') >= 0 || bytes.Contains(inside, []byte("://"))) ||
		marks == 1 && (util.IsSpace(inside[0]) || util.IsSpace(inside[len(inside)-1])) {
		return 0
	}
	return end + marks
}
