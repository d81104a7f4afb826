package rewrite

import (
	"cmp"
	"slices"
	"sort"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
)

// An expectation is a field that must read back as it was set.
type expectation struct {
	match, node *dom.Node
	field       string
	value       any
}

func (p *planner) expect(n *dom.Node, field string, value any) {
	p.expected = append(p.expected, expectation{p.current, n, field, value})
}

// anchor returns the node and the offset by which a node is found again: a cell by its row, a
// label by its name, and a region by its marker.
func anchor(n *dom.Node) (dom.Kind, int) {
	switch n.Kind {
	case dom.Cell:
		return dom.Row, n.Parent.Start
	case dom.Label:
		_, name, _ := n.LabelParts()
		return dom.Label, name.Start
	case dom.Region:
		opening, _ := n.Marks()
		return dom.Region, opening.Start
	}
	return n.Kind, n.Start
}

func (p *planner) readBack(result *Result) error {
	byKind := map[dom.Kind][]*dom.Node{}
	var refusal error
	for _, e := range p.expected {
		kind, _ := anchor(e.node)
		if byKind[kind] == nil {
			byKind[kind] = result.New.Root.Collect(dom.Anywhere, kind.Set())
		}
		var got any
		if n := result.findAgain(e.node, byKind[kind]); n != nil {
			got, _ = n.Field(e.field)
			if e.field == labelCount {
				got = countLabels(n)
			}
		}
		if !e.isMetBy(got) {
			value := phrase.Clip(string(data.AppendJSON(nil, e.value)))
			refusal = cmp.Or(refusal, p.refuse(e.match, "this %s cannot hold the %s %s", e.node.Kind, e.field, value))
		}
	}
	return refusal
}

func (e expectation) isMetBy(got any) bool {
	if e.node.Kind == dom.URL || !slices.Contains([]string{"text", "items", "columns", "rows"}, e.field) {
		return data.Equal(got, e.value)
	}
	return haveSameWords(got, e.value)
}

// haveSameWords compares texts, and arrays or objects of them, by position.
func haveSameWords(got, wanted any) bool {
	switch got := got.(type) {
	case string:
		text, isText := wanted.(string)
		return isText && (got == text || sameWords(got, text))
	case *data.Object:
		var cells []any
		for _, cell := range got.All() {
			cells = append(cells, cell)
		}
		return haveSameWords(cells, wanted)
	case []any:
		texts, isArray := wanted.([]any)
		return isArray && slices.EqualFunc(got, texts, haveSameWords)
	}
	return false
}

// labelCount stands for a field in an expectation.
const labelCount = "number of labels"

func countLabels(n *dom.Node) int { return len(n.Collect(dom.Own, dom.Label.Set())) }

// findAgain looks among the new nodes of its anchor's kind. A node begins where its old start has moved to, or
// within the splices that are there.
func (r *Result) findAgain(old *dom.Node, candidates []*dom.Node) *dom.Node {
	_, low := anchor(old)
	i := sort.Search(len(r.before), func(i int) bool { return r.before[i].End >= low })
	if i < len(r.before) && r.before[i].Start < low {
		low = r.after[i].End
	} else if i > 0 {
		low += r.after[i-1].End - r.before[i-1].End
	}
	at, _ := slices.BinarySearchFunc(candidates, low, func(n *dom.Node, low int) int {
		_, start := anchor(n)
		return cmp.Compare(start, low)
	})
	switch {
	case at == len(candidates):
		return nil
	case old.Kind == dom.Cell:
		cells := candidates[at].Children()
		return cells[min(old.ChildIndex(), len(cells)-1)]
	}
	return candidates[at]
}

// Again returns a node that one edit has changed inside, or nil if it is gone.
func (r *Result) Again(old *dom.Node) *dom.Node {
	switch kind, _ := anchor(old); {
	case old.Kind == dom.Root:
		return r.New.Root
	case old.Kind != dom.Body:
		return r.findAgain(old, r.New.Root.Collect(dom.Anywhere, kind.Set()))
	}
	if section := r.Again(old.Parent); section != nil {
		return section.Body()
	}
	return nil
}
