package dom

import (
	"slices"
	"sort"
	"sync"
)

// Pairs and URLs are not in the tree. Each such kind's nodes are found once for the whole document, and a
// search merges them with what it finds by walking.

// An index has a document's nodes of one kind, in order.
type index struct {
	once  sync.Once
	nodes []*Node
	err   error
	// merged has, by parent, its children and these nodes together.
	merged sync.Map
}

func (d *Document) indexed(kind Kind) ([]*Node, error) {
	d.indexesOnce.Do(func() { d.indexes = new([kindCount]index) })
	x := &d.indexes[kind]
	x.once.Do(func() {
		x.nodes, x.err = descriptions[kind].find(d)
		slices.SortStableFunc(x.nodes, Compare)
		if x.err == nil && kind.is(paired) {
			x.err = checkPairNesting(x.nodes)
		}
	})
	return x.nodes, x.err
}

// indexedWithin returns, in order, the indexed nodes of the wanted kinds within reach of n.
func (n *Node) indexedWithin(reach Reach, want Kinds) ([]*Node, error) {
	if n.Kind == None {
		return nil, nil
	}
	var found []*Node
	for kind := range (want & indexedKinds).All() {
		all, err := n.Doc.indexed(kind)
		if err != nil {
			return nil, err
		}
		outerEnd := 0
		for _, p := range all[sort.Search(len(all), func(i int) bool { return all[i].Start >= n.Start }):] {
			if p.Start > n.End {
				break
			}
			// To a pair, another of its kind is not see-through: "element:ul > element:li" is the top level.
			isNested := n.Kind == kind && p.Start < outerEnd
			if p != n && n.Covers(p) && (reach == Anywhere || !isNested && !p.isInSubsectionOf(n)) {
				found, outerEnd = append(found, p), p.End
			}
		}
	}
	slices.SortStableFunc(found, Compare)
	return found, nil
}

func (n *Node) isInSubsectionOf(scope *Node) bool {
	section := n.Enclosing(Section)
	return section != nil && section != scope && scope.Covers(section)
}

// searchIndexed is Search for kinds among which some are indexed.
func (n *Node) searchIndexed(reach Reach, want Kinds, visit func(*Node) bool) (finished bool, err error) {
	waiting, err := n.indexedWithin(reach, want)
	if err != nil {
		return false, err
	}
	visitThoseBefore := func(next *Node) bool {
		for ; len(waiting) > 0 && (next == nil || Compare(waiting[0], next) < 0); waiting = waiting[1:] {
			if !visit(waiting[0]) {
				return false
			}
		}
		return true
	}
	finished = true
	if walked := want &^ indexedKinds; walked != 0 {
		finished, err = n.Search(reach, walked, func(inner *Node) bool { return visitThoseBefore(inner) && visit(inner) })
	}
	return finished && visitThoseBefore(nil), err
}
