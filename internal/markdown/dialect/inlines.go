package dialect

import (
	"bytes"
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
func Inlines(page *Page, block ast.Node, references References) error {
	lines := block.Lines()
	if lines.Len() == 0 {
		return nil
	}
	whole := page.Src[lines.At(0).Start:lines.At(lines.Len()-1).Stop]
	if mayHoldWWW(whole) {
		return parseInlines(page, block, references, thoroughParser())
	}
	r := textReaders.Get().(*textReader)
	defer textReaders.Put(r)
	defer r.forget()
	isPlain := r.read(page, block, references)
	if !isPlain {
		return parseInlines(page, block, references, quickParser())
	}
	r.build(block)
	if bytes.IndexByte(whole, '@') >= 0 {
		linkAddresses(block, page.Src, 0)
	}
	return nil
}

var textReaders = sync.Pool{New: func() any { return &textReader{} }}

func parseInlines(page *Page, block ast.Node, references References, p parser.Parser) (err error) {
	src := page.Src
	lines := block.Lines()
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
	p.Parse(&s.oneLine, s.options...)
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
