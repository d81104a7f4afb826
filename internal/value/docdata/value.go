// Package docdata is how struct binding and schemas see a document: as values that have named members
// and elements, whether those are labels, cells, items or front matter keys.
package docdata

import (
	"bytes"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/sourced"
	"github.com/mdq/mdq/tree"
)

// Value is a node, or data that came from one.
type Value struct {
	Node *dom.Node
	Data *sourced.Value // nil: the node itself is the value
}

// Of returns a node as a value.
func Of(n tree.Node) Value { return Value{Node: dom.Ref(n).Node()} }

// Tree returns the value's node.
func (v Value) Tree() tree.Node { return tree.Node(v.Node.Ref()) }

// Is says whether the value is a node of one of the kinds.
func (v Value) Is(kinds ...dom.Kind) bool {
	return v.Data == nil && slices.Contains(kinds, v.Node.Kind)
}

// With returns data in the value's place.
func (v Value) With(value any) Value { return Value{v.Node, sourced.At(value, v.Offset())} }

// Offset returns where the value is in the document.
func (v Value) Offset() int {
	if v.Data != nil {
		return v.Data.Offset
	}
	return v.Node.Start
}

// end returns where the value stops. For a section, and for data that is not written as it reads, that is
// the end of its first line.
func (v Value) end() int {
	doc, start := v.Node.Doc, v.Offset()
	if v.Data == nil && !v.Is(dom.Root, dom.Section) {
		return v.Node.End
	}
	line := doc.Text.Bytes[min(start, len(doc.Text.Bytes)):min(doc.LineEnd(start), len(doc.Text.Bytes))]
	if v.Data == nil || v.Data.Written == "" {
		return start + len(line)
	}
	for _, quote := range []string{"", `"`, "'"} {
		if written := quote + v.Data.Written + quote; bytes.HasPrefix(line, []byte(written)) {
			return start + len(written)
		}
	}
	return start + len(line)
}

// Name returns what a member is called: its key, its label's or column's name, or its title.
func (v Value) Name() string {
	switch {
	case v.Data != nil:
		return v.Data.Key
	case v.Is(dom.Label, dom.Cell, dom.Tag):
		return v.Node.Name()
	}
	return v.Node.Title()
}

// NameOffset returns where the member's name is.
func (v Value) NameOffset() int {
	if v.Is(dom.Label) {
		_, name, _ := v.Node.LabelParts()
		return name.Start
	}
	if v.Data != nil && v.Data.KeyOffset > 0 {
		return v.Data.KeyOffset
	}
	return v.Offset()
}

// IsNull says whether the value is data's null.
func (v Value) IsNull() bool {
	return v.Data != nil && v.Data.Shape == sourced.IsScalar && v.Data.Scalar == nil
}

// NoResponse is what GitHub writes for a field of an issue form that was left empty.
const NoResponse = "_No response_"

// IsUnanswered says whether the value is nothing but that.
func (v Value) IsUnanswered() bool {
	if v.Is(dom.Section) {
		v.Node = v.Node.Body()
	}
	return v.Is(dom.Body, dom.Paragraph, dom.Range) && string(v.Node.Source()) == NoResponse
}

// IsBlank says whether the value is null, a label or cell with nothing in it, or an answer that was not given.
func (v Value) IsBlank() bool {
	return v.IsNull() || !v.Is(dom.Section) && v.IsUnanswered() || v.Is(dom.Label, dom.Cell) && strings.TrimSpace(v.Node.Text()) == "" &&
		!slices.ContainsFunc(v.Node.Children(), func(n *dom.Node) bool { return n.Kind == dom.Link || n.Kind == dom.Image })
}

// Opened returns front matter as its data, and any other value as it is.
func (v Value) Opened() (Value, error) {
	if !v.Is(dom.FrontMatter) {
		return v, nil
	}
	located, err := v.Node.Data()
	return Value{v.Node, located}, err
}

func (v Value) within(reach dom.Reach, kind dom.Kind) []Value {
	var values []Value
	v.Node.Walk(reach, kind.Set(), func(n *dom.Node) bool {
		values = append(values, Value{Node: n})
		return true
	})
	return values
}

func (v Value) parts() []Value {
	values := make([]Value, len(v.Data.Elements))
	for i, element := range v.Data.Elements {
		values[i] = Value{v.Node, element}
	}
	return values
}

// Own returns the nodes of a kind as ">" finds them; in a document, those of every section too.
func (v Value) Own(kind dom.Kind) []Value {
	found := v.within(dom.Own, kind)
	if v.Is(dom.Root) {
		for _, section := range v.within(dom.Anywhere, dom.Section) {
			found = append(found, section.Own(kind)...)
		}
	}
	return found
}

// Elements returns an array's elements, a row's cells, or a node's own items or else its rows. It says
// false for a value that cannot have any.
func (v Value) Elements() (elements []Value, ok bool) {
	switch {
	case v.Data != nil && v.Data.Shape == sourced.IsArray:
		return v.parts(), true
	case v.Data != nil:
		return nil, false
	case v.Is(dom.Row):
		return v.within(dom.Direct, dom.Cell), true
	}
	for _, kind := range []dom.Kind{dom.Item, dom.Row} {
		elements = v.Own(kind)
		if len(elements) > 0 {
			return elements, true
		}
	}
	return nil, v.Is(dom.Root, dom.Section, dom.Body, dom.Range, dom.Table, dom.Item) || v.Node.IsPair()
}

// Split cuts a value's text at each separator, and drops the pieces that are empty.
func (v Value) Split(text, separator string) []Value {
	var pieces []Value
	for piece := range strings.SplitSeq(text, separator) {
		piece = strings.TrimSpace(piece)
		if piece != "" {
			pieces = append(pieces, v.With(piece))
		}
	}
	v.placePieces(pieces)
	return pieces
}

// placePieces moves pieces of the value's text to where they are written, so far as they are verbatim.
func (v Value) placePieces(pieces []Value) {
	if v.Data != nil {
		return
	}
	rest := string(v.Node.Source())
	for _, piece := range pieces {
		_, after, found := strings.Cut(rest, piece.Data.Written)
		if !found {
			return
		}
		piece.Data.Offset = v.Node.End - len(after) - len(piece.Data.Written)
		rest = after
	}
}

// Cut parts a value's text at the first separator.
func (v Value) Cut(text, separator string) (key, value Value, found bool) {
	before, after, found := strings.Cut(text, separator)
	key = v.With(strings.TrimSpace(before))
	value = v.With(strings.TrimSpace(after))
	v.placePieces([]Value{key, value})
	return key, value, found
}
