package schema

import (
	"encoding/json"
	"math/big"
	"slices"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/sourced"
)

func (r *run) union(s *spec, v docdata.Value, path *issue.Trail) *sourced.Value {
	switch {
	case s.discriminator != "":
		return r.discriminated(s, v, path)
	case s.choose != nil:
		return r.chosen(s, v, path)
	}
	first, taken := len(r.issues), len(r.taken)
	failures := make([]issue.Issues, len(s.branches))
	var takers []int
	own := typeOfData(v)
	hasOwn := slices.ContainsFunc(s.branches, func(branch *spec) bool { return branch.fit(own, 0) == ofType })
	for i, branch := range s.branches {
		if hasOwn && branch.fit(own, 0) == ofOtherType {
			failures[i] = issue.Issues{v.Mismatch(branch.typeInWords()).Issue(v, path)}
			continue
		}
		r.taken = r.taken[:taken]
		matched := r.element(branch, v, path)
		if len(r.issues) == first {
			return matched
		}
		failures[i] = slices.Clone(r.issues[first:])
		r.issues = r.issues[:first]
		if r.takesType(branch, v, 0) {
			takers = append(takers, i)
		}
	}
	if len(takers) == 1 {
		r.issues = append(r.issues, failures[takers[0]]...)
		return nil
	}
	r.reportUnion(s, v, path)
	r.issues[first].UnionErrors = failures
	return nil
}

// typeOfData returns "string", "number" or "boolean" for a scalar that has a type of its own, as in front
// matter. Text from Markdown has none, and may be read as any.
func typeOfData(v docdata.Value) string {
	if v.Data == nil || v.Data.Shape != sourced.IsScalar {
		return ""
	}
	if _, isText := v.Data.Scalar.(string); isText && !v.Data.Typed {
		return ""
	}
	return typeOfScalar(v.Data.Scalar)
}

func typeOfScalar(value any) string {
	switch value.(type) {
	case string:
		return "string"
	case bool:
		return "boolean"
	case json.Number, int, float64, *big.Int:
		return "number"
	}
	return ""
}

// A fit is how a branch of a union stands to a value's own type.
type fit uint8

const (
	ofOtherType fit = iota
	ofAnyType       // it cannot be told without trying
	ofType
)

func (s *spec) fit(own string, depth int) fit {
	switch {
	case own == "" || s.selector != nil || len(s.preprocess) > 0 || s.split != "" || s.separator != "" || depth == maxUnionDepth:
		return ofAnyType
	case s.shape == unionShape:
		best := ofOtherType
		for _, branch := range s.branches {
			best = max(best, branch.fit(own, depth+1))
		}
		return best
	case s.shape != scalarShape:
		return ofAnyType
	case s.hasType(own):
		return ofType
	}
	return ofOtherType
}

func (s *spec) hasType(own string) bool {
	switch s.scalarType() {
	case "":
		return slices.ContainsFunc(s.choices, func(choice any) bool { return typeOfScalar(choice) == own })
	case "any":
		return true
	case "integer", "number":
		return own == "number"
	case "boolean":
		return own == "boolean"
	}
	return own == "string"
}

func (r *run) reportUnion(s *spec, v docdata.Value, path *issue.Trail) {
	var types []string
	for _, branch := range s.branches {
		if name := branch.typeInWords(); !slices.Contains(types, name) {
			types = append(types, name)
		}
	}
	found := ""
	if v.Data != nil || isText(v) {
		found = ", but is " + show(plain(v).Data.Value())
	}
	r.report(v, path, issue.CodeInvalidUnion, "%s fits no branch of its union: it must be %s%s", path.Subject(), phrase.Or(types), found)
}

func (s *spec) typeInWords() string {
	switch {
	case s.choices != nil:
		return showAll(s.choices)
	case s.shape == objectShape:
		return "an object with " + phrase.Clip(phrase.Join(s.keys(), "and"))
	case s.shape == arrayShape || s.shape == tupleShape:
		return "an array"
	case s.shape != scalarShape:
		return "a " + string(s.shape)
	case s.typeName == "integer" || s.typeName == "email":
		return "an " + s.typeName
	}
	return "a " + s.scalarType()
}

// isText says whether a node is a value in itself, rather than a place where fields are.
func isText(v docdata.Value) bool {
	return v.Is(dom.Cell, dom.Heading, dom.Label) && len(v.Members()) == 0
}

// takesType says whether the value is of the spec's type, whatever else is wrong with it. Text counts
// for every type that it can be read as; a const or enum only when it is equal.
func (r *run) takesType(s *spec, v docdata.Value, depth int) bool {
	switch {
	case s.selector != nil:
		found, _ := r.Select(v, s.selector, 1) // the branch has met any error already
		return len(found) > 0
	case s.view.apply != nil || len(s.preprocess) > 0:
		return true
	case s.shape == unionShape:
		return depth < maxUnionDepth && slices.ContainsFunc(s.branches, func(b *spec) bool { return r.takesType(b, v, depth+1) })
	case s.shape == objectShape:
		return v.Data == nil && !isText(v) || v.Data != nil && v.Data.Shape == sourced.IsObject
	case s.shape != scalarShape:
		_, ok := r.partsOf(s, v, nil)
		return ok
	case s.choices != nil:
		_, equal := s.choice(v)
		return equal
	}
	_, fault := s.read(s.scalarType(), v)
	return fault == nil || s.scalarType() == "any"
}

func (r *run) chosen(s *spec, v docdata.Value, path *issue.Trail) *sourced.Value {
	projected, fault := asData(v, path)
	if fault != nil {
		r.raise(*fault)
		return nil
	}
	i := s.choose(data.Plain(projected.Data.Value()))
	if i < 0 || i >= len(s.branches) {
		r.reportUnion(s, v, path)
		return nil
	}
	return r.element(s.branches[i], v, path)
}

func (r *run) discriminated(s *spec, v docdata.Value, path *issue.Trail) *sourced.Value {
	if fault := v.CheckObject(); fault != nil {
		r.reject(fault, v, path)
		return nil
	}
	at := path.Key(s.discriminator)
	var choices []any
	var found []docdata.Value
	for _, branch := range s.branches {
		tag := branch.field(s.discriminator)
		first, taken := len(r.issues), len(r.taken)
		r.field(*tag, &scope{Value: v, caseSensitive: branch.caseSensitive}, at)
		fits := !slices.ContainsFunc(r.issues[first:], func(i issue.Issue) bool { return i.Code != issue.CodeDuplicateField })
		if tried := r.taken[taken:]; len(tried) > 0 && tried[0].whole && !tried[0].IsBlank() {
			found = append(found, tried[0].Value)
		}
		r.issues, r.taken = r.issues[:first], r.taken[:taken]
		if fits {
			return r.element(branch, v, path)
		}
		choices = append(choices, tag.spec.choices...)
	}
	if len(found) == 0 {
		r.report(v, at, issue.CodeMissingUnionDiscriminator, "Missing field %s, which must be %s", phrase.Show(s.discriminator), showAll(choices))
	} else {
		r.take(found[:1])
		r.reportNoneOf(choices, found[0], at, issue.CodeInvalidUnionDiscriminator)
	}
	return nil
}
