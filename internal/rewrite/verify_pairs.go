package rewrite

import "github.com/mdq/mdq/internal/markdown/dom"

// A pairing is two markers by their places in ink. One that has no ink, since the edit takes or writes it, is at -1.
type pairing struct {
	kind             dom.Kind
	opening, closing int
}

func (k ink) pairingOf(pair *dom.Node) pairing {
	placeOf := func(marker dom.Span) int {
		if k.upTo(marker.Start) == k.upTo(marker.End) {
			return -1
		}
		return k.upTo(marker.Start)
	}
	opening, closing := pair.Marks()
	return pairing{pair.Kind, placeOf(opening), placeOf(closing)}
}

// comparePairs refuses a result in which a marker that stays has lost its partner, unless the edit writes a new one.
func (p *planner) comparePairs(oldInk ink, edited *dom.Document, newInk ink) error {
	var old []*dom.Node
	_, err := p.doc.Root.Search(dom.Anywhere, dom.Pairs, func(pair *dom.Node) bool {
		if _, closing := pair.Marks(); closing.Start < closing.End {
			old = append(old, pair)
		}
		return true
	})
	if err != nil || len(old) == 0 {
		return err
	}
	kept := map[pairing]bool{}
	for _, pair := range edited.Root.Collect(dom.Anywhere, dom.Pairs) {
		_, closing := pair.Marks()
		kept[newInk.pairingOf(pair)] = closing.Start < closing.End
	}
	for _, pair := range old {
		was := oldInk.pairingOf(pair)
		if kept[was] || was.opening < 0 && was.closing < 0 {
			continue
		}
		opening, closing := pair.Marks()
		first := p.doc.Text.Line(opening.Start)
		last := p.doc.Text.Line(closing.Start)
		harm := "take one marker and leave the other"
		if was.opening >= 0 && was.closing >= 0 {
			harm = "part the markers"
		}
		return p.refuse(p.matchNear(closing.Start), "it would %s of the %s on lines %d to %d", harm, pair.Kind, first, last)
	}
	return nil
}
