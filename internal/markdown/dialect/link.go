package dialect

import (
	"bytes"
	"sort"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// longBlock is the number of lines or inlines from which goldmark's searches through a whole block,
// made once for each link, are worth avoiding.
const longBlock = 64

// linkGuard wraps goldmark's link parser, and keeps it linear.
type linkGuard struct{ parser.InlineParser }

func (g linkGuard) Parse(parent ast.Node, reader text.Reader, pc parser.Context) ast.Node {
	marks := marksOf(parent, pc)
	line, segment := reader.PeekLine()
	if line[0] != ']' {
		if line[0] == '!' && (len(line) < 2 || line[1] != '[') {
			return nil
		}
		marks.brackets = append(marks.brackets, layFloor(parent, segment.Start, pc))
		marks.checkUnclosed(segment.Start)
		return g.InlineParser.Parse(parent, reader, pc)
	}
	if len(marks.brackets) == 0 {
		return nil
	}
	if parent.Lines().Len() > longBlock {
		reader = indexedReader{reader, parent.Lines()}
	}
	link := g.closeLink(parent, reader, pc)
	last := len(marks.brackets) - 1
	if floor := marks.brackets[last]; floor != nil && floor.Parent() != nil {
		pc.RemoveDelimiter(floor)
	}
	marks.brackets = marks.brackets[:last]
	return link
}

func (g linkGuard) closeLink(parent ast.Node, reader text.Reader, pc parser.Context) ast.Node {
	line, segment := reader.PeekLine()
	tail, isInline := bytes.CutPrefix(line, []byte("]("))
	if !isInline {
		return g.InlineParser.Parse(parent, reader, pc)
	}
	tail = bytes.TrimLeft(tail, " \t")
	size := templatedSize(tail)
	if size == 0 {
		if isHopeless(tail) {
			reader = withoutParenthesis{reader}
		}
		return g.InlineParser.Parse(parent, reader, pc)
	}
	start := segment.Stop - len(tail)
	link := g.InlineParser.Parse(parent, maskedReader{reader, text.NewSegment(start, start+size)}, pc)
	if node, ok := link.(*ast.Link); ok && node.Reference == nil {
		node.Destination = tail[:size]
	}
	if node, ok := link.(*ast.Image); ok && node.Reference == nil {
		node.Destination = tail[:size]
	}
	return link
}

func (g linkGuard) CloseBlock(parent ast.Node, reader text.Reader, pc parser.Context) {
	g.InlineParser.(parser.CloseBlocker).CloseBlock(parent, reader, pc)
}

// maxParentheses bounds their nesting in a destination, as CommonMark allows and GitHub does.
const maxParentheses = 32

// isHopeless gives up on a destination where goldmark would read on to the end of the line.
func isHopeless(destination []byte) bool {
	angled := bytes.HasPrefix(destination, []byte{'<'})
	depth := 0
	for i := 0; i < len(destination); i++ {
		switch b := destination[i]; {
		case b == '\\':
			i++
		case angled && i > 0 && (b == '<' || b == '>'):
			return b == '<'
		case angled:
		case b == '(':
			depth++
			if depth > maxParentheses {
				return true
			}
		case b == ')' && depth > 0:
			depth--
		case b == ')' || util.IsSpace(b):
			return false
		}
	}
	return angled
}

// withoutParenthesis hides the "(" after a "]".
type withoutParenthesis struct{ text.Reader }

func (withoutParenthesis) Peek() byte { return ' ' }

// layFloor puts an empty emphasis mark before a "[". To pair the marks inside a link, goldmark walks
// back to the last mark before it, which could otherwise be the whole block away.
func layFloor(parent ast.Node, offset int, pc parser.Context) *parser.Delimiter {
	if parent.ChildCount() < longBlock {
		return nil
	}
	floor := parser.NewDelimiter(false, false, 0, 0, nil)
	floor.Segment = text.NewSegment(offset, offset)
	parent.AppendChild(parent, floor)
	pc.PushDelimiter(floor)
	return floor
}

// indexedReader finds a segment's lines by binary search, where goldmark's reader tries them all.
type indexedReader struct {
	text.Reader
	lines *text.Segments
}

func (r indexedReader) Value(segment text.Segment) []byte {
	value := []byte{}
	i := sort.Search(r.lines.Len(), func(i int) bool { return r.lines.At(i).Stop > segment.Start })
	for ; i < r.lines.Len() && r.lines.At(i).Start < segment.Stop; i++ {
		line := r.lines.At(i)
		value = append(value, r.Source()[max(line.Start, segment.Start):min(line.Stop, segment.Stop)]...)
	}
	return value
}
