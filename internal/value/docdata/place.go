package docdata

import (
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/sourced"
)

// A Place is one value of the data as a schema, a struct or the projection reads it: what was read, where it was
// found and, if it was not, how it was looked for. Reading notes them also where it meets issues.
type Place struct {
	Found Value // zero if the value is absent
	// Read is a scalar's value, or all of one that was computed.
	Read               any
	IsRead, IsComputed bool

	Shape    sourced.Shape
	Keys     []string
	Members  map[string]*Place
	Elements []*Place
	// IsOpen says that an object takes any key: as it is or, if IsProjected, as the key of a name.
	IsOpen, IsProjected bool

	// How it is looked for.
	Scope    Value
	Name     string
	Selector *Selector
	Within   *Selector // the elements, in what was found

	// How its text is read.
	Type, Layout, Decimal, Split string
	// Title returns the heading of a template's section, given its data.
	Title func(value any) string
}

// Member returns the place of a key, and makes it if need be.
func (p *Place) Member(key string) *Place {
	if p.Members[key] == nil {
		if p.Members == nil {
			p.Members = map[string]*Place{}
		}
		p.Keys = append(p.Keys, key)
		p.Members[key] = &Place{}
	}
	return p.Members[key]
}

func (p *Place) at(path issue.Path) *Place {
	for _, step := range path {
		index, isIndex := step.(int)
		if !isIndex {
			p = p.Member(step.(string))
			continue
		}
		for len(p.Elements) <= index {
			p.Elements = append(p.Elements, &Place{})
		}
		p = p.Elements[index]
	}
	return p
}

// Note changes the place at a path, if the work keeps places.
func (w *Work) Note(path *issue.Trail, change func(*Place)) {
	if w.Places != nil {
		change(w.Places.at(path.Path()))
	}
}

// Clear forgets what was found, as when another branch of a union is tried.
func (p *Place) Clear() {
	*p = Place{Scope: p.Scope, Name: p.Name, Selector: p.Selector, Title: p.Title}
}

// Data returns what was read, and whether anything was.
func (p *Place) Data() (any, bool) {
	switch {
	case p.IsRead || p.Shape == sourced.IsScalar:
		return p.Read, p.IsRead
	case p.Shape == sourced.IsArray:
		elements := make([]any, len(p.Elements))
		for i, element := range p.Elements {
			elements[i], _ = element.Data()
		}
		return elements, true
	}
	object := &data.Object{}
	for _, key := range p.Keys {
		if member, isThere := p.Members[key].Data(); isThere {
			object.Set(key, member)
		}
	}
	return object, true
}

// Mirror makes the place that of data which is taken as it is, such as a projection.
func (p *Place) Mirror(v Value) {
	p.Found, p.Shape = v, v.Data.Shape
	p.IsOpen, p.IsProjected = true, true
	p.Read = v.Data.Scalar
	p.IsRead = p.Shape == sourced.IsScalar
	for _, part := range v.parts() {
		if origin := part.Origin(); origin != nil && origin.Front != nil {
			part = Value{origin.Node, origin.Front}
			p.Member(frontKey).Mirror(part)
		} else if p.Shape == sourced.IsObject {
			p.Member(part.Data.Key).Mirror(part)
		} else {
			p.Elements = append(p.Elements, &Place{})
			p.Elements[len(p.Elements)-1].Mirror(part)
		}
	}
}

// A Tracer reads a node, and gives its places. An error that is issues leaves them as far as they were found.
type Tracer func(n *dom.Node) (*Place, error)

// TraceProjection is the Tracer of the projection.
func TraceProjection(n *dom.Node) (*Place, error) {
	projected, err := Value{Node: n}.Project()
	if err != nil {
		return nil, err
	}
	place := &Place{}
	place.Mirror(Value{n, projected})
	return place, nil
}
