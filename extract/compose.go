package extract

import (
	"slices"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/tree"
)

// A Composer builds values from the nodes of a document, and lets each adopt those inside it. Its zero
// value is ready for [Define]. Once its parts are defined it is safe for concurrent use.
type Composer struct{ parts []*part }

// A Part is a type that a [Composer] builds.
type Part[T any] struct{ *part }

// part is a Part without its type: its values are pointers to T, which only generic code looks into.
type part struct {
	selector match.Selector
	build    func(tree.Node) (any, error)
	adopts   map[*part]func(parent, child any) bool
}

// Define adds a type that is built from each match of a selector. build may be any decoder, such as [Into].
func Define[T any](c *Composer, selector match.Selector, build func(tree.Node) (T, error)) Part[T] {
	p := &part{selector: selector, adopts: map[*part]func(parent, child any) bool{}, build: func(n tree.Node) (any, error) {
		value, err := build(n)
		return &value, err
	}}
	c.parts = append(c.parts, p)
	return Part[T]{p}
}

// DefineFunc is [Define] for every node of which accepts is true.
func DefineFunc[T any](c *Composer, accepts func(tree.Node) bool, build func(tree.Node) (T, error)) Part[T] {
	matcher := predicate{accepts: accepts}
	return Define(c, match.Union{{matcher}, {match.Descendant{Node: matcher}}}, build)
}

type predicate struct {
	match.BaseNode
	accepts func(tree.Node) bool
}

func (p predicate) Match(n tree.Node) bool { return p.accepts(n) }

// Adopt lets a parent take the children that are built inside it. If take returns false, the child is
// offered to the next value further out.
func Adopt[P, C any](parent Part[P], child Part[C], take func(parent *P, child *C) bool) {
	parent.adopts[child.part] = func(p, c any) bool { return take(p.(*P), c.(*C)) }
}

// A Graph is what a [Composer] built from one document.
type Graph struct{ roots []built }

type built struct {
	part   *part
	node   *dom.Node
	extent *dom.Node // the value is open while the walk is in here
	value  any
}

// Roots returns the values of this part that nothing adopted, in document order.
func (p Part[T]) Roots(g Graph) []*T {
	var roots []*T
	for _, root := range g.roots {
		if root.part == p.part {
			roots = append(roots, root.value.(*T))
		}
	}
	return roots
}

// Compose goes through scope in document order. It builds a value for each match, and offers it to
// the open values around it, innermost first. A value built from a heading stays open for its whole
// section. A value whose build fails is left out, and reported among the [Issues].
func (c *Composer) Compose(scope tree.Node) (Graph, error) {
	var graph Graph
	var issues Issues
	var open []built
	matches, err := c.matches(scope)
	if err != nil {
		return Graph{}, err
	}
	for _, next := range matches {
		n := tree.Node(next.node.Ref())
		var err error
		next.value, err = next.part.build(n)
		if err != nil {
			more, err := sortError(err, n, nil)
			if err != nil {
				return Graph{}, err
			}
			issues = append(issues, more...)
			continue
		}
		open = slices.DeleteFunc(open, func(outer built) bool { return !outer.extent.Covers(next.node) })
		if !offer(open, next) {
			graph.roots = append(graph.roots, next)
		}
		open = append(open, next)
	}
	return graph, issue.Err(issues)
}

func offer(open []built, child built) bool {
	for _, outer := range slices.Backward(open) {
		if take := outer.part.adopts[child.part]; take != nil && take(outer.value, child.value) {
			return true
		}
	}
	return false
}

func (c *Composer) matches(scope tree.Node) ([]built, error) {
	var all []built
	for _, p := range c.parts {
		for n, err := range new(match.Run).All(p.selector, scope) {
			if err != nil {
				return nil, err
			}
			node := dom.Ref(n).Node()
			next := built{part: p, node: node, extent: node}
			if node.OpensSection() {
				next.extent = node.Parent
			}
			all = append(all, next)
		}
	}
	slices.SortStableFunc(all, func(a, b built) int { return dom.Compare(a.node, b.node) })
	return all, nil
}
