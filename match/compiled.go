package match

import (
	"cmp"
	"iter"
	"path"
	"reflect"
	"strings"

	"github.com/mdq/mdq/tree"
)

// Compiled is a union that is ready to run, so that nothing is built again for each use. It shares no
// memory with what it was made from, and is safe for concurrent use.
type Compiled struct {
	chains Union
	plans  [][]*plan
	err    error
}

// Compile prepares a union. The error is for a matcher that cannot work, as a [Field] with a bad regex.
func Compile(u Union) (*Compiled, error) {
	c := prepare(copyOf(u))
	if c.err != nil {
		return nil, c.err
	}
	return c, nil
}

func prepare(u Union) *Compiled {
	c := &Compiled{chains: u, plans: make([][]*plan, len(u))}
	for i, chain := range u {
		c.plans[i] = compile(chain)
		for _, p := range c.plans[i] {
			c.err = cmp.Or(c.err, p.err)
		}
	}
	return c
}

// All implements [Selector].
func (c *Compiled) All(scope tree.Node) iter.Seq[tree.Node] { return allIn(c, scope) }

// First implements [Selector].
func (c *Compiled) First(scope tree.Node) (tree.Node, error) { return new(Run).First(c, scope) }

// String returns the union as a selector.
func (c *Compiled) String() string { return c.chains.String() }

// Chains returns a copy of the union.
func (c *Compiled) Chains() Union { return copyOf(c.chains) }

// prepared is promoted to a type that embeds a *Compiled, as a query does.
func (c *Compiled) prepared() *Compiled { return cmp.Or(c, &Compiled{}) }

// compiledOf returns nil for a caller's own sort of selector.
func compiledOf(selector Selector) *Compiled {
	switch s := selector.(type) {
	case Chain:
		return prepare(Union{s})
	case Union:
		return prepare(s)
	case *Chain:
		return prepare(Union{*s})
	case *Union:
		return prepare(*s)
	case interface{ prepared() *Compiled }:
		// A caller's type may embed one of ours and still have an All of its own.
		if isOurs(reflect.TypeOf(s)) {
			return s.prepared()
		}
	}
	return nil
}

var modulePath = path.Dir(reflect.TypeFor[Chain]().PkgPath())

// isOurs is true of this module's matchers and selectors, and of pointers to them.
func isOurs(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	name, inModule := strings.CutPrefix(t.PkgPath(), modulePath)
	return inModule && (name == "/match" || name == "/query")
}

// valueOf returns the matcher that a pointer to one of ours points to, and any other as it is.
func valueOf(node Node) Node {
	pointer := reflect.ValueOf(node)
	if pointer.Kind() != reflect.Pointer || !isOurs(pointer.Type()) {
		return node
	}
	if pointer.IsNil() {
		return nil
	}
	return pointer.Elem().Interface().(Node)
}

// copyOf copies our matchers, at any depth. A caller's own are kept as they are.
func copyOf[T Union | Chain](original T) T {
	detach(reflect.ValueOf(&original).Elem())
	return original
}

// detach gives a value its own copies of the slices and matchers that it refers to.
func detach(v reflect.Value) {
	switch {
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			detach(v.Field(i))
		}
	case v.Kind() == reflect.Slice && !v.IsNil():
		v.Set(reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v))
		for i := range v.Len() {
			detach(v.Index(i))
		}
	case v.Kind() == reflect.Interface && !v.IsNil():
		matcher := valueOf(v.Interface().(Node))
		if matcher == nil || !isOurs(reflect.TypeOf(matcher)) {
			return
		}
		own := reflect.New(reflect.TypeOf(matcher)).Elem()
		own.Set(reflect.ValueOf(matcher))
		detach(own)
		v.Set(own)
	}
}
