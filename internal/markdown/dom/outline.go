package dom

import (
	"sort"
)

// outline is the content of the root, a section or a body, in order.
type outline struct {
	owner       *Node
	own         []slot // a section's begin with its heading
	subsections []*Node
	count       int    // of the subsections, before they are linked
	trailing    []slot // the root's link definitions at the very end
}

func (o *outline) children() []*Node {
	var children []*Node
	for i := range o.own {
		children = append(children, o.own[i].nodes(o.owner)...)
	}
	children = append(children, o.subsections...)
	for i := range o.trailing {
		children = append(children, o.trailing[i].nodes(o.owner)...)
	}
	return children
}

type section struct {
	Node
	outline outline
}

func (d *Document) buildOutline(memory *Memory) {
	content, headings := len(d.pieces), 0
	for content > 0 && d.pieces[content-1].defines() {
		content--
	}
	for i := range content {
		if d.pieces[i].Level > 0 {
			headings++
		}
	}
	sections := reuse(memory, memory.sections, headings+1)[:headings+1]
	memory.sections = sections
	open := make([]*Node, 0, 7)
	begin := func(kind Kind, level uint8, start int) *Node {
		s := &sections[0]
		sections = sections[1:]
		s.Doc, s.Kind, s.level, s.Start = d, kind, level, start
		s.Node.outline, s.outline.owner = &s.outline, &s.Node
		return &s.Node
	}
	// closeFrom ends, before piece i, the open sections of that level or deeper.
	closeFrom := func(level uint8, i int) {
		for ; open[len(open)-1].level >= level; open = open[:len(open)-1] {
			open[len(open)-1].End = d.lastLineEnd(d.pieces[i-1].Start, d.pieces[i-1].Stop)
		}
	}

	d.Root = begin(Root, 0, 0)
	d.Root.End = d.lastLineEnd(0, len(d.src))
	open = append(open, d.Root)
	first := 0
	for i := range content {
		p := &d.pieces[i]
		if p.Level == 0 {
			continue
		}
		open[len(open)-1].takePieces(d.pieces[first:i])
		closeFrom(p.Level, i)
		s := begin(Section, p.Level, d.skipSpace(p.Start))
		parent := open[len(open)-1]
		s.Parent = parent
		parent.outline.count++
		open, first = append(open, s), i
	}
	open[len(open)-1].takePieces(d.pieces[first:content])
	closeFrom(1, content)
	linkSections(memory)
	d.Root.outline.trailing = d.pieces[content:]
	d.Root.parentLoaded(d.pieces[content:])
}

// linkSections gives each section its subsections, all out of one array.
func linkSections(memory *Memory) {
	free := reuse(memory, memory.subsections, len(memory.sections))[:len(memory.sections)]
	memory.subsections = free
	for i := range memory.sections {
		s := &memory.sections[i]
		s.outline.subsections = free[:0:s.outline.count]
		free = free[s.outline.count:]
		if s.Parent != nil {
			s.Parent.outline.subsections = append(s.Parent.outline.subsections, &s.Node)
		}
	}
}

func (n *Node) takePieces(pieces []slot) {
	n.outline.own = pieces
	n.parentLoaded(pieces)
}

func (n *Node) parentLoaded(pieces []slot) {
	for i := range pieces {
		if loaded := pieces[i].loaded.Load(); loaded != nil {
			(*loaded)[0].Parent = n
		}
	}
}

// ownerOf returns the innermost section around a piece, or n.
func (n *Node) ownerOf(p *slot) *Node {
	subsections := n.outline.subsections
	i := sort.Search(len(subsections), func(i int) bool { return subsections[i].End > p.Start })
	if i < len(subsections) && subsections[i].Start < p.Stop {
		return subsections[i].ownerOf(p)
	}
	return n
}
