package dialect

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// An aside is a block of another tool's syntax whose lines are not Markdown. Read as Markdown, a "#"
// in one would open a section.
type aside struct {
	ast.BaseBlock
	syntax *asideSyntax
	closed bool
}

type asideSyntax struct {
	opens, closes func(line []byte) bool
	isComment     bool
}

var asideSyntaxes = []asideSyntax{
	{ // Hugo's code
		opens: func(line []byte) bool {
			return isShortcode(line, "highlight") && !bytes.Contains(line, []byte("/highlight"))
		},
		closes: func(line []byte) bool { return isShortcode(bytes.TrimLeft(line, "> \t"), "/highlight") },
	},
	{ // MDX
		opens: func(line []byte) bool {
			return bytes.HasPrefix(line, []byte("{/*")) && !bytes.Contains(line, []byte("*/"))
		},
		closes:    func(line []byte) bool { return bytes.HasSuffix(line, []byte("*/}")) },
		isComment: true,
	},
	{ // Obsidian
		opens:     func(line []byte) bool { return string(line) == "%%" },
		closes:    func(line []byte) bool { return bytes.HasSuffix(line, []byte("%%")) },
		isComment: true,
	},
}

func isShortcode(line []byte, name string) bool {
	rest, ok := bytes.CutPrefix(line, []byte("{{<"))
	return ok && bytes.HasPrefix(bytes.Replace(bytes.TrimLeft(rest, " "), []byte("/ "), []byte("/"), 1), []byte(name))
}

// KindAside is the kind of an aside.
var KindAside = ast.NewNodeKind("Aside")

func (*aside) Kind() ast.NodeKind { return KindAside }

func (*aside) IsRaw() bool { return true }

func (n *aside) Dump(src []byte, level int) { ast.DumpHelper(n, src, level, nil, nil) }

type asideParser struct{}

func (asideParser) Trigger() []byte { return []byte("{%") }

// Open looks ahead for the closing line, so that a stray opening swallows nothing.
func (asideParser) Open(_ ast.Node, reader text.Reader, _ parser.Context) (ast.Node, parser.State) {
	line, segment := reader.PeekLine()
	for i := range asideSyntaxes {
		if syntax := &asideSyntaxes[i]; syntax.opens(bytes.TrimSpace(line)) && syntax.closesIn(reader.Source()[segment.Stop:]) {
			reader.AdvanceToEOL()
			return &aside{syntax: syntax}, parser.NoChildren
		}
	}
	return nil, parser.NoChildren
}

func (s *asideSyntax) closesIn(following []byte) bool {
	for line := range bytes.Lines(following) {
		// Stopping at the next opening, in whatever container, keeps all the looks together linear.
		line = bytes.TrimSpace(line)
		if s.closes(line) || s.opens(line[max(0, bytes.IndexByte(line, '{')):]) {
			return s.closes(line)
		}
	}
	return false
}

func (asideParser) Continue(node ast.Node, reader text.Reader, _ parser.Context) parser.State {
	block := node.(*aside)
	if block.closed {
		return parser.Close
	}
	line, segment := reader.PeekLine()
	block.closed = block.syntax.closes(bytes.TrimSpace(line))
	if !block.closed && !block.syntax.isComment {
		block.Lines().Append(segment)
	}
	reader.AdvanceToEOL()
	return parser.Continue | parser.NoChildren
}

func (asideParser) Close(ast.Node, text.Reader, parser.Context) {}

func (asideParser) CanInterruptParagraph() bool { return true }

func (asideParser) CanAcceptIndentedLine() bool { return false }
