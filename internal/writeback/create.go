package writeback

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/sourced"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/tree"
)

// An addition is the new labels, sections or rows of one scope. They are written together, so as to keep their order.
type addition struct {
	scope  *dom.Node
	sort   additionSort
	level  int
	before *dom.Node

	path   *issue.Trail
	parts  []string // as Markdown; of a label, its name as text
	values []string // of labels
}

type additionSort uint8

const (
	ofLabels additionSort = iota
	ofSections
	ofRows
	ofFrontMatter
)

// gather takes a part once, since several values may need the same section made.
func (w *writer) gather(like addition, part string, path *issue.Trail) *addition {
	i := slices.IndexFunc(w.additions, func(a *addition) bool {
		return a.scope == like.scope && a.sort == like.sort && a.level == like.level && (a.before == like.before || slices.Contains(a.parts, part))
	})
	if i < 0 {
		like.path = path
		i = len(w.additions)
		w.additions = append(w.additions, &like)
	}
	a := w.additions[i]
	if !slices.Contains(a.parts, part) {
		a.parts, a.values = append(a.parts, part), append(a.values, "")
	}
	return a
}

func (w *writer) addLabel(scope *dom.Node, name, value string, path *issue.Trail) {
	a := w.gather(addition{scope: cmp.Or(scope, w.doc.Root)}, name, path)
	a.values[slices.Index(a.parts, name)] = rewrite.Escape(value, rewrite.InValue)
}

// addNamed adds a label for a scalar, and a section for anything else.
func (w *writer) addNamed(scope *dom.Node, name string, wanted any, path *issue.Trail) {
	value := sourced.At(wanted, 0)
	if value.Shape == sourced.IsScalar && !strings.Contains(value.Written, gap) || scope.Kind != dom.Section && scope.Kind != dom.Root {
		w.addLabel(scope, name, value.Written, path)
	} else {
		w.gather(addition{scope: scope, sort: ofSections}, rewrite.Escape(name, rewrite.InHeading), path)
	}
}

// finishAdditions orders them for an empty section, where what is planned last comes first: its labels, then its
// other content, then its subsections, then its parent's.
func (w *writer) finishAdditions() {
	slices.SortStableFunc(w.additions, func(a, b *addition) int { return dom.Compare(b.scope, a.scope) })
	for _, a := range w.additions {
		if a.sort == ofSections {
			w.steps, w.paths = slices.Insert(w.steps, 0, a.step()), slices.Insert(w.paths, 0, a.path)
		} else {
			w.add(a.path, a.step())
		}
	}
}

func (a *addition) step() rewrite.Step {
	switch {
	case a.sort == ofFrontMatter:
		return rewrite.AddFrontMatter(a.scope.Doc)
	case a.sort == ofRows && a.scope.Kind == dom.Row:
		return rewrite.Step{Node: a.scope.Parent, Action: rewrite.Append(strings.Join(a.parts, "\n"))}
	case a.sort == ofRows:
		return rewrite.Step{Node: a.scope, Action: rewrite.Append(strings.Join(a.parts, "\n"))}
	case a.sort == ofSections && a.before != nil:
		return rewrite.Step{Node: a.before, Action: rewrite.Before(rewrite.Headings(a.before.Level(), a.parts...))}
	case a.sort == ofSections:
		return rewrite.AddSections(a.scope, a.level, a.parts...)
	}
	labels := make([]rewrite.NewLabel, len(a.parts))
	for i, name := range a.parts {
		labels[i] = rewrite.NewLabel{Name: name, Value: a.values[i]}
	}
	return rewrite.AddLabels(a.scope, labels)
}

func (w *writer) create(p *docdata.Place, wanted any, path *issue.Trail) {
	w.createBefore(p, wanted, nil, path)
}

// createBefore makes a value where it was looked for. A new section goes before next, if that is to be its sibling.
func (w *writer) createBefore(p *docdata.Place, wanted any, next *dom.Node, path *issue.Trail) {
	text := ""
	if sourced.At(wanted, 0).Shape == sourced.IsScalar {
		text = spell(p, wanted)
	}
	scope := p.Scope
	switch front := w.frontFor(scope); {
	case scope.Node == nil || scope.Data != nil && front == nil:
		w.fail(p, path, "there is no one place to add this value")
	case p.Selector != nil:
		w.createSelected(p, wanted, text, next, path)
	case !w.isFirst("add", p, path):
	case front != nil:
		w.front.add(front, p.Name, emptyShellOf(wanted), path)
	case scope.Is(dom.Row):
		w.fail(p, path, "the table has no column %s", phrase.Show(p.Name))
	case scope.Is(dom.Element):
		w.setKeyOfField(&docdata.Origin{Node: scope.Node, Field: "attributes", Key: p.Name}, wanted, path)
	case slices.Contains(scope.Node.Kind.Writable(), strings.ToLower(p.Name)) && !scope.Is(dom.Section, dom.List):
		w.do(path, scope.Node, rewrite.SetField(strings.ToLower(p.Name), wanted))
	default:
		w.addLabel(scope.Node, p.Name, text, path)
	}
}

// emptyShellOf leaves an object's keys to the next pass, which knows by what names they are looked for.
func emptyShellOf(wanted any) any {
	switch wanted := wanted.(type) {
	case *data.Object:
		return &data.Object{}
	case []any:
		shells := make([]any, len(wanted))
		for i, element := range wanted {
			shells[i] = emptyShellOf(element)
		}
		return shells
	}
	return wanted
}

// frontFor returns the object in front matter that a scope's new names go into, or nil. A document's do if it has
// no labels of its own.
func (w *writer) frontFor(scope docdata.Value) *sourced.Value {
	if front := w.doc.FrontMatter(); scope.Node != nil && scope.Is(dom.Root) && front != nil && len(scope.Members()) == 0 {
		scope, _ = docdata.Value{Node: front}.Opened()
	}
	return w.inFront(scope)
}

func whyNone(scope docdata.Value, selector *docdata.Selector) *match.NoMatchError {
	_, err := selector.Chains.First(scope.Tree())
	failed, _ := errors.AsType[*match.NoMatchError](err)
	return failed
}

// createSelected makes the first thing that a selector lacks. Later passes make the rest.
func (w *writer) createSelected(p *docdata.Place, wanted any, text string, next *dom.Node, path *issue.Trail) {
	failed := whyNone(p.Scope, p.Selector)
	if failed == nil {
		w.fail(p, path, "there is no one place to add this value")
		return
	}
	if !w.isFirst(fmt.Sprint("step ", failed.Step), p, path) {
		return
	}
	scope := dom.Ref(failed.Scope).Node()
	kind, name, isPlain := rewrite.Wanted(failed)
	if p.Title != nil {
		kind, name = dom.Section, p.Title(wanted)
		isPlain = name != ""
	}
	if next != nil && (next.Level() != failed.Level || !scope.Covers(next)) {
		next = nil
	}
	switch isLast := failed.Step == len(failed.Chain)-1; {
	case isPlain && kind == dom.Section:
		w.gather(addition{scope: scope, sort: ofSections, level: failed.Level, before: next}, rewrite.Escape(name, rewrite.InHeading), path)
	case isPlain && kind == dom.Label:
		w.addLabel(scope, name, text, path)
	case isPlain && kind == dom.FrontMatter:
		w.gather(addition{scope: scope, sort: ofFrontMatter}, "", path)
	case isPlain:
		step, _ := rewrite.Making(failed, "")
		w.add(path, step)
	case isLast && failed.Kind == tree.KindHeading && failed.Level == 1 && text != "":
		w.do(path, scope, rewrite.Prepend(rewrite.Headings(1, rewrite.Escape(text, rewrite.InHeading))))
	case isLast && failed.Kind == tree.KindParagraph && text != "":
		w.prose(scope, nil, text, path)
	default:
		w.fail(p, path, "%s, and that cannot be made", failed.Error())
	}
}
