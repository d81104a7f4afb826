package jq

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"unsafe"

	"github.com/mdq/mdq/internal/data"
)

// gojq's objects are maps, which forget the order of their keys. keyOrder puts it back.
type keyOrder struct {
	exact map[unsafe.Pointer][]string // for the maps that went in and may come out unchanged
	rank  map[string]int              // of every key that went in
}

func (o *keyOrder) reset() {
	clear(o.exact)
	clear(o.rank)
}

func (o *keyOrder) remember(object map[string]any, keys []string) {
	if o.exact == nil {
		o.exact, o.rank = map[unsafe.Pointer][]string{}, map[string]int{}
	}
	o.exact[reflect.ValueOf(object).UnsafePointer()] = keys
	for _, key := range keys {
		if o.rank[key] == 0 {
			o.rank[key] = len(o.rank) + 1
		}
	}
}

// plain converts a value of package data for gojq.
func (o *keyOrder) plain(value any) any {
	switch v := value.(type) {
	case *data.Object:
		object, keys := make(map[string]any, v.Len()), make([]string, 0, v.Len())
		for key, member := range v.All() {
			object[key], keys = o.plain(member), append(keys, key)
		}
		o.remember(object, keys)
		return object
	case []any:
		array := make([]any, len(v))
		for i, element := range v {
			array[i] = o.plain(element)
		}
		return array
	}
	return value
}

// ordered converts a result back. In a new object, keys from the input come first and in its order,
// then those that the program spells out, in its order.
func (r *Run) ordered(value any) any {
	switch v := value.(type) {
	case map[string]any:
		keys, unchanged := r.order.exact[reflect.ValueOf(v).UnsafePointer()]
		if !unchanged {
			keys = slices.SortedFunc(maps.Keys(v), func(a, b string) int {
				return cmp.Or(cmp.Compare(r.program.keyRank[a], r.program.keyRank[b]),
					cmp.Compare(uint(r.order.rank[a]-1), uint(r.order.rank[b]-1)), cmp.Compare(a, b))
			})
		}
		object := &data.Object{}
		for _, key := range keys {
			if member, ok := v[key]; ok {
				object.Set(key, r.ordered(member))
			}
		}
		return object
	case []any:
		array := make([]any, len(v))
		for i, element := range v {
			array[i] = r.ordered(element)
		}
		return array
	}
	return value
}
