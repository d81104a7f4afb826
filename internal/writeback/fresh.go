package writeback

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/sourced"
)

// A maker writes the shells of new elements: as much as a selector needs to find them. A later pass does the rest.
type maker struct {
	array *docdata.Place
	like  *dom.Node      // an old element's node
	model *docdata.Place // and its place; nil if there is none
}

func (m maker) canMake() bool {
	return slices.Contains([]dom.Kind{dom.Row, dom.Item, dom.Section, dom.Paragraph, dom.Code, dom.Label}, m.like.Kind)
}

func (m maker) markdown(elements []any) string {
	switch m.like.Kind {
	case dom.Row:
		return m.rows(m.like.Parent, elements)
	case dom.Item:
		return m.items(elements)
	case dom.Section:
		return rewrite.Headings(m.like.Level(), m.titles(elements)...)
	case dom.Code:
		return strings.ReplaceAll(freshCode(len(elements)), "```\n```", "```"+m.like.Lang()+"\n```")
	}
	lines := make([]string, len(elements))
	for i, element := range elements {
		text := sourced.At(element, 0).Written
		lines[i] = rewrite.Escape(text, rewrite.InProse)
		if m.like.Kind == dom.Label {
			lines[i] = rewrite.LabelLike(m.like, m.like.Name(), rewrite.Escape(text, rewrite.InValue))
		}
	}
	if m.like.Kind == dom.Label {
		return strings.Join(lines, "\n")
	}
	return strings.Join(lines, gap)
}

// textFor returns the part of an element that the model has in a node which passes the test.
func (m maker) textFor(element any, isIn func(*docdata.Origin) bool) (string, bool) {
	if m.model == nil {
		return "", false
	}
	value := sourced.At(element, 0)
	if origin := m.model.Found.Origin(); value.Shape == sourced.IsScalar && origin != nil && isIn(origin) {
		return spell(m.model, element), true
	}
	for _, member := range value.Elements {
		place := m.model.Members[member.Key]
		if place != nil && member.Shape == sourced.IsScalar && place.Found.Origin() != nil && isIn(place.Found.Origin()) {
			return spell(place, member.Scalar), true
		}
	}
	return "", false
}

func (m maker) rows(table *dom.Node, elements []any) string {
	lines := make([]string, len(elements))
	for i, element := range elements {
		value := sourced.At(element, 0)
		for _, column := range table.Columns() {
			text, isKnown := m.textFor(element, func(o *docdata.Origin) bool { return o.Node.Kind == dom.Cell && o.Node.Name() == column })
			if at := fold.Index(value.Keys(), column); !isKnown && m.model == nil && at >= 0 {
				text = value.Elements[at].Written
			}
			lines[i] += "| " + rewrite.Escape(text, rewrite.InCell) + " "
		}
		lines[i] += "|"
	}
	return strings.Join(lines, "\n")
}

func (m maker) items(elements []any) string {
	known := slices.Clone(elements)
	for i, element := range elements {
		text, hasText := m.textFor(element, func(o *docdata.Origin) bool { return o.Node == m.like && (o.Field == "" || o.Field == "text") })
		ticked, hasBox := m.textFor(element, func(o *docdata.Origin) bool { return o.Node == m.like && o.Field == "checked" })
		if hasText && hasBox {
			known[i] = data.Of("text", text, "checked", ticked == "true")
		} else if hasText && sourced.At(element, 0).Member("checked") == nil {
			known[i] = text
		}
	}
	like := m.like
	if m.array.IsProjected { // in which a task is an object
		like = nil
	}
	return freshItems(known, like)
}

// freshItems takes texts, or objects with "text" and perhaps "checked". like may be nil.
func freshItems(elements []any, like *dom.Node) string {
	lines := make([]string, len(elements))
	for i, element := range elements {
		value, box := sourced.At(element, 0), ""
		if like != nil {
			box = rewrite.BoxLike(like)
		}
		text := value.Written
		for _, member := range value.Elements {
			switch strings.ToLower(member.Key) {
			case "text":
				text = member.Written
			case "checked":
				box = map[any]string{true: "[x] ", false: "[ ] "}[member.Scalar]
			}
		}
		lines[i] = strings.TrimSpace("- " + box + rewrite.Escape(text, rewrite.InProse))
	}
	return strings.Join(lines, "\n")
}

func freshTable(elements []any) string {
	var columns []string
	for _, element := range elements {
		for _, key := range sourced.At(element, 0).Keys() {
			if !slices.Contains(columns, key) {
				columns = append(columns, key)
			}
		}
	}
	rows := make([][]string, len(elements)+1)
	for _, column := range columns {
		rows[0] = append(rows[0], rewrite.Escape(column, rewrite.InCell))
		for i, element := range elements {
			cell := cmp.Or(sourced.At(element, 0).Member(column), &sourced.Value{})
			rows[i+1] = append(rows[i+1], rewrite.Escape(cell.Written, rewrite.InCell))
		}
	}
	if len(columns) == 0 {
		return ""
	}
	return rewrite.TableOf(rows)
}

func freshCode(count int) string {
	return strings.Join(slices.Repeat([]string{"```\n```"}, count), gap)
}

// untitled stands in a new heading until a later pass finds which key has its title. It is of private use.
const untitled = "\ue000"

func (m maker) titles(elements []any) []string {
	titles := make([]string, len(elements))
	for i, element := range elements {
		title, _ := m.textFor(element, func(o *docdata.Origin) bool {
			return o.Node.Kind == dom.Heading && o.Title == nil || o.Field == "title"
		})
		switch {
		case m.array.Title != nil:
			title = m.array.Title(element)
		case title == "" && m.like != nil && (m.array.IsProjected || m.array.Selector.NamesOne()):
			title = m.like.Title()
		}
		titles[i] = rewrite.Escape(cmp.Or(title, untitled), rewrite.InHeading)
	}
	return titles
}

func checkTitles(result *rewrite.Result) error {
	text := result.New.Text
	if bytes.Count(text.Bytes, []byte(untitled)) <= bytes.Count(result.Old.Text.Bytes, []byte(untitled)) {
		return nil
	}
	if at := bytes.Index(text.Bytes, []byte("# "+untitled+"\n")); at >= 0 {
		return text.ErrorAt(at, errors.New("a new section needs a title, and no key of its data is read from the heading"))
	}
	return nil
}
