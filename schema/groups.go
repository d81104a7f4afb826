package schema

import (
	"slices"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/sourced"
)

// A frontGroup says which keys of front matter the fields of a group may take.
type frontGroup struct{ keys []docdata.Value }

// frontKeys returns the keys of a document's front matter that the current group may take.
func (r *run) frontKeys(v docdata.Value) ([]docdata.Value, error) {
	if r.group != nil && v.Is(dom.Root) {
		return r.group.keys, nil
	}
	return v.FrontMatterKeys()
}

// onDocument applies a group of fields to a document. If front matter has a key of the group's name, the
// fields are that key's. If not, they may be labels or top-level keys, but not the keys of the group's siblings.
func (r *run) onDocument(f field, in *scope, path *issue.Trail) *sourced.Value {
	keys, err := r.frontKeys(in.Value)
	if err != nil {
		return r.inPlace(f, in.Value, path) // any field that needs a key reports it
	}
	nested := docdata.Named(keys, in.nameTest(f.name))
	isObject := len(nested) > 0 && nested[0].CheckObject() == nil
	if len(nested) > 0 && !f.spec.readsMarkdown(0) && (isObject || !in.hasLabelFor(f.spec)) {
		r.take(nested[:1])
		return r.present(f, nested[0], path)
	}

	group := &frontGroup{}
	if isObject {
		group.keys = nested[0].Members()
	} else {
		group.keys = slices.DeleteFunc(slices.Clone(keys), in.hasFieldFor)
	}
	defer func(outer *frontGroup) { r.group = outer }(r.group)
	r.group = group
	return r.inPlace(f, in.Value, path)
}

// hasFieldFor says whether the object has a field of its own that is looked up by the key's name.
func (in *scope) hasFieldFor(key docdata.Value) bool {
	return slices.ContainsFunc(in.fields, func(f field) bool {
		return f.spec.selector == nil && !f.spec.locatesItself(0) && in.nameTest(f.name)(key.Name())
	})
}

// hasLabelFor says whether the document has a label for any field of a group.
func (in *scope) hasLabelFor(group *spec) bool {
	return slices.ContainsFunc(group.fields, func(f field) bool { return len(docdata.Named(in.candidates(f), in.nameTest(f.name))) > 0 })
}

// readsMarkdown says whether a group has a field that finds its value with a selector.
func (s *spec) readsMarkdown(depth int) bool {
	inner := slices.Clone(s.branches)
	for _, f := range s.fields {
		inner = append(inner, f.spec)
	}
	return slices.ContainsFunc(inner, func(part *spec) bool {
		return part.selector != nil || depth < maxUnionDepth && part.readsMarkdown(depth+1)
	})
}
