package rewrite

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"
	"unicode"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/text/worddiff"
)

// updateText gives a node new text by splicing only the words that differ, so that the markup and the
// line breaks around the others stay. A wholly new text is set, as by [Set].
func (p *planner) updateText(n *dom.Node, text string) error {
	if n.Kind == dom.URL {
		return p.setAddress(n, text)
	}
	if p.reworded != nil && p.reworded.includes(n) {
		return nil
	}
	r := &rewording{planner: p, node: n, wanted: withLF(text)}
	r.old, r.runs = n.TextRuns()
	if blocks := n.Children(); r.old == "" && n.Kind == dom.Item && len(blocks) > 0 && blocks[0].Kind == dom.Paragraph {
		return p.updateText(blocks[0], text)
	}
	if n.Kind != dom.Code && strings.TrimSpace(r.old) == r.old {
		r.wanted = strings.TrimSpace(r.wanted)
	}
	changes, related := worddiff.Diff(r.old, r.wanted)
	if !related || r.isBetterSet(changes) {
		return p.setText(n, text)
	}
	p.reworded = r
	p.expect(n, "text", text)
	for _, change := range r.widened(r.narrowed(changes)) {
		if err := r.apply(change); err != nil {
			return err
		}
	}
	return nil
}

// A rewording is one node's change of text. Its changes are ranges of the old and the wanted text, and its
// runs lead from the old text to the source.
type rewording struct {
	*planner
	node        *dom.Node
	old, wanted string
	runs        []dom.TextRun
	relabelled  []*dom.Node
}

// includes says whether the text of another node is a part of this one's.
func (r *rewording) includes(n *dom.Node) bool {
	text := r.textOf(n)
	return r.node.Covers(n) && text.Start < text.End
}

// isBetterSet is true of the nodes that have no markup to lose, where splicing words would not do.
func (r *rewording) isBetterSet(changes []worddiff.Change) bool {
	n := r.node
	if n.Kind == dom.Label && !isInline(n) {
		n = n.Children()[0]
	}
	switch {
	case r.wanted == "" || r.old == "" && (len(n.Children()) == 0 || !n.Children()[0].Inline):
		return true
	case n.IsPair() && r.old == "":
		return true
	case n.Kind == dom.Code:
		return r.care > plain || r.old == "" || slices.ContainsFunc(changes, r.changesLayout)
	case n.Kind == dom.Link || n.Kind == dom.Image:
		return n.Form() == "auto" || n.Form() == "wiki"
	}
	return r.care > plain && isOnePlainLine(n)
}

// isOnePlainLine says whether a node has only words and bare URLs, which setting its text would not lose.
func isOnePlainLine(n *dom.Node) bool {
	if bytes.ContainsAny(n.Source(), "\n<%{") {
		return false
	}
	return n.Walk(dom.Anywhere, dom.Inlines&dom.Written, func(inline *dom.Node) bool {
		return inline.Kind == dom.Link && inline.Form() == "auto"
	})
}

// changesLayout says whether a change has to do with a line break or an indent.
func (r *rewording) changesLayout(c worddiff.Change) bool {
	line := r.old[strings.LastIndexByte(r.old[:c.Old.Start], '\n')+1 : c.Old.End]
	return strings.Contains(r.before(c)+r.after(c), "\n") || strings.TrimSpace(line) == ""
}

func (r *rewording) before(c worddiff.Change) string { return r.old[c.Old.Start:c.Old.End] }

func (r *rewording) after(c worddiff.Change) string { return r.wanted[c.New.Start:c.New.End] }

// runAt returns the index of the run that has the byte of text at offset.
func (r *rewording) runAt(offset int) int {
	return sort.Search(len(r.runs), func(i int) bool { return r.runs[i].Text.End > offset })
}

// textOf returns the part of the old text that is written in n.
func (r *rewording) textOf(n *dom.Node) worddiff.Range {
	offsetOf := func(source int) int {
		i := sort.Search(len(r.runs), func(i int) bool { return r.runs[i].Source.Start >= source })
		if i == len(r.runs) {
			return len(r.old)
		}
		return r.runs[i].Text.Start
	}
	return worddiff.Range{Start: offsetOf(n.Start), End: offsetOf(n.End)}
}

// childAt returns the child of parent that has the byte of text at offset, or nil.
func (r *rewording) childAt(parent *dom.Node, offset int) *dom.Node {
	children := parent.Children()
	i := sort.Search(len(children), func(i int) bool { return r.textOf(children[i]).End > offset })
	if i == len(children) || r.textOf(children[i]).Start > offset {
		return nil
	}
	return children[i]
}

// home returns the innermost node that a change stays inside.
func (r *rewording) home(c worddiff.Change) *dom.Node {
	home := r.node
	for {
		inner := r.childAt(home, c.Old.Start)
		if c.Old.Start == c.Old.End && (inner == nil || !r.staysInside(c, inner)) {
			inner = r.childAt(home, c.Old.Start-1)
		}
		if inner == nil || !r.staysInside(c, inner) {
			return home
		}
		home = inner
	}
}

func (r *rewording) staysInside(c worddiff.Change, n *dom.Node) bool {
	text, added := r.textOf(n), r.after(c)
	atStart := c.Old.Start == text.Start
	atEnd := c.Old.End == text.End
	switch {
	case c.Old.Start < text.Start || c.Old.End > text.End:
		return false
	case atStart && atEnd && (added == "" || readsAsWritten(n)):
		return false
	case !n.Inline:
		return true
	case c.Old.Start == c.Old.End && (atStart || atEnd): // only what runs on from its word, as in "1.0" to "1.0.1"
		return strings.ContainsFunc(added, worddiff.IsWordRune) && !strings.ContainsFunc(added, unicode.IsSpace)
	}
	// Emphasis cannot begin or end with white space, and a link should not.
	first := cmp.Or(added, r.old[c.Old.End:])
	last := cmp.Or(added, r.old[:c.Old.Start])
	return (!atStart || strings.TrimLeftFunc(first, unicode.IsSpace) == first) &&
		(!atEnd || strings.TrimRightFunc(last, unicode.IsSpace) == last)
}

// readsAsWritten is true of the inlines whose text is their syntax too.
func readsAsWritten(n *dom.Node) bool {
	if n.Kind == dom.Link || n.Kind == dom.Image {
		return n.Form() == "auto" || n.Form() == "wiki"
	}
	return n.Inline && n.Kind.IsAsWritten()
}

// isVerbatimBlock is true of code and the like, whose lines are not Markdown.
func isVerbatimBlock(n *dom.Node) bool {
	return n.Kind == dom.Code || !n.Inline && n.Kind.IsAsWritten()
}

// apply splices one change.
func (r *rewording) apply(c worddiff.Change) error {
	home, text := r.home(c), r.after(c)
	if home.Kind == dom.CodeSpan && c.Old == r.textOf(home) && (r.care > plain || strings.Contains(text, "`")) {
		r.splice(home, home.Start, home.End, codeSpan(text, home))
		return nil
	}
	gone, err := r.sourceOf(home, c)
	if err != nil {
		return err
	}
	for around := home; around != nil && r.node.Covers(around); around = around.Parent {
		r.keepLabel(around, c)
	}

	at := r.placeOf(home, c)
	text = r.spelledIn(home, text, at)
	for _, span := range gone {
		if span.Start == at {
			r.splice(home, span.Start, span.End, text)
			text = ""
		} else {
			r.splice(home, span.Start, span.End, "")
		}
	}
	r.splice(home, at, at, text)
	return nil
}

// sourceOf returns what must go from parent for a change: runs of text, and markup that has no word left.
func (r *rewording) sourceOf(parent *dom.Node, c worddiff.Change) ([]dom.Span, error) {
	var gone []dom.Span
	for at := c.Old.Start; at < c.Old.End; {
		child := r.childAt(parent, at)
		run := r.runs[r.runAt(at)]
		if child == nil {
			end := min(run.Text.End, c.Old.End)
			if run.Spelling == dom.Derived {
				return nil, fmt.Errorf("%s cannot be changed alone where it is written; edit the node that holds it", phrase.Show(r.old[at:end]))
			}
			gone = append(gone, r.sourceInRun(run, at, end))
			at = end
			r.noteJoin(parent, run)
			continue
		}
		text := r.textOf(child)
		if c.Old.Start <= text.Start && text.End <= c.Old.End {
			gone = append(gone, dom.Span{Start: child.Start, End: child.End})
			at = text.End
			continue
		}
		part := c
		part.Old = worddiff.Range{Start: at, End: min(text.End, c.Old.End)}
		inner, err := r.sourceOf(child, part)
		if err != nil {
			return nil, err
		}
		r.change(child)
		r.keepLabel(child, part)
		gone, at = append(gone, inner...), part.Old.End
	}
	return gone, nil
}

func (r *rewording) sourceInRun(run dom.TextRun, start, end int) dom.Span {
	if run.Spelling == dom.Encoded {
		return run.Source
	}
	shift := run.Source.Start - run.Text.Start
	return dom.Span{Start: start + shift, End: end + shift}
}

// noteJoin tells the verifier when the run that goes is the gap between two paragraphs.
func (r *rewording) noteJoin(parent *dom.Node, gap dom.TextRun) {
	next := r.childAt(parent, gap.Text.End)
	if next != nil && next.Kind == dom.Paragraph && next.Start == gap.Source.End {
		r.joined[next] = true
		r.change(next)
		r.change(r.childAt(parent, gap.Text.Start-1))
	}
}

// keepLabel spells out the label of a link such as [text], whose text is about to be another.
func (r *rewording) keepLabel(n *dom.Node, c worddiff.Change) {
	if n.Kind != dom.Link && n.Kind != dom.Image || strings.EqualFold(r.before(c), r.after(c)) || slices.Contains(r.relabelled, n) {
		return
	}
	text := n.TextSpan()
	if rest := string(r.src[text.End:n.End]); rest == "]" || rest == "][]" {
		r.splice(n, text.End, n.End, "]["+string(r.src[text.Start:text.End])+"]")
		r.relabelled = append(r.relabelled[max(0, len(r.relabelled)-1):], n) // an image in a link makes two
	}
}

// placeOf returns where a change's new text goes: in its home, but in none of the home's children.
func (r *rewording) placeOf(home *dom.Node, c worddiff.Change) int {
	at, text := c.Old.Start, r.textOf(home)
	if len(r.runs) == 0 {
		return home.TextSpan().End
	}
	left := home.TextSpan().Start
	right := home.TextSpan().End
	if at > text.Start {
		left = r.edgeOf(home, at-1).End
	}
	if at < text.End {
		right = r.edgeOf(home, at).Start
	}
	// Between left and right lies what has no text: a footnote's mark, a tag, a comment.
	hasMarks := home.Kind == dom.CodeSpan || readsAsWritten(home) || isVerbatimBlock(home)
	isApart := hasMarks || left < right && bytes.ContainsAny(r.src[left:right], " \t\n")
	switch {
	case left > right: // the change begins inside a child that stays
		return left
	case c.Old.Start < c.Old.End, at == text.Start && isApart:
		return right
	case at == text.Start, isApart, unicode.IsSpace(rune(r.old[at-1])):
		return left
	}
	return right
}

// edgeOf returns the source of the byte of text at offset or, if a child of parent has it, of that child.
func (r *rewording) edgeOf(parent *dom.Node, offset int) dom.Span {
	if child := r.childAt(parent, offset); child != nil {
		return dom.Span{Start: child.Start, End: child.End}
	}
	return r.sourceInRun(r.runs[r.runAt(offset)], offset, offset+1)
}

// spelledIn returns text as it must be written at an offset in home.
func (r *rewording) spelledIn(home *dom.Node, text string, at int) string {
	switch {
	case home.Kind == dom.HTML && !home.Inline:
		return htmlText(text)
	case isVerbatimBlock(home):
		m := marginOf(home)
		if home.Kind == dom.Code && !home.IsFenced() {
			m += "    "
		}
		return m.indent(text)
	case home.Kind == dom.CodeSpan || readsAsWritten(home):
		return verbatim(text, home)
	}
	return r.spell(text, home, r.startsLine(home, at))
}

func (r *rewording) startsLine(home *dom.Node, at int) bool {
	before := bytes.TrimRight(r.src[:at], " \t>")
	return len(before) == 0 || before[len(before)-1] == '\n' || at == home.Start && home.Kind == dom.Paragraph
}
