// Package data holds JSON-like values whose objects keep their keys in order, and writes them as JSON.
//
// A value is nil, a bool, a string, an int, a json.Number, a []any or an *Object. The writer also takes
// the numbers and maps that jq returns.
package data

import (
	"iter"
	"maps"
	"slices"
)

// Object is a JSON object that keeps its keys in the order in which they were first set.
type Object struct {
	keys   []string
	values map[string]any
}

// Set adds a key or replaces its value.
func (o *Object) Set(key string, value any) {
	if o.values == nil {
		o.values = map[string]any{}
	}
	if _, known := o.values[key]; !known {
		o.keys = append(o.keys, key)
	}
	o.values[key] = value
}

// Get returns the value of a key.
func (o *Object) Get(key string) (value any, ok bool) {
	value, ok = o.values[key]
	return value, ok
}

// Len returns the number of keys.
func (o *Object) Len() int { return len(o.keys) }

// All yields the keys and their values in order.
func (o *Object) All() iter.Seq2[string, any] {
	return func(yield func(string, any) bool) {
		for _, key := range o.keys {
			if !yield(key, o.values[key]) {
				return
			}
		}
	}
}

// MarshalJSON implements json.Marshaler.
func (o *Object) MarshalJSON() ([]byte, error) { return AppendJSON(nil, o), nil }

// Of builds an object from keys and values in turn.
func Of(pairs ...any) *Object {
	o := &Object{}
	for pair := range slices.Chunk(pairs, 2) {
		o.Set(pair[0].(string), pair[1])
	}
	return o
}

// Strings converts a slice of strings to a JSON array.
func Strings(texts []string) []any {
	values := make([]any, len(texts))
	for i, text := range texts {
		values[i] = text
	}
	return values
}

// Plain returns a copy of the value with every object as a map.
func Plain(value any) any {
	switch v := value.(type) {
	case *Object:
		plain := make(map[string]any, v.Len())
		for key, member := range v.All() {
			plain[key] = Plain(member)
		}
		return plain
	case []any:
		plain := make([]any, len(v))
		for i, element := range v {
			plain[i] = Plain(element)
		}
		return plain
	}
	return value
}

// Sorted returns a map as an object with its keys in alphabetical order.
func Sorted(plain map[string]any) *Object {
	return &Object{keys: slices.Sorted(maps.Keys(plain)), values: plain}
}
