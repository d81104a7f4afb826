package output

import (
	"fmt"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
)

func (s *Results) tableNode(n *dom.Node) error {
	name := map[dom.Kind]string{dom.Table: "rows", dom.Row: "cells"}[n.Kind]
	if name == "" {
		return fmt.Errorf("-o table takes tables and rows, not a %s; for other kinds pick fields, as in '%s | {text, line}'", n.Kind, n.Kind)
	}
	value, _ := n.Field(name)
	return s.tableValue(value)
}

// tableValue adds an object as a row, and an array of them as rows.
func (s *Results) tableValue(value any) error {
	values, isArray := value.([]any)
	if !isArray {
		values = []any{value}
	}
	for _, value := range values {
		object, isObject := value.(*data.Object)
		if !isObject {
			return fmt.Errorf("-o table takes objects, as from {title, line}, not %s", phrase.Clip(string(data.AppendJSON(nil, value))))
		}
		row := csvRow{isObject: true}
		for name, cell := range object.All() {
			field, err := flatCell(cell, s.style.tableCell)
			if err != nil {
				return err
			}
			row.names, row.fields = append(row.names, name), append(row.fields, field)
		}
		s.rows = append(s.rows, row)
	}
	return nil
}

func (s *Style) tableCell(text string) string { return s.Clean(rewrite.Escape(text, rewrite.InCell)) }

func (p *Printer) writeMarkdownTable(header []string, columns map[string]int) {
	if len(header) == 0 {
		return
	}
	lines := make([][]string, len(p.rows)+1)
	for _, name := range header {
		lines[0] = append(lines[0], p.style.tableCell(name))
	}
	for i, row := range p.rows {
		lines[i+1] = make([]string, len(header))
		for j, name := range row.names {
			lines[i+1][columns[name]] = row.fields[j]
		}
	}
	p.rows = nil
	out := NewResults(p.style, "", nil)
	out.Line(rewrite.TableOf(lines))
	_ = p.Write(out) // the writer keeps its error for Flush
}
