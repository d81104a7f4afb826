package writeback

import (
	"cmp"

	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/sourced"
)

// frontEdits gathers the changes to front matter, which is then written once.
type frontEdits struct {
	parts map[*sourced.Value]bool // all of its data

	replaced map[*sourced.Value]any
	removed  map[*sourced.Value]bool
	added    map[*sourced.Value]*data.Object
	paths    []*issue.Trail
}

// frontKey returns the part of the front matter that a place is, or nil.
func (w *writer) frontKey(p *docdata.Place) *sourced.Value { return w.inFront(p.Found) }

func (w *writer) inFront(v docdata.Value) *sourced.Value {
	if v.Data == nil || w.doc.FrontMatter() == nil {
		return nil
	}
	if w.front.parts == nil {
		w.front = frontEdits{
			parts: map[*sourced.Value]bool{}, replaced: map[*sourced.Value]any{}, removed: map[*sourced.Value]bool{}, added: map[*sourced.Value]*data.Object{},
		}
		if root, err := w.doc.FrontMatter().Data(); err == nil {
			w.front.index(root)
		}
	}
	if w.front.parts[v.Data] {
		return v.Data
	}
	return nil
}

func (f *frontEdits) index(v *sourced.Value) {
	f.parts[v] = true
	for _, element := range v.Elements {
		f.index(element)
	}
}

func (f *frontEdits) replace(part *sourced.Value, value any, path *issue.Trail) {
	f.replaced[part], f.paths = value, append(f.paths, path)
}

func (f *frontEdits) remove(part *sourced.Value, path *issue.Trail) {
	f.removed[part], f.paths = true, append(f.paths, path)
}

func (f *frontEdits) add(object *sourced.Value, key string, value any, path *issue.Trail) {
	f.added[object] = cmp.Or(f.added[object], &data.Object{})
	f.added[object].Set(key, value)
	f.paths = append(f.paths, path)
}

// setFront takes data that is read as it is, and so must be written with its very types.
func (w *writer) setFront(p *docdata.Place, part *sourced.Value, wanted any, path *issue.Trail) {
	if !data.Equal(part.Value(), wanted) && w.isFirst("set", p, path) {
		w.front.replace(part, wanted, path)
	}
}

func (f *frontEdits) edited(v *sourced.Value) any {
	if value, isReplaced := f.replaced[v]; isReplaced || v.Shape == sourced.IsScalar {
		if !isReplaced {
			return v.Scalar
		}
		return value
	}
	object, array := &data.Object{}, []any{}
	for _, element := range v.Elements {
		if !f.removed[element] {
			array = append(array, f.edited(element))
			object.Set(element.Key, array[len(array)-1])
		}
	}
	if v.Shape == sourced.IsArray {
		return array
	}
	for key, value := range cmp.Or(f.added[v], &data.Object{}).All() {
		object.Set(key, value)
	}
	return object
}

func (w *writer) finishFront() {
	if len(w.front.paths) == 0 {
		return
	}
	front := w.doc.FrontMatter()
	root, _ := front.Data()
	if w.front.removed[root] {
		w.do(w.front.paths[0], front, rewrite.Delete())
	} else {
		w.do(w.front.paths[0], front, rewrite.SetField("data", w.front.edited(root)))
	}
}
