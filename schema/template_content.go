package schema

import (
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/tree"
)

// showsArray says whether blocks are only a table, or only tasks.
func showsArray(blocks []*dom.Node, table *dom.Node) bool {
	isPlain := func(item *dom.Node) bool { isTask, _ := item.Task(); return !isTask }
	isOther := func(b *dom.Node) bool { return b.Kind != dom.List || slices.ContainsFunc(b.Children(), isPlain) }
	return table != nil && len(blocks) == 1 || len(blocks) > 0 && !slices.ContainsFunc(blocks, isOther)
}

// plainSection is the schema of a section that declares no labels, subsections or captures.
func plainSection(blocks []*dom.Node, table *dom.Node) Schema {
	switch isArray := showsArray(blocks, table); {
	case isArray && table != nil:
		return rows(table)
	case isArray:
		return tasks()
	}
	text := Schema{}.viewing(func(section *dom.Node) (string, *docdata.Origin) {
		return section.Body().Text(), &docdata.Origin{Node: section.Body(), Owner: section}
	})
	if table != nil {
		return text.withColumns(table)
	}
	return text
}

func tasks() Schema {
	own := func(name string) Schema { return Schema{}.ofType(name).onSameNode() }
	return Array(Object(Field("text", own("string")), Field("checked", own("boolean")))).over(match.Task{})
}

// over makes an array of the matches of a chain in its value, which a selector of its own finds.
func (s Schema) over(chain ...match.Node) Schema {
	return s.set("each", func(sp *spec) { sp.within = docdata.NewSelector(match.Union{chain}) })
}

func (s Schema) withColumns(table *dom.Node) Schema {
	return s.set("select", func(sp *spec) { sp.columns = table.Columns() })
}

// rows is the array of a section's first table. A column that is missing is reported once, not in each row.
func rows(table *dom.Node) Schema {
	var cells []Member
	for _, column := range table.Columns() {
		cells = append(cells, Field(column, Schema{}.Default("")))
	}
	return Array(Object(cells...)).over(match.At{Node: match.Table{}}, match.OfKind{Kind: tree.KindRow}).withColumns(table)
}

// prose is the text of a section's own blocks, without the labels that have keys of their own.
func prose(labels []Member) Schema {
	isDeclared := func(label *dom.Node) bool {
		return slices.ContainsFunc(labels, func(m Member) bool { return fold.Case(m.name) == fold.Case(label.Name()) })
	}
	return Schema{}.onSameNode().Optional().viewing(func(n *dom.Node) (string, *docdata.Origin) {
		origin := &docdata.Origin{Node: n, IsProse: true}
		for _, block := range docdata.Content(n) {
			if text := textBeside(block, isDeclared); text != "" {
				origin.Prose = append(origin.Prose, docdata.Passage{Block: block, Text: text})
			}
		}
		return docdata.Join(origin.Prose), origin
	})
}

// textBeside returns a block's text without the paragraphs and items that are nothing but such labels.
func textBeside(block *dom.Node, isDeclared func(label *dom.Node) bool) string {
	switch block.Kind {
	case dom.Section:
		return ""
	case dom.List, dom.Item:
		var texts []string
		for _, child := range block.Children() {
			if text := textBeside(child, isDeclared); text != "" {
				texts = append(texts, text)
			}
		}
		return strings.Join(texts, "\n")
	case dom.Paragraph:
		if labels := block.Labels(); len(labels) > 0 && !slices.ContainsFunc(labels, func(l *dom.Node) bool { return !isDeclared(l) }) {
			return block.TextBeforeLabels()
		}
	}
	return block.VisibleText()
}
