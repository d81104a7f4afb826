package rewrite

import (
	"strings"
	"unicode"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/worddiff"
)

// A diff knows only text. The functions here fit its changes to the markup that the text has.

// narrowed makes the changes touch as little markup, and as few line breaks, as they can.
func (r *rewording) narrowed(changes []worddiff.Change) []worddiff.Change {
	var all []worddiff.Change
	for i, c := range changes {
		before, after := r.before(c), r.after(c)
		switch {
		case before == "" || r.runAt(c.Old.Start) == r.runAt(c.Old.End-1):
			all = append(all, c)
		case len(before) == len(after) && strings.EqualFold(before, after):
			all = append(all, r.byRun(c)...)
		case after == "" && r.takesSpaceBefore(c) && (i == 0 || changes[i-1].Old.End < c.Old.Start):
			all = append(all, worddiff.Change{
				Old: worddiff.Range{Start: c.Old.Start - 1, End: c.Old.End - 1}, New: worddiff.Range{Start: c.New.Start - 1, End: c.New.End - 1},
			})
		case !strings.ContainsFunc(before+after, unicode.IsSpace): // one word, partly in markup
			prefix, suffix := worddiff.SharedEnds(before, after)
			all = append(all, worddiff.Change{
				Old: worddiff.Range{Start: c.Old.Start + prefix, End: c.Old.End - suffix},
				New: worddiff.Range{Start: c.New.Start + prefix, End: c.New.End - suffix},
			})
		default:
			all = append(all, c)
		}
	}
	return all
}

// byRun cuts a change whose two texts are as long at the edges of the runs.
func (r *rewording) byRun(c worddiff.Change) []worddiff.Change {
	var parts []worddiff.Change
	shift := c.New.Start - c.Old.Start
	for at := c.Old.Start; at < c.Old.End; {
		end := min(r.runs[r.runAt(at)].Text.End, c.Old.End)
		parts = append(parts, worddiff.Change{Old: worddiff.Range{Start: at, End: end}, New: worddiff.Range{Start: at + shift, End: end + shift}})
		at = end
	}
	return parts
}

// takesSpaceBefore says whether words that go should take the space before them, not the one after: to keep a
// line break or, on a later try, because what they left at the start of a line was read as a block.
func (r *rewording) takesSpaceBefore(c worddiff.Change) bool {
	last := c.Old.End - 1
	isBreak := r.runs[r.runAt(last)].Spelling == dom.Encoded
	return c.Old.Start > 0 && r.old[c.Old.Start-1] == ' ' && r.old[last] == ' ' && isBreak == (r.care == plain)
}

// widened grows each change to what must be written anew with it, and joins those that then overlap.
func (r *rewording) widened(changes []worddiff.Change) []worddiff.Change {
	var done []worddiff.Change
	for len(changes) > 0 {
		c := &changes[0]
		needed, last := r.neededFor(*c), len(done)-1
		switch {
		case last >= 0 && needed.Start < done[last].Old.End:
			c.Old.Start = done[last].Old.Start
			c.New.Start = done[last].New.Start
			done = done[:last]
		case len(changes) > 1 && needed.End > changes[1].Old.Start:
			changes[1].Old.Start = c.Old.Start
			changes[1].New.Start = c.New.Start
			changes = changes[1:]
		case needed != c.Old:
			c.New = worddiff.Range{Start: c.New.Start + needed.Start - c.Old.Start, End: c.New.End + needed.End - c.Old.End}
			c.Old = needed
		default:
			done, changes = append(done, *c), changes[1:]
		}
	}
	return done
}

// neededFor returns the old text of a change, with any beside it that cannot stay without it.
func (r *rewording) neededFor(c worddiff.Change) worddiff.Range {
	needed := c.Old
	take := func(more worddiff.Range) {
		needed = worddiff.Range{Start: min(needed.Start, more.Start), End: max(needed.End, more.End)}
	}
	for _, edge := range []int{c.Old.Start, c.Old.End} {
		if i := r.runAt(edge); i < len(r.runs) && r.runs[i].Spelling == dom.Encoded && r.runs[i].Text.Start < edge {
			take(worddiff.Range(r.runs[i].Text))
		}
	}

	home := r.home(c)
	needsNewFence := home.Kind == dom.CodeSpan && (r.care > plain || strings.Contains(r.after(c), "`"))
	if needsNewFence || readsAsWritten(home) && r.care == cautious {
		take(r.textOf(home))
	}
	// What comes to stand at the start of a line may need an escape there.
	if r.care > plain && !home.Inline && c.New.Start == c.New.End && c.Old.End < r.textOf(home).End &&
		r.childAt(home, c.Old.End) == nil && r.startsLine(home, r.placeOf(home, c)) {
		run := r.runs[r.runAt(c.Old.End)]
		word, _, _ := strings.Cut(r.old[c.Old.End:run.Text.End], " ")
		take(worddiff.Range{Start: c.Old.End, End: c.Old.End + len(word)})
	}
	// Markup that the change cuts into gives up the white space that would be left at its edge.
	if cut := r.childAt(home, c.Old.Start); cut != nil && r.textOf(cut).Start < c.Old.Start {
		take(r.lostWith(cut, worddiff.Range{Start: len(strings.TrimRightFunc(r.old[:c.Old.Start], unicode.IsSpace)), End: c.Old.Start}))
	}
	if cut := r.childAt(home, c.Old.End); cut != nil && r.textOf(cut).Start < c.Old.End {
		rest := strings.TrimLeftFunc(r.old[c.Old.End:], unicode.IsSpace)
		take(r.lostWith(cut, worddiff.Range{Start: c.Old.End, End: len(r.old) - len(rest)}))
	}
	return needed
}

// lostWith returns what else goes of a node that a change cuts into: the spaces or, on a later try, all of
// a node such as a wiki link, half of which is only text.
func (r *rewording) lostWith(cut *dom.Node, spaces worddiff.Range) worddiff.Range {
	if readsAsWritten(cut) && r.care > plain {
		return r.textOf(cut)
	}
	return spaces
}
