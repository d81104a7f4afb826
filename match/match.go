// Package match finds nodes in a document with chains of small matchers.
//
// A [Chain] is a path: each matcher is a step, looked for inside what the step before it found.
// Matchers such as [Index], [Field] and [Descendant] hold another matcher, and narrow it or change
// where it is looked for. Package query compiles selectors to these same values, and String on any of
// them gives the selector back.
package match

import (
	"iter"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/tree"
)

// Node is one step of a chain. Implement it for a matcher of your own.
//
// A matcher that also has the method
//
//	EndMatch(sibling tree.Node) bool
//
// is a flat branch. It owns the siblings after the node that it matches, up to the first for which
// EndMatch is true, as a heading owns its section. What it finds is of [tree.KindRange].
type Node interface {
	Match(tree.Node) bool
	String() string
}

// BaseNode can be embedded in a matcher for its default methods.
type BaseNode struct{}

// Match accepts every node.
func (BaseNode) Match(tree.Node) bool { return true }

// String returns "<custom>", since a selector cannot name the matcher.
func (BaseNode) String() string { return "<custom>" }

// Selector is a [Chain], a [Union] or a compiled query.
type Selector interface {
	// All yields the matches in scope, each once and in document order. It works only as far as the
	// loop goes. It ends early where [Run.All] would give an error.
	All(scope tree.Node) iter.Seq[tree.Node]
	// First returns the first match, or a *NoMatchError, or an error as from [Run.All].
	First(scope tree.Node) (tree.Node, error)
	String() string
}

// Chain is a path of steps, joined as by ">". In a document the first step is looked for anywhere; in
// any other scope it too is read as if after ">". An empty chain matches nothing.
type Chain []Node

// All implements [Selector].
func (c Chain) All(scope tree.Node) iter.Seq[tree.Node] { return Union{c}.All(scope) }

// First implements [Selector].
func (c Chain) First(scope tree.Node) (tree.Node, error) { return Union{c}.First(scope) }

// String returns the chain as a selector.
func (c Chain) String() string {
	steps := make([]string, len(c))
	for i, node := range c {
		s := flatten(node)
		if i > 0 && s.axis == unstated {
			s.axis = child
		}
		steps[i] = s.String()
	}
	return strings.Join(steps, " ")
}

// Union matches what any of its chains does, as "a, b".
type Union []Chain

// All implements [Selector].
func (u Union) All(scope tree.Node) iter.Seq[tree.Node] { return allIn(u, scope) }

// First implements [Selector].
func (u Union) First(scope tree.Node) (tree.Node, error) { return new(Run).First(u, scope) }

// String returns the union as a selector.
func (u Union) String() string {
	paths := make([]string, len(u))
	for i, chain := range u {
		paths[i] = chain.String()
	}
	return strings.Join(paths, ", ")
}

func wrap(n *dom.Node) tree.Node { return tree.Node(n.Ref()) }

func unwrap(n tree.Node) *dom.Node { return dom.Ref(n).Node() }
