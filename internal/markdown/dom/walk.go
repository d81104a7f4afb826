package dom

import (
	"cmp"

	"github.com/mdq/mdq/internal/markdown/scan"
)

// Reach is how far a walk goes.
type Reach uint8

// The reaches.
const (
	// Anywhere is everything inside a node.
	Anywhere Reach = iota
	// Own is a node's children, and what is smaller than a block in its own blocks: not in a
	// subsection, and not inside another of its kind.
	Own
	// Direct is a node's children.
	Direct
)

// Search calls visit, in document order, for the nodes of the wanted kinds within reach, until it returns
// false. It parses only what could hold such a node, and says whether it came to the end.
//
// The error is for pairs that nest past the limit, or for a block that had to be parsed and on which goldmark
// failed. No input is known to cause the second.
func (n *Node) Search(reach Reach, want Kinds, visit func(*Node) bool) (finished bool, err error) {
	if want&indexedKinds != 0 {
		return n.searchIndexed(reach, want, visit)
	}
	w := walker{reach: reach, wanted: wanted{want: want}, visit: visit}
	if n.Kind == Root && reach == Anywhere && n.Doc.Options.Parallel {
		w.ahead = &lookahead{}
	}
	finished = w.inside(n, true)
	return finished, w.failure
}

// searchBlocks is a Search anywhere that does not go into the text of blocks.
func (n *Node) searchBlocks(want Kinds, visit func(*Node) bool) (finished bool, err error) {
	w := walker{wanted: wanted{want: want}, visit: visit, onlyBlocks: true}
	finished = w.inside(n, true)
	return finished, w.failure
}

// Walk is Search for a caller that can make do with such a block as a paragraph of plain text.
func (n *Node) Walk(reach Reach, want Kinds, visit func(*Node) bool) bool {
	finished, _ := n.Search(reach, want, visit)
	return finished
}

// Collect returns all the nodes that Walk would visit.
func (n *Node) Collect(reach Reach, want Kinds) []*Node {
	var found []*Node
	n.Walk(reach, want, func(inner *Node) bool {
		found = append(found, inner)
		return true
	})
	return found
}

type walker struct {
	reach Reach
	wanted
	visit      func(*Node) bool
	onlyBlocks bool
	ahead      *lookahead // may be nil
	// vetted is a paragraph whose whole piece was found to be worth parsing.
	vetted *Node
	// within has, for each kind, the end of the last one met by a walk with reach Own.
	within [kindCount]int
	// failure is the first that was met.
	failure error
}

func (w *walker) inside(n *Node, direct bool) bool {
	switch {
	case n.outline != nil:
		return w.outline(n, direct)
	case w.onlyBlocks && n.holdsText():
		return true
	case n.Kind == Paragraph && w.want.Has(Label) && (n.Doc.eager || mayHoldLabel(n.Source()) || n.endsInTerm()):
		return w.labelled(n, direct)
	case n.holdsText() || n.Inline && n.overlay == nil:
		return w.each(w.inlines(n), direct)
	case n.Kind == Definition:
		return true
	}
	return w.each(n.Blocks(), direct)
}

func (w *walker) inlines(n *Node) []*Node {
	switch {
	case w.want.Has(Run) && n.Kind != Run:
		return n.childrenWithRuns()
	case n.Inline || n == w.vetted || n.Doc.mayHoldAmong(Inlines, n.Source(), w.wanted):
		children := n.Children()
		w.failure = cmp.Or(w.failure, n.failure())
		return children
	}
	return nil
}

// labelled walks a paragraph's labels and inlines together, in order.
func (w *walker) labelled(paragraph *Node, direct bool) bool {
	inlines := w.inlines(paragraph)
	for _, label := range paragraph.allLabels() {
		before := 0
		for before < len(inlines) && Compare(inlines[before], label) < 0 {
			before++
		}
		if !w.each(inlines[:before], direct) || !w.offer(label, false) {
			return false
		}
		inlines = inlines[before:]
	}
	return w.each(inlines, direct)
}

func (w *walker) outline(n *Node, direct bool) bool {
	o := n.outline
	heading := 0
	if n.Kind == Section {
		heading = 1
	}
	return w.pieces(o.own[:heading], o.owner, direct) &&
		(n.Kind != Section || !w.want.Has(Body) || w.offer(n.Body(), direct)) &&
		w.pieces(o.own[heading:], o.owner, direct) &&
		w.each(o.subsections, direct) &&
		w.pieces(o.trailing, o.owner, direct)
}

func (w *walker) pieces(pieces []slot, owner *Node, direct bool) bool {
	if w.want&^outlineKinds == 0 {
		return true
	}
	for i := range pieces {
		p := &pieces[i]
		if w.ahead != nil {
			w.ahead.reach(owner.Doc, p, w.wanted)
		}
		if owner.Doc.mayHold(p, w.wanted) && !w.piece(p, owner, direct) {
			return false
		}
	}
	return true
}

func (w *walker) piece(p *slot, owner *Node, direct bool) bool {
	nodes := p.nodes(owner)
	if len(nodes) == 1 {
		w.failure = cmp.Or(w.failure, nodes[0].failure())
	}
	if p.Kind == scan.Paragraph && w.want&^Inlines == 0 {
		w.vetted = nodes[0]
	}
	return w.each(nodes, direct)
}

func (w *walker) each(nodes []*Node, direct bool) bool {
	for _, n := range nodes {
		if !w.offer(n, direct) {
			return false
		}
		enters := w.reach == Anywhere || w.reach == Own && n.Kind != Section && w.want&(Parts|Inlines) != 0
		if enters && !w.inside(n, false) {
			return false
		}
	}
	return true
}

func (w *walker) offer(n *Node, direct bool) bool {
	if !w.want.Has(n.Kind) || !direct && w.reach == Direct {
		return true
	}
	if w.reach == Own && n.IsBracketed() { // it is the line's own, though it stands in another label's value
		return w.visit(n)
	}
	if w.reach == Own && (n.Inline || Parts.Has(n.Kind)) {
		if n.Start < w.within[n.Kind] {
			return true
		}
		w.within[n.Kind] = n.End
	} else if w.reach == Own && !direct {
		return true
	}
	return w.visit(n)
}
