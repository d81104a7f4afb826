package bind

import (
	"encoding"
	"errors"
	"fmt"
	"math/big"
	"net/url"
	"reflect"
	"time"

	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/tree"
)

// unmarshaler is extract.Unmarshaler.
type unmarshaler interface{ UnmarshalMarkdown(tree.Node) error }

var nodeType = reflect.TypeFor[tree.Node]()

// leaf makes a setter of a function that reads one value.
func leaf[T any](read func(docdata.Value) (T, *docdata.Fault), store func(reflect.Value, T)) setter {
	return func(b *binding, v docdata.Value, target reflect.Value, path *issue.Trail) {
		value, fault := read(v)
		if fault != nil {
			b.reportFault(fault, v, path)
			return
		}
		store(target, value)
	}
}

func storeAsIs[T any](target reflect.Value, value T) { target.Set(reflect.ValueOf(&value).Elem()) }

// leafSetter returns the setter of a type that has no parts to bind, or nil.
func leafSetter(t reflect.Type, r reading) setter {
	switch t {
	case nodeType:
		return leaf(func(v docdata.Value) (tree.Node, *docdata.Fault) { return v.Tree(), nil }, storeAsIs)
	case reflect.TypeFor[time.Time]():
		return leaf(func(v docdata.Value) (time.Time, *docdata.Fault) {
			moment, fault := v.Time(r.layout)
			return moment.Time, fault
		}, storeAsIs)
	case reflect.TypeFor[time.Duration]():
		return leaf(docdata.Value.Duration, storeAsIs)
	case reflect.TypeFor[url.URL]():
		return leaf(func(v docdata.Value) (*url.URL, *docdata.Fault) {
			u, _, fault := v.URL()
			return u, fault
		}, func(target reflect.Value, u *url.URL) { storeAsIs(target, *u) })
	}
	switch pointer := reflect.PointerTo(t); {
	case pointer.Implements(reflect.TypeFor[unmarshaler]()):
		return setByUnmarshaler
	case pointer.Implements(reflect.TypeFor[encoding.TextUnmarshaler]()):
		return setByText
	}
	return basicSetter(t, r)
}

func basicSetter(t reflect.Type, r reading) setter {
	switch zero := reflect.Zero(t); {
	case t.Kind() == reflect.String:
		return leaf(readString, reflect.Value.SetString)
	case t.Kind() == reflect.Slice && t.Elem() == reflect.TypeFor[byte]():
		return leaf(readString, func(target reflect.Value, text string) { target.SetBytes([]byte(text)) })
	case t.Kind() == reflect.Bool:
		return leaf(docdata.Value.Bool, reflect.Value.SetBool)
	case t.Kind() == reflect.Interface && t.NumMethod() == 0:
		return setProjection
	case zero.CanInt():
		return integerSetter(t, r, func(n *big.Int) bool { return n.IsInt64() && !t.OverflowInt(n.Int64()) },
			func(target reflect.Value, n *big.Int) { target.SetInt(n.Int64()) })
	case zero.CanUint():
		return integerSetter(t, r, func(n *big.Int) bool { return n.IsUint64() && !t.OverflowUint(n.Uint64()) },
			func(target reflect.Value, n *big.Int) { target.SetUint(n.Uint64()) })
	case zero.CanFloat():
		return leaf(func(v docdata.Value) (float64, *docdata.Fault) {
			number, fault := v.Number(r.decimal)
			float, err := number.Float64()
			if fault == nil && (err != nil || t.OverflowFloat(float)) {
				fault = overflow(string(number), t)
			}
			return float, fault
		}, reflect.Value.SetFloat)
	}
	return nil
}

// readString takes a key with no value for an empty string, as it takes an empty label.
func readString(v docdata.Value) (string, *docdata.Fault) {
	if v.IsNull() {
		return "", nil
	}
	return v.Text()
}

func integerSetter(t reflect.Type, r reading, fits func(*big.Int) bool, store func(reflect.Value, *big.Int)) setter {
	return leaf(func(v docdata.Value) (*big.Int, *docdata.Fault) {
		n, fault := v.Integer(r.decimal)
		if fault == nil && !fits(n) {
			fault = overflow(n.String(), t)
		}
		return n, fault
	}, store)
}

func overflow(number string, t reflect.Type) *docdata.Fault {
	code := issue.CodeValueTooBig
	if number[0] == '-' {
		code = issue.CodeValueTooSmall
	}
	return &docdata.Fault{Code: code, Err: fmt.Errorf("%s does not fit in %s", number, t.Kind())}
}

func setProjection(b *binding, v docdata.Value, target reflect.Value, path *issue.Trail) {
	projected, err := v.Project()
	if err != nil {
		b.report(b.Broken(v, path, err))
		return
	}
	storeAsIs(target, data.Plain(projected.Value()))
}

func setByText(b *binding, v docdata.Value, target reflect.Value, path *issue.Trail) {
	text, fault := readString(v)
	if fault != nil {
		b.reportFault(fault, v, path)
		return
	}
	err := target.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(text))
	b.issues = append(b.issues, AsIssues(err, v, path)...)
}

func setByUnmarshaler(b *binding, v docdata.Value, target reflect.Value, path *issue.Trail) {
	b.issues = append(b.issues, AsIssues(target.Addr().Interface().(unmarshaler).UnmarshalMarkdown(v.Tree()), v, path)...)
}

// AsIssues places the error of a user's function at the value that it was given. Issues keep their
// own places, and are moved under path.
func AsIssues(err error, v docdata.Value, path *issue.Trail) issue.Issues {
	if err == nil {
		return nil
	}
	inner, ok := errors.AsType[issue.Issues](err)
	if !ok {
		found := (&docdata.Fault{Code: issue.CodeInvalidType, Err: err}).Issue(v, path)
		found.Err = err
		return issue.Issues{found}
	}
	moved := make(issue.Issues, len(inner))
	for i, one := range inner {
		one.Path = append(path.Path(), one.Path...)
		moved[i] = one
	}
	return moved
}
