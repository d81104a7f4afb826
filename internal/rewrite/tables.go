package rewrite

import (
	"fmt"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/phrase"
)

// rows spells each line of Markdown as a row, with outer pipes if the table's header has them.
func (p *planner) rows(table *dom.Node, markdown string) (string, error) {
	var rows []string
	for line := range strings.Lines(markdown) {
		row := strings.TrimSpace(line)
		opened := strings.HasPrefix(row, "|")
		closed := strings.HasSuffix(row, "|") && !strings.HasSuffix(row, `\|`)
		piped := p.byteAt(table.Start) == '|' || p.care == cautious
		cells := 1 + strings.Count(row, "|") - strings.Count(row, `\|`)
		if opened {
			cells--
		} else if piped {
			row = "| " + row
		}
		if closed {
			cells--
		} else if piped {
			row += " |"
		}
		if columns := len(p.gridOf(table).widths); cells > columns {
			return "", fmt.Errorf(`the row %s has %d cells and the table %d; write a pipe in a cell as \|`, phrase.Show(row), cells, columns)
		}
		if g := p.gridOf(table); g.isAligned {
			row = g.line(contentsOf(row))
		}
		if strings.TrimSpace(line) != "" {
			rows = append(rows, row)
		}
	}
	return strings.Join(rows, marginOf(table).newLine()), nil
}

// areRows says whether Markdown is rows without a header, which mean nothing apart from a table.
func areRows(markdown string) bool {
	for line := range strings.Lines(markdown) {
		if !strings.HasPrefix(strings.TrimSpace(line), "|") {
			return false
		}
	}
	return soleBlock(markdown, dom.Paragraph) != nil
}

func (p *planner) rowsAfter(table *dom.Node, offset int, markdown string) error {
	rows, err := p.rows(table, markdown)
	p.insertAtEnd(table, p.lineEnd(offset), marginOf(table).newLine()+rows)
	return err
}
