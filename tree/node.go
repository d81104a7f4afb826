package tree

import (
	"cmp"
	"iter"

	"github.com/yuin/goldmark/ast"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/data"
)

// Node is a part of a document. It is opaque, and small enough to pass by value. The zero Node stands
// for none: its kind is empty, and its methods return zero values.
type Node dom.Ref

func wrap(n *dom.Node) Node { return Node(n.Ref()) }

func (n Node) node() *dom.Node { return dom.Ref(n).Node() }

// IsZero says whether n stands for no node.
func (n Node) IsZero() bool { return n == Node{} }

// Kind says what the node is.
func (n Node) Kind() Kind { return Kind(n.node().Kind.String()) }

// Text returns what a reader sees: no markup, and escapes and entities decoded.
func (n Node) Text() string { return n.node().Text() }

// Markdown returns the node's source as written, without the indent or ">" of what contains it.
func (n Node) Markdown() string { return n.node().Markdown() }

// Field returns a field of the node's JSON, such as "url", "level" or "rows", if its kind has that
// field. The value is a string, an int, a bool, a []any or a map[string]any. For "data", see [Node.Data].
func (n Node) Field(name string) (value any, ok bool) {
	if n.IsZero() {
		return nil, false
	}
	value, ok = n.node().Field(name)
	return data.Plain(value), ok
}

// Data returns what front matter holds, with numbers as json.Number and dates as written. If it is
// broken, the error is an [*Error] with the line.
func (n Node) Data() (any, error) {
	located, err := n.node().Data()
	if err != nil {
		return nil, err
	}
	return data.Plain(located.Value()), nil
}

// Position is where a node is in its file.
type Position struct {
	File         string // as given to WithName; "-" without it
	Line, Column int    // from 1; columns count characters
	EndLine      int
	Start, End   int // byte offsets in the file as it was saved
}

// Position returns where the node is.
func (n Node) Position() Position {
	if n.IsZero() {
		return Position{}
	}
	node := n.node()
	text := node.Doc.Text
	p := Position{File: cmp.Or(text.Name, "-"), Start: text.RawOffset(node.Start), End: text.RawOffset(node.End)}
	p.Line, p.Column = text.LineColumn(node.Start)
	p.EndLine, _ = text.LineColumn(node.End)
	return p
}

// Parent returns the node around n. A document's is the zero Node.
func (n Node) Parent() Node { return wrap(n.node().Parent) }

// Children yields the nodes directly inside n, in order; a section's first is its heading. Plain text
// is not a node, and labels, bodies, containers, elements and regions are found by matchers alone.
func (n Node) Children() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for _, child := range n.node().Children() {
			if !yield(wrap(child)) {
				return
			}
		}
	}
}

// AST returns the goldmark node behind n: for a section its heading, for a label its paragraph, and
// nil for a body, a range, a pair or front matter. Its segments refer to [Node.Source]. Do not change it.
// [HTMLRenderer] lets goldmark render it.
func (n Node) AST() ast.Node { return n.node().AST() }

// Source returns the whole document as goldmark saw it: UTF-8, with LF line ends. Do not change it.
func (n Node) Source() []byte { return n.node().Doc.Text.Bytes }

// Warning returns an [*Error] if the document was not UTF-8 and its encoding was a guess, or else nil.
func (n Node) Warning() error { return n.node().Doc.Text.Warning() }

// MarshalJSON writes the node as "mdq -o json" does, and the zero Node as null.
func (n Node) MarshalJSON() ([]byte, error) {
	if n.IsZero() {
		return []byte("null"), nil
	}
	object, err := n.node().Object()
	if err != nil {
		return nil, err
	}
	return object.MarshalJSON()
}
