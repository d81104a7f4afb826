package match

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/scalar"
	"github.com/mdq/mdq/internal/value/sourced"
)

// Op is how a [Field] is compared with its value. An array passes if any element does.
type Op string

// The operators. Order is numeric when both sides are numbers.
const (
	NotEmpty       Op = "" // nor false or null; the value is not looked at
	Equal          Op = "="
	NotEqual       Op = "!=" // also true of a field that is absent
	Prefix         Op = "^="
	Suffix         Op = "$="
	Contains       Op = "*="
	Search         Op = "~=" // the value's text is a regular expression
	Less           Op = "<"
	LessOrEqual    Op = "<="
	Greater        Op = ">"
	GreaterOrEqual Op = ">="
)

func (f Field) test() (func(*Run, *dom.Node) bool, error) {
	passes := isFilled
	if f.Op != NotEmpty {
		test, err := f.textTest()
		if err != nil {
			return func(*Run, *dom.Node) bool { return false }, fmt.Errorf("match: the filter on %s: %w", phrase.Show(f.Name), err)
		}
		passes = func(value *sourced.Value) bool { return value.Shape == sourced.IsScalar && test(value.Written) }
	}
	return func(r *Run, n *dom.Node) bool {
		values, err := fieldValues(n, f.Name)
		if err != nil {
			r.fail(err)
			return false
		}
		return slices.ContainsFunc(values, passes) != (f.Op == NotEqual)
	}, nil
}

func isFilled(value *sourced.Value) bool {
	return len(value.Elements) > 0 || value.Scalar != nil && value.Scalar != false && value.Scalar != ""
}

func (f Field) textTest() (func(string) bool, error) {
	value := f.Value
	if f.Op == Search && value.Regexp == nil {
		flags := ""
		if value.CaseInsensitive {
			flags = "(?i)"
		}
		compiled, err := regexp.Compile(flags + value.Text)
		if err != nil {
			return nil, err
		}
		value.Regexp = compiled
	}
	if value.Regexp != nil || f.Op == Equal || f.Op == NotEqual {
		return value.test(), nil
	}
	want := value.prepare(value.Text)
	switch f.Op {
	case Prefix:
		return func(text string) bool { return strings.HasPrefix(value.prepare(text), want) }, nil
	case Suffix:
		return func(text string) bool { return strings.HasSuffix(value.prepare(text), want) }, nil
	case Contains:
		return func(text string) bool { return strings.Contains(value.prepare(text), want) }, nil
	case Less, LessOrEqual, Greater, GreaterOrEqual:
		return f.orderTest(want), nil
	}
	return nil, fmt.Errorf("unknown operator %q", f.Op)
}

func (f Field) orderTest(want string) func(string) bool {
	bound := numberIn(want)
	return func(text string) bool {
		order := strings.Compare(f.Value.prepare(text), want)
		if number := numberIn(text); bound != nil && number != nil {
			order = number.Cmp(bound)
		}
		switch f.Op {
		case Less:
			return order < 0
		case LessOrEqual:
			return order <= 0
		case Greater:
			return order > 0
		}
		return order >= 0
	}
}

// numberIn returns nil for other text. A filter cannot report that 1,234 is ambiguous, and reads it as English.
func numberIn(text string) *big.Rat {
	for _, decimal := range []string{"", "."} {
		if number, err := scalar.Number(text, decimal); err == nil {
			return scalar.Exact(number)
		}
	}
	return nil
}

// fieldValues returns the values that a name has in a node, with arrays opened up.
func fieldValues(n *dom.Node, name string) ([]*sourced.Value, error) {
	switch n.Kind {
	case dom.Row:
		if column := fold.Index(n.Parent.Columns(), name); column >= 0 && column < len(n.Children()) {
			return []*sourced.Value{sourced.At(n.Children()[column].Text(), 0)}, nil
		}
	case dom.Element:
		if member := memberOf(sourced.At(n.Attributes(), 0), name); member != nil {
			return []*sourced.Value{member}, nil
		}
	case dom.FrontMatter:
		keys, err := n.Data()
		if err != nil && !slices.Contains(n.Kind.Fields(), name) {
			return nil, err
		}
		if err == nil {
			if values, found := lookUp(keys, name); found {
				return values, nil
			}
		}
	}
	value, ok, err := n.Read(name)
	if !ok {
		return nil, err
	}
	return elements(sourced.At(value, 0)), nil
}

func elements(value *sourced.Value) []*sourced.Value {
	if value.Shape != sourced.IsArray {
		return []*sourced.Value{value}
	}
	var all []*sourced.Value
	for _, element := range value.Elements {
		all = append(all, elements(element)...)
	}
	return all
}

// lookUp follows a dotted path. A key that itself has a dot comes first.
func lookUp(value *sourced.Value, path string) (values []*sourced.Value, found bool) {
	for _, object := range elements(value) {
		if member := memberOf(object, path); member != nil {
			values = append(values, elements(member)...)
			found = true
		} else if key, rest, dotted := strings.Cut(path, "."); dotted && memberOf(object, key) != nil {
			nested, ok := lookUp(memberOf(object, key), rest)
			values = append(values, nested...)
			found = found || ok
		}
	}
	return values, found
}

func memberOf(object *sourced.Value, key string) *sourced.Value {
	if i := fold.Index(object.Keys(), key); i >= 0 {
		return object.Elements[i]
	}
	return nil
}
