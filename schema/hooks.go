package schema

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/jq"
)

// A hook is a function of a value, which came from a node.
type hook struct {
	call func(ctx context.Context, value any, from *dom.Node) (any, error)
}

func goHook(f func(any) (any, error)) *hook {
	return &hook{func(_ context.Context, value any, _ *dom.Node) (any, error) { return f(data.Plain(value)) }}
}

// Preprocess changes the value before it is checked. An error is the issue "transform_failed".
func (s Schema) Preprocess(change func(value any) (any, error)) Schema {
	return s.withHook("preprocess", goHook(change))
}

// Refine adds a check of a value that has passed the others. An error is the issue "refine_failed",
// and its text is the message.
func (s Schema) Refine(check func(value any) error) Schema {
	return s.withHook("refine", goHook(func(value any) (any, error) { return nil, check(value) }))
}

// Transform changes a value that has passed its checks. An error is the issue "transform_failed".
func (s Schema) Transform(change func(value any) (any, error)) Schema {
	return s.withHook("transform", goHook(change))
}

func (s Schema) withHook(keyword string, h *hook) Schema {
	return s.set(keyword, func(sp *spec) {
		hooks := map[string]*[]*hook{"preprocess": &sp.preprocess, "refine": &sp.refine, "transform": &sp.transform}[keyword]
		*hooks = append(slices.Clip(*hooks), h)
	})
}

// hookTime bounds one call of a jq program.
const hookTime = time.Second

var errHookTime = source.Limitf("the jq program was stopped after %v", hookTime)

// jqHook gives a program's first result. As a test, it fails unless that is true as jq understands it.
func jqHook(text string, isTest bool) (*hook, error) {
	program, err := jq.Compile(text, jq.Options{})
	return &hook{func(ctx context.Context, value any, from *dom.Node) (any, error) {
		ctx, cancel := context.WithTimeout(ctx, hookTime)
		defer cancel()
		var results []any
		err := program.Start(from.Doc.Text.Name).OnValue(ctx, value, from, func(result any) bool {
			results = append(results, result)
			return false
		})
		switch {
		case errors.Is(err, context.DeadlineExceeded):
			return nil, errHookTime
		case err != nil:
			return nil, err
		case isTest && (len(results) == 0 || results[0] == nil || results[0] == false):
			return nil, fmt.Errorf("%s does not satisfy %s", show(value), phrase.Show(text))
		case len(results) == 0:
			return nil, fmt.Errorf("%s gave no result", phrase.Show(text))
		}
		return results[0], nil
	}}, err
}

// call runs a hook on data, and reports its failure under code. One that has run out of time is not
// tried again on this document.
func (r *run) call(h *hook, v docdata.Value, path *issue.Trail, code string) (docdata.Value, bool) {
	var result any
	err := errHookTime
	if !slices.Contains(r.stuck, h) {
		result, err = h.call(r.Context, v.Data.Value(), v.Node)
		if errors.Is(err, errHookTime) {
			r.stuck = append(r.stuck, h)
		}
	}
	if err != nil {
		found := v.Issue(path, code, err.Error())
		found.Err = err
		r.issues = append(r.issues, found)
		r.Err = cmp.Or(r.Err, r.Context.Err())
		return v, false
	}
	return v.With(result), true
}

func show(value any) string {
	if text, ok := value.(string); ok {
		return phrase.Show(text)
	}
	return phrase.Clip(data.Text(value))
}
