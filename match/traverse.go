package match

import (
	"iter"
	"slices"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/tree"
)

type question struct {
	plan *plan
	node *dom.Node
}

func remember[K comparable, V any](answers *map[K]V, key K, find func() V) V {
	answer, known := (*answers)[key]
	if !known {
		answer = find()
		if *answers == nil {
			*answers = map[K]V{}
		}
		(*answers)[key] = answer
	}
	return answer
}

// path yields what the steps find from scope.
func (r *Run) path(plans []*plan, scope *dom.Node) iter.Seq[*dom.Node] {
	if len(plans) == 0 || scope.Kind == dom.None {
		return func(func(*dom.Node) bool) {}
	}
	found := func(yield func(*dom.Node) bool) { r.inGroup(plans[0], []*dom.Node{scope}, yield) }
	for _, p := range plans[1:] {
		found = r.inScopes(p, found)
	}
	return found
}

// inScopes runs a step from each of the scopes. Those that lie apart give their matches in order;
// those that overlap are taken as a group, whose matches are sorted.
func (r *Run) inScopes(p *plan, scopes iter.Seq[*dom.Node]) iter.Seq[*dom.Node] {
	sideways := p.axis == next || p.axis == later || p.ranges
	return func(yield func(*dom.Node) bool) {
		var group []*dom.Node
		end := 0
		for scope := range scopes {
			if len(group) > 0 && !sideways && scope.Start > end {
				if !r.inGroup(p, group, yield) {
					return
				}
				group = group[:0]
			}
			group = append(group, scope)
			end = max(end, scope.End)
		}
		r.inGroup(p, group, yield)
	}
}

func (r *Run) inGroup(p *plan, scopes []*dom.Node, yield func(*dom.Node) bool) bool {
	if len(scopes) == 1 && !p.ranges {
		return r.inScope(p, scopes[0], yield)
	}
	var found []*dom.Node
	collect := func(n *dom.Node) bool { found = append(found, n); return true }
	positional := p.firstWindow() < len(p.stages)
	var widest *dom.Node
	taken := map[*siblingTable]int{}
	for _, scope := range scopes {
		switch {
		case p.axis == later:
			table, from, to := r.laterSiblings(p, scope)
			found = append(found, table.matches[min(max(from, taken[table]), to):to]...)
			taken[table] = max(taken[table], to)
		case !positional && widest != nil && repeats(p.axis, widest, scope):
		default:
			r.inScope(p, scope, collect)
			if widest == nil || scope.End > widest.End {
				widest = scope
			}
		}
	}
	slices.SortFunc(found, dom.Compare)
	return yieldAll(slices.CompactFunc(found, func(a, b *dom.Node) bool { return dom.Compare(a, b) == 0 }), yield)
}

// repeats says whether all that a step could find from inner, it has found from outer.
func repeats(a axis, outer, inner *dom.Node) bool {
	if a == descendant {
		return outer.Covers(inner) && outer.Kind != dom.Label && !outer.Inline
	}
	return a == child && outer.Kind == dom.Range && inner.Kind == dom.Range && outer.Parent == inner.Parent && outer.Covers(inner)
}

func yieldAll(nodes []*dom.Node, yield func(*dom.Node) bool) bool {
	for _, n := range nodes {
		if !yield(n) {
			return false
		}
	}
	return true
}

// inScope runs a step from one scope.
func (r *Run) inScope(p *plan, scope *dom.Node, yield func(*dom.Node) bool) bool {
	if p.axis == later {
		table, from, to := r.laterSiblings(p, scope)
		return yieldAll(table.matches[from:to], yield)
	}
	split := p.firstWindow()
	if split == len(p.stages) {
		return r.candidates(p, scope, p.stages, yield)
	}
	var found []*dom.Node
	needed := p.stages[split].window.needs()
	r.candidates(p, scope, p.stages[:split], func(n *dom.Node) bool {
		found = append(found, n)
		return len(found) < needed
	})
	return yieldAll(r.narrow(p.stages[split:], found), yield)
}

// candidates yields the nodes along the step's axis that pass the stages, none of which is a window.
func (r *Run) candidates(p *plan, scope *dom.Node, stages []stage, yield func(*dom.Node) bool) bool {
	anywhere := p.axis == descendant || p.axis == unstated && scope.Kind == dom.Root
	var branch *dom.Node
	offer := func(n *dom.Node) bool {
		if !r.goesOn() {
			return false
		}
		if branch != nil && branch.Covers(n) {
			return true
		}
		n = r.pass(stages, n)
		if n == nil {
			return true
		}
		if p.flat && !anywhere {
			branch = n
		}
		return yield(n)
	}
	switch {
	case p.axis == next:
		siblings, at := r.siblingsFor(p, scope)
		return at == len(siblings) || !p.want.Has(siblings[at].Kind) || offer(siblings[at])
	case !anywhere:
		return r.walk(scope, p.reach, p.want, offer)
	case p.axis == unstated && p.want.Has(dom.Root) && !offer(scope):
		return false
	}
	return r.walk(scope, dom.Anywhere, p.want, offer)
}

func (r *Run) pass(stages []stage, n *dom.Node) *dom.Node {
	for _, s := range stages {
		n = s.apply(r, n)
		if n == nil {
			break
		}
	}
	return n
}

// narrow applies stages of either sort to nodes, in place.
func (r *Run) narrow(stages []stage, nodes []*dom.Node) []*dom.Node {
	for _, s := range stages {
		if s.window != nil {
			from, to := s.window.within(len(nodes))
			nodes = nodes[from:to]
			continue
		}
		for i, n := range nodes {
			nodes[i] = s.apply(r, n)
		}
		nodes = slices.DeleteFunc(nodes, func(n *dom.Node) bool { return n == nil })
	}
	return nodes
}

// exists says whether a step finds anything from the scope.
func (r *Run) exists(p *plan, scope *dom.Node) bool {
	return remember(&r.found, question{p, scope}, func() bool {
		return !r.inScope(p, scope, func(*dom.Node) bool { return false })
	})
}

// matches tests a step on one node. A position counts among the node's siblings.
func (r *Run) matches(p *plan, n *dom.Node) bool {
	switch {
	case !p.want.Has(n.Kind):
		return false
	case p.firstWindow() == len(p.stages):
		return r.pass(p.stages, n) != nil
	}
	siblings, _ := r.siblingsFor(p, n)
	if len(siblings) == 0 {
		siblings = []*dom.Node{n}
	}
	return remember(&r.members, question{p, siblings[0]}, func() map[*dom.Node]bool {
		members := map[*dom.Node]bool{}
		for _, member := range r.narrow(p.stages, ofKinds(siblings, p.want)) {
			members[member] = true
		}
		return members
	})[n]
}

func ofKinds(nodes []*dom.Node, want dom.Kinds) []*dom.Node {
	return slices.DeleteFunc(slices.Clone(nodes), func(n *dom.Node) bool { return !want.Has(n.Kind) })
}

func matches(m Node, n tree.Node) bool {
	r, p := &Run{}, flatten(m).compile()
	return !n.IsZero() && p.err == nil && r.matches(p, unwrap(n)) && r.err == nil
}

// merge yields the nodes of several ordered sequences in order, each once.
func merge(paths []iter.Seq[*dom.Node]) iter.Seq[*dom.Node] {
	switch len(paths) {
	case 0:
		return func(func(*dom.Node) bool) {}
	case 1:
		return paths[0]
	}
	return func(yield func(*dom.Node) bool) {
		pull, stop := iter.Pull(merge(paths[len(paths)/2:]))
		defer stop()
		other, more := pull()
		for n := range merge(paths[:len(paths)/2]) {
			for ; more && dom.Compare(other, n) <= 0; other, more = pull() {
				if dom.Compare(other, n) < 0 && !yield(other) {
					return
				}
			}
			if !yield(n) {
				return
			}
		}
		for more && yield(other) {
			other, more = pull()
		}
	}
}
