package rewrite

import (
	"slices"

	"github.com/mdq/mdq/internal/markdown/dom"
)

// withoutNeededNotes shortens a section or body that ends in definitions which the rest of the document
// uses. Footnotes at the end of a file are in its last section, but they are not that section's to lose.
func (p *planner) withoutNeededNotes(n *dom.Node) *dom.Node {
	if n.Kind != dom.Section && n.Kind != dom.Body {
		return n
	}
	innermost := n
	for len(innermost.Subsections()) > 0 {
		innermost = innermost.Subsections()[len(innermost.Subsections())-1]
	}
	blocks := innermost.Children()
	first := len(blocks)
	for first > 0 && (blocks[first-1].Kind == dom.Footnote || blocks[first-1].Kind == dom.Definition) {
		first--
	}
	if !slices.ContainsFunc(blocks[first:], p.isNeeded) {
		return n
	}
	return n.CutBefore(blocks[first])
}

// isNeeded says whether a definition is used anywhere outside the matches.
func (p *planner) isNeeded(definition *dom.Node) bool {
	if p.needed != nil {
		return p.needed[definition]
	}
	p.needed = map[*dom.Node]bool{}
	matches := p.matches
	p.doc.Root.Walk(dom.Anywhere, dom.Link.Set()|dom.Image.Set()|dom.NoteRef.Set(), func(user *dom.Node) bool {
		for len(matches) > 0 && matches[0].End <= user.Start {
			matches = matches[1:]
		}
		if len(matches) == 0 || user.Start < matches[0].Start {
			p.needed[user.Definition()] = true
		}
		return true
	})
	return p.needed[definition]
}
