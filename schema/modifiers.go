package schema

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/scalar"
	"github.com/mdq/mdq/internal/value/sourced"
	"github.com/mdq/mdq/query"
)

// Select says where the value is, relative to the enclosing value. For a single value, several
// matches are an issue; add [0] to take the first.
func (s Schema) Select(selector string) Schema {
	return s.with("select", func(sp *spec, _ *resolver) error {
		q, err := query.Compile(selector)
		if err == nil {
			sp.selector = docdata.NewSelector(q.Chains())
		}
		return err
	})
}

// Optional leaves the value out when it is absent, as an empty label is.
func (s Schema) Optional() Schema { return s.set("optional", func(sp *spec) { sp.optional = true }) }

// Default fills in the value when it is absent.
func (s Schema) Default(value any) Schema {
	fallback := sourced.At(value, 0)
	return s.set("default", func(sp *spec) { sp.fallback = fallback })
}

// Nullable gives nil for a value that is empty or null.
func (s Schema) Nullable() Schema { return s.set("nullable", func(sp *spec) { sp.nullable = true }) }

// Pattern asks that the text have a match of an RE2 expression.
func (s Schema) Pattern(expression string) Schema {
	return s.with("pattern", func(sp *spec, _ *resolver) (err error) {
		sp.pattern, err = regexp.Compile(expression)
		return err
	})
}

// StartsWith asks that the text begin so.
func (s Schema) StartsWith(prefix string) Schema {
	return s.set("startsWith", func(sp *spec) { sp.startsWith = prefix })
}

// EndsWith asks that the text end so.
func (s Schema) EndsWith(suffix string) Schema {
	return s.set("endsWith", func(sp *spec) { sp.endsWith = suffix })
}

// Includes asks that the text have this in it.
func (s Schema) Includes(part string) Schema {
	return s.set("includes", func(sp *spec) { sp.includes = part })
}

// Min is the least value of a number, characters of a text, or elements of an array or record.
func (s Schema) Min(least float64) Schema { return s.bounded("min", numberBound(data.Literal(least))) }

// Max is the most, as [Schema.Min] is the least.
func (s Schema) Max(most float64) Schema { return s.bounded("max", numberBound(data.Literal(most))) }

// NotBefore is the earliest date.
func (s Schema) NotBefore(t time.Time) Schema { return s.bounded("min", dateBound(t)) }

// NotAfter is the latest date.
func (s Schema) NotAfter(t time.Time) Schema { return s.bounded("max", dateBound(t)) }

// Length is the exact number of characters or elements.
func (s Schema) Length(n int) Schema { return s.bounded("length", numberBound(strconv.Itoa(n))) }

// NonEmpty asks for at least one character or element.
func (s Schema) NonEmpty() Schema { return s.bounded("nonempty", numberBound("1")) }

// numberBound has no value if the text is not a number.
func numberBound(written string) *bound {
	b := &bound{written: written}
	if number, err := scalar.Number(written, "."); err == nil {
		b.value = scalar.Exact(number)
	}
	return b
}

func dateBound(t time.Time) *bound {
	b := &bound{value: big.NewRat(t.Unix(), 1), written: t.Format(time.RFC3339), isDate: true}
	if t.Unix()%(24*60*60) == 0 {
		b.written = t.UTC().Format(time.DateOnly)
	}
	return b
}

func (s Schema) bounded(keyword string, b *bound) Schema {
	return s.with(keyword, func(sp *spec, _ *resolver) error {
		if b.value == nil {
			return fmt.Errorf("%q needs a number, not %s", keyword, b.written)
		}
		if keyword != "max" && (keyword != "nonempty" || sp.min == nil || sp.min.value.Sign() == 0) {
			sp.min = b
		}
		if keyword == "max" || keyword == "length" {
			sp.max = b
		}
		return nil
	})
}

// Layout says how dates such as 03/04/2024 are meant. It is written as DD/MM/YYYY, or as in package time.
func (s Schema) Layout(layout string) Schema {
	return s.with("layout", func(sp *spec, _ *resolver) error {
		sp.layout = layout
		return scalar.CheckLayout(layout)
	})
}

// Decimal says which of "." and "," is the decimal mark.
func (s Schema) Decimal(mark string) Schema {
	return s.with("decimal", func(sp *spec, _ *resolver) error {
		sp.decimal = mark
		return scalar.CheckDecimal(mark)
	})
}

// Split makes the elements of an array or tuple by cutting text at each separator.
func (s Schema) Split(separator string) Schema {
	return s.set("split", func(sp *spec) { sp.split = separator })
}

// Separator makes the entries of a record by cutting each text in two.
func (s Schema) Separator(separator string) Schema {
	return s.set("separator", func(sp *spec) { sp.separator = separator })
}

// Sequence asks that an array's elements have these titles or names among them, in this order.
func (s Schema) Sequence(names ...string) Schema {
	names = slices.Clone(names)
	return s.set("sequence", func(sp *spec) { sp.sequence = names })
}

// EnforceReferences asks, of a schema that selects footnotes, that each [^id] in the scope of that
// step have its definition there.
func (s Schema) EnforceReferences() Schema {
	return s.set("enforceReferences", func(sp *spec) { sp.enforceReferences = true })
}

// Pipeline applies a second schema to this one's result.
func (s Schema) Pipeline(next Schema) Schema {
	return s.with("pipeline", func(sp *spec, r *resolver) error {
		if sp.pipeline != nil {
			return errors.New(`a schema has one "pipeline"; give the second to the first`)
		}
		sp.pipeline = r.inner(next)
		return nil
	})
}

// Message replaces the messages of this value's own issues.
func (s Schema) Message(message string) Schema {
	return s.set("message", func(sp *spec) { sp.message = message })
}

// Describe adds a note for people, which goes into [Schema.JSONSchema].
func (s Schema) Describe(description string) Schema {
	return s.set("description", func(sp *spec) { sp.description = description })
}
