package match

import "github.com/mdq/mdq/tree"

// Key narrows Node by its kind's key, as in "code:sh" or "task:open".
type Key struct {
	Node    Node
	Pattern Pattern
}

// Match implements [Node].
func (m Key) Match(n tree.Node) bool { return matches(m, n) }

func (m Key) String() string { return flatten(m).String() }

// Text narrows Node by its text, or a section by its title.
type Text struct {
	Node    Node
	Pattern Pattern
}

// Match implements [Node].
func (m Text) Match(n tree.Node) bool { return matches(m, n) }

func (m Text) String() string { return flatten(m).String() }

// Field narrows Node by one of its fields, columns or front matter keys, as in `[url^="http:"]`.
type Field struct {
	Node  Node
	Name  string
	Op    Op
	Value Pattern
}

// Match implements [Node].
func (m Field) Match(n tree.Node) bool { return matches(m, n) }

func (m Field) String() string { return flatten(m).String() }

// Index matches Node only as the nth child of its parent, from 0: ":child(n)". A section's heading
// is not counted.
type Index struct {
	Index int
	Node  Node
}

// Match implements [Node].
func (m Index) Match(n tree.Node) bool { return matches(m, n) }

func (m Index) String() string { return flatten(m).String() }

// At keeps one of Node's matches in each scope: "[0]". A negative position counts from the end.
type At struct {
	Node     Node
	Position int
}

// Match implements [Node].
func (m At) Match(n tree.Node) bool { return matches(m, n) }

func (m At) String() string { return flatten(m).String() }

// Slice keeps a run of Node's matches in each scope: "[1:3]". Negative bounds count from the end, and
// a To of 0 is the end.
type Slice struct {
	Node     Node
	From, To int
}

// Match implements [Node].
func (m Slice) Match(n tree.Node) bool { return matches(m, n) }

func (m Slice) String() string { return flatten(m).String() }

// Has keeps the matches of Node in which any of the chains finds something: ":has(…)".
type Has struct {
	Node Node
	Any  Union
}

// Match implements [Node].
func (m Has) Match(n tree.Node) bool { return matches(m, n) }

func (m Has) String() string { return flatten(m).String() }

// Not keeps the matches of Node that Other does not match: ":not(…)".
type Not struct{ Node, Other Node }

// Match implements [Node].
func (m Not) Match(n tree.Node) bool { return matches(m, n) }

func (m Not) String() string { return flatten(m).String() }

// Until gives, in place of each match of Node, the range of what follows it in its parent, up to the
// first node that End matches: ":until(…)". From one comment to another, the range may leave the parent.
type Until struct{ Node, End Node }

// Match implements [Node].
func (m Until) Match(n tree.Node) bool { return matches(m, n) }

func (m Until) String() string { return flatten(m).String() }
