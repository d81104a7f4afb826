// Package schema holds Markdown to a contract, and extracts typed data from what conforms.
//
// A [Schema] says where each value is, with selectors, and what it must be. It is built in Go, or
// read by [Load] from YAML, JSON or a Markdown template; all become the same values and run on one
// validator. Validation reports every issue and builds a match tree. Extraction reads that tree, and
// gives nothing unless the document conforms.
//
// Values are JSON-like: nil, bool, string, int, json.Number, []any and [*extract.Object]. Functions given
// to a schema see a map[string]any in place of an Object. docs/schema-reference.md has every keyword
// and issue code.
package schema

import (
	"context"

	"github.com/mdq/mdq/extract"
	"github.com/mdq/mdq/internal/value/bind"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/sourced"
	"github.com/mdq/mdq/tree"
)

// Schema describes one value. Its methods return a changed copy, so it is safe to share, also between
// goroutines. The zero Schema is [String].
//
// A mistake in building one, such as a wrong selector, is kept for [Schema.Err] and is the error of
// every use.
type Schema struct{ def *definition }

// Err returns the first mistake in the schema, or nil.
func (s Schema) Err() error {
	_, err := s.compile()
	return err
}

// Check validates a document, or a node in one. What is wrong with it is an [extract.Issues].
func (s Schema) Check(n tree.Node) error { return s.CheckContext(context.Background(), n) }

// CheckContext is [Schema.Check], which stops with ctx's error when ctx is done.
func (s Schema) CheckContext(ctx context.Context, n tree.Node) error {
	_, err := s.match(ctx, n, false, nil)
	return err
}

// Parse is [Schema.Check], and also returns the data of a document that conforms.
func (s Schema) Parse(n tree.Node) (any, error) { return s.ParseContext(context.Background(), n) }

// ParseContext is [Schema.Parse], which stops with ctx's error when ctx is done.
func (s Schema) ParseContext(ctx context.Context, n tree.Node) (any, error) {
	matched, err := s.match(ctx, n, true, nil)
	if err != nil {
		return nil, err
	}
	return matched.Value(), nil
}

// ParseInto is [Schema.Parse] into what target points to. Keys go to the struct fields of the same
// name, or json tag, as in [extract.Bind]; a field that has no key keeps its value.
func (s Schema) ParseInto(n tree.Node, target any) error {
	places, wantsPlaces := target.(*docdata.Place) // only this module can name that type
	matched, err := s.match(context.Background(), n, true, places)
	if err != nil || wantsPlaces {
		return err
	}
	return bind.Into(context.Background(), docdata.Value{Node: docdata.Of(n).Node, Data: matched}, target, bind.Data)
}

// match returns the match tree: the data, with each value's place in the document. Unless whole, it may
// lack the texts that nothing checks.
func (s Schema) match(ctx context.Context, n tree.Node, whole bool, places *docdata.Place) (*sourced.Value, error) {
	root, err := s.compile()
	if err != nil {
		return nil, err
	}
	return validate(ctx, root, docdata.Of(n), whole, places)
}

// MapMessages rewrites the message of every issue of this value and of those inside it.
func (s Schema) MapMessages(rewrite func(extract.Issue) string) Schema {
	return s.set("message", func(sp *spec) { sp.rewrite = rewrite })
}
