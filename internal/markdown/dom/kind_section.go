package dom

import "strconv"

var levelKey = Key{
	About: "level", Choices: []string{"1", "2", "3", "4", "5", "6"},
	Of: func(n *Node) string { return strconv.Itoa(n.Level()) },
}

func init() {
	describe(Root, description{name: "document", class: outlined | ofBlocks})
	describe(Section, description{
		name: "section", class: outlined | ofBlocks, help: "# ... ######, #?, section", key: levelKey,
		fields: []field{
			{"title", getter((*Node).Title)},
			{"level", getter((*Node).Level)},
			{"slug", func(n *Node) any { return n.Heading().slug() }},
		},
		writable: []string{"level", "title"},
	})
	describe(Body, description{name: "body", class: outlined | onDemand | ofBlocks, key: Key{About: "(a section without its heading)"}})
}

// Level returns the level of a heading or section, or 0.
func (n *Node) Level() int { return int(n.level) }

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
