package writeback

import (
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/value/align"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/sourced"
	"github.com/mdq/mdq/tree"
)

func (w *writer) array(p *docdata.Place, wanted []any, path *issue.Trail) {
	p.IsRead = false // a default has no elements to keep
	old, _ := p.Data()
	front := w.frontKey(p)
	if p.Split != "" || len(p.Elements) == 1 && p.Elements[0].Found == p.Found && p.Found.Is(dom.Label) && p.Selector == nil {
		w.joined(p, old.([]any), wanted, path)
		return
	}
	sources := align.Sources(old.([]any), wanted)
	key := path.Path().String()
	if w.arranged[key] && len(wanted) == len(p.Elements) {
		sources = identity(len(wanted))
	}
	switch {
	case w.changesColumns(p, wanted, path):
	case align.IsIdentity(sources, len(p.Elements)):
		for i, element := range p.Elements {
			w.value(element, wanted[i], path.Index(i))
		}
	case len(p.Elements) == 0 && front == nil:
		w.fill(p, wanted, path)
	case !w.isFirst("arrange", p, path):
	case front != nil:
		w.arranged[key] = true
		w.front.replace(front, w.arrangedFront(p, sources, wanted), path)
	default:
		w.arranged[key] = true
		w.arrange(p, sources, wanted, path)
	}
}

func identity(count int) []int {
	sources := make([]int, count)
	for i := range sources {
		sources[i] = i
	}
	return sources
}

// joined writes an array that is cut from one text, or that is one label's value.
func (w *writer) joined(p *docdata.Place, old, wanted []any, path *issue.Trail) {
	if slices.EqualFunc(old, wanted, isSame) {
		return
	}
	texts := make([]string, len(wanted))
	for i, element := range wanted {
		texts[i] = sourced.At(element, 0).Written
	}
	whole := &docdata.Place{Found: p.Found, Scope: p.Scope, Name: p.Name, Selector: p.Selector, Read: old, IsRead: true}
	separator := p.Split
	if p.Found.Node == nil || len(old) == 0 && p.Selector != nil && whyNone(p.Scope, p.Selector) != nil {
		w.create(whole, strings.Join(texts, separator), path)
		return
	}
	if text, _ := p.Found.Text(); strings.Contains(text, separator+" ") || separator == "," && len(old) < 2 {
		separator += " "
	}
	if p.Split == "" && len(wanted) > 1 { // the label gets a list in the next pass
		w.clearFor(p, p.Found.Node, path)
		return
	}
	w.scalar(whole, strings.Join(texts, separator), path)
}

// arrangedFront moves elements whole, with the keys that nothing reads.
func (w *writer) arrangedFront(p *docdata.Place, sources []int, wanted []any) []any {
	elements := make([]any, len(wanted))
	for to, from := range sources {
		elements[to] = emptyShellOf(wanted[to])
		if from != align.New && w.frontKey(p.Elements[from]) != nil {
			elements[to] = w.frontKey(p.Elements[from]).Value()
		}
	}
	return elements
}

// unitOf returns the row, item or section that an element is read from, and otherwise its own node.
func unitOf(element *docdata.Place) *dom.Node {
	n := ownerOf(element)
	switch {
	case n == nil:
	case n.Kind == dom.Cell, n.OpensSection(), n.Kind == dom.Paragraph && n.Parent.Kind == dom.Item && n.ChildIndex() == 0:
		return n.Parent
	}
	return n
}

func (w *writer) arrange(p *docdata.Place, sources []int, wanted []any, path *issue.Trail) {
	units := make([]*dom.Node, len(p.Elements))
	for i, element := range p.Elements {
		units[i] = unitOf(element)
		if units[i] == nil || units[i].Kind != units[0].Kind || i > 0 && units[i].Start < units[i-1].End {
			w.fail(p, path, "these values are not each in a place of their own, so none can be added, dropped or moved")
			return
		}
	}
	maker := maker{array: p, like: units[len(units)-1], model: p.Elements[len(units)-1]}
	if slices.Contains(sources, align.New) && !maker.canMake() {
		w.fail(p, path, "a new %s cannot be made from data", maker.like.Kind)
		return
	}
	fresh := func(start, stop int) string { return maker.markdown(wanted[start:stop]) }
	w.add(path, rewrite.Arrangement{Nodes: units, Sources: sources, Fresh: fresh}.Steps()...)
}

// changesColumns is for a projected table, all of whose rows gain or lose a key.
func (w *writer) changesColumns(p *docdata.Place, wanted []any, path *issue.Trail) bool {
	if !p.IsProjected || len(p.Elements) == 0 || len(wanted) == 0 {
		return false
	}
	row := ownerOf(p.Elements[0])
	if row == nil || row.Kind != dom.Row || len(row.Parent.Content()) != len(p.Elements) {
		return false
	}
	hasOtherKeys := func(element any) bool {
		keys := sourced.At(element, 0).Keys()
		return len(keys) != len(p.Elements[0].Keys) || slices.ContainsFunc(keys, func(key string) bool { return p.Elements[0].Members[key] == nil })
	}
	if slices.ContainsFunc(wanted, func(element any) bool { return !hasOtherKeys(element) }) || w.written["columns "+path.Path().String()] {
		return false
	}
	w.isFirst("columns", p, path)
	w.do(path, row.Parent, rewrite.SetField("rows", wanted))
	return true
}

// fill gives an empty array its first elements, where they would be found.
func (w *writer) fill(p *docdata.Place, wanted []any, path *issue.Trail) {
	scope, kind, level, isReady := w.whereFirst(p, wanted, path)
	if !isReady || !w.isFirst("fill", p, path) {
		return
	}
	w.arranged[path.Path().String()] = true
	tables := scope.Collect(dom.Own, dom.Table.Set())
	if scope.Kind == dom.Table {
		tables = []*dom.Node{scope}
	}
	switch {
	case kind == dom.Section:
		w.add(path, rewrite.AddSections(scope, level, maker{array: p}.titles(wanted)...))
	case kind == dom.Row && len(tables) > 0:
		w.do(path, tables[0], rewrite.Append(maker{array: p}.rows(tables[0], wanted)))
	case kind == dom.Row:
		w.add(path, rewrite.AddItems(scope, freshTable(wanted)))
	case kind == dom.Item:
		w.add(path, rewrite.AddItems(scope, freshItems(wanted, nil)))
	default:
		w.fail(p, path, "a new %s cannot be made from data", kind)
	}
}

// whereFirst says where an empty array's elements go, and what they are. If that place must be made first, it plans that.
func (w *writer) whereFirst(p *docdata.Place, wanted []any, path *issue.Trail) (scope *dom.Node, kind dom.Kind, level int, isReady bool) {
	in, selector := p.Scope, p.Selector
	if p.Found.Node != nil && (p.Within != nil || selector == nil) {
		in, selector = p.Found, p.Within
	}
	if selector == nil || whyNone(in, selector) == nil {
		origin := p.Found.Origin()
		if origin == nil {
			w.create(p, wanted, path)
			return nil, dom.None, 0, false
		}
		if isRow(wanted[0]) && origin.Node.Kind != dom.Item {
			return origin.Node, dom.Row, 0, true
		}
		return origin.Node, dom.Item, 0, true
	}
	failed := whyNone(in, selector)
	scope = dom.Ref(failed.Scope).Node()
	switch isLast := failed.Step == len(failed.Chain)-1; {
	case failed.Kind == tree.KindTable:
		return scope, dom.Row, 0, true
	case failed.Kind == tree.KindList:
		return scope, dom.Item, 0, true
	case isLast && (p.Within == nil || selector == p.Within) && failed.Kind != tree.KindLabel:
		return scope, dom.KindNamed(string(failed.Kind)), failed.Level, true
	}
	w.createSelected(p, wanted, "", nil, path)
	return nil, dom.None, 0, false
}
