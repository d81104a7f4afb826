package match

import (
	"cmp"
	"fmt"
	"math"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/tree"
)

// A plan is a step made ready to run: the kinds that the walk offers, and the stages that those pass.
type plan struct {
	axis   axis
	reach  dom.Reach // for the child axis
	want   dom.Kinds
	stages []stage
	flat   bool // the base is a flat branch
	step   step
	err    error // why it cannot work
	ranges bool  // it finds ranges, which lie beside what was matched and so come in no order
}

// A stage either looks at one node at a time, or picks by position.
type stage struct {
	// apply returns the node, another in its place, or nil to drop it.
	apply  func(*Run, *dom.Node) *dom.Node
	window *window
}

type window struct{ from, to int }

// within returns the part of count matches that the window keeps.
func (w window) within(count int) (from, to int) {
	clamp := func(bound int) int {
		if bound < 0 {
			bound += count
		}
		return max(0, min(bound, count))
	}
	from = clamp(w.from)
	return from, max(from, clamp(w.to))
}

// needs returns how many matches must be seen to know which the window keeps.
func (w window) needs() int {
	if w.from < 0 || w.to < 0 {
		return math.MaxInt
	}
	return w.to
}

// flatBranch is a matcher that owns the siblings after its match.
type flatBranch interface{ EndMatch(tree.Node) bool }

func compile(chain Chain) []*plan {
	plans := make([]*plan, len(chain))
	for i, node := range chain {
		plans[i] = flatten(node).compile()
		if i > 0 && plans[i].axis == unstated {
			plans[i].axis = child
		}
	}
	return plans
}

// inner notes that another plan is a part of this one, and returns it.
func (p *plan) inner(part *plan) *plan {
	p.err = cmp.Or(p.err, part.err)
	return part
}

func (p *plan) keep(test func(*dom.Node) bool) {
	p.keepBy(func(_ *Run, n *dom.Node) bool { return test(n) })
}

func (p *plan) keepBy(test func(*Run, *dom.Node) bool) {
	p.stages = append(p.stages, stage{apply: func(r *Run, n *dom.Node) *dom.Node {
		if test(r, n) {
			return n
		}
		return nil
	}})
}

// firstWindow returns the index of the first stage that picks by position, or len(p.stages).
func (p *plan) firstWindow() int {
	for i, s := range p.stages {
		if s.window != nil {
			return i
		}
	}
	return len(p.stages)
}

func (s step) compile() *plan {
	p := &plan{step: s, axis: s.axis, reach: dom.Own, want: s.kind.Set()}
	s.addBase(p)
	if level := s.level; level != 0 {
		p.keep(func(n *dom.Node) bool { return n.Level() == level })
	}
	if s.key != nil {
		p.keep(s.keyTest())
	}
	if s.text != nil {
		test := s.text.test()
		p.keep(func(n *dom.Node) bool { return test(n.Title()) })
	}
	for _, filter := range s.filters {
		p.addFilter(s, filter)
	}
	return p
}

func (s step) addBase(p *plan) {
	switch m := s.base.(type) {
	case Task:
		p.keep(func(n *dom.Node) bool { isTask, _ := n.Task(); return isTask })
	case AnyNode:
		p.want = dom.Blocks | dom.Section.Set()
		p.reach = dom.Direct
		p.keep(isAny)
	case Branch, Heading, List, Table, Tag, Label, OfKind, NodeOfKind:
		if s.kind == dom.None {
			p.err = fmt.Errorf("match: there is no kind %s%s", phrase.Show(m.String()), phrase.Suggest(m.String(), dom.Steps()))
		}
		if s.kind == dom.Other && s.key != nil {
			p.want = dom.Written
			if s.key.test()("Text") {
				p.want |= dom.Run.Set()
			}
		}
	default:
		p.want = dom.Written
		p.keep(func(n *dom.Node) bool { return m.Match(wrap(n)) })
		if branch, ok := m.(flatBranch); ok {
			p.flat = true
			p.addBranch(func(_ *Run, n *dom.Node) bool { return branch.EndMatch(wrap(n)) })
		}
	}
}

func isAny(n *dom.Node) bool {
	switch n.Kind {
	case dom.Heading:
		return !n.OpensSection()
	case dom.Other:
		return !n.Inline && !n.InTable()
	}
	return !n.Inline
}

func (s step) keyTest() func(*dom.Node) bool {
	test := s.key.test()
	switch s.kind {
	case dom.Tag:
		test = s.key.tagTest()
	case dom.Other:
		return func(n *dom.Node) bool { return n.GoldmarkKind() != 0 && test(n.GoldmarkKind().String()) }
	}
	return func(n *dom.Node) bool { return test(n.Key()) }
}

func (p *plan) addFilter(s step, filter Node) {
	switch f := filter.(type) {
	case Field:
		test, err := f.test()
		p.err = cmp.Or(p.err, err)
		p.keepBy(test)
	case Index:
		p.keep(func(n *dom.Node) bool { return f.Index >= 0 && n.ChildIndex() == f.Index })
	case At:
		p.addAt(f.Position)
	case Slice:
		w := window{f.From, f.To}
		if f.To == 0 {
			w.to = math.MaxInt
		}
		p.stages = append(p.stages, stage{window: &w})
	case Has:
		p.addHas(f.Any)
	case Not:
		other := p.inner(flatten(f.Other).compile())
		p.keepBy(func(r *Run, n *dom.Node) bool { return !r.matches(other, n) })
	case Until:
		p.addUntil(s, f.End)
	}
}

func (p *plan) addAt(position int) {
	w := window{position, position + 1}
	if position == -1 || position == math.MaxInt {
		w.to = math.MaxInt
	}
	p.stages = append(p.stages, stage{window: &w})
}

// addHas reads ":has(a > b)" as ":has(a:has(> b))". Each question is then about one node and one
// step, and is answered once however many nodes ask it.
func (p *plan) addHas(alternatives Union) {
	var firsts []*plan
	for _, chain := range alternatives {
		plans := compile(chain)
		for _, each := range plans {
			p.inner(each)
		}
		for i := len(plans) - 1; i > 0; i-- {
			plans[i-1].keepBy(func(r *Run, n *dom.Node) bool { return r.exists(plans[i], n) })
		}
		firsts = append(firsts, plans[:min(len(plans), 1)]...)
	}
	p.keepBy(func(r *Run, n *dom.Node) bool {
		for _, first := range firsts {
			if r.exists(first, n) {
				return true
			}
		}
		return false
	})
}

// addBranch puts, in place of each node, a range from it up to the first later sibling that ends it.
func (p *plan) addBranch(ends endTest) {
	p.ranges = true
	p.stages = append(p.stages, stage{apply: func(r *Run, n *dom.Node) *dom.Node {
		return n.Branch(r.stopAfter(&ends, n))
	}})
}

func kindOf(kind dom.Kind) tree.Kind { return tree.Kind(kind.String()) }
