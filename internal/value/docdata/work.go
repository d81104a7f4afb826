package docdata

import (
	"cmp"
	"context"
	"errors"

	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/match"
)

// These stop a schema or a type whose recursion goes sideways for ever, or whose work multiplies.
const (
	maxDepth                = 2000
	freeSteps, stepsPerByte = 1_000_000, 50
)

// A Selector is compiled once, and keeps its matchers for those who look at their shape.
type Selector struct {
	Chains   match.Union
	compiled *match.Compiled
}

// NewSelector is for matchers that are known to compile: those of a query, and those that mdq builds itself.
func NewSelector(chains match.Union) *Selector {
	compiled, _ := match.Compile(chains)
	return &Selector{chains, compiled}
}

// String returns the selector as it would be written, and for nil "".
func (s *Selector) String() string {
	if s == nil {
		return ""
	}
	return s.Chains.String()
}

// Work is one binding or one check of a document. It bounds the work, can be cancelled, and has the one run
// that all the selectors share.
type Work struct {
	Context context.Context
	// Err is why the work was stopped. What was found after that means nothing.
	Err error
	// BrokenFront is set once anything has needed front matter that is broken. It outlives the issues
	// of a branch that is given up.
	BrokenFront *issue.Issue
	// Places, if set, is filled with where each value is.
	Places *Place

	run          *match.Run
	guide        string
	depth, steps int
}

// NewWork begins the work on a value. guide is "schema" or "type", for the message of a limit.
func NewWork(ctx context.Context, v Value, guide string) *Work {
	return &Work{
		Context: ctx, Err: ctx.Err(), run: match.NewRun(ctx), guide: guide,
		steps: freeSteps + stepsPerByte*len(v.Node.Doc.Text.Bytes),
	}
}

// Charge counts steps of work on a value. Past a limit, it sets Err.
func (w *Work) Charge(v Value, steps int) {
	w.steps -= steps
	if w.Err == nil && (w.depth > maxDepth || w.steps < 0) {
		w.Err = v.Node.Doc.Text.ErrorAt(v.Offset(), source.Limitf("the %s recurses or branches too far on this document", w.guide))
	}
	w.Err = cmp.Or(w.Err, w.Context.Err())
}

// Enter goes one level deeper, at the cost of a step. Leave must follow it.
func (w *Work) Enter(v Value) {
	w.depth++
	w.Charge(v, 1)
}

// Leave undoes Enter.
func (w *Work) Leave() { w.depth-- }

// Select returns up to most matches of a selector in the value's node; a negative most is no bound. The
// error is that of broken front matter. Any other stops the work.
func (w *Work) Select(v Value, selector *Selector, most int) ([]Value, error) {
	var values []Value
	for n, err := range w.run.All(selector.compiled, v.Tree()) {
		if v.Node.Doc.IsFrontMatterError(err) {
			return nil, err
		}
		if err != nil {
			w.Err = cmp.Or(w.Err, err)
			return nil, nil
		}
		values = append(values, Of(n))
		if len(values) == most {
			break
		}
	}
	return values, nil
}

// All is the most of a Select that takes every match.
const All = -1

// WhyNone says why Select found nothing. It is nil if the work was stopped.
func (w *Work) WhyNone(v Value, selector *Selector) *match.NoMatchError {
	_, err := w.run.First(selector.compiled, v.Tree())
	failed, _ := errors.AsType[*match.NoMatchError](err)
	if failed == nil {
		w.Err = cmp.Or(w.Err, err)
	}
	return failed
}

// Broken returns the issue for the error of broken front matter, and remembers it.
func (w *Work) Broken(v Value, path *issue.Trail, err error) issue.Issue {
	w.BrokenFront = new(issue.BrokenFrontMatter(v.Node.Doc, path, err))
	return *w.BrokenFront
}
