package dom

import (
	"strconv"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"

	"github.com/mdq/mdq/internal/value/data"
)

func init() {
	describe(Table, description{
		name: "table", elements: []string{"table"}, class: isBlock | ownIndented, needs: mayHoldTable,
		fields:   []field{{"columns", func(n *Node) any { return data.Strings(n.Columns()) }}, {"rows", rowsField}},
		writable: []string{"columns", "rows"},
		forms:    []form{{goldmark: extast.KindTable, start: tableStart, end: func(n *Node, _, _ int) int { return n.Doc.convertTable(n) }}},
	})
	describe(Row, description{
		name: "row", class: isPart, needs: mayHoldTable,
		fields: []field{{"cells", getter((*Node).cells)}}, moreFields: "each column",
		writable: []string{"cells"},
		text:     writeCells,
	})
	describe(Cell, description{
		name: "cell", class: isPart | ofInlines | lineByLine, needs: mayHoldTable,
		key:      Key{About: "column name", Of: (*Node).columnName},
		fields:   []field{{"name", getter((*Node).columnName)}},
		writable: []string{"text"},
	})
}

func mayHoldTable(_ *Document, text []byte) bool {
	return has(text, '|') || has(text, ':') || hasString(text, "-\n")
}

func rowsField(n *Node) any {
	rows := []any{}
	for _, row := range n.Content() {
		rows = append(rows, row.cells())
	}
	return rows
}

func tableStart(d *Document, table ast.Node) int {
	if header := table.FirstChild(); header != nil {
		return d.settleStart(table, header.Pos())
	}
	return d.settleStart(table, table.Pos())
}

func writeCells(w *textWriter, row *Node) {
	for i, cell := range row.children {
		if i > 0 {
			w.emit([]byte{'\t'}, Span{row.children[i-1].End, cell.Start}, Derived)
		}
		w.writeVisible(cell)
	}
}

// convertTable makes the rows and cells, and returns the table's end. The header and its cells are of
// kind Other, so that a walk finds the links in them but no row or cell.
func (d *Document) convertTable(table *Node) int {
	end := table.Start
	for block := table.ast.FirstChild(); block != nil; block = block.NextSibling() {
		rowKind, cellKind := Row, Cell
		if block.PreviousSibling() == nil {
			rowKind, cellKind = Other, Other
		}
		row := &Node{Doc: d, Parent: table, Kind: rowKind, ast: block, Start: max(d.skipSpace(block.Pos()), end)}
		row.End = d.lineEnd(row.Start)
		d.convertCells(row, cellKind)
		table.children = append(table.children, row)
		end = row.End
		if rowKind == Other {
			end = d.lineEnd(d.nextLine(end))
		}
	}
	return end
}

func (d *Document) convertCells(row *Node, kind Kind) {
	blocks := childrenOf(row.ast)
	cells := make([]Node, len(blocks))
	row.children = make([]*Node, len(blocks))
	for i, block := range blocks {
		cell := &cells[i]
		cell.Doc = d
		cell.Parent = row
		cell.Kind = kind
		cell.ast = block
		cell.column = int32(i)
		cell.Start, cell.End = row.End, row.End // where a short row leaves it out
		if lines := block.Lines(); lines.Len() > 0 {
			cell.Start = lines.At(0).Start
			cell.End = lines.At(0).Stop
		}
		row.children[i] = cell
	}
}

// IsMissing says whether a cell was left out of a short row.
func (n *Node) IsMissing() bool { return n.Kind == Cell && n.ast.Lines().Len() == 0 }

// InTable says whether the node is, or is in, a cell, where a pipe must be escaped.
func (n *Node) InTable() bool { return n.Enclosing(Table) != nil }

// Columns returns the names of a table's columns, each distinct and none empty.
func (n *Node) Columns() []string {
	if n.Kind != Table || len(n.children) == 0 {
		return nil
	}
	derived := n.derive()
	derived.once.Do(func() {
		written := map[string]bool{}
		taken := map[string]bool{}
		repeats := map[string]int{}
		names := texts(n.children[0].children)
		for _, name := range names {
			written[name] = true
		}
		for i, name := range names {
			base := name
			if name == "" {
				base = "column_" + strconv.Itoa(i+1)
			}
			unique := base
			for taken[unique] || unique != name && written[unique] {
				repeats[base]++
				unique = base + "_" + strconv.Itoa(repeats[base]+1)
			}
			names[i], taken[unique] = unique, true
		}
		derived.columns = names
	})
	return derived.columns
}

func (n *Node) columnName() string {
	if columns := n.Parent.Parent.Columns(); int(n.column) < len(columns) {
		return columns[n.column]
	}
	return ""
}

// cells returns a row's texts by column name.
func (n *Node) cells() *data.Object {
	object := &data.Object{}
	for _, cell := range n.children {
		object.Set(cell.columnName(), cell.Text())
	}
	return object
}

func texts(nodes []*Node) []string {
	all := make([]string, len(nodes))
	for i, n := range nodes {
		all[i] = n.Text()
	}
	return all
}

// HeaderMarkdown returns the first two lines of a table: its header and the dashes under it.
func (n *Node) HeaderMarkdown() string {
	head := Node{Doc: n.Doc, Parent: n.Parent, Kind: Table, Start: n.Start, End: n.Doc.lineEnd(n.Doc.nextLine(n.Start))}
	return head.Markdown()
}
