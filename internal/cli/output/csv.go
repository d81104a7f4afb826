package output

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/scalar"
	"github.com/mdq/mdq/internal/value/sourced"
)

func (s *Results) csvNode(n *dom.Node) error {
	table, rows := n, n.Content()
	if n.Kind == dom.Row {
		table, rows = n.Parent, []*dom.Node{n}
	} else if n.Kind != dom.Table {
		return fmt.Errorf("-o csv takes tables and rows, not a %s; for other kinds pick fields, as in '%s | {text, line}'", n.Kind, n.Kind)
	}
	header := s.style.csvTexts(table.Columns())
	if len(rows) == 0 {
		s.line(seam{apart: true}, header)
	}
	for _, row := range rows {
		var cells []string
		for _, cell := range row.Children() {
			cells = append(cells, cell.Text())
		}
		s.line(seam{header: header + "\n"}, s.style.csvTexts(cells))
	}
	return nil
}

var errNotFlat = errors.New("a cell takes a scalar or a list of scalars, and this value is nested deeper; pick its fields or use -o json")

func isNested(value any) bool {
	switch value.(type) {
	case []any, *data.Object:
		return true
	}
	return false
}

// A csvRow is a line of fields, already spelled. One from an object has their names too.
type csvRow struct {
	names, fields []string
	isObject      bool
}

// csvValue adds an object or a flat array as a row, and an array of either as rows.
func (s *Results) csvValue(value any) error {
	values := []any{value}
	if array, ok := value.([]any); ok && !slices.ContainsFunc(array, func(v any) bool { return !isNested(v) }) {
		values = array
	}
	for _, value := range values {
		var row csvRow
		cells := []any{value}
		switch value := value.(type) {
		case []any:
			cells = value
		case *data.Object:
			row.isObject, cells = true, nil
			for name, cell := range value.All() {
				row.names = append(row.names, name)
				cells = append(cells, cell)
			}
		}
		for _, cell := range cells {
			field, err := s.style.csvCell(cell)
			if err != nil {
				return err
			}
			row.fields = append(row.fields, field)
		}
		if row.isObject || len(s.rows) > 0 {
			s.rows = append(s.rows, row)
		} else {
			s.Line(csvLine(row.fields))
		}
	}
	return nil
}

func (s *Style) csvCell(cell any) (string, error) {
	return flatCell(cell, func(text string) string { return csvField(s.Clean(text)) })
}

// flatCell spells a scalar, or a list of them.
func flatCell(cell any, spell func(text string) string) (string, error) {
	switch cell := cell.(type) {
	case nil:
		return "", nil
	case string:
		return spell(cell), nil
	case *data.Object:
		return "", errNotFlat
	case []any:
		if slices.ContainsFunc(cell, isNested) {
			return "", errNotFlat
		}
		texts := make([]string, len(cell))
		for i, element := range cell {
			texts[i] = sourced.At(element, 0).Written
		}
		return spell(strings.Join(texts, ", ")), nil
	}
	return data.Literal(cell), nil
}

// writeTable prints the rows that were held back. Objects stand under one header, which has all their keys
// in the order in which they first came.
func (p *Printer) writeTable() {
	var header []string
	columns := map[string]int{}
	for _, row := range p.rows {
		for _, name := range row.names {
			if _, known := columns[name]; !known {
				columns[name] = len(header)
				header = append(header, name)
			}
		}
	}
	if p.style.Format == Table {
		p.writeMarkdownTable(header, columns)
		return
	}
	out := NewResults(p.style, "", nil)
	underHeader := seam{header: p.style.csvTexts(header) + "\n"}
	for _, row := range p.rows {
		if !row.isObject {
			out.Line(csvLine(row.fields))
			continue
		}
		fields := make([]string, len(header))
		for i, name := range row.names {
			fields[columns[name]] = row.fields[i]
		}
		if len(header) > 0 {
			out.line(underHeader, csvLine(fields))
		}
	}
	p.rows = nil
	_ = p.Write(out) // the writer keeps its error for Flush
}

func (s *Style) csvTexts(texts []string) string {
	fields := make([]string, len(texts))
	for i, text := range texts {
		fields[i] = csvField(s.Clean(text))
	}
	return csvLine(fields)
}

func csvLine(fields []string) string {
	if len(fields) == 1 && fields[0] == "" {
		return `""` // readers skip an empty line
	}
	return strings.Join(fields, ",")
}

func csvField(text string) string {
	if runsAsFormula(text) {
		text = "'" + text
	}
	if strings.ContainsAny(text, ",\"\r\n;\t") {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

func runsAsFormula(text string) bool {
	trimmed := strings.TrimLeft(text, " \n")
	if !slices.ContainsFunc([]string{"=", "+", "-", "@", "\t", "\r", "＝", "＋", "－", "＠"}, func(mark string) bool {
		return strings.HasPrefix(trimmed, mark)
	}) {
		return false
	}
	_, err := scalar.Number(strings.TrimSuffix(text, "%"), "")
	fault, _ := errors.AsType[*scalar.Error](err)
	return err != nil && !fault.Ambiguous
}
