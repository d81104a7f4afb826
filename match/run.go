package match

import (
	"context"
	"iter"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/tree"
)

// A Run applies selectors for one piece of work, on one goroutine. Unlike a selector's own methods it can be
// cancelled, and reports errors from All. It remembers its answers, so that no step multiplies the work of
// another, also when one [Compiled] or query is applied to each of many nodes.
//
// The zero Run is ready to use, and is never cancelled.
type Run struct {
	ctx     context.Context
	offered int
	err     error // ends the current call, which reports it

	answers
}

// answers are what a run has worked out.
type answers struct {
	found    map[question]bool
	members  map[question]map[*dom.Node]bool
	tables   map[question]*siblingTable
	stops    map[rangeQuestion]rangeStop
	ends     map[question]*dom.Node
	markers  map[markerQuestion]*markerIndex
	loosened map[loosening]*plan
}

// NewRun returns a run that ends with ctx's error when ctx is done.
func NewRun(ctx context.Context) *Run { return &Run{ctx: ctx} }

// All yields the matches in scope, as [Selector] does. If the answer cannot be known, it ends by yielding an
// error: a filter needed front matter that is broken, a matcher cannot work, or the run was cancelled.
func (r *Run) All(selector Selector, scope tree.Node) iter.Seq2[tree.Node, error] {
	return func(yield func(tree.Node, error) bool) {
		r.checkContext()
		for n := range r.matchesOf(selector, scope) {
			if r.err != nil {
				break
			}
			if !yield(wrap(n), nil) {
				r.err = nil
				return
			}
		}
		if err := r.takeError(); err != nil {
			yield(tree.Node{}, err)
		}
	}
}

// First returns the first match in scope. The error is a [*NoMatchError], or as from [Run.All].
func (r *Run) First(selector Selector, scope tree.Node) (tree.Node, error) {
	c := compiledOf(selector)
	if c == nil {
		return selector.First(scope)
	}
	for n, err := range r.All(c, scope) {
		return n, err
	}
	explanation := r.explain(c, unwrap(scope))
	_ = r.takeError() // a hint looks further than the selector did, and what it meets there is no error
	return tree.Node{}, explanation
}

func allIn(selector Selector, scope tree.Node) iter.Seq[tree.Node] {
	return func(yield func(tree.Node) bool) {
		for n, err := range new(Run).All(selector, scope) {
			if err != nil || !yield(n) {
				return
			}
		}
	}
}

func (r *Run) matchesOf(selector Selector, scope tree.Node) iter.Seq[*dom.Node] {
	c := compiledOf(selector)
	if c == nil {
		return func(yield func(*dom.Node) bool) {
			selector.All(scope)(func(n tree.Node) bool { return r.goesOn() && yield(unwrap(n)) })
		}
	}
	r.fail(c.err)
	paths := make([]iter.Seq[*dom.Node], len(c.plans))
	for i, plans := range c.plans {
		paths[i] = r.path(plans, unwrap(scope))
	}
	return merge(paths)
}

func (r *Run) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// takeError returns the error and forgets it, with the answers that it may have cut short.
func (r *Run) takeError() error {
	err := r.err
	if err != nil {
		r.err, r.answers = nil, answers{}
	}
	return err
}

func (r *Run) checkContext() {
	if r.ctx != nil {
		r.fail(r.ctx.Err())
	}
}

// goesOn is asked for each node. It looks at the context only now and then.
func (r *Run) goesOn() bool {
	const often = 64
	r.offered++
	if r.offered%often == 0 {
		r.checkContext()
	}
	return r.err == nil
}

func (r *Run) walk(scope *dom.Node, reach dom.Reach, want dom.Kinds, visit func(*dom.Node) bool) bool {
	finished, err := scope.Search(reach, want, visit)
	r.fail(err)
	return finished
}
