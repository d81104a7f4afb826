package schema

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/sourced"
)

// A run validates one document. Its methods return a part of the match tree, or nil for a value that
// is absent or has issues.
type run struct {
	*docdata.Work
	issues issue.Issues
	// taken has what the fields of the current object have found, or looked into.
	taken []taken
	stuck []*hook
	// group is the innermost group of fields that stays on a document, if its keys are not the top level's.
	group *frontGroup
	// needsData says that something will read the current value: the caller, or a hook further out.
	needsData bool
	// filled says that the keyword holds for the current value, and unfilled has what it has reported.
	filled   bool
	unfilled map[*dom.Node]bool
}

type taken struct {
	docdata.Value
	whole bool // false: a selector only passed through it
}

func validate(ctx context.Context, root *spec, v docdata.Value, whole bool, places *docdata.Place) (*sourced.Value, error) {
	r := &run{Work: docdata.NewWork(ctx, v, "schema"), needsData: whole}
	r.Places = places
	matched := r.element(root, v, nil)
	r.issues = issue.WithFrontMatter(r.issues, r.BrokenFront)
	switch {
	case r.Err != nil:
		return nil, r.Err
	case len(r.issues) > 0:
		return nil, r.issues
	case matched == nil:
		return &sourced.Value{}, nil
	}
	return matched, nil
}

func (r *run) report(v docdata.Value, path *issue.Trail, code, format string, args ...any) {
	r.issues = append(r.issues, v.Issue(path, code, fmt.Sprintf(format, args...)))
}

// raise adds an issue that may be of broken front matter.
func (r *run) raise(found issue.Issue) {
	r.issues = append(r.issues, found)
	if found.Code == issue.CodeInvalidFrontMatter {
		r.BrokenFront = &found
	}
}

func (r *run) reject(fault *docdata.Fault, v docdata.Value, path *issue.Trail) {
	r.issues = append(r.issues, fault.Issue(v, path))
}

// selectAll is Select that reports broken front matter itself, and says whether it did not.
func (r *run) selectAll(v docdata.Value, selector *docdata.Selector, path *issue.Trail) ([]docdata.Value, bool) {
	found, err := r.Select(v, selector, docdata.All)
	if err != nil {
		r.raise(r.Broken(v, path, err))
	}
	return found, err == nil && r.Err == nil
}

// element applies a spec to a value that is already found, unless the spec selects within it.
func (r *run) element(s *spec, v docdata.Value, path *issue.Trail) *sourced.Value {
	return r.field(field{spec: s}, &scope{Value: v}, path)
}

// field finds a field's value in its scope, and applies the spec.
func (r *run) field(f field, in *scope, path *issue.Trail) *sourced.Value {
	r.Enter(in.Value)
	defer r.Leave()
	if r.Err != nil {
		return nil
	}
	s, first := f.spec, len(r.issues)
	needed := r.needsData
	r.needsData = needed || len(s.refine)+len(s.transform) > 0 || s.pipeline != nil
	filled := r.filled
	if s.has("filled") {
		r.filled = s.filled
	}
	r.noteSought(f, in.Value, path)
	matched := r.locate(f, in, path)
	r.noteRead(s, matched, path)
	r.needsData, r.filled = needed, filled
	for i := first; i < len(r.issues) && (s.message != "" || s.rewrite != nil); i++ {
		if found := &r.issues[i]; s.message != "" && slices.Equal(found.Path, path.Path()) {
			found.Message = s.message
		}
		if s.rewrite != nil {
			r.issues[i].Message = s.rewrite(r.issues[i])
		}
	}
	if len(r.issues) > first {
		return nil
	}
	return matched
}

// present applies a spec to the one value that was found, which may still be empty.
func (r *run) present(f field, v docdata.Value, path *issue.Trail) *sourced.Value {
	s := f.spec
	r.noteFound(v, path)
	switch {
	case s.nullable && isNull(v):
		return v.With(nil).Data
	case !s.inPlace && v.IsUnanswered() && (f.mayBeAbsent() || !v.Is(dom.Section)):
		return r.absent(f, v.Offset(), func() issue.Issue {
			return v.Issue(path, issue.CodeMissingField, path.Subject()+" has no answer")
		})
	case s.inPlace || !v.IsBlank():
	case f.mayBeAbsent(), v.Is(dom.Label) && (f.name != "" || s.selector != nil) && !s.hasNullableBranch():
		return r.absent(f, v.Offset(), func() issue.Issue {
			code := issue.CodeMissingField
			if s.selector != nil {
				code = issue.CodeMissingLabeledValue
			}
			return v.Issue(path, code, "Missing a value after "+phrase.Show(v.Name()+":"))
		})
	}
	first := len(r.issues)
	r.checkLayout(s, v, path)
	r.checkTicks(s, v, path)
	if r.filled && !s.inPlace && (!f.mayBeAbsent() || s.filled) {
		r.checkFilled(s, v, path)
	}
	if !r.needsData && v.Data == nil && s.takesAnyText() {
		return v.With("").Data
	}
	v, ok := r.prepare(s, v, path)
	r.noteFound(v, path)
	if !ok || s.inPlace && s.optional && isNull(v) {
		return nil
	}
	return r.finish(s, v, r.check(s, v, path), first, path)
}

// takesAnyText says whether no node can fail the spec, so that its text need not be made.
func (s *spec) takesAnyText() bool {
	return s.sort() == "string" && !s.view.makesData && len(s.preprocess) == 0 && s.choices == nil &&
		s.pattern == nil && s.startsWith+s.endsWith+s.includes == "" && s.min == nil && s.max == nil
}

func (s *spec) hasNullableBranch() bool {
	return slices.ContainsFunc(s.branches, func(branch *spec) bool { return branch.nullable })
}

func isNull(v docdata.Value) bool {
	if v.Data == nil && !v.Is(dom.Label, dom.Cell, dom.Body, dom.Item, dom.Paragraph) {
		return false
	}
	text, fault := v.Text()
	return v.IsBlank() || fault == nil && (text == "" && (v.Data != nil || v.Is(dom.Body)) || v.Data == nil && strings.EqualFold(text, "null"))
}

// prepare applies "as" and "preprocess".
func (r *run) prepare(s *spec, v docdata.Value, path *issue.Trail) (docdata.Value, bool) {
	v, ok := r.view(s, v, path)
	if !ok || len(s.preprocess) == 0 {
		return v, ok
	}
	return r.preprocess(s, plain(v), path)
}

func (r *run) view(s *spec, v docdata.Value, path *issue.Trail) (docdata.Value, bool) {
	var fault *issue.Issue
	switch wantsText := s.shape == scalarShape && s.scalarType() != "any" && len(s.preprocess) == 0; {
	case s.view.apply != nil && v.Data == nil:
		v, fault = s.view.apply(v, path)
	case !wantsText:
		opened, err := v.Opened()
		v, fault = opened, brokenFrontMatter(v, path, err)
	}
	if fault != nil {
		r.raise(*fault)
	}
	return v, fault == nil
}

func (r *run) preprocess(s *spec, v docdata.Value, path *issue.Trail) (docdata.Value, bool) {
	ok := true
	for i := 0; ok && i < len(s.preprocess); i++ {
		v, ok = r.call(s.preprocess[i], v, path, issue.CodeTransformFailed)
	}
	return v, ok
}

// plain returns a node as its text, and data as it is.
func plain(v docdata.Value) docdata.Value {
	if v.Data == nil {
		return v.With(v.Node.Text())
	}
	return v
}

func (r *run) check(s *spec, v docdata.Value, path *issue.Trail) *sourced.Value {
	switch {
	case s.nullable && len(s.preprocess) > 0 && isNull(v):
		return v.With(nil).Data
	case s.shape == objectShape:
		return r.object(s, v, path)
	case s.shape == unionShape:
		return r.union(s, v, path)
	case s.isCollection():
		return r.collection(s, v, path)
	}
	return r.scalar(s, v, path)
}

// finish applies "refine", "transform" and "pipeline" to a value that has had no issue since first.
func (r *run) finish(s *spec, from docdata.Value, matched *sourced.Value, first int, path *issue.Trail) *sourced.Value {
	if matched == nil || len(r.issues) > first {
		return nil
	}
	v := docdata.Value{Node: from.Node, Data: matched}
	for _, refine := range s.refine {
		r.call(refine, v, path, issue.CodeRefineFailed)
	}
	for i := 0; len(r.issues) == first && i < len(s.transform); i++ {
		v, _ = r.call(s.transform[i], v, path, issue.CodeTransformFailed)
	}
	if s.pipeline != nil && len(r.issues) == first {
		return r.element(s.pipeline, v, path)
	}
	return v.Data
}
