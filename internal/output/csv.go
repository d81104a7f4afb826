package output

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/data"
	"github.com/mdq/mdq/internal/dom"
	"github.com/mdq/mdq/internal/scalar"
)

func (s *Sheet) csvNode(n *dom.Node) error {
	table, rows := n, n.Content()
	if n.Kind == dom.Row {
		table, rows = n.Parent, []*dom.Node{n}
	} else if n.Kind != dom.Table {
		return fmt.Errorf("-o csv takes tables and rows, not a %s; for other kinds pick fields, as in '%s | {text, line}'", n.Kind, n.Kind)
	}
	header := s.csvLine(data.Strings(table.Columns()))
	if len(rows) == 0 {
		s.line(seam{apart: true}, header)
	}
	for _, row := range rows {
		var cells []any
		for _, cell := range row.Children() {
			cells = append(cells, cell.Text())
		}
		s.line(seam{header: header + "\n"}, s.csvLine(cells))
	}
	return nil
}

var errNotFlat = errors.New("-o csv takes flat objects and arrays, and this value is nested; pick its fields or use -o json")

func isNested(value any) bool {
	switch value.(type) {
	case []any, *data.Object:
		return true
	}
	return false
}

// csvValue prints an object as a row under its keys, a flat array as a row, and an array of either as rows.
func (s *Sheet) csvValue(value any) error {
	rows := []any{value}
	if array, ok := value.([]any); ok && !slices.ContainsFunc(array, func(v any) bool { return !isNested(v) }) {
		rows = array
	}
	columns := &data.Object{}
	for _, row := range rows {
		if object, ok := row.(*data.Object); ok {
			for key := range object.All() {
				columns.Set(key, nil)
			}
		}
	}
	var names []string
	for name := range columns.All() {
		names = append(names, name)
	}
	header := s.csvLine(data.Strings(names)) + "\n"
	for _, row := range rows {
		next, cells := seam{}, []any{row}
		switch row := row.(type) {
		case []any:
			cells = row
		case *data.Object:
			next.header, cells = header, make([]any, len(names))
			for i, name := range names {
				cells[i], _ = row.Get(name)
			}
		}
		if slices.ContainsFunc(cells, isNested) {
			return errNotFlat
		}
		s.line(next, s.csvLine(cells))
	}
	return nil
}

func (s *Sheet) csvLine(cells []any) string {
	fields := make([]string, len(cells))
	for i, cell := range cells {
		if text, ok := cell.(string); ok {
			fields[i] = csvField(s.style.Clean(text))
		} else if cell != nil {
			fields[i] = data.Literal(cell)
		}
	}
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
