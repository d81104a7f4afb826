package schema

import (
	"slices"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/sourced"
)

// A scope is the value that an object's fields are looked up in.
type scope struct {
	docdata.Value
	caseSensitive bool
	fields        []field // of the object
	own, all      []docdata.Value
}

func (in *scope) candidates(f field) []docdata.Value {
	if f.ownOnly {
		if in.own == nil {
			in.own = in.Members()
		}
		return in.own
	}
	if in.all == nil {
		in.all = in.Candidates()
	}
	return in.all
}

// lookUp finds a field by its name: among labels, columns or keys; then among the node's own
// fields; then in a document's front matter.
func (r *run) lookUp(f field, in *scope) ([]docdata.Value, error) {
	named := in.nameTest(f.name)
	if found := docdata.Named(in.candidates(f), named); len(found) > 0 {
		return found, nil
	}
	if own, ok := in.OwnField(named); ok {
		return []docdata.Value{own}, nil
	}
	if f.ownOnly {
		return nil, nil
	}
	keys, err := r.frontKeys(in.Value)
	return docdata.Named(keys, named), err
}

func (in *scope) nameTest(wanted string) func(name string) bool {
	if in.caseSensitive {
		return func(name string) bool { return fold.Space(name) == fold.Space(wanted) }
	}
	folded := fold.Case(wanted)
	return func(name string) bool { return fold.Equals(name, folded) }
}

func (r *run) locate(f field, in *scope, path *issue.Trail) *sourced.Value {
	s := f.spec
	switch {
	case s.answer != nil:
		return r.answered(f, in.Value, path)
	case s.selector != nil:
		return r.selected(f, in.Value, path)
	case f.name != "" && in.Is(dom.Root) && !s.inPlace && s.locatesItself(0):
		return r.onDocument(f, in, path)
	case f.name == "" || in.Data == nil && s.locatesItself(0):
		return r.inPlace(f, in.Value, path)
	}
	found, err := r.lookUp(f, in)
	r.take(found)
	switch {
	case err != nil:
		r.raise(r.Broken(in.Value, path, err))
		return nil
	case len(found) == 0:
		return r.absent(f, in.Offset(), func() issue.Issue {
			return issue.MissingField(in.Node.Doc, in.Offset(), path, f.name, docdata.PlacedNames(in.candidates(f)))
		})
	case len(found) > 1:
		defer r.duplicate(issue.CodeDuplicateField, "Field "+phrase.Show(f.name), found, path)
	}
	return r.present(f, found[0], path)
}

// inPlace applies a field to its object's own node. An optional group none of which is there is absent.
func (r *run) inPlace(f field, v docdata.Value, path *issue.Trail) *sourced.Value {
	issues, taken := len(r.issues), len(r.taken)
	matched := r.present(f, v, path)
	if f.name != "" && f.mayBeAbsent() && !f.spec.inPlace && !slices.ContainsFunc(r.taken[taken:], isWhole) {
		r.issues = r.issues[:issues]
		return r.absent(f, v.Offset(), nil)
	}
	return matched
}

func isWhole(t taken) bool { return t.whole }

func (r *run) take(values []docdata.Value) {
	for _, v := range values {
		r.taken = append(r.taken, taken{v, true})
	}
}

func (r *run) selected(f field, in docdata.Value, path *issue.Trail) *sourced.Value {
	s := f.spec
	found, ok := r.selectAll(in, s.selector, path)
	if !ok {
		return nil
	}
	r.take(found)
	if s.enforceReferences {
		defer r.checkReferences(s, in, found, path)
	}
	if len(found) == 0 {
		return r.unmatched(f, in, path)
	}
	// What the value's own fields take is no business of the object around it.
	defer func(taken int) { r.taken = r.taken[:taken] }(len(r.taken))
	if s.takesAllMatches() {
		defer func(filled bool) { r.filled = filled }(r.filled)
		r.filled = r.filled && (!f.mayBeAbsent() || s.filled)
		return r.matches(s, found, found[0], path)
	}
	if len(found) > 1 {
		kind := found[1].Node.Kind.String()
		defer r.duplicate("duplicate_"+kind, s.subject(found[1]), found, path)
	}
	return r.present(f, found[0], path)
}

func (s *spec) isCollection() bool {
	return s.shape == arrayShape || s.shape == tupleShape || s.shape == recordShape
}

func (s *spec) takesAllMatches() bool { return s.isCollection() && s.within == nil }

func (s *spec) subject(v docdata.Value) string {
	if v.Is(dom.Section, dom.Label) {
		return "The " + v.Node.Kind.String() + " " + phrase.Show(v.Name())
	}
	return "A match for " + s.selector.String()
}

func (r *run) duplicate(code, subject string, found []docdata.Value, path *issue.Trail) {
	line := found[0].Node.Doc.Text.Line(found[0].Offset())
	r.report(found[1], path, code, "%s is there %d times, first on line %d", subject, len(found), line)
}

// unmatched handles a selector that found nothing. A collection may be empty if only the last step failed.
func (r *run) unmatched(f field, in docdata.Value, path *issue.Trail) *sourced.Value {
	s := f.spec
	failed := r.WhyNone(in, s.selector)
	if failed == nil {
		return nil
	}
	reached := docdata.Of(failed.Scope)
	r.taken = append(r.taken, taken{reached, false})
	mayBeEmpty := s.takesAllMatches() && failed.Step == len(failed.Chain)-1 && s.display == "" &&
		(s.shape != recordShape || s.separator != "" || !s.selector.NamesOne())
	wouldFail := s.min != nil && s.min.value.Sign() > 0 || len(s.sequence)+len(s.tuple) > 0
	if mayBeEmpty && s.fallback == nil && (!f.mayBeAbsent() || !wouldFail) {
		return r.matches(s, nil, reached, path)
	}
	return r.absent(f, reached.Offset(), func() issue.Issue {
		missing := issue.Missing(in.Node, path, failed)
		if s.display != "" {
			missing.Message = "Missing section " + phrase.ShowName(s.display)
		}
		if s.display == anyTitle {
			missing.Message = `Missing the title, a "#" heading`
		}
		return missing
	})
}

func (f field) mayBeAbsent() bool { return f.optional || f.spec.optional || f.spec.fallback != nil }

func (r *run) absent(f field, offset int, missing func() issue.Issue) *sourced.Value {
	if f.spec.fallback != nil {
		return sourced.At(f.spec.fallback.Value(), offset)
	}
	if !f.mayBeAbsent() {
		r.issues = append(r.issues, missing())
	}
	return nil
}
