package match

import "github.com/mdq/mdq/tree"

// Child looks for Node as after ">". Only the first step of a chain needs it, to stay out of a
// document's sections.
type Child struct{ Node Node }

// Match implements [Node].
func (m Child) Match(n tree.Node) bool { return matches(m, n) }

func (m Child) String() string { return flatten(m).String() }

// Descendant looks for Node anywhere in the scope, subsections included: ">>".
type Descendant struct{ Node Node }

// Match implements [Node].
func (m Descendant) Match(n tree.Node) bool { return matches(m, n) }

func (m Descendant) String() string { return flatten(m).String() }

// Next looks for Node in the scope's next sibling: "+".
type Next struct{ Node Node }

// Match implements [Node].
func (m Next) Match(n tree.Node) bool { return matches(m, n) }

func (m Next) String() string { return flatten(m).String() }

// Later looks for Node among the scope's later siblings: "~".
type Later struct{ Node Node }

// Match implements [Node].
func (m Later) Match(n tree.Node) bool { return matches(m, n) }

func (m Later) String() string { return flatten(m).String() }
