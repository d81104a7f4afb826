package schema

import (
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/sourced"
)

// While it validates, a run can note where each value is, for writing data back. These are its notes.

func (r *run) noteSought(f field, in docdata.Value, path *issue.Trail) {
	r.Note(path, func(p *docdata.Place) {
		s := f.spec
		p.Clear()
		if f.name != "" || s.selector != nil || p.Scope.Node == nil {
			p.Scope, p.Name, p.Selector = in, f.name, s.selector
		}
		if s.title != nil {
			p.Title = s.title
		}
		p.Within = s.within
		p.Type = s.sort()
		p.Layout = s.layout
		p.Decimal = s.decimal
		p.Split = s.split
		if s.shape == arrayShape || s.shape == tupleShape {
			p.Shape = sourced.IsArray
		}
	})
}

func (r *run) noteFound(v docdata.Value, path *issue.Trail) {
	r.Note(path, func(p *docdata.Place) { p.Found = v })
}

func (r *run) noteShape(shape sourced.Shape, v docdata.Value, isOpen bool, path *issue.Trail) {
	r.Note(path, func(p *docdata.Place) { p.Found, p.Shape, p.IsOpen = v, shape, isOpen })
}

func (r *run) noteRead(s *spec, matched *sourced.Value, path *issue.Trail) {
	r.Note(path, func(p *docdata.Place) {
		p.IsComputed = p.IsComputed || len(s.preprocess)+len(s.transform) > 0 || s.pipeline != nil
		switch {
		case matched == nil || p.Shape != sourced.IsScalar && p.Found.Node != nil && !p.Found.IsBlank() && !p.IsComputed:
		case matched.Shape != sourced.IsScalar && p.Found.Data != nil && !p.IsComputed && s.shape == scalarShape:
			p.Mirror(p.Found)
		default:
			p.Read, p.IsRead = matched.Value(), true
		}
	})
}
