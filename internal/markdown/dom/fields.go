package dom

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/sourced"
)

// Field returns one field of the node's JSON, as a value of package data.
func (n *Node) Field(name string) (value any, ok bool) {
	text := n.Doc.Text
	switch name {
	case "kind":
		return n.Kind.String(), true
	case "text":
		return n.Text(), true
	case "markdown":
		return n.Markdown(), true
	case "file":
		return cmp.Or(text.Name, "-"), true
	case "line":
		line, _ := text.LineColumn(n.Start)
		return line, true
	case "column":
		_, column := text.LineColumn(n.Start)
		return column, true
	case "endLine":
		line, _ := text.LineColumn(n.End)
		return line, true
	case "start":
		return text.RawOffset(n.Start), true
	case "end":
		return text.RawOffset(n.End), true
	case "path":
		return data.Strings(n.Path()), true
	}
	if !slices.Contains(n.Kind.OwnFields(), name) {
		return nil, false
	}
	return n.ownField(name)
}

func (n *Node) ownField(name string) (any, bool) {
	switch name {
	case "title":
		if n.Kind == Section {
			return n.Title(), true
		}
		return decoded(n.target().title), true
	case "level":
		return n.Level(), true
	case "slug":
		return n.Heading().slug(), true
	case "ordered":
		return n.Ordered(), true
	case "items":
		return data.Strings(texts(n.children)), true
	case "depth":
		return n.Depth(), true
	case "checked":
		if isTask, checked := n.Task(); isTask {
			return checked, true
		}
		return nil, false
	case "name":
		return n.Name(), true
	case "columns":
		return data.Strings(n.Columns()), true
	case "rows":
		rows := []any{}
		for _, row := range n.Content() {
			rows = append(rows, row.cells())
		}
		return rows, true
	case "cells":
		return n.cells(), true
	case "lang":
		return n.Lang(), true
	case "info":
		return n.Info(), true
	case "alert":
		return n.Alert(), true
	case "url":
		return n.URL(), true
	case "form":
		return n.Form(), true
	case "alt":
		return n.Text(), true
	case "id":
		return n.ID(), true
	case "format":
		return n.Doc.front.Format, true
	}
	located := n.DataOrFault()
	if located == nil {
		return nil, false
	}
	return located.Value(), true
}

// DataOrFault is Data for where no error can be returned: it gives nil, and the document a Fault.
func (n *Node) DataOrFault() *sourced.Value {
	located, err := n.Data()
	if n.Doc.fail(err); err != nil {
		return nil
	}
	return located
}

// Object returns the node's JSON.
func (n *Node) Object() *data.Object {
	object := &data.Object{}
	for _, name := range n.Kind.Fields() {
		if value, ok := n.Field(name); ok {
			object.Set(name, value)
		}
	}
	return object
}

// Depth returns how deep in lists an item is, from 1.
func (n *Node) Depth() int {
	depth := 1
	for item := n.Enclosing(Item); item != nil; item = item.Enclosing(Item) {
		depth++
	}
	return depth
}

// slug returns a heading's anchor: its id, or GitHub's, which numbers the repeats in a document.
func (n *Node) slug() string {
	d := n.Doc
	d.slugsOnce.Do(func() {
		d.slugs = map[*Node]string{}
		repeats := map[string]int{}
		d.Root.Walk(Anywhere, Heading.Set(), func(heading *Node) bool {
			slug := heading.explicitID()
			if slug == "" {
				base := strings.Map(slugRune, heading.anchorText())
				for slug = base; repeats[slug] > 0; repeats[base]++ {
					slug = base + "-" + strconv.Itoa(repeats[base])
				}
			}
			repeats[slug] = max(repeats[slug], 1)
			d.slugs[heading] = slug
			return true
		})
	})
	return d.slugs[n]
}

func (n *Node) anchorText() string {
	w := newTextWriter(n)
	w.asAnchor = true
	w.writeVisible(n)
	return string(w.out)
}

func (n *Node) explicitID() string {
	if n.scanned {
		return ""
	}
	attribute, _ := n.ast.AttributeString("id")
	id, _ := attribute.([]byte)
	return string(id)
}

func slugRune(r rune) rune {
	switch {
	case r == ' ' || r == '-':
		return '-'
	case unicode.In(r, unicode.Letter, unicode.Mark, unicode.Nd, unicode.Nl, unicode.Pc):
		return unicode.ToLower(r)
	}
	return -1
}
