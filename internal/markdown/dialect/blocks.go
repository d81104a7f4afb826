package dialect

import (
	"sync"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/scan"
)

// window is a container around the blocks being parsed. It sees every line first, so it can stop the
// parse; and it leaves the document when it closes, so goldmark's inline pass finds nothing to do.
type window struct {
	ast.BaseBlock
	start, stop int
	openEnded   bool
	blankWork   int
}

var kindWindow = ast.NewNodeKind("Window")

func (*window) Kind() ast.NodeKind { return kindWindow }

func (p *window) Dump(src []byte, level int) { ast.DumpHelper(p, src, level, nil, nil) }

type windowParser struct{}

func (windowParser) Trigger() []byte {
	return []byte(" \t!\"#$%&'()*+,-./0123456789:;<=>?@[\\]^_`{|}~")
}

func (windowParser) Open(parent ast.Node, _ text.Reader, pc parser.Context) (ast.Node, parser.State) {
	if parent.Type() != ast.TypeDocument {
		return nil, parser.NoChildren
	}
	return contextOf(pc).window, parser.HasChildren
}

func (windowParser) Continue(node ast.Node, reader text.Reader, pc parser.Context) parser.State {
	p := node.(*window)
	line, segment := reader.PeekLine()
	open := pc.OpenedBlocks()[1:]
	if p.openEnded && segment.Start >= p.stop && len(open) == 0 {
		p.stop = scan.ThroughDefinition(reader.Source(), segment.Start)
	}
	if segment.Start >= p.stop && (!p.openEnded || len(open) == 0 || open[0].Node.Kind() == ast.KindHeading) {
		p.stop, p.openEnded = segment.Start, false
		seek(reader, len(reader.Source()))
		return parser.Close
	}
	if len(open) > blankWorkPerByte && util.IsBlank(line) {
		p.chargeBlankLine(segment.Start, len(open))
	}
	return parser.Continue | parser.HasChildren
}

func (windowParser) Close(node ast.Node, _ text.Reader, _ parser.Context) {
	node.Parent().RemoveChild(node.Parent(), node)
}

func (windowParser) CanInterruptParagraph() bool { return false }

func (windowParser) CanAcceptIndentedLine() bool { return true }

// freeWindowParser opens the window on a line that triggers no parser; goldmark tries such parsers last.
type freeWindowParser struct{ windowParser }

func (freeWindowParser) Trigger() []byte { return nil }

var blockParser = sync.OnceValue(func() parser.Parser {
	windows := parser.WithBlockParsers(util.Prioritized(windowParser{}, 0), util.Prioritized(freeWindowParser{}, 0))
	return parser.NewParser(append(blockOptions(), windows)...)
})

// Blocks parses the lines from start to stop, the first of which is not blank, and returns a node
// that holds their blocks. No inlines are parsed.
func Blocks(page *Page, start, stop int) (ast.Node, error) {
	p := &window{start: start, stop: stop}
	r := listReaders.Get().(*listReader)
	defer listReaders.Put(r)
	list := r.read(page.Src, start, stop)
	if list != nil {
		p.AppendChild(p, list)
		return p, nil
	}
	page.blockBytes.Add(int64(stop - start))
	return p, p.parse(page)
}

var listReaders = sync.Pool{New: func() any { return &listReader{} }}

// BlocksThrough is Blocks for when the end is not known: it goes on past atLeast to the first line
// on which no block is open, and returns that line's offset too.
func BlocksThrough(page *Page, start, atLeast int) (blocks ast.Node, stop int, err error) {
	p := &window{start: start, stop: atLeast, openEnded: true}
	err = p.parse(page)
	if p.openEnded {
		p.stop = len(page.Src)
	}
	page.blockBytes.Add(int64(p.stop - start))
	return p, p.stop, err
}

func (p *window) parse(page *Page) (err error) {
	s := newSession(page, p.start)
	defer s.catch(&err)
	s.window = p
	blockParser().Parse(s.readerAt(p.start), s.options...)
	s.release()
	return nil
}
