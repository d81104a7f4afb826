package dialect

import (
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"github.com/mdq/mdq/internal/markdown/source"
)

// A Frame is a block of another tool's syntax with Markdown inside. To mdq it is see-through: its blocks
// count as those of whatever holds it.
type Frame struct {
	ast.BaseBlock
	Sort        FrameSort
	Name, Title string
	MarkerEnd   int // of the opening marker
	Indent      int // the columns that its lines lose
	Closer      ast.Node

	closerAt int // where the closing marker begins, or -1
}

// FrameSort is what a Frame is written as.
type FrameSort uint8

// The sorts of frame.
const (
	Fenced     FrameSort = iota // between two markers, as ":::tip" and ":::"
	Component                   // between two tags, which are its first and last children
	Admonition                  // indented under a marker, as "!!! note"
	Definition                  // the value of a term, after ":"
	Indented                    // lines in a component that would otherwise be code
)

// KindFrame is the kind of a Frame.
var KindFrame = ast.NewNodeKind("Frame")

// Kind implements ast.Node.
func (*Frame) Kind() ast.NodeKind { return KindFrame }

// Dump implements ast.Node.
func (f *Frame) Dump(src []byte, level int) { ast.DumpHelper(f, src, level, nil, nil) }

// A Closer is the closing marker of a fenced frame. It is the frame's last child, unless it is less
// indented than the item or quote in which the frame began.
type Closer struct {
	ast.BaseBlock
	Of *Frame
}

// IsRaw implements ast.Node.
func (*Closer) IsRaw() bool { return true }

// KindCloser is the kind of a Closer.
var KindCloser = ast.NewNodeKind("Closer")

// Kind implements ast.Node.
func (*Closer) Kind() ast.NodeKind { return KindCloser }

// Dump implements ast.Node.
func (c *Closer) Dump(src []byte, level int) { ast.DumpHelper(c, src, level, nil, nil) }

// IsComponentTag says whether an HTML block is just the opening or closing tag of a component.
func IsComponentTag(block ast.Node) bool {
	html, isHTML := block.(*ast.HTMLBlock)
	return isHTML && html.HTMLBlockType == componentTag
}

// componentTag follows goldmark's seven types of HTML block.
const componentTag = ast.HTMLBlockType7 + 1

// blockOffset returns where the line's text begins, after its indent.
func blockOffset(reader text.Reader) int {
	_, segment := reader.PeekLine()
	return source.SkipSpaces(reader.Source(), segment.Start)
}

// pairParser reads the frames that lie between two markers. It sees each line before the blocks inside do,
// so a closing marker is never a part of one of them.
type pairParser struct{}

func (pairParser) Trigger() []byte { return []byte(":{<") }

func (pairParser) Open(_ ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	at := blockOffset(reader)
	if frame := frameClosedAt(at, pc); frame != nil {
		frame.takeCloser(reader)
		return frame.Closer, parser.NoChildren
	}
	found, ok := pairOpenedAt(at, reader.Source(), pc)
	if !ok || found.selfClosing && ast.IsParagraph(pc.LastOpenedBlock().Node) {
		return nil, parser.NoChildren
	}
	frame := &Frame{Name: found.name, Title: found.title, MarkerEnd: at + found.size, closerAt: found.closer}
	if found.family == ofComponents {
		frame.Sort = Component
		frame.AppendChild(frame, ast.NewHTMLBlock(componentTag))
	}
	frame.takeMarkerLine(reader)
	return frame, parser.NoChildren
}

func pairOpenedAt(offset int, src []byte, pc parser.Context) (pair, bool) {
	page := contextOf(pc).page
	if page == nil || !mayBeMarker(src[offset:]) {
		return pair{}, false
	}
	return page.pairAt(offset)
}

// frameClosedAt returns the open frame whose closing marker begins at offset, or nil.
func frameClosedAt(offset int, pc parser.Context) *Frame {
	for _, open := range pc.OpenedBlocks() {
		if frame, ok := open.Node.(*Frame); ok && frame.closerAt == offset && frame.Closer == nil {
			return frame
		}
	}
	return nil
}

// takeMarkerLine consumes a line of the opening marker.
func (f *Frame) takeMarkerLine(reader text.Reader) {
	if f.Sort == Component {
		_, line := reader.PeekLine()
		f.FirstChild().Lines().Append(line)
	}
	reader.AdvanceToEOL()
}

func (f *Frame) takeCloser(reader text.Reader) {
	_, line := reader.PeekLine()
	f.Closer = &Closer{Of: f}
	if f.Sort == Component {
		f.Closer = ast.NewHTMLBlock(componentTag)
	}
	f.Closer.SetPos(f.closerAt)
	f.Closer.Lines().Append(text.NewSegment(f.closerAt, line.Stop))
	reader.AdvanceToEOL()
}

func (pairParser) Continue(node ast.Node, reader text.Reader, _ parser.Context) parser.State {
	frame, isFrame := node.(*Frame)
	_, line := reader.PeekLine()
	switch {
	case !isFrame:
		return parser.Close
	case line.Start < frame.MarkerEnd:
		frame.takeMarkerLine(reader)
		return parser.Continue | parser.NoChildren
	case blockOffset(reader) == frame.closerAt:
		frame.takeCloser(reader)
		return parser.Close
	case line.Start > frame.closerAt:
		return parser.Close
	}
	return parser.Continue | parser.HasChildren
}

func (pairParser) Close(node ast.Node, _ text.Reader, _ parser.Context) {
	if frame, ok := node.(*Frame); ok && frame.Closer != nil && frame.Closer.Parent() == nil {
		frame.AppendChild(frame, frame.Closer)
	}
}

func (pairParser) CanInterruptParagraph() bool { return true }

func (pairParser) CanAcceptIndentedLine() bool { return false }
