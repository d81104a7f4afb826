package bind

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/lex"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/scalar"
	"github.com/mdq/mdq/internal/value/sourced"
	"github.com/mdq/mdq/query"
)

// A field is a struct field, compiled.
type field struct {
	index       int
	name, loose string
	selector    *docdata.Selector // nil without a tag
	nodeField   string            // from the tag "field"

	reading
	sort string // as a schema would name its type

	optional bool
	group    bool // a struct whose own fields are bound
	embedded bool

	set       setter
	fillSlice filler
	fillMap   filler
	ofLeaves  bool // a slice of things that have no parts
}

func (c *compiler) structure(t reflect.Type) (setter, error) {
	var fields []*field
	for declared := range t.Fields() {
		f, err := c.field(declared)
		if err != nil {
			return nil, fmt.Errorf("field %s.%s: %w", cmp.Or(t.Name(), "struct"), declared.Name, err)
		}
		if f != nil {
			fields = append(fields, f)
		}
	}
	return func(b *binding, v docdata.Value, target reflect.Value, path *issue.Trail) {
		opened, ok := b.opened(v, path)
		if !ok || b.isOpen(t, v) {
			return
		}
		if fault := opened.CheckObject(); fault != nil {
			b.reportFault(fault, opened, path)
			return
		}
		b.Note(path, func(p *docdata.Place) { p.Found, p.Shape = opened, sourced.IsObject })
		b.within(t, v, func() {
			s := scope{Value: opened}
			for _, f := range fields {
				f.bind(b, &s, target.Field(f.index), path)
			}
		})
	}, nil
}

func (c *compiler) field(declared reflect.StructField) (*field, error) {
	selector, tagged := declared.Tag.Lookup("mdq")
	t := declared.Type
	switch reachable := declared.IsExported() || declared.Anonymous && t.Kind() == reflect.Struct; {
	case selector == "-", !reachable && !tagged:
		return nil, nil
	case !reachable:
		return nil, errors.New("it has a tag, but is not exported")
	case !tagged && strings.Contains(" "+string(declared.Tag), " mdq:"):
		return nil, errors.New(`the tag is malformed; in it, write a backslash twice and quote text with '`)
	}
	f := &field{index: declared.Index[0], name: declared.Name, optional: c.source == Data || t.Kind() == reflect.Pointer}
	if name, _, _ := strings.Cut(declared.Tag.Get("json"), ","); c.source == Data && name != "" && name != "-" {
		f.name = name
	}
	f.loose = fold.Loose(f.name)
	r := reading{declared.Tag.Get("layout"), declared.Tag.Get("decimal")}
	if err := r.check(); err != nil {
		return nil, err
	}
	if c.source == Nodes {
		if err := f.readTags(selector, declared.Tag.Get("field")); err != nil {
			return nil, err
		}
	} else {
		r = reading{}
	}
	f.reading, f.sort = r, sortOf(t)
	err := c.chooseSetter(f, t, r)
	f.embedded = declared.Anonymous && f.group
	return f, err
}

func (r reading) check() error {
	if r.decimal != "" {
		if err := scalar.CheckDecimal(r.decimal); err != nil {
			return err
		}
	}
	if r.layout != "" {
		return scalar.CheckLayout(r.layout)
	}
	return nil
}

func (f *field) readTags(selector, nodeField string) error {
	if selector != "" {
		q, err := query.Compile(selector)
		if err != nil {
			return err
		}
		f.selector = docdata.NewSelector(q.Chains())
	}
	f.nodeField = nodeField
	if nodeField == "" {
		return nil
	}
	// A filter on the field is wrong for just the kinds that lack it.
	_, err := query.Compile(cmp.Or(selector, "*") + "[" + lex.Quote(nodeField) + "]")
	if fault, ok := errors.AsType[*query.SyntaxError](err); ok {
		return errors.New(fault.Message)
	}
	return nil
}

func (c *compiler) chooseSetter(f *field, t reflect.Type, r reading) (err error) {
	isLeaf := func(t reflect.Type) bool {
		return leafSetter(t, r) != nil || t.Kind() == reflect.Pointer && leafSetter(t.Elem(), r) != nil
	}
	f.set, err = c.setter(t, r)
	if err != nil || isLeaf(t) {
		return err
	}
	switch t.Kind() {
	case reflect.Slice:
		f.ofLeaves = isLeaf(t.Elem()) && t.Elem() != nodeType
		f.fillSlice, err = c.slice(t, r)
	case reflect.Map:
		f.fillMap, err = c.mapping(t, r)
	default:
		f.group = t.Kind() == reflect.Struct || t.Elem().Kind() == reflect.Struct
	}
	return err
}
