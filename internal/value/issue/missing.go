package issue

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/tree"
)

// Missing reports a selector that found nothing in scope, by the error of its First. The issue is
// named after the step that failed, and stands at the start of that step's scope.
func Missing(scope *dom.Node, path *Trail, failed *match.NoMatchError) Issue {
	kind := string(cmp.Or(failed.Kind, tree.KindNode))
	code := MissingCode(tree.Kind(kind))
	what := kind
	switch step := failed.Chain[failed.Step : failed.Step+1].String(); {
	case failed.Name != "":
		what += " " + phrase.ShowName(failed.Name)
	case failed.Level > 0 && !strings.ContainsAny(step, "/=("):
		what += fmt.Sprintf(" with depth %d", failed.Level)
	case step != kind:
		what += " for " + step
	}
	found := At(scope.Doc, dom.Ref(failed.Scope).Node().Start, path, code, "Missing "+what)
	if failed.Near {
		found.Hint = failed.Hint
	}
	if failed.Alike != (tree.Node{}) {
		found.Hint = phrase.Sighting(failed.Hint, scope.Doc.Text.Line(dom.Ref(failed.Alike).Node().Start))
	}
	return found
}

// A Name is that of a label, column, key or section, with its place.
type Name struct {
	Text   string
	Offset int
}

// MissingField reports that a scope has no label, column or key of a name. others are those it has.
func MissingField(doc *dom.Document, offset int, path *Trail, name string, others []Name) Issue {
	found := At(doc, offset, path, CodeMissingField, "Missing field "+phrase.ShowName(name))
	texts := make([]string, len(others))
	for i, other := range others {
		texts[i] = other.Text
	}
	if hint := phrase.Hint(name, texts); hint != "" {
		alike, _ := phrase.Nearest(name, texts)
		found.Hint = phrase.Sighting(hint, doc.Text.Line(others[slices.Index(texts, alike)].Offset))
	}
	return found
}

// BrokenFrontMatter reports the error of reading front matter.
func BrokenFrontMatter(doc *dom.Document, path *Trail, err error) Issue {
	offset, cause := 0, err
	if placed, ok := errors.AsType[*source.Error](err); ok {
		offset = doc.Text.Offset(placed.Line, 1)
		cause = placed.Err
	}
	found := At(doc, offset, path, CodeInvalidFrontMatter, "The front matter cannot be read: "+cause.Error())
	found.Err = err
	return found
}

// WithFrontMatter makes sure that broken front matter is among the issues once, if anything asked for its
// data: also a field that has a default, or a branch of a union that was given up. broken may be nil.
func WithFrontMatter(issues Issues, broken *Issue) Issues {
	isIt := func(found Issue) bool { return found.Code == CodeInvalidFrontMatter }
	first := slices.IndexFunc(issues, isIt)
	switch {
	case first >= 0:
		return append(issues[:first+1], slices.DeleteFunc(issues[first+1:], isIt)...)
	case broken != nil:
		return append(issues, *broken)
	}
	return issues
}

// MissingCode returns the code for a selector that found no node of a kind.
func MissingCode(kind tree.Kind) string {
	if kind == tree.KindLabel {
		return CodeMissingLabeledValue
	}
	return "missing_" + string(kind)
}
