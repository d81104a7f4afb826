// Package extract turns nodes into Go values.
//
// [Find] and [FindAll] decode the matches of one selector. [Unmarshal] and [Bind] fill a struct by the
// selectors in its tags. A [Composer] builds a graph of values in one pass. [Data] mirrors a document
// as JSON-like data, with no annotations at all.
package extract

import (
	"context"

	"github.com/mdq/mdq/internal/value/bind"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/tree"
)

// Find decodes the first match in scope. If there is none, the error is a [*match.NoMatchError].
func Find[T any](scope tree.Node, selector match.Selector, decode func(tree.Node) (T, error)) (T, error) {
	n, err := selector.First(scope)
	if err != nil {
		var none T
		return none, err
	}
	return decode(n)
}

// FindAll decodes every match in scope; none is no error. It returns a value for each match, and the
// [Issues] of all of them, each with a path that begins at its match's index. [errors.Is] finds
// a decoder's error among them. If a filter needs front matter that is broken, that is the error instead.
func FindAll[T any](scope tree.Node, selector match.Selector, decode func(tree.Node) (T, error)) ([]T, error) {
	var values []T
	var issues Issues
	for n, err := range new(match.Run).All(selector, scope) {
		if err != nil {
			return nil, err
		}
		value, err := decode(n)
		more, err := sortError(err, n, (*issue.Trail)(nil).Index(len(values)))
		if err != nil {
			return nil, err
		}
		values = append(values, value)
		issues = append(issues, more...)
	}
	return values, issue.Err(issues)
}

// sortError tells a fault of the document, which becomes issues, from a binding that gave up.
func sortError(err error, n tree.Node, path *issue.Trail) (Issues, error) {
	if bind.IsRefusal(err) {
		return nil, err
	}
	return bind.AsIssues(err, docdata.Of(n), path), nil
}

// Unmarshal parses src and fills what target points to, as [Bind] does.
func Unmarshal(src []byte, target any, options ...tree.Option) error {
	doc, err := tree.Parse(src, options...)
	if err != nil {
		return err
	}
	return Bind(doc, target)
}

// Bind fills what target points to from a node.
//
// A struct field's tag `mdq:"selector"` says where its value is, relative to the struct's own node. A
// single field takes the first match, a slice takes all, and a pointer is optional. With no tag a field
// is the label, column or front matter key of its name, ignoring case, spaces, "_" and "-"; `mdq:"-"`
// skips it. `field:"url"` takes a field of the node instead of its text, and `layout:"DD/MM/YYYY"` and
// `decimal:","` settle dates and numbers that would be ambiguous.
//
// A target may be a string, number or bool; a [time.Time], [time.Duration], [net/url.URL] or [tree.Node];
// an [Unmarshaler] or [encoding.TextUnmarshaler]; any, which takes the node's [Data]; or a struct,
// pointer, slice or map of these.
//
// What can be filled is filled, and the error is the [Issues] of all the rest. A wrong tag or a type
// that cannot be bound is a plain error that names the field.
//
// A recursive type may go 2,000 deep, and take a million steps and 50 for each byte of the document. Past
// that the error wraps [tree.ErrLimit].
func Bind(n tree.Node, target any) error { return BindContext(context.Background(), n, target) }

// BindContext is [Bind], which stops with an error that wraps ctx's when ctx is done.
func BindContext(ctx context.Context, n tree.Node, target any) error {
	return bind.Into(ctx, docdata.Of(n), target, bind.Nodes)
}

// Unmarshaler is a type that fills itself from a node.
type Unmarshaler interface {
	UnmarshalMarkdown(tree.Node) error
}

// Object is a JSON object that keeps its keys in the order in which they were first set. Its zero value is empty.
//
//	func (o *Object) All() iter.Seq2[string, any]
//	func (o *Object) Get(key string) (value any, ok bool)
//	func (o *Object) Len() int
//	func (o *Object) MarshalJSON() ([]byte, error)
//	func (o *Object) Set(key string, value any)
type Object = data.Object

// Data mirrors a node as data, with no annotations: titles and labels become keys, and lists and tables
// become arrays. The result is a string, a []any or an [*Object], and from front matter also a bool, a
// json.Number or nil. Only broken front matter is an error.
func Data(n tree.Node) (any, error) {
	projected, err := docdata.Of(n).Project()
	if err != nil {
		return nil, err
	}
	return projected.Value(), nil
}
