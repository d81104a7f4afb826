package writeback

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/sourced"
)

func (w *writer) object(p *docdata.Place, wanted *data.Object, path *issue.Trail) {
	for i, key := range p.Keys {
		member := p.Members[key]
		value, stays := wanted.Get(key)
		switch {
		case !stays:
			w.remove(member, path.Key(key))
		case member.Found.Node == nil && member.Shape != sourced.IsArray && !isSame(member.Read, value) && value != nil:
			w.createBefore(member, value, nextSection(p, i), path.Key(key))
		case p.IsProjected && !strings.HasPrefix(key, "_"):
			w.named(member, value, path.Key(key))
		default:
			w.value(member, value, path.Key(key))
		}
	}
	for key, value := range wanted.All() {
		if p.Members[key] == nil && value != nil {
			w.newKey(p, key, value, path.Key(key))
		}
	}
}

// nextSection returns the first section that a later key has, before which a new one keeps the schema's order.
func nextSection(p *docdata.Place, after int) *dom.Node {
	for _, key := range p.Keys[after+1:] {
		if owner := ownerOf(p.Members[key]); owner != nil && owner.Kind == dom.Section && owner != ownerOf(p) {
			return owner
		}
	}
	return nil
}

// named is for a projected label or section, whose value is an array if its name repeats and otherwise is not.
func (w *writer) named(p *docdata.Place, wanted any, path *issue.Trail) {
	array, isArray := wanted.([]any)
	origin := p.Found.Origin()
	isRepeat := p.Shape == sourced.IsArray && origin != nil && origin.Owner == nil && origin.Node.Kind != dom.Item
	switch {
	case isRepeat && !isArray:
		w.array(p, []any{wanted}, path)
	case !isRepeat && isArray && len(array) == 1 && w.arranged[path.Path().String()] && p.Shape != sourced.IsArray:
		w.value(p, array[0], path)
	default:
		w.value(p, wanted, path)
	}
}

// ownerOf returns the node that stands for a value, and goes or moves with it; or nil.
func ownerOf(p *docdata.Place) *dom.Node {
	origin := p.Found.Origin()
	if origin == nil {
		return nil
	}
	n := cmp.Or(origin.Owner, origin.Node)
	if n.Kind == dom.Body {
		return n.Parent
	}
	return n
}

// remove waits for a pass with nothing else to do, so that what is new can still be put beside what goes.
func (w *writer) remove(p *docdata.Place, path *issue.Trail) {
	if w.isRemoving {
		w.removeNow(p, path)
	} else {
		w.removals = append(w.removals, func() { w.removeNow(p, path) })
	}
}

// removeNow deletes a value with its name. One that has no node of its own is emptied.
func (w *writer) removeNow(p *docdata.Place, path *issue.Trail) {
	origin, owner := p.Found.Origin(), ownerOf(p)
	value, isThere := p.Data()
	isInPlace := owner != nil && origin.Owner == nil && (p.Found == p.Scope || p.IsProjected && origin.Node.Kind != dom.Heading && p.Shape != sourced.IsScalar)
	switch {
	case !isThere || p.Found.Node == nil:
	case p.Shape == sourced.IsArray && !p.IsRead && (isInPlace || p.Selector != nil && p.Within == nil):
		w.array(p, nil, path)
	case p.Shape == sourced.IsObject && isInPlace:
		w.object(p, &data.Object{}, path)
	case w.frontKey(p) != nil:
		w.front.remove(w.frontKey(p), path)
	case origin == nil || p.IsComputed:
		w.fail(p, path, "there is no one place to delete this value from")
	case origin.Field != "" || origin.Title != nil || owner.Kind == dom.Cell || origin.IsProse && origin.Owner == nil:
		if !isEmpty(value) {
			w.empty(p, origin, path)
		}
	case w.isFirst("delete", p, path):
		w.do(path, owner, rewrite.Delete())
	}
}

func (w *writer) empty(p *docdata.Place, origin *docdata.Origin, path *issue.Trail) {
	if origin.Field != "" && origin.Field != "text" {
		w.scalar(p, nil, path)
	} else if p.Read != nil && !p.Found.IsBlank() {
		w.scalar(p, "", path)
	}
}

// reshape is for a projection, in which a section of only text, items or rows is not yet an object.
func (w *writer) reshape(p *docdata.Place, wanted any, path *issue.Trail) {
	origin := p.Found.Origin()
	if origin == nil {
		w.fail(p, path, "there is no one place to write this value")
		return
	}
	wide := p
	if p.Shape != sourced.IsObject {
		wide = &docdata.Place{Found: docdata.Value{Node: origin.Node}, Shape: sourced.IsObject, IsOpen: true, IsProjected: true}
		inner := *p
		inner.Found.Data = new(*p.Found.Data)
		inner.Found.Data.Origin = &docdata.Origin{Node: origin.Node, Field: origin.Field, Prose: origin.Prose, IsProse: origin.IsProse}
		if value, _ := p.Data(); !isEmpty(value) || origin.Node.Kind == dom.Item {
			*wide.Member(keyFor(value, origin.Node)) = inner
		}
	}
	object, isObject := wanted.(*data.Object)
	if !isObject {
		key := keyFor(wanted, origin.Node)
		if wide != p && wide.Members[key] != nil { // it would only meet the same two shapes again, one key deeper
			w.fail(p, path, "expected %s, not %s", shapeNames[p.Shape], phrase.Clip(string(data.AppendJSON(nil, wanted))))
			return
		}
		object = data.Of(key, wanted)
	}
	if n := origin.Node; n.Kind == dom.Label && n.Text() != "" || n.Kind == dom.Cell || n.Kind == dom.Heading || n.Kind == dom.Code {
		w.clearFor(p, n, path)
		return
	}
	w.object(wide, object, path)
}

// clearFor empties a label that is to have a list as its value.
func (w *writer) clearFor(p *docdata.Place, n *dom.Node, path *issue.Trail) {
	if n.Kind != dom.Label {
		w.fail(p, path, "a %s holds only text", n.Kind)
	} else if w.isFirst("clear", p, path) {
		w.do(path, n, rewrite.Set(""))
	}
}

// keyFor returns the key that a value has in a projected object.
func keyFor(value any, in *dom.Node) string {
	array, isArray := value.([]any)
	switch {
	case in.Kind == dom.Item:
		return "text"
	case !isArray:
		return "_text"
	case len(array) > 0 && isRow(array[0]):
		return "_rows"
	}
	return "_items"
}

func isRow(value any) bool {
	element := sourced.At(value, 0)
	isItem := element.Member("text") != nil && (element.Member("checked") != nil || element.Member("children") != nil)
	return element.Shape == sourced.IsObject && !isItem
}

// newKey adds a member that nothing has looked for.
func (w *writer) newKey(p *docdata.Place, key string, wanted any, path *issue.Trail) {
	origin := p.Found.Origin()
	switch front := w.frontKey(p); {
	case isEmpty(wanted) && (!p.IsOpen || strings.HasPrefix(key, "_") || key == "children"):
	case !p.IsOpen:
		w.fail(p, path, "nothing reads this key%s", phrase.Suggest(key, p.Keys))
	case !w.isFirst("add", p, path):
	case front != nil:
		w.front.add(front, key, wanted, path)
	case origin == nil:
		w.fail(p, path, "there is no one place to add this key")
	case !p.IsProjected:
		w.newEntry(p, key, wanted, path)
	case origin.Node.Kind == dom.Row:
		w.fail(p, path, "a new column must be in every row")
	case origin.Node.Kind == dom.Item && key == "checked":
		w.do(path, origin.Node, rewrite.SetField(key, wanted))
	case origin.Node.Kind == dom.Item && key == "children", strings.HasPrefix(key, "_"):
		w.newContent(p, origin.Node, key, wanted, path)
	case docdata.Key(key) != key:
		w.fail(p, path, "a name would be read as the key %s", phrase.Show(docdata.Key(key)))
	default:
		first, size := utf8.DecodeRuneInString(key)
		w.addNamed(origin.Node, string(unicode.ToUpper(first))+strings.ReplaceAll(key[size:], "_", " "), wanted, path)
	}
}

// newContent adds one of the projection's own keys.
func (w *writer) newContent(p *docdata.Place, scope *dom.Node, key string, wanted any, path *issue.Trail) {
	array, isArray := wanted.([]any)
	switch {
	case key == "_frontmatter" && scope.Kind == dom.Root:
		w.add(path, rewrite.AddFrontMatter(w.doc))
	case key == "_title" && scope.Kind == dom.Root:
		w.do(path, scope, rewrite.Prepend(rewrite.Headings(1, rewrite.Escape(data.Text(wanted), rewrite.InHeading))))
	case key == "_text":
		w.prose(scope, nil, data.Text(wanted), path)
	case isArray && (key == "_items" || key == "children"):
		w.add(path, rewrite.AddItems(scope, freshItems(array, nil)))
	case isArray && key == "_rows":
		w.add(path, rewrite.AddItems(scope, freshTable(array)))
	case isArray && key == "_code":
		w.add(path, rewrite.AddItems(scope, freshCode(len(array))))
	default:
		w.fail(p, path, "there is no one place to add this key")
	}
}

// newEntry adds to a map what its other entries are: a row, a section or a label.
func (w *writer) newEntry(p *docdata.Place, key string, wanted any, path *issue.Trail) {
	var like *dom.Node
	if len(p.Keys) > 0 {
		like = ownerOf(p.Members[p.Keys[len(p.Keys)-1]])
	}
	switch scope := p.Found.Node; {
	case like != nil && like.Kind == dom.Row || scope.Kind == dom.Table:
		row := "| " + rewrite.Escape(key, rewrite.InCell) + " | " + rewrite.Escape(data.Text(wanted), rewrite.InCell) + " |"
		w.gather(addition{scope: cmp.Or(like, scope), sort: ofRows}, row, path)
	case like != nil && like.Kind == dom.Section:
		w.gather(addition{scope: like.Parent, sort: ofSections, level: like.Level()}, rewrite.Escape(key, rewrite.InHeading), path)
	case scope.Kind == dom.Label && p.Selector != nil && !p.Selector.NamesOne():
		w.addLabel(scope.Enclosing(dom.Section), key, spell(&docdata.Place{}, wanted), path)
	default:
		w.addLabel(scope, key, spell(&docdata.Place{}, wanted), path)
	}
}
