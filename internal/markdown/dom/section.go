package dom

import (
	"sort"
)

// outline is the content of the root, a section or a body, in order.
type outline struct {
	owner       *Node
	own         []slot // a section's begin with its heading
	subsections []*Node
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
	sections := reuse(memory.sections, headings+1)[:headings+1]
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
			open[len(open)-1].End = d.contentEnd(d.pieces[i-1].Start, d.pieces[i-1].Stop)
		}
	}

	d.Root = begin(Root, 0, 0)
	d.Root.End = d.contentEnd(0, len(d.src))
	open = append(open, d.Root)
	first := 0
	for i := range content {
		p := &d.pieces[i]
		if p.Level == 0 {
			continue
		}
		open[len(open)-1].takePieces(d.pieces[first:i])
		closeFrom(p.Level, i)
		s, parent := begin(Section, p.Level, d.skipSpace(p.Start)), open[len(open)-1]
		s.Parent = parent
		parent.inner++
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
	free := reuse(memory.subsections, len(memory.sections))[:len(memory.sections)]
	memory.subsections = free
	for i := range memory.sections {
		s := &memory.sections[i]
		s.outline.subsections, free = free[:0:s.inner], free[s.inner:]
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

// Subsections returns the sections directly inside the root, a section or a body.
func (n *Node) Subsections() []*Node {
	if n.outline == nil {
		return nil
	}
	return n.outline.subsections
}

// Heading returns a section's heading; of any other node, the node itself.
func (n *Node) Heading() *Node {
	if n.Kind == Section {
		if nodes := n.outline.own[0].nodes(n); len(nodes) > 0 {
			return nodes[0]
		}
		return nothing
	}
	return n
}

// Title returns the text of a section's heading, and any other node's own text.
func (n *Node) Title() string {
	if n.Kind == Section {
		if title, ok := n.Doc.plainTitle(&n.outline.own[0]); ok {
			return string(title)
		}
	}
	return n.Heading().Text()
}

// plainTitle reads a heading that has no markup without making a node for it.
func (d *Document) plainTitle(p *slot) ([]byte, bool) {
	if p.loaded.Load() != nil || !d.isBareHeading(p) {
		return nil, false
	}
	title := d.src[d.skipSpace(d.skipSpace(p.Start)+int(p.Level)):d.trimEnd(p.Start, p.Stop)]
	return title, isPlain(title)
}

// Body returns a section without its heading.
func (n *Node) Body() *Node {
	derived := n.derive()
	derived.once.Do(func() {
		o := &outline{owner: n, own: n.outline.own[1:], subsections: n.outline.subsections}
		body := &Node{Doc: n.Doc, Parent: n, Kind: Body, Start: n.End, End: n.End, outline: o}
		if len(o.own) > 0 && len(o.own[0].nodes(n)) > 0 {
			body.Start = o.own[0].nodes(n)[0].Start
		} else if len(o.subsections) > 0 {
			body.Start = o.subsections[0].Start
		}
		derived.body = body
	})
	return derived.body
}

// Path returns the titles of the sections around the node, outermost first.
func (n *Node) Path() []string {
	if section := n.Enclosing(Section); section != nil {
		return append(section.Path(), section.Title())
	}
	return nil
}
