package rewrite

import (
	"errors"
	"slices"

	"github.com/mdq/mdq/internal/markdown/dom"
)

// A removal is a run of neighbours to delete. What goes with them depends on what stays, so all are
// gathered before any becomes a splice.
type removal struct {
	dom.Span
	match, last *dom.Node
	parent      *dom.Node
	ofLabels    bool
}

func (p *planner) delete(n *dom.Node) error {
	n = p.withoutNeededNotes(n)
	r := removal{Span: dom.Span{Start: n.Start, End: n.End}, match: p.current, last: edge(n, true), parent: n.Parent}
	switch {
	case n.Kind == dom.URL:
		return errors.New(`a url cannot be deleted alone; delete what holds it, as in "link:has(url[broken])"`)
	case n.Kind == dom.Region:
		return p.replaceInside(n, "")
	case n.IsBracketed():
		r.Span = n.Brackets()
	case n.IsTerm():
		holder, name, _ := n.LabelParts()
		r.Start, r.last = name.Start, endOfTerm(n)
		p.change(holder)
	case n.Kind == dom.Label:
		holder, name, block := n.LabelParts()
		r.Start, r.ofLabels = name.Start, true
		switch {
		case block != nil:
			p.remove(removal{dom.Span{Start: name.Start, End: holder.End}, n, n, holder, true})
			r.Start = block.Start
		case nextSibling(n) == nil:
			r.End = holder.End
		default:
			r.End = max(r.End, p.backOverSpaces(p.lineEnd(r.End)))
		}
	case n.Kind == dom.Cell:
		if n.Start < n.End {
			p.setCell(n, p.escape("", n, false))
		}
		return nil
	case n.Start == n.End:
		return nil
	}
	p.remove(r)
	return nil
}

// remove adds a removal, joins it to the one before if they touch, and widens it to a parent that it empties.
func (p *planner) remove(r removal) {
	for {
		var top removal
		if len(p.removals) > 0 {
			top = p.removals[len(p.removals)-1]
		}
		switch {
		case top.match != nil && r.End <= top.End:
			return
		case top.match != nil && (r.Start <= top.End || p.areNeighbours(top, r)):
			r.Start = min(top.Start, r.Start)
			r.match = top.match
			r.ofLabels = top.ofLabels && r.ofLabels
			p.removals = p.removals[:len(p.removals)-1]
		case r.empties():
			r = removal{dom.Span{Start: r.parent.Start, End: r.parent.End}, r.match, r.parent, r.parent.Parent, r.ofLabels}
		case r.emptiedFrame() != nil:
			r.Start, r.last = r.emptiedFrame().Start, blockBelow(r.last)
		default:
			p.removals = append(p.removals, r)
			return
		}
	}
}

func (p *planner) areNeighbours(a, b removal) bool {
	return (a.parent == b.parent || isTopLevel(a.last) && isTopLevel(b.last)) && isPrefix(p.src[a.End:b.Start])
}

func (r removal) empties() bool {
	if r.parent == nil {
		return false
	}
	switch children := r.parent.Blocks(); {
	case r.parent.Kind == dom.Paragraph:
		return r.Start <= r.parent.Start && r.End >= r.parent.End
	case r.parent.Kind == dom.List, r.parent.Kind == dom.Quote, r.parent.Kind == dom.Item && r.ofLabels:
		return r.Start <= children[0].Start && r.End >= children[len(children)-1].End
	}
	return false
}

// emptiedFrame returns the marker, such as "!!! note", that a removal would leave with no meaning, or nil.
func (r removal) emptiedFrame() *dom.Node {
	frame := r.last.Frame()
	if frame == nil || !frame.NeedsBody() || blockBelow(frame).Start < r.Start || blockBelow(r.last).Frame() != frame.Frame() {
		return nil
	}
	return frame
}

func (p *planner) planRemovals() {
	for _, r := range p.removals {
		p.turnTo(r.match)
		span, text := p.widen(r)
		if last := len(p.splices) - 1; last >= 0 && p.splices[last].Start <= span.Start {
			span.Start = max(span.Start, p.splices[last].End)
		}
		p.splice(r.parent, span.Start, span.End, text)
	}
}

// widen returns what goes with a removal: its lines, and the blank line or the space that it would leave.
func (p *planner) widen(r removal) (span dom.Span, text string) {
	if opensRow(r.parent) && r.Start == r.parent.Start && r.End == r.parent.End {
		return r.Span, emptyFirstCell
	}
	if r.last.Inline || r.last.IsBracketed() {
		return p.widenInline(r), ""
	}
	start := p.lineStart(r.Start)
	end := min(p.lineEnd(r.End)+1, len(p.src))
	next := nextSibling(r.last)
	if r.last.Kind != dom.Label {
		next = writtenBelow(r.last)
	}
	more := next != nil || r.last.Kind == dom.Label && r.End < r.parent.End
	if !isPrefix(p.src[start:r.Start]) { // a marker on the line stays, and takes what comes next
		switch {
		case r.last.Kind == dom.Label && more:
			return dom.Span{Start: r.Start, End: p.textStart(end)}, ""
		case more:
			return dom.Span{Start: r.Start, End: next.Start}, ""
		}
		return dom.Span{Start: p.backOverSpaces(r.Start), End: r.End}, p.emptyItem()
	}
	above := p.blankAbove(r.Start) || r.parent.Kind == dom.Quote && r.parent.Start >= start
	below := p.blankBelow(r.End)
	atEnd := isPrefix(p.src[end:]) || !more && !isTopLevel(r.last)
	isFirst, isLast := r.touchesMarkers()
	switch {
	case above && start > 0 && (atEnd && (below || r.parent.Kind == dom.Quote) || isLast && !below):
		for start > 0 && isPrefix(p.src[p.lineStart(start-1):start]) && (r.parent.Start < p.lineStart(start-1) || isTopLevel(r.last)) {
			start = p.lineStart(start - 1)
		}
	case below && (above || isFirst && !isLast):
		for end < len(p.src) && isPrefix(p.src[end:p.lineEnd(end)]) {
			end = min(p.lineEnd(end)+1, len(p.src))
		}
	case !above && !below && p.care == cautious:
		text = margin(r.last.Prefix()).blankLine()[1:] + "\n"
	}
	if end == len(p.src) && start > 0 && text == "" { // the last line keeps, or goes without, its newline
		start, end = start-1, end-1
	}
	return dom.Span{Start: start, End: end}, text
}

// touchesMarkers says whether a removal is of the first blocks in a frame, and whether it is of the last.
func (r removal) touchesMarkers() (isFirst, isLast bool) {
	above := blockBefore(r.parent, r.Start)
	below := blockBelow(r.last)
	return above != nil && above.IsMarkerLine() && !above.ClosesPair(), below != nil && below.IsMarkerLine() && below.ClosesPair()
}

// emptyItem is what is left after a marker. A bare "-" under a line of text would underline it.
func (p *planner) emptyItem() string {
	if p.care == cautious {
		return " &#32;"
	}
	return ""
}

// textStart passes the margin of the line that begins at offset.
func (p *planner) textStart(offset int) int {
	return offset + max(0, slices.IndexFunc(p.src[offset:], func(b byte) bool { return b != ' ' && b != '\t' && b != '>' }))
}

func (p *planner) widenInline(r removal) dom.Span {
	before := p.backOverSpaces(r.Start)
	after := p.skipSpaces(r.End)
	switch {
	case r.parent.Kind == dom.Cell:
	case p.byteAt(after) == '\n' && r.Start > r.parent.Start && isPrefix(p.src[p.lineStart(r.Start):r.Start]):
		return dom.Span{Start: p.lineStart(r.Start) - 1, End: r.End} // an empty line would end the paragraph
	case p.byteAt(after) == '\n' && r.Start == r.parent.Start && r.End < r.parent.End:
		return dom.Span{Start: r.Start, End: p.textStart(after + 1)}
	case p.byteAt(after) == '\n':
		return dom.Span{Start: before, End: r.End}
	case before < r.Start || r.Start == r.parent.Start:
		return dom.Span{Start: r.Start, End: after}
	}
	return r.Span
}
