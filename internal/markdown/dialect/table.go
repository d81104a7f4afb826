package dialect

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"github.com/mdq/mdq/internal/markdown/source"
)

// tableParser reads a table as GitHub does: it ends at any line that begins another block. To goldmark's
// extension a table is a paragraph, which many blocks cannot interrupt.
//
// So each row is a block of one line, tried after all the others, and the rows of a table are then
// built into one node.
type tableParser struct{}

// tableLines gathers a table's header, delimiter and rows. It is opened anew for each line.
type tableLines struct {
	ast.BaseBlock
	rows       []text.Segment
	columns    int
	afterBlank bool
	open       int // goldmark opens the next line before it closes the last
}

var kindTableLines = ast.NewNodeKind("TableLines")

func (*tableLines) Kind() ast.NodeKind { return kindTableLines }

func (t *tableLines) Dump(src []byte, level int) { ast.DumpHelper(t, src, level, nil, nil) }

func (tableParser) Trigger() []byte { return nil }

func (tableParser) Open(parent ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	last := pc.LastOpenedBlock().Node
	if last == nil || last.Parent() != parent {
		return nil, parser.NoChildren
	}
	line, segment := reader.PeekLine()
	table, isRow := last.(*tableLines)
	if paragraph, ok := last.(*ast.Paragraph); ok {
		table = takeHeader(paragraph, line, reader.Source())
	}
	if table == nil || isRow && !hasCell(line) {
		return nil, parser.NoChildren
	}
	table.rows = append(table.rows, segment.TrimLeftSpace(reader.Source()))
	table.open++
	reader.AdvanceToEOL()
	return table, parser.NoChildren
}

// takeHeader starts a table with a paragraph's last line, if the line under it is a delimiter as wide.
func takeHeader(paragraph *ast.Paragraph, delimiter, src []byte) *tableLines {
	lines := paragraph.Lines()
	columns := delimiterCount(delimiter)
	if columns == 0 || lines.Len() == 0 {
		return nil
	}
	header := lines.At(lines.Len() - 1)
	if row := src[header.Start:header.Stop]; !hasCell(row) || cellCount(row) != columns {
		return nil
	}
	lines.SetSliced(0, lines.Len()-1)
	return &tableLines{
		rows: []text.Segment{header.TrimLeftSpace(src)}, columns: columns,
		afterBlank: lines.Len() == 0 && paragraph.HasBlankPreviousLines(),
	}
}

func (tableParser) Continue(ast.Node, text.Reader, parser.Context) parser.State { return parser.Close }

// Close has goldmark build the table. Its second step, which takes the backslash out of `\|` in code, is
// quadratic and left out: the text of a node does that.
func (tableParser) Close(node ast.Node, reader text.Reader, pc parser.Context) {
	gathered := node.(*tableLines)
	gathered.open--
	if gathered.open > 0 {
		return
	}
	gathered.checkSize(reader.Source())
	paragraph := scratchParagraph(gathered.rows)
	holder := paragraph.Parent()
	extension.NewTableParagraphTransformer().Transform(paragraph, reader, pc)
	table := holder.LastChild()
	table.SetPos(gathered.rows[0].Start)
	table.SetBlankPreviousLines(gathered.afterBlank)
	for row := table.FirstChild(); row != nil; row = row.NextSibling() {
		keepLastPipe(row, reader.Source())
		keepEmptyLastCell(row, reader.Source())
	}
	node.Parent().ReplaceChild(node.Parent(), node, table)
}

func (tableParser) CanInterruptParagraph() bool { return true }

func (tableParser) CanAcceptIndentedLine() bool { return false }

func (t *tableLines) checkSize(src []byte) {
	start, body := t.rows[0].Start, t.rows[2:]
	if t.columns > maxColumns {
		abort(start, source.Limitf("a table has more than %d columns", maxColumns))
	}
	missing, size := 0, 0
	for _, row := range body {
		missing += max(0, t.columns-cellCount(src[row.Start:row.Stop]))
		size += row.Len()
	}
	if missing > freeCells+cellsPerByte*max(size, 2*len(body)) {
		abort(start, source.Limitf("a table's short rows leave out %d cells", missing))
	}
}

// keepLastPipe gives a row's last cell the `\|` that goldmark took for the row's closing pipe.
func keepLastPipe(row ast.Node, src []byte) {
	for cell := row.LastChild(); cell != nil; cell = cell.PreviousSibling() {
		if lines := cell.Lines(); lines.Len() > 0 {
			if text := lines.At(0); text.Len() > 0 && bytes.HasPrefix(src[text.Stop-1:], []byte(`\|`)) {
				lines.Set(0, text.WithStop(text.Stop+1))
			}
			return
		}
	}
}

// keepEmptyLastCell gives a place to the cell of a row that ends in "||", which goldmark takes for missing.
func keepEmptyLastCell(row ast.Node, src []byte) {
	for cell := row.FirstChild(); cell != nil; cell = cell.NextSibling() {
		if cell.Lines().Len() > 0 {
			continue
		}
		line := bytes.TrimRight(src[:source.LineEnd(src, row.Pos())], lineSpace)
		if bytes.HasSuffix(line, []byte("||")) && !bytes.HasSuffix(line, []byte(`\||`)) {
			cell.Lines().Append(text.NewSegment(len(line)-1, len(line)-1))
		}
		return
	}
}

// delimiterCount returns the number of columns in a row such as "|---|:-:|", or 0 for any other line.
func delimiterCount(line []byte) int {
	line = bytes.Trim(line, lineSpace)
	if len(line) == 0 || line[0] != '|' && line[0] != '-' && line[0] != ':' || len(bytes.Trim(line, "-")) == 0 {
		return 0
	}
	count := 0
	for cell := range bytes.SplitSeq(trimOnce(line, "|"), []byte{'|'}) {
		dashes := trimOnce(bytes.Trim(cell, lineSpace), ":")
		if len(dashes) == 0 || len(bytes.Trim(dashes, "-")) > 0 {
			return 0
		}
		count++
	}
	return count
}

const lineSpace = " \t\r\n"

func hasCell(row []byte) bool {
	return len(bytes.TrimPrefix(bytes.Trim(row, lineSpace), []byte{'|'})) > 0
}

func cellCount(row []byte) int {
	row = trimOnce(bytes.Trim(row, lineSpace), "|")
	return 1 + bytes.Count(row, []byte{'|'}) - bytes.Count(row, []byte(`\|`))
}

func trimOnce(text []byte, mark string) []byte {
	return bytes.TrimSuffix(bytes.TrimPrefix(text, []byte(mark)), []byte(mark))
}
