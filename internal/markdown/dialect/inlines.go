package dialect

import (
	"sync"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// goldmark has no entry to its inline pass alone. So its block pass is given one dummy line, on which
// hostParser opens a block that already has its lines, in the real source.

type oneLineReader struct {
	text.Reader
	src []byte
}

func (r *oneLineReader) Source() []byte { return r.src }

type hostParser struct{}

func (hostParser) Trigger() []byte { return nil }

func (hostParser) Open(_ ast.Node, _ text.Reader, pc parser.Context) (ast.Node, parser.State) {
	return contextOf(pc).host, parser.NoChildren
}

func (hostParser) Continue(ast.Node, text.Reader, parser.Context) parser.State { return parser.Close }

func (hostParser) Close(ast.Node, text.Reader, parser.Context) {}

func (hostParser) CanInterruptParagraph() bool { return false }

func (hostParser) CanAcceptIndentedLine() bool { return false }

func inlineParser(bareURLTriggers string) func() parser.Parser {
	return sync.OnceValue(func() parser.Parser {
		host := parser.WithBlockParsers(util.Prioritized(hostParser{}, 0))
		return parser.NewParser(append(inlineOptions(bareURLTriggers, parser.NewConfig()), host)...)
	})
}

var thoroughParser, quickParser = inlineParser(atSchemeOrWWW), inlineParser(atScheme)

// Inlines parses the lines of a block that came from Blocks, and adds the result to it as children.
func Inlines(page *Page, block ast.Node, references References) (err error) {
	src := page.Src
	lines := block.Lines()
	if lines.Len() == 0 {
		return nil
	}
	start := lines.At(0).Start
	stop := lines.At(lines.Len() - 1).Stop
	page.inlineBytes.Add(int64(stop - start))
	s := newSession(page, start)
	defer s.catch(&err)

	// goldmark links the block into a document of its own, so one that has a parent needs a stand-in.
	host := block
	if block.Parent() != nil {
		s.standIn = ast.TextBlock{}
		host = &s.standIn
		host.SetLines(lines)
	}
	s.host, s.owner, s.references = host, block, references
	s.oneLine.src = src
	seek(&s.oneLine, 0)
	p := quickParser
	if mayHoldWWW(src[start:stop]) {
		p = thoroughParser
	}
	p().Parse(&s.oneLine, s.options...)
	if stop-start > MaxNesting {
		checkInlineNesting(host, 0)
	}
	for child := host.FirstChild(); child != nil && host != block; child = host.FirstChild() {
		block.AppendChild(block, child)
	}
	host.SetParent(nil)
	s.release()
	return nil
}
