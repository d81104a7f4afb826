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

// An objectMatch is an object of the match tree, being filled.
type objectMatch struct {
	*sourced.Value
	sources map[string]docdata.Value // what each key was made from
}

func newObjectMatch(v docdata.Value) objectMatch {
	return objectMatch{&sourced.Value{Shape: sourced.IsObject, Offset: v.Offset()}, map[string]docdata.Value{}}
}

// add sets a key, unless something else has made it already.
func (r *run) add(o objectMatch, key string, from docdata.Value, matched *sourced.Value, path *issue.Trail) {
	if earlier, used := o.sources[key]; used {
		if fold.Space(earlier.Name()) == fold.Space(from.Name()) {
			r.duplicate(issue.CodeDuplicateField, "Field "+phrase.Show(from.Name()), []docdata.Value{earlier, from}, path)
			return
		}
		r.report(from, path, issue.CodeKeyCollision, "%s and %s both make the key %s",
			phrase.Show(earlier.Name()), phrase.Show(from.Name()), phrase.Show(key))
		return
	}
	o.sources[key] = from
	if matched != nil {
		matched.Key = key
		o.Elements = append(o.Elements, matched)
	}
}

func (r *run) object(s *spec, v docdata.Value, path *issue.Trail) *sourced.Value {
	if fault := v.CheckObject(); fault != nil {
		r.reject(fault, v, path)
		return nil
	}
	r.noteShape(sourced.IsObject, v, s.catchall != nil || s.unknown == passthrough, path)
	object := newObjectMatch(v)
	in := &scope{Value: v, caseSensitive: s.caseSensitive, fields: s.fields}
	first, firstIssue := len(r.taken), len(r.issues)
	var all, order []placed
	for _, f := range s.fields {
		at, before := path.Key(f.key), len(r.taken)
		matched, from := r.field(f, in, at), v
		if i := slices.IndexFunc(r.taken[before:], isWhole); i >= 0 {
			from = r.taken[before+i].Value
			found := placed{from, f.name, at, isInSubsection(from, v)}
			all = append(all, found)
			if !f.ownOnly {
				order = append(order, found)
			}
		}
		if matched != nil {
			r.add(object, f.key, from, matched, at)
		}
	}
	dropTakenHints(r.issues[firstIssue:], all)
	if s.ordered {
		r.checkOrder(order, issue.CodeSectionOrderMismatch)
	}
	if s.catchall != nil || s.unknown == strict || s.unknown == passthrough {
		r.rest(s, v, object, newClaims(r.taken[first:]), path)
	}
	return object.Value
}

// dropTakenHints keeps a missing field from being offered what belongs to another.
func dropTakenHints(issues issue.Issues, found []placed) {
	for i, one := range issues {
		if one.Hint != "" && slices.ContainsFunc(found, func(p placed) bool { return phrase.Offers(one.Hint, p.Name()) }) {
			issues[i].Hint = ""
		}
	}
}

func isInSubsection(v, scope docdata.Value) bool {
	if v.Data != nil || v.Is(dom.Section, dom.Body, dom.Heading) {
		return v.Data == nil
	}
	section := v.Node.Enclosing(dom.Section)
	return section != nil && section != docdata.Main(scope.Node) && section.Start >= scope.Offset() && section != scope.Node
}

// rest deals with the members that no field took.
func (r *run) rest(s *spec, v docdata.Value, object objectMatch, claimed claims, path *issue.Trail) {
	for _, member := range v.Members() {
		name := member.Name()
		switch at := path.Key(name); {
		case claimed.has(member, v):
		case s.catchall != nil:
			r.add(object, name, member, r.element(s.catchall, member, at), at)
		case s.unknown == passthrough:
			r.noteFound(member, at)
			r.noteRead(&spec{}, plain(member).Data, at)
			r.add(object, name, member, new(*plain(member).Data), at)
		default:
			unknown := issue.At(v.Node.Doc, member.NameOffset(), at, issue.CodeUnrecognizedKey, "Unknown field "+phrase.Show(name))
			unknown.Hint = phrase.Hint(name, s.keys())
			r.issues = append(r.issues, unknown)
		}
	}
	if s.unknown != strict {
		return
	}
	for _, section := range v.Sections() {
		if !claimed.has(section, v) {
			r.report(section, path, issue.CodeUnexpectedSection, "Unexpected section %s", phrase.Show(section.Name()))
		}
	}
}

// claims are the values that an object's fields took whole, and the nodes that they went through.
type claims struct {
	whole   map[docdata.Value]bool
	entered map[*dom.Node]bool
}

func newClaims(all []taken) claims {
	c := claims{map[docdata.Value]bool{}, map[*dom.Node]bool{}}
	for _, t := range all {
		c.whole[t.Value] = c.whole[t.Value] || t.whole
		for n := t.Node; t.Data == nil && n != nil && !c.entered[n]; n = n.Parent {
			c.entered[n] = true
		}
	}
	return c
}

func (c claims) has(member, scope docdata.Value) bool {
	if member.Data != nil {
		return c.whole[member]
	}
	for n := member.Node; n != nil && n != scope.Node; n = n.Parent {
		if c.whole[docdata.Value{Node: n}] {
			return true
		}
	}
	return c.entered[member.Node] ||
		member.Is(dom.Label) && slices.ContainsFunc(member.Node.Children(), func(n *dom.Node) bool { return c.entered[n] })
}
