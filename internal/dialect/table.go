package dialect

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"github.com/mdq/mdq/internal/source"
)

// tableTransformer checks a table's size before goldmark builds it. goldmark's second step, which
// takes the backslash out of `\|` in code, is quadratic and left out: the text of a node does that.
type tableTransformer struct{}

func (tableTransformer) Transform(paragraph *ast.Paragraph, reader text.Reader, pc parser.Context) {
	src, lines := reader.Source(), paragraph.Lines()
	at, columns := findDelimiterRow(src, lines)
	if columns == 0 {
		return
	}
	header := lines.At(at - 1)
	if columns > maxColumns {
		abort(header.Start, source.Limitf("a table has more than %d columns", maxColumns))
	}
	missing, size := 0, 0
	for _, row := range lines.Sliced(at+1, lines.Len()) {
		missing += max(0, columns-cellCount(src[row.Start:row.Stop]))
		size += row.Len()
	}
	if missing > freeCells+cellsPerByte*max(size, 2*(lines.Len()-at-1)) {
		abort(header.Start, source.Limitf("a table's short rows leave out %d cells", missing))
	}
	parent, next := paragraph.Parent(), paragraph.NextSibling()
	extension.NewTableParagraphTransformer().Transform(paragraph, reader, pc)
	table := parent.LastChild()
	if next != nil {
		table = next.PreviousSibling()
	}
	for row := table.FirstChild(); row != nil; row = row.NextSibling() {
		keepLastPipe(row, src)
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

// findDelimiterRow returns the line that makes a paragraph a table, and the table's width, or 0 for none.
func findDelimiterRow(src []byte, lines *text.Segments) (at, columns int) {
	for at = 1; at < lines.Len(); at++ {
		line, header := lines.At(at), lines.At(at-1)
		if columns = delimiterCount(src[line.Start:line.Stop]); columns == 0 {
			continue
		}
		if cellCount(src[header.Start:header.Stop]) != columns {
			break // goldmark would pad a short header, but GitHub sees no table
		}
		return at, columns
	}
	return 0, 0
}

// delimiterCount returns the number of columns in a row such as "|---|:-:|", or 0 for any other line.
func delimiterCount(line []byte) int {
	line = bytes.TrimSpace(line)
	if len(line) == 0 || line[0] != '|' && line[0] != '-' && line[0] != ':' {
		return 0
	}
	count := 0
	for cell := range bytes.SplitSeq(trimOnce(line, "|"), []byte{'|'}) {
		if cell = trimOnce(bytes.TrimSpace(cell), ":"); len(cell) == 0 || len(bytes.Trim(cell, "-")) > 0 {
			return 0
		}
		count++
	}
	return count
}

func cellCount(row []byte) int {
	row = trimOnce(bytes.TrimSpace(row), "|")
	return 1 + bytes.Count(row, []byte{'|'}) - bytes.Count(row, []byte(`\|`))
}

func trimOnce(text []byte, mark string) []byte {
	return bytes.TrimSuffix(bytes.TrimPrefix(text, []byte(mark)), []byte(mark))
}
