// Package bind fills Go values from nodes and from located data. A type is compiled once, to a tree of
// setters.
package bind

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"sync"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
)

// Source says what a struct's fields are filled from.
type Source uint8

// The sources.
const (
	Nodes Source = iota // by their tags, or else by name
	Data                // by name alone: a schema has done the selecting, and decided what must be there
)

type cacheKey struct {
	target reflect.Type
	source Source
}

var compiled sync.Map // cacheKey to setter

// Into fills what target points to from v. The error is an issue.Issues, or else a refusal.
func Into(ctx context.Context, v docdata.Value, target any, source Source) error {
	return into(ctx, v, target, source, nil)
}

// Tracer returns what finds the places of a type, which target points to a value of.
func Tracer(target any) docdata.Tracer {
	return func(n *dom.Node) (*docdata.Place, error) {
		places := &docdata.Place{}
		blank := reflect.New(reflect.TypeOf(target).Elem()).Interface()
		return places, into(context.Background(), docdata.Value{Node: n}, blank, Nodes, places)
	}
}

func into(ctx context.Context, v docdata.Value, target any, source Source, places *docdata.Place) error {
	pointer := reflect.ValueOf(target)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return refusal{fmt.Errorf("the target must be a pointer that is not nil, not %T", target)}
	}
	key := cacheKey{pointer.Type().Elem(), source}
	set, known := compiled.Load(key)
	if !known {
		c := compiler{source: source, setters: map[setterKey]*setter{}}
		fresh, err := c.setter(key.target, reading{})
		if err != nil {
			return refusal{err}
		}
		set, _ = compiled.LoadOrStore(key, fresh)
	}
	b := &binding{Work: docdata.NewWork(ctx, v, "type")}
	b.Places = places
	set.(setter)(b, v, pointer.Elem(), nil)
	if b.Err != nil {
		return refusal{b.Err}
	}
	return issue.Err(issue.WithFrontMatter(b.issues, b.BrokenFront))
}

// refusal is a fault of the Go type, a limit that was reached, or a cancelled context.
type refusal struct{ error }

func (e refusal) Unwrap() error { return e.error }

// IsRefusal says whether Into gave up, as against finding issues.
func IsRefusal(err error) bool {
	_, ok := errors.AsType[refusal](err)
	return ok
}

// A setter fills target from v.
type setter func(b *binding, v docdata.Value, target reflect.Value, path *issue.Trail)

// A binding is one call of Into.
type binding struct {
	*docdata.Work
	issues issue.Issues
	found  int // fields that had a value
	open   []openValue
}

// An openValue is a struct, slice or map that is being filled.
type openValue struct {
	target reflect.Type
	from   docdata.Value
}

func (b *binding) report(found issue.Issue) { b.issues = append(b.issues, found) }

func (b *binding) reportFault(fault *docdata.Fault, v docdata.Value, path *issue.Trail) {
	b.report(fault.Issue(v, path))
}

// within runs fill one level deeper, with a struct or slice noted as being filled from v.
func (b *binding) within(target reflect.Type, v docdata.Value, fill func()) {
	b.open = append(b.open, openValue{target, v})
	b.Enter(v)
	if b.Err == nil {
		fill()
	}
	b.Leave()
	b.open = b.open[:len(b.open)-1]
}

// isOpen says whether a recursive type has come back to the value that it began on.
func (b *binding) isOpen(target reflect.Type, v docdata.Value) bool {
	for i := len(b.open) - 1; i >= 0 && b.open[i].from.Offset() == v.Offset(); i-- {
		if b.open[i] == (openValue{target, v}) {
			return true
		}
	}
	return false
}

// opened returns front matter as data, and reports it if it is broken.
func (b *binding) opened(v docdata.Value, path *issue.Trail) (docdata.Value, bool) {
	opened, err := v.Opened()
	if err != nil {
		b.report(b.Broken(v, path, err))
	}
	return opened, err == nil
}
