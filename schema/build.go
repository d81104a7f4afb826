package schema

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/mdq/mdq/internal/text/phrase"
)

var typeNames = []string{"string", "integer", "number", "boolean", "date", "datetime", "url", "email", "any"}

func (s Schema) ofType(name string) Schema {
	return s.with("type", func(sp *spec, _ *resolver) error {
		sp.typeName = name
		switch {
		case name == "object" || name == "array" || name == "list":
			return fmt.Errorf(`unknown type %q; an object has "fields", and an array has "each"`, name)
		case !slices.Contains(typeNames, name):
			return fmt.Errorf("unknown type %s%s", phrase.Show(name), phrase.Suggest(name, typeNames))
		}
		return nil
	})
}

// String is text.
func String() Schema { return Schema{}.ofType("string") }

// Integer is a whole number. It gives an int, or a json.Number if it is too large for one.
func Integer() Schema { return Schema{}.ofType("integer") }

// Number is any number. It gives a json.Number, which is exact.
func Number() Schema { return Schema{}.ofType("number") }

// Boolean is true or false, yes or no, on or off, 1 or 0, or a task's box.
func Boolean() Schema { return Schema{}.ofType("boolean") }

// Date is a day, however it is written. It gives a string such as "2024-03-05".
func Date() Schema { return Schema{}.ofType("date") }

// DateTime is a day and a time. It gives an ISO 8601 string, with a zone only if one was written.
func DateTime() Schema { return Schema{}.ofType("datetime") }

// URL is an absolute URL, or a link's destination.
func URL() Schema { return Schema{}.ofType("url") }

// Email is a mail address.
func Email() Schema { return Schema{}.ofType("email") }

// Any is whatever is there: a node's text, or data as it is.
func Any() Schema { return Schema{}.ofType("any") }

// Literal is a type of value that [Const] and [Enum] can ask for.
type Literal interface {
	string | bool | int | float64
}

// Const is exactly this value.
func Const[T Literal](value T) Schema { return Schema{}.oneOf("const", []any{value}) }

// Enum is one of these values.
func Enum[T Literal](values ...T) Schema {
	choices := make([]any, len(values))
	for i, value := range values {
		choices[i] = value
	}
	return Schema{}.oneOf("enum", choices)
}

func (s Schema) oneOf(keyword string, choices []any) Schema {
	return s.with(keyword, func(sp *spec, _ *resolver) error {
		sp.choices = choices
		if len(choices) == 0 {
			return errors.New("an enum needs at least one value")
		}
		return nil
	})
}

// shaped is with for a keyword that says what a value is made of.
func (s Schema) shaped(as shape, change func(*spec, *resolver)) Schema {
	return s.with(string(as), func(sp *spec, r *resolver) error {
		if sp.shape != scalarShape && sp.shape != as {
			return fmt.Errorf("%q does not go with %q", as, sp.shape)
		}
		sp.shape = as
		change(sp, r)
		return nil
	})
}

// Member is one key of an [Object].
type Member struct {
	key, name string
	schema    Schema
	ownOnly   bool
}

// Field is a member of an object. Unless its schema has a selector, its value is the label, column or
// key of this name; an [Object] without a selector is only a group, and stays on the same Markdown node.
func Field(name string, s Schema) Member { return Member{key: name, name: name, schema: s} }

// Object has these fields, in this order.
func Object(fields ...Member) Schema { return Schema{}.Extend(fields...) }

// Array is the matches of its selector or, without one, the value's own items, rows or elements.
func Array(each Schema) Schema { return Schema{}.ofEach(each) }

func (s Schema) ofEach(each Schema) Schema {
	return s.shaped(arrayShape, func(sp *spec, r *resolver) { sp.each = r.inner(each) })
}

// Tuple is like [Array], with one schema for each position.
func Tuple(elements ...Schema) Schema { return Schema{}.ofTuple(elements) }

func (s Schema) ofTuple(elements []Schema) Schema {
	elements = slices.Clone(elements)
	return s.shaped(tupleShape, func(sp *spec, r *resolver) { sp.tuple = r.inners(elements) })
}

// Record is a map from labels or data or, with [Schema.Separator], from texts such as "email=3".
func Record(key, value Schema) Schema { return Schema{}.ofRecord(key, value) }

func (s Schema) ofRecord(key, value Schema) Schema {
	return s.shaped(recordShape, func(sp *spec, r *resolver) { sp.key, sp.value = r.inner(key), r.inner(value) })
}

// Union is the first of the branches that passes.
func Union(branches ...Schema) Schema { return Schema{}.ofUnion(branches) }

func (s Schema) ofUnion(branches []Schema) Schema {
	branches = slices.Clone(branches)
	return s.shaped(unionShape, func(sp *spec, r *resolver) { sp.branches = r.inners(branches) })
}

// DiscriminatedUnion is the branch whose [Const] or [Enum] field of that name fits.
func DiscriminatedUnion(field string, branches ...Schema) Schema {
	return Union(branches...).discriminatedBy(field)
}

func (s Schema) discriminatedBy(field string) Schema {
	return s.set("discriminator", func(sp *spec) { sp.discriminator = field })
}

// UnionFunc is the branch whose index choose returns; for any other number the value fits none. choose
// is given the value as [extract.Data] gives it.
func UnionFunc(choose func(value any) int, branches ...Schema) Schema {
	return Union(branches...).set("union", func(sp *spec) { sp.choose = choose })
}

// Lazy is the schema that get returns when it is first needed, which lets a schema contain itself.
// get should return a variable, not build a new schema that is again Lazy.
func Lazy(get func() Schema) Schema {
	return Schema{&definition{base: sync.OnceValue(func() *definition { return get().def })}}
}
