// Package sourced holds data in which every value remembers its place in a file.
//
// Front matter and schema files are read into it, and a schema's matches are gathered in it. That is how an
// issue names a line, and how an edit finds the one value to change.
package sourced

import (
	"github.com/mdq/mdq/internal/value/data"
)

// Shape tells the three sorts of Value apart.
type Shape uint8

// The shapes.
const (
	IsScalar Shape = iota
	IsArray
	IsObject
)

// Value is a scalar, array or object, with its place in the text.
type Value struct {
	Shape     Shape
	Typed     bool // its type was written, as in YAML, so a string is not text that may be read as a number
	Offset    int
	Scalar    any
	Written   string   // a scalar's text, so 1.10 keeps its zero
	Elements  []*Value // of an array or an object
	Key       string   // within an object
	KeyOffset int
	// Origin is set if the value was made from a node, and can be written back to it.
	Origin Origin
}

// An Origin is what a value was made from. Package docdata has the one sort there is.
type Origin interface{ IsOrigin() }

// Member returns the element of an object that has the key, or nil.
func (l *Value) Member(key string) *Value {
	if l.Shape == IsObject {
		for _, member := range l.Elements {
			if member.Key == key {
				return member
			}
		}
	}
	return nil
}

// Value returns the value without its places.
func (l *Value) Value() any {
	switch l.Shape {
	case IsArray:
		array := make([]any, len(l.Elements))
		for i, element := range l.Elements {
			array[i] = element.Value()
		}
		return array
	case IsObject:
		object := &data.Object{}
		for _, member := range l.Elements {
			object.Set(member.Key, member.Value())
		}
		return object
	}
	return l.Scalar
}

// At gives every part of a value the one offset.
func At(value any, offset int) *Value {
	l := &Value{Offset: offset, KeyOffset: offset}
	switch v := value.(type) {
	case map[string]any:
		return At(data.Sorted(v), offset)
	case *data.Object:
		l.Shape = IsObject
		for key, member := range v.All() {
			element := At(member, offset)
			element.Key = key
			l.Elements = append(l.Elements, element)
		}
	case []any:
		l.Shape = IsArray
		for _, element := range v {
			l.Elements = append(l.Elements, At(element, offset))
		}
	case []string:
		return At(data.Strings(v), offset)
	case nil:
	default:
		l.Scalar, l.Written = value, data.Text(value)
	}
	return l
}

// Keys returns the keys of an object, in the order of its elements.
func (l *Value) Keys() []string {
	if l.Shape != IsObject {
		return nil
	}
	keys := make([]string, len(l.Elements))
	for i, member := range l.Elements {
		keys[i] = member.Key
	}
	return keys
}

// Equal is as data.Equal, and ignores places.
func (l *Value) Equal(other *Value) bool { return data.Equal(l.Value(), other.Value()) }

// Members returns an object's elements by key.
func (l *Value) Members() map[string]*Value {
	members := make(map[string]*Value, len(l.Elements))
	for _, member := range l.Elements {
		members[member.Key] = member
	}
	return members
}
