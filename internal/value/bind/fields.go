package bind

import (
	"reflect"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
)

// A scope is the value that a struct is filled from, with its names looked up once.
type scope struct {
	docdata.Value
	listed     bool
	candidates []docdata.Value
	loose      []string
	broken     error // the front matter
}

func (s *scope) named(loose string) []docdata.Value {
	if !s.listed {
		s.candidates, s.broken = s.FrontMatterKeys()
		s.candidates = append(s.candidates, s.Candidates()...)
		s.listed = true
		for _, candidate := range s.candidates {
			s.loose = append(s.loose, fold.Loose(candidate.Name()))
		}
	}
	var found []docdata.Value
	for i, name := range s.loose {
		if name == loose {
			found = append(found, s.candidates[i])
		}
	}
	if len(found) > 0 {
		return found
	}
	if own, ok := s.OwnField(func(name string) bool { return strings.EqualFold(name, loose) }); ok {
		return []docdata.Value{own}
	}
	return nil
}

func (f *field) bind(b *binding, s *scope, target reflect.Value, outer *issue.Trail) {
	path := outer.Key(f.name)
	values, err := f.find(b, s)
	b.Charge(s.Value, 1+len(values))
	if err != nil {
		b.report(b.Broken(s.Value, path, err))
	}
	if err != nil || b.Err != nil {
		return
	}
	if !f.embedded {
		f.noteSought(b, s.Value, values, path)
	}
	if f.selector == nil && f.nodeField == "" && f.group && (f.embedded || s.Data == nil && !slices.ContainsFunc(values, hasMembers)) {
		if f.embedded {
			path = outer
		}
		f.bindGroup(b, s.Value, target, path)
		return
	}
	if f.nodeField != "" {
		values = f.pickField(b, values, path)
	}
	if len(values) > 0 {
		b.found++
	}
	switch {
	case f.fillSlice != nil:
		f.fillSlice(b, f.spread(values), target, path)
	case len(values) == 0:
		f.reportMissing(b, s, path)
	case f.fillMap != nil && f.selector != nil && f.nodeField == "":
		if entries, err := docdata.Entries(values, f.selector); err != nil {
			b.report(b.Broken(s.Value, path, err))
		} else {
			f.fillMap(b, entries, target, path)
		}
	default:
		f.set(b, values[0], target, path)
	}
}

func hasMembers(v docdata.Value) bool { return v.Data != nil || len(v.Members()) > 0 }

// find returns the field's values. The error is that of broken front matter, which could have had them.
func (f *field) find(b *binding, s *scope) ([]docdata.Value, error) {
	switch {
	case f.selector != nil && (f.fillSlice != nil || f.fillMap != nil):
		return b.Select(s.Value, f.selector, docdata.All)
	case f.selector != nil:
		return b.Select(s.Value, f.selector, 1)
	case f.nodeField != "":
		return []docdata.Value{{Node: s.Node}}, nil
	}
	values := s.named(f.loose)
	if len(values) == 0 && !f.group {
		return nil, s.broken
	}
	return values, nil
}

// bindGroup fills a struct that has no place of its own. A pointer to one stays nil if none of it is there.
func (f *field) bindGroup(b *binding, v docdata.Value, target reflect.Value, path *issue.Trail) {
	issues, found := len(b.issues), b.found
	f.set(b, v, target, path)
	if target.Kind() == reflect.Pointer && b.found == found {
		b.issues = b.issues[:issues]
		target.SetZero()
	}
}

// pickField replaces each match by the column, key or field that the tag "field" names.
func (f *field) pickField(b *binding, values []docdata.Value, path *issue.Trail) []docdata.Value {
	var picked []docdata.Value
	for _, v := range values {
		opened, ok := b.opened(v, path)
		if !ok {
			continue
		}
		var members []docdata.Value
		if v.Node.Kind.HasOpenFields() {
			members = opened.Members()
		}
		if i := fold.Index(docdata.Names(members), f.nodeField); i >= 0 {
			picked = append(picked, members[i])
		} else if own, ok := v.Field(f.nodeField); ok {
			picked = append(picked, own)
		} else if !f.optional && f.fillSlice == nil {
			b.report(issue.MissingField(v.Node.Doc, v.Offset(), path, f.nodeField, docdata.PlacedNames(members)))
		}
	}
	return picked
}

// spread opens up the values that are lists themselves: an array, or a label with a sublist.
func (f *field) spread(values []docdata.Value) []docdata.Value {
	var all []docdata.Value
	for _, v := range values {
		if f.selector == nil || v.Data != nil || f.ofLeaves && v.Is(dom.Label) {
			all = append(all, elementsOf(v)...)
		} else {
			all = append(all, v)
		}
	}
	return all
}

func (f *field) reportMissing(b *binding, s *scope, path *issue.Trail) {
	switch {
	case f.optional || f.fillMap != nil:
	case f.selector != nil:
		if failed := b.WhyNone(s.Value, f.selector); failed != nil {
			b.report(issue.Missing(s.Node, path, failed))
		}
	case f.nodeField == "":
		b.report(issue.MissingField(s.Node.Doc, s.Offset(), path, f.name, docdata.PlacedNames(s.candidates)))
	}
}
