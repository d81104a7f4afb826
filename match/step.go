package match

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/lex"
)

// axis is where a step looks, spelled as its combinator.
type axis string

const (
	unstated   axis = ""
	child      axis = ">"
	descendant axis = ">>"
	next       axis = "+"
	later      axis = "~"
)

// A step is a nest of matchers laid out as a selector has it. Both printing and running start from
// this form, so they cannot disagree.
type step struct {
	axis      axis
	base      Node     // the innermost matcher
	kind      dom.Kind // None if base takes several
	level     int
	key, text *Pattern
	filters   []Node // their own Node is not looked at
}

func flatten(node Node) step {
	node = valueOf(node)
	switch m := node.(type) {
	case Child:
		return flatten(m.Node).along(child)
	case Descendant:
		return flatten(m.Node).along(descendant)
	case Next:
		return flatten(m.Node).along(next)
	case Later:
		return flatten(m.Node).along(later)
	case Key:
		return flatten(m.Node).withKey(m.Pattern)
	case Text:
		return flatten(m.Node).withText(m.Pattern)
	case Field:
		return flatten(m.Node).with(m)
	case Index:
		return flatten(m.Node).with(m)
	case At:
		return flatten(m.Node).with(m)
	case Slice:
		return flatten(m.Node).with(m)
	case Has:
		return flatten(m.Node).with(m)
	case Not:
		return flatten(m.Node).with(m)
	case Until:
		return flatten(m.Node).with(m)
	}
	return baseStep(node)
}

func baseStep(node Node) step {
	s := step{base: node}
	switch m := node.(type) {
	case nil:
		s.base = AnyNode{}
	case Branch:
		s.kind = dom.Section
		s.level = m.Level
		s.text = named(m.Name, m.CaseInsensitive)
	case Heading:
		s.kind = dom.Heading
		s.level = m.Level
		s.text = named(m.Name, m.CaseInsensitive)
	case List:
		s.kind = dom.List
	case Task:
		s.kind = dom.Item
	case Table:
		s.kind = dom.Table
	case Tag:
		s.kind = dom.Tag
	case Label:
		s.kind, s.key = dom.Label, named(m.Name, true)
	case OfKind:
		s.kind = dom.KindNamed(string(m.Kind))
	case NodeOfKind:
		s.kind = dom.Other
		s.key = &Pattern{Text: m.Kind.String()}
	}
	return s
}

func named(name []byte, caseInsensitive bool) *Pattern {
	if len(name) == 0 {
		return nil
	}
	return &Pattern{Text: string(name), CaseInsensitive: caseInsensitive}
}

func (s step) along(a axis) step {
	s.axis = a
	return s
}

func (s step) with(filter Node) step {
	s.filters = append(s.filters, filter)
	return s
}

// A selector has one place for a key and one for a text, both before the filters. Where a hand-built
// nest has more, they become the filters that say the same.

func (s step) withKey(key Pattern) step {
	if s.key == nil && len(s.filters) == 0 {
		s.key = &key
		return s
	}
	base := s.base
	switch base.(type) {
	case Label, NodeOfKind:
		base = OfKind{Kind: kindOf(s.kind)}
	}
	return s.with(Not{Other: Not{Node: base, Other: Key{Node: base, Pattern: key}}})
}

func (s step) withText(text Pattern) step {
	if s.text == nil && len(s.filters) == 0 {
		s.text = &text
		return s
	}
	if s.found() == dom.Section {
		return s.with(Field{Name: "title", Op: Equal, Value: text})
	}
	return s.with(Field{Name: "text", Op: Equal, Value: text})
}

// found returns the kind of what the step finds, which :until changes.
func (s step) found() dom.Kind {
	for _, filter := range s.filters {
		if _, ok := filter.(Until); ok {
			return dom.Range
		}
	}
	return s.kind
}

func (s step) String() string {
	var out strings.Builder
	if s.axis != unstated {
		out.WriteString(string(s.axis) + " ")
	}
	out.WriteString(s.word())
	if s.key != nil {
		out.WriteString(":" + s.key.String())
	}
	if s.text != nil && s.key != nil {
		out.WriteString(" " + s.text.delimited()) // bare words would run on from the key
	} else if s.text != nil {
		out.WriteString(" " + s.text.String())
	}
	if s.level < 0 || s.level > 6 {
		fmt.Fprintf(&out, "[level=%d]", s.level)
	}
	for _, filter := range s.filters {
		out.WriteString(filterString(filter))
	}
	return out.String()
}

func (s step) word() string {
	leveled := s.level >= 1 && s.level <= 6
	switch m := s.base.(type) {
	case Branch:
		if leveled {
			return strings.Repeat("#", s.level)
		}
	case Heading:
		if leveled {
			return "h" + strconv.Itoa(s.level)
		}
	case Task:
		return "task"
	case AnyNode:
		return "*"
	case OfKind:
		return string(m.Kind)
	}
	if s.kind == dom.None {
		return s.base.String()
	}
	return s.kind.String()
}

func filterString(filter Node) string {
	bound := func(n int) string { return strings.TrimPrefix(strconv.Itoa(n), "0") }
	switch f := filter.(type) {
	case Field:
		name := f.Name
		if !lex.IsBareField(name) {
			name = lex.Quote(name)
		}
		if f.Op == NotEmpty {
			return "[" + name + "]"
		}
		return "[" + name + string(f.Op) + f.Value.String() + "]"
	case Index:
		return fmt.Sprintf(":child(%d)", f.Index)
	case At:
		return fmt.Sprintf("[%d]", f.Position)
	case Slice:
		return "[" + bound(f.From) + ":" + bound(f.To) + "]"
	case Has:
		return ":has(" + f.Any.String() + ")"
	case Not:
		return ":not(" + flatten(f.Other).along(unstated).String() + ")"
	case Until:
		return ":until(" + flatten(f.End).along(unstated).String() + ")"
	}
	return ""
}
