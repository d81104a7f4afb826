package schema

import (
	"errors"
	"fmt"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/sourced"
)

// matches makes an array, tuple or record of all that a selector found. at stands for the whole.
func (r *run) matches(s *spec, found []docdata.Value, at docdata.Value, path *issue.Trail) *sourced.Value {
	if s.nullable && len(found) == 1 && found[0].IsBlank() {
		return at.With(nil).Data
	}
	first := len(r.issues)
	var parts []docdata.Value
	for _, v := range found {
		r.checkLayout(s, v, path)
		if s.view.apply != nil {
			v, _ = r.view(s, v, path)
		}
		parts = append(parts, v)
	}
	if len(r.issues) > first && s.view.apply != nil {
		return nil
	}
	if len(s.preprocess) == 0 {
		return r.finish(s, at, r.parts(s, parts, at, path), first, path)
	}
	whole := at.With([]any{})
	for _, part := range parts {
		whole.Data.Elements = append(whole.Data.Elements, plain(part).Data)
	}
	whole, ok := r.preprocess(s, whole, path)
	if !ok {
		return nil
	}
	return r.finish(s, at, r.collection(s, whole, path), first, path)
}

// collection makes an array, tuple or record of what is in one value.
func (r *run) collection(s *spec, v docdata.Value, path *issue.Trail) *sourced.Value {
	parts, ok := r.partsOf(s, v, path)
	if !ok {
		wanted := "a list"
		if s.shape == recordShape && s.separator == "" {
			wanted = "an object"
		}
		r.reject(v.Mismatch(wanted), v, path)
		return nil
	}
	if len(parts) == 0 && s.required != "" {
		r.noteShape(sourced.IsArray, v, false, path)
		r.report(v, path, issue.CodeMissingSection, "Missing section %s", phrase.Show(s.required))
		return nil
	}
	return r.parts(s, parts, v, path)
}

// partsOf says false for a value that cannot have the parts that the spec asks for.
func (r *run) partsOf(s *spec, v docdata.Value, path *issue.Trail) ([]docdata.Value, bool) {
	if s.within != nil && v.Data == nil {
		parts, _ := r.selectAll(v, s.within, path)
		return parts, true
	}
	if s.shape == recordShape && s.separator == "" {
		isText := v.Is(dom.Cell) || v.Is(dom.Label) && len(v.Members()) == 0
		return []docdata.Value{v}, v.Data == nil && !isText || v.Data != nil && v.Data.Shape == sourced.IsObject
	}
	if elements, ok := v.Elements(); ok || s.split == "" {
		return elements, ok
	}
	return []docdata.Value{v}, true
}

func (r *run) parts(s *spec, parts []docdata.Value, whole docdata.Value, path *issue.Trail) *sourced.Value {
	r.noteShape(sourced.IsArray, whole, false, path)
	if s.split != "" {
		parts = r.split(s.split, parts, path)
	}
	if s.shape == recordShape {
		r.noteShape(sourced.IsObject, whole, true, path)
		return r.record(s, parts, whole, path)
	}
	r.checkSequence(s.sequence, parts, whole, path)
	counted := s
	if s.shape == tupleShape {
		length := numberBound(data.Text(len(s.tuple)))
		counted = &spec{min: length, max: length}
	}
	r.checkSize(counted, parts, whole, path)
	matched := array("", whole.Offset(), nil)
	for i, part := range parts {
		each := s.each
		if s.shape == tupleShape && i >= len(s.tuple) {
			break
		} else if s.shape == tupleShape {
			each = s.tuple[i]
		}
		element := r.element(each, part, path.Index(i))
		if element == nil && s.shape == tupleShape {
			element = part.With(nil).Data // an optional position keeps its place
		}
		if element != nil {
			matched.Elements = append(matched.Elements, element)
		}
	}
	return matched
}

// checkSize reports too few at the whole, and too many at the first that is over.
func (r *run) checkSize(s *spec, parts []docdata.Value, whole docdata.Value, path *issue.Trail) {
	if s.max != nil && s.max.value.Num().IsInt64() && s.max.value.Num().Int64() < int64(len(parts)) {
		whole = parts[s.max.value.Num().Int64()]
	}
	r.checkCount(s, len(parts), whole, path, issue.CodeListTooSmall, "element")
}

func (r *run) split(separator string, values []docdata.Value, path *issue.Trail) []docdata.Value {
	var pieces []docdata.Value
	for _, v := range values {
		text, fault := v.Text()
		if fault != nil {
			r.reject(fault, v, path)
			continue
		}
		pieces = append(pieces, v.Split(text, separator)...)
	}
	return pieces
}

func (r *run) record(s *spec, parts []docdata.Value, whole docdata.Value, path *issue.Trail) *sourced.Value {
	entries, err := r.entries(s, parts, path)
	if err != nil {
		r.raise(r.Broken(whole, path, err))
		return nil
	}
	r.checkSize(s, entries, whole, path)
	r.checkSequence(s.sequence, entries, whole, path)
	object := newObjectMatch(whole)
	for _, entry := range entries {
		at := path.Key(entry.Name())
		name := entry.With(entry.Name())
		name.Data.Offset = entry.NameOffset()
		key := r.element(s.key, name, at)
		value := r.element(s.value, entry, at)
		if key != nil {
			r.add(object, data.Text(key.Value()), entry, value, at)
		}
	}
	return object.Value
}

func (r *run) entries(s *spec, parts []docdata.Value, path *issue.Trail) ([]docdata.Value, error) {
	if s.separator == "" {
		return docdata.Entries(parts, s.selector)
	}
	var entries []docdata.Value
	for _, part := range parts {
		texts := []docdata.Value{part}
		if items, ok := part.Elements(); ok && len(items) > 0 && !part.Is(dom.Item, dom.Row) {
			texts = items
		}
		for _, v := range texts {
			entry, fault := cutEntry(v, s.separator)
			if fault != nil {
				r.reject(fault, v, path)
				continue
			}
			entries = append(entries, entry)
		}
	}
	return entries, nil
}

func cutEntry(v docdata.Value, separator string) (docdata.Value, *docdata.Fault) {
	text, fault := v.Text()
	if fault != nil {
		return v, fault
	}
	key, value, found := v.Cut(text, separator)
	if !found || key.Data.Written == "" {
		cause := fmt.Sprintf("expected a key, %s and a value, found %s", phrase.Show(separator), phrase.Show(text))
		return v, &docdata.Fault{Code: issue.CodeInvalidType, Err: errors.New(cause)}
	}
	value.Data.Key = key.Data.Written
	value.Data.KeyOffset = key.Offset()
	return value, nil
}
