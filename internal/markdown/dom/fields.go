package dom

import (
	"cmp"
	"slices"

	"github.com/mdq/mdq/internal/value/data"
)

// placeFields are those that every node has, after its kind and its own.
var placeFields = []field{
	{"text", getter((*Node).Text)},
	{"markdown", getter((*Node).Markdown)},
	{"file", func(n *Node) any { return cmp.Or(n.Doc.Text.Name, "-") }},
	{"line", func(n *Node) any { return n.Doc.Text.Line(n.Start) }},
	{"column", func(n *Node) any {
		_, column := n.Doc.Text.LineColumn(n.Start)
		return column
	}},
	{"endLine", func(n *Node) any { return n.Doc.Text.Line(n.End) }},
	{"start", func(n *Node) any { return n.Doc.Text.RawOffset(n.Start) }},
	{"end", func(n *Node) any { return n.Doc.Text.RawOffset(n.End) }},
	{"path", func(n *Node) any { return data.Strings(n.Path()) }},
}

func namesOf(fields []field) []string {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.name
	}
	return names
}

// OwnFields returns the names of the fields that only some kinds have.
func (k Kind) OwnFields() []string { return namesOf(descriptions[k].fields) }

// Fields returns the names of all the kind's fields, in the order of its JSON.
func (k Kind) Fields() []string {
	return slices.Concat([]string{"kind"}, k.OwnFields(), namesOf(placeFields))
}

// Read returns one field of the node's JSON, as a value of package data. The error is for a field that
// the node has but that cannot be made, as the data of broken front matter.
func (n *Node) Read(name string) (value any, ok bool, err error) {
	if name == "kind" {
		return n.Kind.String(), true, nil
	}
	for _, fields := range [...][]field{descriptions[n.Kind].fields, placeFields} {
		for _, f := range fields {
			if f.name == name {
				return sortValue(f.get(n))
			}
		}
	}
	return nil, false, nil
}

func sortValue(got any) (value any, ok bool, err error) {
	switch got := got.(type) {
	case absent:
		return nil, false, nil
	case error:
		return nil, false, got
	}
	return got, true, nil
}

// Field is Read for a caller to whom a field that cannot be made is as good as absent.
func (n *Node) Field(name string) (value any, ok bool) {
	value, ok, _ = n.Read(name)
	return value, ok
}

// Object returns the node's JSON.
func (n *Node) Object() (*data.Object, error) {
	object := &data.Object{}
	for _, name := range n.Kind.Fields() {
		value, ok, err := n.Read(name)
		if err != nil {
			return nil, err
		}
		if ok {
			object.Set(name, value)
		}
	}
	return object, nil
}

// Name returns the field "name", as of a label, tag or cell; or "".
func (n *Node) Name() string {
	value, _ := n.Field("name")
	name, _ := value.(string)
	return name
}
