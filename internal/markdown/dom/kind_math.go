package dom

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/dialect"
)

func init() {
	describe(Math, description{
		name: "math", class: isBlock | isInline | asWritten | ownIndented, look: LooksLiteral, key: blockOrInlineKey,
		syntax: []dialect.Syntax{{Block: mathBlockParser{}, Priority: 750}, {Inline: mathParser{}, Priority: 150}},
		opens:  "$$",
		needs:  needsAny("$"),
		forms: []form{
			{goldmark: kindMathBlock, render: renderLines(`<div class="math">`, "</div>\n")},
			{goldmark: kindMath, place: placeSpan, write: writeSpan, render: renderSpan("math")},
		},
		text: writeLines,
	})
}

var mathFence = []byte("$$")

// mathBlock is display math. Its lines include the $$ marks.
type mathBlock struct {
	ast.BaseBlock
	closed bool
}

var kindMathBlock = ast.NewNodeKind("MathBlock")

func (*mathBlock) Kind() ast.NodeKind { return kindMathBlock }

func (*mathBlock) IsRaw() bool { return true }

func (n *mathBlock) Dump(src []byte, level int) { ast.DumpHelper(n, src, level, nil, nil) }

type mathBlockParser struct{}

func (mathBlockParser) Trigger() []byte { return []byte{'$'} }

// Open looks ahead for the closing mark, so that a stray $$ swallows nothing.
func (mathBlockParser) Open(_ ast.Node, reader text.Reader, _ parser.Context) (ast.Node, parser.State) {
	line, segment := reader.PeekLine()
	rest, ok := bytes.CutPrefix(bytes.TrimSpace(line), mathFence)
	if !ok || bytes.HasPrefix(rest, []byte{'$'}) {
		return nil, parser.NoChildren
	}
	node := &mathBlock{closed: bytes.Contains(rest, mathFence)}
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
	math := node.(*mathBlock)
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

// inlineMath is $x$, $$x$$ or $`x`$ within a line.
type inlineMath struct{ dialect.Span }

var kindMath = ast.NewNodeKind("Math")

func (*inlineMath) Kind() ast.NodeKind { return kindMath }

func (n *inlineMath) Dump(src []byte, level int) { ast.DumpHelper(n, src, level, nil, nil) }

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
	node := &inlineMath{}
	node.Take(reader, size)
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
