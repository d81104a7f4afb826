package dialect

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"github.com/mdq/mdq/internal/markdown/scan"
	"github.com/mdq/mdq/internal/markdown/source"
)

// The limits. Below them goldmark's work grows in step with the input.
const (
	// MaxNesting bounds quotes, items, footnotes and frames within each other, and likewise inlines.
	MaxNesting = 200
	// maxColumns bounds the width of a table.
	maxColumns = 1000
	// maxUnclosed bounds, in one block, the marks that each later mark would be compared with.
	maxUnclosed = 1000
	// A table may leave out freeCells cells, and cellsPerByte more for each of its bytes.
	freeCells, cellsPerByte = 1000, 2
	// goldmark notes each open block on each blank line; this is how many such notes a piece may cost.
	freeBlankWork, blankWorkPerByte = 1 << 20, 16
)

// MayPassBlockLimits says whether Blocks could refuse this text. It errs only towards yes.
func MayPassBlockLimits(piece []byte) bool {
	if len(piece) < MaxNesting/2 {
		return false
	}
	lines, columns, markers := 0, 0, 0
	hasPipe := bytes.IndexByte(piece, '|') >= 0
	for line := range bytes.Lines(piece) {
		lines++
		if hasPipe {
			columns = max(columns, bytes.Count(line, []byte{'|'})+1)
		}
		if len(piece) > 2*MaxNesting && mayBeMarker(scan.AfterMarkers(line)) {
			markers++
		}
		if markers >= MaxNesting/2 || len(line) >= MaxNesting/2 && mayNestDeeply(line) {
			return true
		}
	}
	return lines > freeBlankWork/(2*MaxNesting+2) ||
		columns > 1+2*cellsPerByte && columns*lines > min(freeCells, maxColumns)
}

// mayNestDeeply needs a byte for every two levels, which is what a tab can continue.
func mayNestDeeply(line []byte) bool {
	for i, b := range line[:MaxNesting/2] {
		switch b {
		case ' ', '\t', '>', '-', '+', '*', '.', ')', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9':
		case '[':
			return line[min(i+1, len(line)-1)] == '^'
		default:
			return false
		}
	}
	return true
}

// MayPassInlineLimits says whether Inlines could refuse a block in this text. It errs only towards yes.
func MayPassInlineLimits(text []byte) bool {
	if len(text) <= 2*MaxNesting {
		return false
	}
	count := func(mark byte) int { return bytes.Count(text, []byte{mark}) }
	// Two levels more for a code span or the like at the very bottom.
	if (count('*')+count('_')+count('~'))/2+count('[')+2 > MaxNesting {
		return true
	}
	return len(text) > maxUnclosed && count('`')+count('[') > maxUnclosed
}

// nestingGuard wraps the parser of a container.
type nestingGuard struct{ parser.BlockParser }

func (g nestingGuard) Open(parent ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	node, state := g.BlockParser.Open(parent, reader, pc)
	if node == nil || len(pc.OpenedBlocks()) < MaxNesting {
		return node, state
	}
	depth := 1
	for p := parent; p != nil; p = p.Parent() {
		if k := p.Kind(); k == ast.KindBlockquote || k == ast.KindListItem || k == extast.KindFootnote || k == KindFrame {
			depth++
		}
	}
	if depth > MaxNesting {
		_, segment := reader.Position()
		abort(segment.Start, source.Limitf("blocks are nested more than %d deep", MaxNesting))
	}
	return node, state
}

func checkInlineNesting(parent ast.Node, depth int) {
	for child := parent.FirstChild(); child != nil; child = child.NextSibling() {
		switch {
		case !child.HasChildren():
		case child.Type() != ast.TypeInline:
			checkInlineNesting(child, 0)
		case depth == MaxNesting:
			abort(child.Pos(), source.Limitf("inlines are nested more than %d deep", MaxNesting))
		default:
			checkInlineNesting(child, depth+1)
		}
	}
}

func (p *window) chargeBlankLine(offset, openBlocks int) {
	p.blankWork += openBlocks
	if p.blankWork > freeBlankWork+blankWorkPerByte*(offset-p.start) {
		abort(offset, source.Limitf("too many blank lines inside deeply nested blocks"))
	}
}

// markCounts is what the inline guards know of the block being parsed.
type markCounts struct {
	block    ast.Node
	unclosed int                 // backticks that opened no code span
	brackets []*parser.Delimiter // for each open "[", its floor or nil
	search   openerSearch
}

func marksOf(block ast.Node, pc parser.Context) *markCounts {
	c := contextOf(pc)
	if c.marks.block != block {
		c.marks = markCounts{block: block}
	}
	return &c.marks
}

func (m *markCounts) checkUnclosed(offset int) {
	if m.unclosed+len(m.brackets) > maxUnclosed {
		abort(offset, source.Limitf("more than %d unclosed brackets or backticks in one block", maxUnclosed))
	}
}

// codeSpanGuard counts the backticks that open nothing: each costs a search of the rest of the block.
type codeSpanGuard struct{ parser.InlineParser }

func (g codeSpanGuard) Parse(parent ast.Node, reader text.Reader, pc parser.Context) ast.Node {
	node := g.InlineParser.Parse(parent, reader, pc)
	if plain, ok := node.(*ast.Text); ok {
		marks := marksOf(parent, pc)
		marks.unclosed++
		marks.checkUnclosed(plain.Segment.Start)
	}
	return node
}
