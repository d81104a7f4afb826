package extract

import (
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/tree"
)

// Text decodes a node as its text.
func Text(n tree.Node) (string, error) { return n.Text(), nil }

// Into decodes a node as anything that [Bind] can fill.
func Into[T any](n tree.Node) (T, error) {
	var value T
	err := Bind(n, &value)
	return value, err
}

// Tag decodes a #tag as its name.
func Tag(n tree.Node) (string, error) {
	v := docdata.Of(n)
	if !v.Is(dom.Tag) {
		return "", mismatch(v, "a tag")
	}
	return v.Name(), nil
}

// ListItems decodes a list, or what holds one, as the texts of its top-level items.
func ListItems(n tree.Node) ([]string, error) {
	items, err := elements(n, dom.Item, "a list")
	var texts []string
	for _, item := range items {
		texts = append(texts, item.Node.Text())
	}
	return texts, err
}

// Item is a list item with those below it.
type Item struct {
	Text          string
	Task, Checked bool
	Children      []Item
}

// ListTree decodes a list, or what holds one, with its sublists.
func ListTree(n tree.Node) ([]Item, error) {
	items, err := elements(n, dom.Item, "a list")
	return itemsOf(items), err
}

func itemsOf(values []docdata.Value) []Item {
	var items []Item
	for _, v := range values {
		item := Item{Text: v.Node.Text(), Children: itemsOf(v.Subitems())}
		item.Task, item.Checked = v.Node.Task()
		items = append(items, item)
	}
	return items
}

// TableRows decodes a table as the texts of each row, by column name.
func TableRows(n tree.Node) ([]map[string]string, error) {
	rows, err := elements(n, dom.Row, "a table")
	var decoded []map[string]string
	for _, row := range rows {
		cells := map[string]string{}
		for _, cell := range row.Members() {
			cells[cell.Name()] = cell.Node.Text()
		}
		decoded = append(decoded, cells)
	}
	return decoded, err
}

func elements(n tree.Node, kind dom.Kind, wanted string) ([]docdata.Value, error) {
	v := docdata.Of(n)
	found := v.Own(kind)
	if len(found) == 0 && (kind != dom.Row || !v.Is(dom.Table)) {
		return nil, mismatch(v, wanted)
	}
	return found, nil
}

func mismatch(v docdata.Value, wanted string) error { return Issues{v.Mismatch(wanted).Issue(v, nil)} }
