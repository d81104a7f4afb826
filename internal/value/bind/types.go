package bind

import (
	"fmt"
	"reflect"

	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/sourced"
)

// reading is what a field's tags say about how its text is read.
type reading struct{ layout, decimal string }

type setterKey struct {
	target reflect.Type
	reading
}

type compiler struct {
	source  Source
	setters map[setterKey]*setter // a recursive type finds its own here, before that is filled in
}

func (c *compiler) setter(t reflect.Type, r reading) (setter, error) {
	key := setterKey{t, r}
	if later := c.setters[key]; later != nil {
		return func(b *binding, v docdata.Value, target reflect.Value, path *issue.Trail) {
			(*later)(b, v, target, path)
		}, nil
	}
	set := new(setter)
	c.setters[key] = set
	var err error
	*set, err = c.build(t, r)
	if err != nil || c.source != Data {
		return *set, err
	}
	fill := *set
	*set = func(b *binding, v docdata.Value, target reflect.Value, path *issue.Trail) {
		// A transform written in Go may have made the very type that is wanted.
		if made := reflect.ValueOf(v.Data.Scalar); made.IsValid() && made.Type() == t {
			target.Set(made)
		} else if !v.IsNull() {
			fill(b, v, target, path)
		}
	}
	return *set, nil
}

func (c *compiler) build(t reflect.Type, r reading) (setter, error) {
	if set := leafSetter(t, r); set != nil {
		return notingLeaf(set, r), nil
	}
	switch t.Kind() {
	case reflect.Pointer:
		return c.pointer(t, r)
	case reflect.Struct:
		return c.structure(t)
	case reflect.Slice:
		fill, err := c.slice(t, r)
		return func(b *binding, v docdata.Value, target reflect.Value, path *issue.Trail) {
			v, ok := b.opened(v, path)
			if ok && !b.isOpen(t, v) {
				b.noteFound(v, path)
				b.within(t, v, func() { fill(b, elementsOf(v), target, path) })
			}
		}, err
	case reflect.Map:
		fill, err := c.mapping(t, r)
		return func(b *binding, v docdata.Value, target reflect.Value, path *issue.Trail) {
			entries, err := docdata.Entries([]docdata.Value{v}, nil)
			switch {
			case err != nil:
				b.report(b.Broken(v, path, err))
			case !v.IsNull() && v.CheckObject() != nil:
				b.reportFault(v.CheckObject(), v, path)
			default:
				b.noteFound(v, path)
				b.within(t, v, func() { fill(b, entries, target, path) })
			}
		}, err
	}
	return nil, fmt.Errorf("the type %s cannot be bound", t)
}

// elementsOf takes a single value, such as "tags: go", for a list of one.
func elementsOf(v docdata.Value) []docdata.Value {
	if elements, ok := v.Elements(); ok || v.IsBlank() {
		return elements
	}
	return []docdata.Value{v}
}

func (c *compiler) pointer(t reflect.Type, r reading) (setter, error) {
	if t.Elem().Kind() == reflect.Pointer {
		return nil, fmt.Errorf("the type %s, a pointer to a pointer, cannot be bound", t)
	}
	set, err := c.setter(t.Elem(), r)
	return func(b *binding, v docdata.Value, target reflect.Value, path *issue.Trail) {
		b.noteFound(v, path)
		if v.IsBlank() || b.isOpen(t.Elem(), v) {
			return
		}
		if target.IsNil() {
			target.Set(reflect.New(t.Elem()))
		}
		set(b, v, target.Elem(), path)
	}, err
}

// A filler fills a slice or a map from several values.
type filler func(b *binding, values []docdata.Value, target reflect.Value, path *issue.Trail)

func (c *compiler) slice(t reflect.Type, r reading) (filler, error) {
	set, err := c.setter(t.Elem(), r)
	return func(b *binding, values []docdata.Value, target reflect.Value, path *issue.Trail) {
		b.Note(path, func(p *docdata.Place) { p.Shape = sourced.IsArray })
		if len(values) == 0 {
			target.SetZero()
			return
		}
		target.Set(reflect.MakeSlice(t, len(values), len(values)))
		for i, v := range values {
			set(b, v, target.Index(i), path.Index(i))
		}
	}, err
}

func (c *compiler) mapping(t reflect.Type, r reading) (filler, error) {
	setKey := leafSetter(t.Key(), r)
	if setKey == nil || t.Key().Kind() == reflect.Interface || t.Key() == nodeType {
		return nil, fmt.Errorf("the type %s cannot be bound: its keys must be read from text", t)
	}
	set, err := c.setter(t.Elem(), r)
	return func(b *binding, entries []docdata.Value, target reflect.Value, path *issue.Trail) {
		b.Note(path, func(p *docdata.Place) { p.Shape, p.IsOpen = sourced.IsObject, true })
		if len(entries) == 0 {
			return
		}
		target.Set(reflect.MakeMapWithSize(t, len(entries)))
		for _, entry := range entries {
			key := reflect.New(t.Key()).Elem()
			value := reflect.New(t.Elem()).Elem()
			at := path.Key(entry.Name())
			before := len(b.issues)
			setKey(b, entry.With(entry.Name()), key, at)
			if len(b.issues) > before {
				continue
			}
			if target.MapIndex(key).IsValid() {
				b.report(entry.Issue(at, issue.CodeDuplicateField, phrase.Show(entry.Name())+" is there more than once"))
				continue
			}
			set(b, entry, value, at)
			target.SetMapIndex(key, value)
		}
	}, err
}
