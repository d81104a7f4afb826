package schema

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/mdq/mdq/internal/markdown/source"
)

// A definition is a schema as it was built: one change to another definition. Changes are applied late,
// because a recursive schema is changed before it is whole. So a builder copies the slices that it is given.
type definition struct {
	base    func() *definition // gives nil for the first of a chain
	keyword string
	change  func(*spec, *resolver) error
	place   place

	once     sync.Once
	compiled *spec
	err      error
}

// A place is where a keyword stands in a schema file. It is zero for a schema built in Go.
type place struct {
	text   *source.Text
	offset int
}

func (p place) fault(err error) error {
	if _, placed := errors.AsType[*source.Error](err); placed || p.text == nil {
		return err
	}
	return p.text.ErrorAt(p.offset, err)
}

func (p place) faultf(format string, args ...any) error { return p.fault(fmt.Errorf(format, args...)) }

func (s Schema) with(keyword string, change func(*spec, *resolver) error) Schema {
	return Schema{&definition{base: func() *definition { return s.def }, keyword: keyword, change: change}}
}

func (s Schema) set(keyword string, change func(*spec)) Schema {
	return s.with(keyword, func(sp *spec, _ *resolver) error { change(sp); return nil })
}

// at says where the last keyword was written.
func (s Schema) at(p place) Schema {
	s.def.place = p
	return s
}

func (s Schema) compile() (*spec, error) {
	if s.def == nil {
		return &spec{}, nil
	}
	s.def.once.Do(func() {
		s.def.compiled, s.def.err = resolve(s.def)
		if _, placed := errors.AsType[*source.Error](s.def.err); s.def.err != nil && !placed {
			s.def.err = fmt.Errorf("schema: %w", s.def.err)
		}
	})
	return s.def.compiled, s.def.err
}

// A resolver turns definitions into specs. What a spec contains is only queued, which lets it contain itself.
type resolver struct {
	specs    map[*definition]*spec
	queue    []*definition
	building map[*definition]bool
	built    map[*definition]spec
}

const maxDefinitions = 200_000

func resolve(root *definition) (*spec, error) {
	r := &resolver{specs: map[*definition]*spec{}, building: map[*definition]bool{}, built: map[*definition]spec{}}
	result := r.inner(Schema{root})
	for done := 0; done != len(r.queue); done++ { // the queue grows meanwhile
		built, err := r.build(r.queue[done])
		if err != nil {
			return nil, err
		}
		*r.specs[r.queue[done]] = built
	}
	for _, def := range r.queue {
		if err := r.specs[def].check(); err != nil {
			return nil, err
		}
	}
	return result, checkDescent(result)
}

// inner returns the spec of a schema that another contains. It is filled in later.
func (r *resolver) inner(s Schema) *spec {
	if r.specs[s.def] == nil {
		r.specs[s.def], r.queue = &spec{}, append(r.queue, s.def)
	}
	return r.specs[s.def]
}

func (r *resolver) inners(schemas []Schema) []*spec {
	specs := make([]*spec, len(schemas))
	for i, s := range schemas {
		specs[i] = r.inner(s)
	}
	return specs
}

var errNoDescent = errors.New("the schema refers to itself without descending into the document")

// build returns a copy of a definition's spec, for when another is made from it.
func (r *resolver) build(def *definition) (spec, error) {
	if def == nil {
		return spec{keywords: map[string]place{}}, nil
	}
	built, done := r.built[def]
	if !done {
		var err error
		built, err = r.apply(def)
		if err != nil {
			return spec{}, def.place.fault(err)
		}
		r.built[def] = built
	}
	built.keywords, built.fields = maps.Clone(built.keywords), slices.Clone(built.fields)
	return built, nil
}

func (r *resolver) apply(def *definition) (spec, error) {
	if r.building[def] {
		return spec{}, errNoDescent
	}
	if len(r.building) >= maxDefinitions {
		return spec{}, source.Limitf("more than %d keywords; Lazy must return the same Schema each time", maxDefinitions)
	}
	r.building[def] = true
	built, err := r.build(def.base())
	if err != nil || def.change == nil {
		return built, err
	}
	built.keywords[def.keyword] = def.place
	built.place = def.place
	err = def.change(&built, r)
	return built, err
}
