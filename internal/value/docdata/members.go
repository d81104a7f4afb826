package docdata

import (
	"slices"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/sourced"
	"github.com/mdq/mdq/match"
)

// Members returns what has a name in a value itself: an object's keys, a row's cells, or else its own
// labels, after an element's attributes. A document's own labels include those under its first "#".
func (v Value) Members() []Value {
	switch {
	case v.Data != nil && v.Data.Shape == sourced.IsObject:
		return v.parts()
	case v.Data != nil:
		return nil
	case v.Is(dom.Row):
		return v.within(dom.Direct, dom.Cell)
	}
	members := v.within(dom.Own, dom.Label)
	if v.Is(dom.Element) {
		members = append(v.From(&Origin{Node: v.Node, Field: "attributes"}, v.Node.Attributes()).parts(), members...)
	}
	if v.Is(dom.Root) {
		if titles := topSections(v.Node); len(titles) > 0 {
			members = append(members, Value{Node: titles[0]}.Members()...)
		}
	}
	return members
}

// Candidates returns what a name is looked up among. That is the members, but in a document the labels
// anywhere in it, as a selector would find them.
func (v Value) Candidates() []Value {
	if v.Is(dom.Root) {
		return v.within(dom.Anywhere, dom.Label)
	}
	return v.Members()
}

// FrontMatterKeys returns the members of a document's front matter.
func (v Value) FrontMatterKeys() ([]Value, error) {
	if !v.Is(dom.Root) || v.Node.Doc.FrontMatter() == nil {
		return nil, nil
	}
	opened, err := Value{Node: v.Node.Doc.FrontMatter()}.Opened()
	if err != nil {
		return nil, err
	}
	return opened.Members(), nil
}

// OwnField returns a node's field whose name passes the test. Nodes that are read by their labels or
// columns have none: a section that lacks the label "Level" must not answer with its depth.
func (v Value) OwnField(named func(string) bool) (Value, bool) {
	if v.Data != nil || v.Is(dom.Root, dom.Section, dom.Body, dom.Range, dom.List, dom.Row) {
		return Value{}, false
	}
	fields := v.Node.Kind.Fields()
	if i := slices.IndexFunc(fields, named); i >= 0 {
		return v.Field(fields[i])
	}
	return Value{}, false
}

// Field returns a field of the node's JSON.
func (v Value) Field(name string) (Value, bool) {
	value, ok := v.Node.Field(name)
	return v.From(&Origin{Node: v.Node, Field: name}, value), ok
}

// Named returns the values whose names pass the test.
func Named(values []Value, named func(string) bool) []Value {
	var found []Value
	for _, v := range values {
		if named(v.Name()) {
			found = append(found, v)
		}
	}
	return found
}

// Names returns the names of values.
func Names(values []Value) []string {
	names := make([]string, len(values))
	for i, v := range values {
		names[i] = v.Name()
	}
	return names
}

func topSections(root *dom.Node) []*dom.Node {
	return slices.DeleteFunc(slices.Clone(root.Subsections()), func(n *dom.Node) bool { return n.Level() != 1 })
}

// Main returns a document's only "#" section, which stands for the document; or nil.
func Main(root *dom.Node) *dom.Node {
	if titles := topSections(root); root.Kind == dom.Root && len(titles) == 1 {
		return titles[0]
	}
	return nil
}

// Content returns what is in a node, with a document's main section opened up.
func Content(n *dom.Node) []*dom.Node {
	content := n.Content()
	if main := Main(n); main != nil {
		at := slices.Index(content, main)
		return slices.Concat(content[:at], main.Content(), content[at+1:])
	}
	return content
}

// Sections returns the sections directly in a value, with a document's main section opened up.
func (v Value) Sections() []Value {
	if v.Data != nil {
		return nil
	}
	sections := v.Node.Subsections()
	if main := Main(v.Node); main != nil {
		sections = slices.Concat(sections[:len(sections)-1], main.Subsections())
	}
	values := make([]Value, len(sections))
	for i, section := range sections {
		values[i] = Value{Node: section}
	}
	return values
}

// Entries returns the entries of a map that is made from a selector's matches. Labels, cells and
// sections that the selector did not name are entries themselves; other matches give their members.
func Entries(matches []Value, selector *Selector) ([]Value, error) {
	var entries []Value
	for _, v := range matches {
		opened, err := v.Opened()
		switch {
		case err != nil:
			return nil, err
		case v.Is(dom.Label, dom.Cell, dom.Section) && !selector.NamesOne():
			entries = append(entries, v)
		case v.Is(dom.Table):
			for _, row := range v.within(dom.Direct, dom.Row) {
				entries = append(entries, row.asEntry())
			}
		case len(opened.Members()) > 0:
			entries = append(entries, opened.Members()...)
		default:
			entries = append(entries, opened.Sections()...)
		}
	}
	return entries, nil
}

// asEntry reads a row as a key and a value.
func (v Value) asEntry() Value {
	cells := v.Node.Children()
	last := Value{Node: cells[min(1, len(cells)-1)]}
	entry := last.From(&Origin{Node: last.Node, Owner: v.Node}, last.Node.Text())
	entry.Data.Key = cells[0].Text()
	entry.Data.KeyOffset = cells[0].Start
	return entry
}

// NamesOne says whether a selector ends by picking one thing, by name or by position. No selector does.
func (s *Selector) NamesOne() bool {
	if s == nil || len(s.Chains) != 1 {
		return s == nil
	}
	step := s.Chains[0][len(s.Chains[0])-1]
	for {
		switch m := step.(type) {
		case match.Child:
			step = m.Node
		case match.Descendant:
			step = m.Node
		case match.Branch:
			return len(m.Name) > 0
		case match.Label:
			return len(m.Name) > 0
		case match.Key:
			return m.Pattern.Regexp == nil
		case match.At, match.Next:
			return true
		default:
			return false
		}
	}
}

// PlacedNames returns the names of values, each with its place.
func PlacedNames(values []Value) []issue.Name {
	names := make([]issue.Name, len(values))
	for i, v := range values {
		names[i] = issue.Name{Text: v.Name(), Offset: v.NameOffset()}
	}
	return names
}
