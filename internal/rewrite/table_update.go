package rewrite

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/text/terminal"
	"github.com/mdq/mdq/internal/value/align"
	"github.com/mdq/mdq/internal/value/data"
)

// A tableChange is what a table's columns and rows are to be.
type tableChange struct {
	*planner
	table   *dom.Node
	columns []string
	sources []int      // of the columns
	rows    [][]string // texts, by the new columns
	grid    *grid      // with the new columns
}

// setTable writes both "columns" and "rows", of which either may be absent from changes.
func (p *planner) setTable(table *dom.Node, changes map[string]any) error {
	c := &tableChange{planner: p, table: table}
	oldRows, _ := table.Field("rows")
	rows, err := rowsOf(oldRows)
	if given, changed := changes["rows"]; changed {
		rows, err = rowsOf(given)
	}
	if err != nil {
		return err
	}
	if given, changed := changes["columns"]; changed {
		c.columns, err = textsOf("columns", given)
		c.sources = align.Sources(data.Strings(table.Columns()), data.Strings(c.columns))
	} else {
		c.takeColumnsFrom(rows)
	}
	if err == nil && len(c.columns) == 0 {
		err = errors.New("a table needs a column; use --delete")
	}
	if err := cmp.Or(err, c.takeRows(rows)); err != nil {
		return err
	}
	return c.plan()
}

func rowsOf(value any) ([]*data.Object, error) {
	array, isArray := value.([]any)
	rows := make([]*data.Object, len(array))
	for i, element := range array {
		switch row := element.(type) {
		case *data.Object:
			rows[i] = row
		case map[string]any:
			rows[i] = data.Sorted(row)
		default:
			return nil, fmt.Errorf("rows[%d] must be an object, not %s", i, phrase.Clip(data.Text(element)))
		}
	}
	if maps, ok := value.([]map[string]any); ok {
		for _, row := range maps {
			rows = append(rows, data.Sorted(row))
		}
	} else if !isArray {
		return nil, fmt.Errorf(`"rows" must be an array of objects, not %s`, phrase.Clip(data.Text(value)))
	}
	return rows, nil
}

// takeColumnsFrom adds the keys that every row has, and drops those that none has. One that takes the very
// texts of a dropped one is that column, renamed.
func (c *tableChange) takeColumnsFrom(rows []*data.Object) {
	old := c.table.Columns()
	counts := map[string]int{}
	var added []string
	for _, row := range rows {
		for key := range row.All() {
			counts[key]++
			if counts[key] == len(rows) && !slices.Contains(old, key) {
				added = append(added, key)
			}
		}
	}
	for from, name := range old {
		if counts[name] == 0 && len(rows) > 0 && len(c.table.Content()) > 0 {
			i := slices.IndexFunc(added, func(key string) bool { return c.hasTextsOf(from, key, rows) })
			if i < 0 {
				continue
			}
			name = added[i]
			added = slices.Delete(added, i, i+1)
		}
		c.columns, c.sources = append(c.columns, name), append(c.sources, from)
	}
	for _, name := range added {
		c.columns, c.sources = append(c.columns, name), append(c.sources, align.New)
	}
}

func (c *tableChange) hasTextsOf(column int, key string, rows []*data.Object) bool {
	return slices.EqualFunc(c.table.Content(), rows, func(old *dom.Node, row *data.Object) bool {
		value, _ := row.Get(key)
		return value == old.Children()[column].Text()
	})
}

// takeRows finds a cell by its column's new name, or else by its old.
func (c *tableChange) takeRows(rows []*data.Object) error {
	old := c.table.Columns()
	for i, row := range rows {
		for key := range row.All() {
			if !slices.Contains(c.columns, key) && !slices.Contains(old, key) {
				return fmt.Errorf("rows[%d] has the key %s, but a new column must be in every row%s", i, phrase.Show(key), phrase.Suggest(key, c.columns))
			}
		}
		texts := make([]string, len(c.columns))
		for column, name := range c.columns {
			value, given := row.Get(name)
			if from := c.sources[column]; !given && from != align.New {
				value, _ = row.Get(old[from])
			}
			var err error
			texts[column], err = textOf(name, value)
			if err != nil {
				return err
			}
		}
		c.rows = append(c.rows, texts)
	}
	return nil
}

// comparable returns a row by the columns that stay, for finding which old row it is.
func (c *tableChange) comparable(textOf func(column, from int) string) *data.Object {
	row := &data.Object{}
	for column, from := range c.sources {
		if from != align.New {
			row.Set(c.columns[column], textOf(column, from))
		}
	}
	return row
}

func (c *tableChange) plan() error {
	oldRows := c.table.Content()
	old := make([]any, len(oldRows))
	wanted := make([]any, len(c.rows))
	expected := make([]any, len(c.rows))
	for i, row := range oldRows {
		old[i] = c.comparable(func(_, from int) string { return row.Children()[from].Text() })
	}
	for i, texts := range c.rows {
		wanted[i] = c.comparable(func(column, _ int) string { return texts[column] })
		expected[i] = data.Strings(texts)
	}
	c.expect(c.table, "rows", expected)
	c.planHead()
	if len(oldRows) == 0 && len(c.rows) > 0 {
		return c.append(c.table, c.freshRows(0, len(c.rows)))
	}
	return c.planSteps(Arrangement{Nodes: oldRows, Sources: align.Sources(old, wanted), Fresh: c.freshRows, change: c.changeRow}.Steps())
}

func (c *tableChange) keepsColumns() bool { return align.IsIdentity(c.sources, len(c.table.Columns())) }

// planHead writes the header and the dashes, and makes the grid of the new columns that of the table.
func (c *tableChange) planHead() {
	was := c.gridOf(c.table)
	header := c.table.Children()[0]
	rule := c.ruleOf(c.table)
	oldNames := fieldsOf(string(header.Source()))
	oldDashes := fieldsOf(c.textAt(rule))
	c.grid = &grid{isAligned: was.isAligned, isPadded: was.isPadded, isPiped: was.isPiped}
	names := make([]string, len(c.columns))
	dashes := make([]string, len(c.columns))
	for column, from := range c.sources {
		name := c.escape(c.columns[column], header, false)
		if from == align.New {
			dashes[column] = c.newDashes(column, name, oldDashes[0])
			c.grid.widths, c.grid.alignments = append(c.grid.widths, len(dashes[column])), append(c.grid.alignments, unaligned)
		} else {
			dashes[column] = oldDashes[from]
			c.grid.widths, c.grid.alignments = append(c.grid.widths, was.widths[from]), append(c.grid.alignments, was.alignments[from])
		}
		names[column] = c.grid.field(column, name)
		if from != align.New && c.columns[column] == c.table.Columns()[from] {
			names[column] = oldNames[from]
		}
	}
	if c.keepsColumns() && slices.Equal(c.columns, c.table.Columns()) {
		return
	}
	c.expect(c.table, "columns", data.Strings(c.columns))
	c.splice(c.table, header.Start, header.End, c.grid.join(names))
	if !c.keepsColumns() {
		c.splice(c.table, rule.Start, rule.End, "|"+strings.Join(dashes, "|")+"|")
		c.grids[c.table] = c.grid
	}
}

func (c *tableChange) newDashes(column int, name, like string) string {
	width := len("---")
	if c.grid.isAligned {
		width = max(width, terminal.Width(name))
		for _, texts := range c.rows {
			width = max(width, terminal.Width(c.escape(texts[column], c.table.Children()[0], false)))
		}
	}
	switch {
	case strings.HasPrefix(like, " "):
		return " " + strings.Repeat("-", width) + " "
	case c.grid.isAligned:
		width += len("  ")
	}
	return strings.Repeat("-", width)
}

func (c *tableChange) freshRows(start, stop int) string {
	var lines []string
	piped := *c.grid
	piped.isPiped = true
	for _, texts := range c.rows[start:stop] {
		contents := make([]string, len(texts))
		for i, text := range texts {
			contents[i] = c.escape(text, c.table.Children()[0], false)
		}
		lines = append(lines, piped.line(contents))
	}
	return strings.Join(lines, "\n")
}

// changeRow keeps the bytes of each field that does not change, and any that a long row has beyond the columns.
func (c *tableChange) changeRow(_ *planner, index int, row *dom.Node) error {
	cells := row.Children()
	isSame := func(cell *dom.Node, text string) bool { return cell.Text() == text }
	if c.keepsColumns() && slices.EqualFunc(cells, c.rows[index], isSame) {
		return nil
	}
	old := fieldsOf(string(row.Source()))
	fields := make([]string, len(c.columns))
	for column, from := range c.sources {
		text := c.rows[index][column]
		content := c.escape(text, row, false)
		switch {
		case from == align.New || from >= len(old):
		case isSame(cells[from], text):
			fields[column] = old[from]
			continue
		case text != "" && cells[from].Text() != "":
			var err error
			content, err = c.captured(dom.Span{Start: cells[from].Start, End: cells[from].End}, func() error { return c.updateText(cells[from], text) })
			if err != nil {
				return err
			}
		}
		fields[column] = c.grid.field(column, content)
	}
	c.splice(c.table, row.Start, row.End, c.grid.join(append(fields, old[min(len(old), len(cells)):]...)))
	return nil
}
