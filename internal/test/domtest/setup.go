package domtest

import (
	"testing"

	"github.com/mdq/mdq/tree"
)

// Must panics on the error of a step that a test takes for granted.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Parse returns the document, or ends the test.
func Parse(t testing.TB, src string, options ...tree.Option) tree.Node {
	t.Helper()
	doc, err := tree.Parse([]byte(src), options...)
	if err != nil {
		t.Fatal(err)
	}
	return doc
}
