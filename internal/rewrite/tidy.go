package rewrite

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
)

// Tidy realigns the tables and renumbers the lists that an edit has touched or written.
func Tidy(edit *Result) (*Result, error) {
	firstNumbers := edit.touched()
	var steps []Step
	for n, first := range firstNumbers {
		if n.Kind == dom.Table {
			steps = append(steps, Step{n, Action{plan: (*planner).realign}})
		} else if n.Ordered() {
			steps = append(steps, Step{n, renumbering(first)})
		}
	}
	if len(steps) == 0 {
		return edit, nil
	}
	tidied, err := ApplyEach(steps)
	if err != nil {
		return nil, err
	}
	return edit.Then(tidied), nil
}

// touched returns those tables and lists of the new document, each with the marker that its first item had.
func (r *Result) touched() map[*dom.Node]marker {
	old := map[*dom.Node]marker{}
	for n := range r.changed {
		if n.Kind == dom.Table || n.Kind == dom.List {
			old[n] = markerOf(n.Children()[0])
		}
	}
	if r.earlier != nil {
		maps.Copy(old, r.earlier.touched())
	}
	touched := map[*dom.Node]marker{}
	byKind := map[dom.Kind][]*dom.Node{}
	for _, n := range r.New.Root.Collect(dom.Anywhere, dom.Table.Set()|dom.List.Set()) {
		byKind[n.Kind] = append(byKind[n.Kind], n)
		if r.Wrote(n) {
			touched[n] = markerOf(n.Children()[0])
		}
	}
	for n, first := range old {
		end, _ := r.placeOf(n.End - 1)
		if again := r.findAgain(n, byKind[n.Kind]); again != nil && again.Start < end.End {
			touched[again] = first
		}
	}
	return touched
}

func (p *planner) realign(table *dom.Node) error {
	lines := make([][]string, len(table.Children()))
	for i, row := range table.Children() {
		lines[i] = contentsOf(string(row.Source()))
	}
	g := fitted(lines, p.gridOf(table).alignments)
	g.isRuleFull = p.gridOf(table).isRuleFull
	for i, row := range table.Children() {
		p.splice(table, row.Start, row.End, g.line(lines[i]))
	}
	rule := p.ruleOf(table)
	p.splice(table, rule.Start, rule.End, g.rule())
	return nil
}

// renumbering leaves alone a list that writes every item with one number.
func renumbering(first marker) Action {
	return Action{plan: func(p *planner, list *dom.Node) error {
		items := list.Children()
		if len(items) > 1 && !slices.ContainsFunc(items, func(item *dom.Node) bool { return markerOf(item) != markerOf(items[0]) }) {
			return nil
		}
		start := cmp.Or(first.digits, markerOf(items[0]).digits)
		for i, item := range items {
			old := markerOf(item).digits
			number := marker{digits: start}.plus(i).digits
			p.splice(item, item.Start, item.Start+len(old), number)
			p.shift(item, len(number)-len(old))
		}
		return nil
	}}
}

// shift moves an item's later lines by some columns, as its marker has grown or shrunk.
func (p *planner) shift(item *dom.Node, columns int) {
	if columns == 0 {
		return
	}
	for _, inner := range item.Collect(dom.Anywhere, dom.Written) {
		p.change(inner)
	}
	prefix := []byte(marginIn(item))
	for at := p.lineEnd(item.Start) + 1; at < item.End; at = p.lineEnd(at) + 1 {
		if bytes.HasPrefix(p.src[at:], prefix) {
			end := at + len(prefix)
			p.splice(item, end+min(columns, 0), end, strings.Repeat(" ", max(columns, 0)))
		}
	}
}
