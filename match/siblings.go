package match

import "github.com/mdq/mdq/internal/markdown/dom"

// A siblingTable is a "~" step run once on a whole list of siblings. What any one of them finds after
// itself is then a slice of matches.
type siblingTable struct {
	matches []*dom.Node
	// survivors has, for the kinds and then for each stage, how many of the first i nodes passed it.
	// A window's entry is nil.
	survivors [][]int
}

// siblingsFor returns what "+" and "~" look among. A pair is a sibling only to a step that asks for one.
func (r *Run) siblingsFor(p *plan, scope *dom.Node) (siblings []*dom.Node, next int) {
	siblings, next, err := scope.SiblingsWith(p.want)
	r.fail(err)
	return siblings, next
}

// laterSiblings returns what a step finds after scope, as table.matches[from:to].
func (r *Run) laterSiblings(p *plan, scope *dom.Node) (table *siblingTable, from, to int) {
	siblings, from := r.siblingsFor(p, scope)
	if from == len(siblings) {
		return &siblingTable{}, 0, 0
	}
	table = remember(&r.tables, question{p, siblings[0]}, func() *siblingTable { return r.tabulate(p, siblings) })
	to = len(siblings)
	for i, survivors := range table.survivors {
		if survivors != nil {
			from, to = survivors[from], survivors[to]
			continue
		}
		first, stop := p.stages[i-1].window.within(to - from)
		from, to = from+first, from+stop
	}
	return table, from, to
}

func (r *Run) tabulate(p *plan, siblings []*dom.Node) *siblingTable {
	table := &siblingTable{matches: siblings}
	table.sift(func(n *dom.Node) *dom.Node {
		if p.want.Has(n.Kind) {
			return n
		}
		return nil
	})
	for _, s := range p.stages {
		if s.window != nil {
			table.survivors = append(table.survivors, nil)
		} else {
			table.sift(func(n *dom.Node) *dom.Node { return s.apply(r, n) })
		}
	}
	return table
}

func (t *siblingTable) sift(apply func(*dom.Node) *dom.Node) {
	var kept []*dom.Node
	survivors := make([]int, len(t.matches)+1)
	for i, n := range t.matches {
		n = apply(n)
		if n != nil {
			kept = append(kept, n)
		}
		survivors[i+1] = len(kept)
	}
	t.matches, t.survivors = kept, append(t.survivors, survivors)
}

// endTest says whether a sibling ends a range. Its address tells one stage from another.
type endTest = func(*Run, *dom.Node) bool

type rangeQuestion struct {
	ends  *endTest
	first *dom.Node // of the siblings
}

// rangeStop says that no sibling in [from, stop) ends a range.
type rangeStop struct{ from, stop int }

// stopAfter returns the index of the first sibling after n that ends its range, or their number.
func (r *Run) stopAfter(ends *endTest, n *dom.Node) int {
	siblings, from := n.Siblings()
	if from == len(siblings) {
		return from
	}
	key := rangeQuestion{ends, siblings[0]}
	search := func() rangeStop {
		stop := from
		for stop < len(siblings) && !(*ends)(r, siblings[stop]) {
			stop++
		}
		return rangeStop{from, stop}
	}
	if last := remember(&r.stops, key, search); from < last.from || from > last.stop {
		r.stops[key] = search()
	}
	return r.stops[key].stop
}
