package match

import (
	"github.com/yuin/goldmark/ast"

	"github.com/mdq/mdq/tree"
)

// Branch matches a section: a heading with all up to the next heading of the same or a higher level.
// Level 0 and an empty Name mean any.
type Branch struct {
	Level           int
	Name            []byte
	CaseInsensitive bool
}

// Match implements [Node].
func (m Branch) Match(n tree.Node) bool { return matches(m, n) }

func (m Branch) String() string { return flatten(m).String() }

// Heading matches a heading alone. Level 0 and an empty Name mean any.
type Heading struct {
	Level           int
	Name            []byte
	CaseInsensitive bool
}

// Match implements [Node].
func (m Heading) Match(n tree.Node) bool { return matches(m, n) }

func (m Heading) String() string { return flatten(m).String() }

// List matches a list.
type List struct{}

// Match implements [Node].
func (m List) Match(n tree.Node) bool { return matches(m, n) }

func (m List) String() string { return flatten(m).String() }

// Task matches a list item that has a checkbox.
type Task struct{}

// Match implements [Node].
func (m Task) Match(n tree.Node) bool { return matches(m, n) }

func (m Task) String() string { return flatten(m).String() }

// Table matches a table.
type Table struct{}

// Match implements [Node].
func (m Table) Match(n tree.Node) bool { return matches(m, n) }

func (m Table) String() string { return flatten(m).String() }

// Tag matches a #tag.
type Tag struct{}

// Match implements [Node].
func (m Tag) Match(n tree.Node) bool { return matches(m, n) }

func (m Tag) String() string { return flatten(m).String() }

// Label matches the value of "Name: value", with the name in any case. An empty Name means any.
type Label struct{ Name []byte }

// Match implements [Node].
func (m Label) Match(n tree.Node) bool { return matches(m, n) }

func (m Label) String() string { return flatten(m).String() }

// OfKind matches the nodes of one kind. It serves for the kinds that have no matcher of their own.
type OfKind struct{ Kind tree.Kind }

// Match implements [Node].
func (m OfKind) Match(n tree.Node) bool { return matches(m, n) }

func (m OfKind) String() string { return flatten(m).String() }

// NodeOfKind matches by the kind of the goldmark node, which may be an extension's.
type NodeOfKind struct{ Kind ast.NodeKind }

// Match implements [Node].
func (m NodeOfKind) Match(n tree.Node) bool { return matches(m, n) }

func (m NodeOfKind) String() string { return flatten(m).String() }

// AnyNode matches any block or section but a section's own heading, and in a list its items: "*".
type AnyNode struct{}

// Match implements [Node].
func (m AnyNode) Match(n tree.Node) bool { return matches(m, n) }

func (m AnyNode) String() string { return flatten(m).String() }
