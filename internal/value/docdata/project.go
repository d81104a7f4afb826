package docdata

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/sourced"
)

// Project returns a value as data with no annotations: the projection. Only broken front matter fails.
func (v Value) Project() (*sourced.Value, error) {
	if opened, err := v.Opened(); err != nil || opened.Data != nil {
		return opened.Data, err
	}
	if !v.Is(dom.Root) {
		return project(v.Node), nil
	}
	p := projection{object: from(v.Node, &sourced.Value{Shape: sourced.IsObject})}
	if front := v.Node.Doc.FrontMatter(); front != nil {
		located, err := front.Data()
		if err != nil {
			return nil, err
		}
		own := *located // its key is about to be set, and the document's data is shared
		own.Origin = &Origin{Node: front, Front: located}
		p.add(frontKey, &own)
	}
	if main := Main(v.Node); main != nil {
		p.add("_title", from(main.Heading(), text(main.Title(), main.Start)))
	}
	p.addBlocks(Content(v.Node))
	return p.finish(), nil
}

const frontKey = "_frontmatter"

func text(s string, offset int) *sourced.Value { return sourced.At(s, offset) }

// Key returns the data key of a title or name. One with no letter or digit in it is "_".
func Key(name string) string { return cmp.Or(fold.Key(name), "_") }

func project(n *dom.Node) *sourced.Value {
	switch n.Kind {
	case dom.Section, dom.Body, dom.Range, dom.Container, dom.Element, dom.Region:
		if !n.Inline {
			return projectBlocks(n.Content(), n)
		}
	case dom.List, dom.Table, dom.Paragraph:
		return projectBlocks([]*dom.Node{n}, n)
	case dom.Label:
		if _, _, block := n.LabelParts(); block != nil && block.Kind != dom.Code {
			return ownedBy(n, project(block))
		}
	case dom.Item:
		return projectItem(n)
	case dom.Row:
		return projectRow(n)
	}
	return from(n, text(n.Text(), n.Start))
}

func projectBlocks(blocks []*dom.Node, in *dom.Node) *sourced.Value {
	offset := in.Start
	p := projection{object: from(in, &sourced.Value{Shape: sourced.IsObject, Offset: offset})}
	p.addBlocks(blocks)
	object := p.finish()
	if len(object.Elements) == 0 {
		if p.collections > 0 {
			return from(in, &sourced.Value{Shape: sourced.IsArray, Offset: offset})
		}
		return p.prose(offset)
	}
	only := object.Elements[0]
	if len(object.Elements) == 1 && (only.Key == "_text" || p.collections == 1 && (only.Key == "_items" || only.Key == "_rows")) {
		return only
	}
	return object
}

// A projection gathers blocks into an object.
type projection struct {
	object      *sourced.Value
	members     map[string][]*sourced.Value
	passages    []Passage
	collections int       // lists and tables
	taken       *dom.Node // a block that is a label's value
}

func (p *projection) add(key string, value *sourced.Value) {
	if p.members == nil {
		p.members = map[string][]*sourced.Value{}
	}
	if p.members[key] == nil {
		p.object.Elements = append(p.object.Elements, &sourced.Value{Key: key})
	}
	p.members[key] = append(p.members[key], value)
}

func (p *projection) finish() *sourced.Value {
	for i, slot := range p.object.Elements {
		values := p.members[slot.Key]
		member := values[0]
		switch {
		case slot.Key == "_text":
			member = p.prose(member.Offset)
		case len(values) > 1 || slot.Key == "_items" || slot.Key == "_rows" || slot.Key == "_code":
			member = &sourced.Value{Shape: sourced.IsArray, Offset: member.Offset, Elements: values, Origin: p.object.Origin}
		}
		member.Key, p.object.Elements[i] = slot.Key, member
	}
	return p.object
}

func (p *projection) addText(s string, block *dom.Node) {
	if s != "" {
		p.add("_text", text(s, block.Start))
		p.passages = append(p.passages, Passage{block, s})
	}
}

func (p *projection) prose(offset int) *sourced.Value {
	joined := text(Join(p.passages), offset)
	joined.Origin = &Origin{Node: p.object.Origin.(*Origin).Node, Prose: p.passages, IsProse: true}
	return joined
}

// Join returns the text of passages.
func Join(passages []Passage) string {
	texts := make([]string, len(passages))
	for i, passage := range passages {
		texts[i] = passage.Text
	}
	return strings.Join(texts, "\n\n")
}

func (p *projection) addBlocks(blocks []*dom.Node) {
	for _, block := range blocks {
		switch {
		case p.taken != nil && p.taken.Covers(block):
		case block.Kind == dom.Section:
			p.add(Key(block.Title()), ownedBy(block, project(block)))
		case block.Kind == dom.Paragraph:
			p.addParagraph(block)
		case block.Kind == dom.Code:
			p.add("_code", from(block, text(block.Text(), block.Start)))
		case block.Kind == dom.List:
			p.addList(block)
		case block.Kind == dom.Table:
			p.collections++
			for _, row := range block.Content() {
				p.add("_rows", projectRow(row))
			}
		default:
			p.addText(block.VisibleText(), block)
		}
	}
}

func (p *projection) addList(list *dom.Node) {
	p.collections++
	for _, item := range list.Children() {
		// A task keeps its box, which a key and a value have no place for.
		if isTask, _ := item.Task(); isTask || len(item.Children()) == 0 || len(item.Children()[0].Labels()) == 0 {
			p.add("_items", projectItem(item))
		} else {
			p.addBlocks(item.Children())
		}
	}
}

func (p *projection) addParagraph(paragraph *dom.Node) {
	defer p.addBracketed(paragraph)
	labels := paragraph.Labels()
	if len(labels) == 0 || len(labels) == 1 && leadsIntoCode(labels[0]) {
		p.addText(paragraph.Text(), paragraph)
		return
	}
	p.addText(paragraph.TextBeforeLabels(), paragraph)
	for _, label := range labels {
		p.add(Key(label.Name()), ownedBy(label, project(label)))
		_, _, p.taken = label.LabelParts()
	}
}

// addBracketed adds keys beside the text that they stand in.
func (p *projection) addBracketed(paragraph *dom.Node) {
	for _, label := range paragraph.BracketedLabels() {
		p.add(Key(label.Name()), ownedBy(label, project(label)))
	}
}

// leadsIntoCode is true of a plain sentence such as "Run it:" above a code block, which is prose.
func leadsIntoCode(label *dom.Node) bool {
	holder, _, block := label.LabelParts()
	return block != nil && block.Kind == dom.Code && !label.IsTerm() && holder.Parent.Kind != dom.Item &&
		!slices.ContainsFunc(holder.Children(), func(n *dom.Node) bool { return n.Kind == dom.Strong })
}

func projectItem(item *dom.Node) *sourced.Value {
	fields := data.Of("text", item.Text())
	if isTask, checked := item.Task(); isTask {
		fields.Set("checked", checked)
	}
	object := from(item, sourced.At(fields, item.Start))
	for _, member := range object.Elements {
		member.Origin = &Origin{Node: item, Field: member.Key}
	}
	children := from(item, &sourced.Value{Shape: sourced.IsArray, Key: "children", Offset: item.Start})
	for _, child := range (Value{Node: item}).Subitems() {
		children.Elements = append(children.Elements, projectItem(child.Node))
	}
	if len(children.Elements) > 0 {
		object.Elements = append(object.Elements, children)
	}
	if len(object.Elements) == 1 {
		return object.Elements[0]
	}
	return object
}

// Subitems returns the items of an item's sublists.
func (v Value) Subitems() []Value {
	var items []Value
	for _, list := range v.within(dom.Direct, dom.List) {
		items = append(items, list.within(dom.Direct, dom.Item)...)
	}
	return items
}

func projectRow(row *dom.Node) *sourced.Value {
	object := from(row, &sourced.Value{Shape: sourced.IsObject, Offset: row.Start})
	for _, cell := range row.Children() {
		member := from(cell, text(cell.Text(), cell.Start))
		member.Key = cell.Name()
		object.Elements = append(object.Elements, member)
	}
	return object
}
