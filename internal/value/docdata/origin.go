package docdata

import (
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/sourced"
)

// An Origin says what of a node some data is, so that a change to it can be written there.
type Origin struct {
	Node *dom.Node
	// Owner is the label, section or row that names the value, if that is not Node.
	Owner *dom.Node

	// With none of these set, a scalar is the node's text, and an array or object is what the node holds.
	Field, Key string         // a field of the node's JSON, or one key of that
	Prose      []Passage      // the texts that were joined
	IsProse    bool           // also when there are none
	Front      *sourced.Value // a part of the front matter's own data
	// Title gives the whole title of which the value is a part.
	Title func(title, part string) string
}

// IsOrigin implements sourced.Origin.
func (*Origin) IsOrigin() {}

// A Passage is a block's text, or the start of it.
type Passage struct {
	Block *dom.Node
	Text  string
}

// From returns data in the value's place that knows its origin.
func (v Value) From(origin *Origin, value any) Value {
	made := v.With(value)
	made.Data.Origin = origin
	for _, member := range made.Data.Elements {
		if origin.Field != "" && made.Data.Shape == sourced.IsObject {
			member.Origin = &Origin{Node: origin.Node, Field: origin.Field, Key: member.Key}
		}
	}
	return made
}

// Origin returns what the value was made from. It is nil for one that was computed, or is in front matter.
func (v Value) Origin() *Origin {
	if v.Data == nil && v.Node != nil {
		return &Origin{Node: v.Node}
	}
	if v.Data == nil {
		return nil
	}
	origin, _ := v.Data.Origin.(*Origin)
	return origin
}

func from(n *dom.Node, value *sourced.Value) *sourced.Value {
	value.Origin = &Origin{Node: n}
	return value
}

// ownedBy notes the label or section whose value something is.
func ownedBy(owner *dom.Node, value *sourced.Value) *sourced.Value {
	origin := *value.Origin.(*Origin)
	origin.Owner = owner
	value.Origin = &origin
	return value
}
