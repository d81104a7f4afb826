package jq

import (
	"maps"
	"reflect"
	"slices"
	"weak"

	"github.com/mdq/mdq/internal/value/data"
)

// gojq's objects are maps, which forget the order of their keys. keyOrder remembers it beside them, by
// each map's address. A map that it does not know has its keys sorted.
type keyOrder struct {
	objects map[uintptr]orderedObject
	added   int // keys, since the last sweep
}

// An orderedObject holds its map alive until the next sweep, and after that only weakly: a program may
// make a million maps, and need few at a time.
type orderedObject struct {
	keys []string
	held *byte
	weak weak.Pointer[byte]
}

func addressOf(object map[string]any) *byte { return (*byte)(reflect.ValueOf(object).UnsafePointer()) }

func (o *keyOrder) reset() {
	clear(o.objects)
	o.added = 0
}

func (o *keyOrder) known(object map[string]any) ([]string, bool) {
	entry, found := o.objects[reflect.ValueOf(object).Pointer()]
	if !found || entry.held == nil && entry.weak.Value() != addressOf(object) {
		return nil, false
	}
	return entry.keys, true
}

// keys returns an object's keys in order. The caller must not change the slice.
func (o *keyOrder) keys(object map[string]any) []string {
	if keys, ok := o.known(object); ok {
		return keys
	}
	return slices.Sorted(maps.Keys(object))
}

// remember takes exactly the object's keys.
func (o *keyOrder) remember(object map[string]any, keys []string) {
	const sweepEvery = 1 << 16
	if o.objects == nil {
		o.objects = map[uintptr]orderedObject{}
	}
	o.objects[reflect.ValueOf(object).Pointer()] = orderedObject{keys: keys, held: addressOf(object)}
	o.added += len(keys)
	if o.added > max(sweepEvery, len(o.objects)) {
		o.sweep()
	}
}

func (o *keyOrder) sweep() {
	for address, entry := range o.objects {
		if entry.held != nil {
			o.objects[address] = orderedObject{keys: entry.keys, weak: weak.Make(entry.held)}
		} else if entry.weak.Value() == nil {
			delete(o.objects, address)
		}
	}
	o.added = 0
}

// arrange orders an object's keys as they first come in the lists. Those in none go last.
func (o *keyOrder) arrange(object map[string]any, lists ...[]string) {
	keys := make([]string, 0, len(object))
	placed := make(map[string]bool, len(object))
	place := func(list []string) {
		for _, key := range list {
			if _, present := object[key]; present && !placed[key] {
				keys, placed[key] = append(keys, key), true
			}
		}
	}
	for _, list := range lists {
		place(list)
	}
	if len(keys) < len(object) {
		place(slices.Sorted(maps.Keys(object)))
	}
	o.remember(object, keys)
}

// follow gives a new object the order of those that it was made from, and then that of newKeys.
func (o *keyOrder) follow(object map[string]any, sources []any, newKeys []string) {
	var lists [][]string
	for _, source := range sources {
		if from, ok := source.(map[string]any); ok {
			lists = append(lists, o.keys(from))
		}
	}
	o.arrange(object, append(lists, newKeys)...)
}

// inherit is follow for every new object in a value. An update copies all that lies along its paths.
func (o *keyOrder) inherit(value any, sources []any, newKeys []string) {
	switch v := value.(type) {
	case map[string]any:
		if _, ok := o.known(v); ok {
			return
		}
		o.follow(v, sources, newKeys)
		for key, member := range v {
			if isCollection(member) {
				o.inherit(member, membersAt(sources, key), newKeys)
			}
		}
	case []any:
		for _, source := range sources {
			if from, ok := source.([]any); ok && len(v) > 0 && (len(from) != len(v) || &from[0] != &v[0]) {
				o.inheritElements(v, from, newKeys)
			}
		}
	}
}

// inheritElements pairs an array's elements with those that it had, passing over any that were deleted.
func (o *keyOrder) inheritElements(array, from []any, newKeys []string) {
	for i, element := range array {
		for len(from) > len(array)-i && !mayComeFrom(element, from[0]) {
			from = from[1:]
		}
		source := from[:min(len(from), 1)]
		o.inherit(element, source, newKeys)
		from = from[len(source):]
	}
}

func mayComeFrom(value, source any) bool {
	object, isObject := value.(map[string]any)
	from, wasObject := source.(map[string]any)
	for key := range object {
		if _, had := from[key]; !had {
			return false
		}
	}
	return isObject == wasObject
}

func isCollection(value any) bool {
	switch value.(type) {
	case map[string]any, []any:
		return true
	}
	return false
}

func membersAt(objects []any, key string) []any {
	var members []any
	for _, value := range objects {
		if object, ok := value.(map[string]any); ok {
			members = append(members, object[key])
		}
	}
	return members
}

// plain converts a value of package data for gojq.
func (o *keyOrder) plain(value any) any {
	switch v := value.(type) {
	case *data.Object:
		object := make(map[string]any, v.Len())
		keys := make([]string, 0, v.Len())
		for key, member := range v.All() {
			object[key] = o.plain(member)
			keys = append(keys, key)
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

// ordered converts a result back.
func (o *keyOrder) ordered(value any) any {
	switch v := value.(type) {
	case map[string]any:
		object := &data.Object{}
		for _, key := range o.keys(v) {
			object.Set(key, o.ordered(v[key]))
		}
		return object
	case []any:
		array := make([]any, len(v))
		for i, element := range v {
			array[i] = o.ordered(element)
		}
		return array
	}
	return value
}
