// Package writeback is extraction in reverse: it changes a document until it gives some data.
//
// It finds nothing and writes nothing itself. Whatever reads the data notes its places; each difference becomes a
// step of package rewrite. A pass makes what is missing as an empty shell, and the next finds its places and fills
// them. The last pass finds no difference, which proves that the result gives the data.
package writeback

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/sourced"
)

// mostPasses is far more than data needs: a pass goes one level further into what the last one made.
const mostPasses = 32

// Write makes what the tracer reads of a node the wanted data.
func Write(scope *dom.Node, trace docdata.Tracer, wanted any) (*rewrite.Result, error) {
	result := rewrite.Unchanged(scope.Doc)
	h := history{written: map[string]bool{}, arranged: map[string]bool{}}
	for range mostPasses {
		places, err := trace(scope)
		issues, hasIssues := errors.AsType[issue.Issues](err)
		if err != nil && !hasIssues {
			return nil, err
		}
		w := &writer{history: h, doc: scope.Doc}
		w.value(places, wanted, nil)
		w.finish()
		switch {
		case hasIssues && (w.err == nil && len(w.steps) == 0 || w.isStuck):
			return nil, misfit(scope.Doc, issues)
		case w.err != nil:
			return nil, w.err
		case len(w.steps) == 0:
			return result, checkTitles(result)
		}
		made, err := rewrite.ApplyEach(w.steps)
		if err != nil {
			return nil, w.naming(err)
		}
		result = result.Then(made)
		scope = made.Again(scope)
		if scope == nil {
			return nil, &source.Error{File: made.New.Text.Name, Err: errors.New("the data would leave nothing of its match")}
		}
	}
	return nil, &source.Error{File: scope.Doc.Text.Name, Err: errors.New("the data is nested too deep to be written")}
}

func misfit(doc *dom.Document, issues issue.Issues) error {
	first := issues[0]
	sentence := issue.Sentence(first)
	if len(first.Path) > 0 && !strings.HasPrefix(sentence, first.Path.String()) {
		sentence = first.Path.String() + ": " + sentence
	}
	if len(issues) > 1 {
		sentence += fmt.Sprintf(", and %s more", phrase.Count(len(issues)-1, "issue"))
	}
	return &source.Error{File: doc.Text.Name, Line: first.Line, Err: errors.New("the new data would not fit: " + sentence)}
}

// history is what earlier passes did, by path.
type history struct {
	// written has each change that was made. One that is needed again did not read back.
	written map[string]bool
	// arranged has the arrays whose elements are in their new order.
	arranged map[string]bool
}

// A writer plans one pass. It keeps the first fault.
type writer struct {
	history
	doc   *dom.Document
	steps []rewrite.Step
	paths []*issue.Trail // of the steps
	err   error
	// isStuck says that the fault is a value that was written and did not read back.
	isStuck bool

	removals   []func()
	isRemoving bool

	front     frontEdits
	additions []*addition
	titles    map[*dom.Node]*string // of the headings that change part by part
}

func subject(path *issue.Trail) string { return cmp.Or(path.Path().String(), "the data") }

func (w *writer) fail(near *docdata.Place, path *issue.Trail, format string, args ...any) {
	offset := 0
	if at := cmp.Or(near.Found, near.Scope); at.Node != nil {
		offset = at.Offset()
	}
	w.err = cmp.Or(w.err, w.doc.Text.ErrorAt(offset, fmt.Errorf("%s: %s", subject(path), fmt.Sprintf(format, args...))))
}

func (w *writer) add(path *issue.Trail, steps ...rewrite.Step) {
	w.steps = append(w.steps, steps...)
	w.paths = append(w.paths, slices.Repeat([]*issue.Trail{path}, len(steps))...)
}

func (w *writer) do(path *issue.Trail, n *dom.Node, action rewrite.Action) {
	w.add(path, rewrite.Step{Node: n, Action: action})
}

// isFirst says whether a change is new, and fails if it is not.
func (w *writer) isFirst(change string, p *docdata.Place, path *issue.Trail) bool {
	key := change + " " + path.Path().String()
	if !w.written[key] {
		w.written[key] = true
		return true
	}
	if w.err == nil {
		w.isStuck = true
		got := "nothing"
		if value, isThere := p.Data(); isThere {
			got = phrase.Clip(string(data.AppendJSON(nil, value)))
		}
		w.fail(p, path, "the change would not read back, since the document would then give %s", got)
	}
	return false
}

// naming adds to a refusal the path of the step on its line.
func (w *writer) naming(err error) error {
	refusal, isPlaced := errors.AsType[*source.Error](err)
	if !isPlaced {
		return err
	}
	i := slices.IndexFunc(w.steps, func(step rewrite.Step) bool { return w.doc.Text.Line(step.Node.Start) == refusal.Line })
	return &source.Error{File: refusal.File, Line: refusal.Line, Err: fmt.Errorf("%s: %w", subject(w.paths[max(i, 0)]), refusal.Err)}
}

// finish plans what was gathered from several values.
func (w *writer) finish() {
	w.isRemoving = len(w.steps)+len(w.additions)+len(w.titles)+len(w.front.paths) == 0
	for i := 0; w.isRemoving && i < len(w.removals); i++ {
		w.removals[i]()
	}
	w.finishFront()
	w.finishAdditions()
	for heading, title := range w.titles {
		w.do(nil, heading, rewrite.Reword(*title))
	}
}

// value plans what makes a place have the wanted value.
func (w *writer) value(p *docdata.Place, wanted any, path *issue.Trail) {
	if object, isMap := wanted.(map[string]any); isMap {
		wanted = data.Sorted(object)
	}
	object, isObject := wanted.(*data.Object)
	array, isArray := wanted.([]any)
	isWhole := p.IsRead || p.Shape == sourced.IsScalar
	switch key := w.frontKey(p); {
	case w.err != nil:
	case key != nil && p.IsProjected:
		w.setFront(p, key, wanted, path)
	case isWhole && isSame(p.Read, wanted) && (wanted != nil || p.Read == nil || p.IsProjected):
	case p.IsComputed:
		w.fail(p, path, "this value is computed, so there is no one place to write it")
	case wanted == nil && p.IsProjected && isWhole:
		w.scalar(p, "", path)
	case wanted == nil:
		w.remove(p, path)
	case p.Found.Node == nil && p.Shape != sourced.IsArray:
		w.create(p, wanted, path)
	case p.Shape == sourced.IsObject && isObject:
		w.object(p, object, path)
	case p.Shape == sourced.IsArray && isArray:
		w.array(p, array, path)
	case p.Shape == sourced.IsScalar && !isObject && !isArray, key != nil:
		w.scalar(p, wanted, path)
	case p.IsProjected:
		w.reshape(p, wanted, path)
	default:
		w.fail(p, path, "expected %s, not %s", shapeNames[p.Shape], phrase.Clip(string(data.AppendJSON(nil, wanted))))
	}
}

var shapeNames = map[sourced.Shape]string{sourced.IsScalar: "a single value", sourced.IsArray: "an array", sourced.IsObject: "an object"}

// isSame takes a number or boolean for its text, since Markdown has only text; and all that is empty for the same.
func isSame(read, wanted any) bool {
	if data.Equal(read, wanted) || isEmpty(read) && isEmpty(wanted) {
		return true
	}
	text, isText := read.(string)
	return isText && wanted != nil && text == sourced.At(wanted, 0).Written && sourced.At(wanted, 0).Shape == sourced.IsScalar
}

func isEmpty(value any) bool {
	switch value := value.(type) {
	case nil:
		return true
	case string:
		return value == ""
	case []any:
		return len(value) == 0
	case map[string]any:
		return isEmpty(data.Sorted(value))
	case *data.Object:
		for _, member := range value.All() {
			if !isEmpty(member) {
				return false
			}
		}
		return true
	}
	return false
}
