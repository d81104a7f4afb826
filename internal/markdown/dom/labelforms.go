package dom

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"github.com/mdq/mdq/internal/markdown/dialect"
)

// endsInTerm says whether a paragraph's last line has a ": value" under it.
func (n *Node) endsInTerm() bool { return !n.scanned && dialect.HasDefinition(n.ast) }

// termLabel returns the label that a paragraph's last line names, or nil. Its value is all the definitions under it.
func (n *Node) termLabel(lines []Span) *Node {
	if !n.endsInTerm() || len(lines) == 0 {
		return nil
	}
	line := lines[len(lines)-1]
	name := strings.TrimSpace(strings.TrimSuffix(n.textBetween(n.inlineBefore(line.Start), line.Start, line.End), ":"))
	siblings, first := n.Siblings()
	stop := first
	for stop < len(siblings) && siblings[stop].isInDefinitionBeside(n) {
		stop++
	}
	if stop == first || !isLabelName(name) {
		return nil
	}
	value := siblings[first]
	blocks := n.Parent.Blocks()
	if inner := overlapping(blocks, Span{n.End, siblings[stop-1].End}); stop > first+1 || inner[1] != value {
		value = newCut(n.Parent, Span{inner[0].End, siblings[stop-1].End}, inner[0], siblings[stop-1])
	}
	return &Node{
		Doc: n.Doc, Parent: n.Parent, Kind: Label, Start: value.Start, End: value.End, children: siblings[first:stop:stop],
		overlay: &overlay{holder: n, form: term, name: name, nameStart: line.Start, afterName: line.End, block: value},
	}
}

// isInDefinitionBeside says whether a block was hoisted from a definition that is a sibling of the paragraph.
func (n *Node) isInDefinitionBeside(paragraph *Node) bool {
	for frame := n.Frame(); frame != nil; frame = frame.Frame() {
		if frame.Frame() == paragraph.Frame() {
			return frame.asFrame().Sort == dialect.Definition && frame.ast.Parent() == paragraph.ast.Parent()
		}
	}
	return false
}

// findBracketed returns a paragraph's labels such as [due:: 2027-01-02] and (who:: me), but none inside another.
func (n *Node) findBracketed() []*Node {
	if !hasString(n.Source(), ":: ") {
		return nil
	}
	var labels []*Node
	for _, line := range n.lineSpans() {
		for _, brackets := range n.bracketsIn(line) {
			label := n.bracketedLabel(brackets)
			if label == nil {
				continue
			}
			for len(labels) > 0 && labels[len(labels)-1].Start > brackets.Start {
				labels = labels[:len(labels)-1]
			}
			labels = append(labels, label)
		}
	}
	for _, label := range labels {
		label.children = inlinesWithin(n.children, Span{label.Start, label.End})
	}
	return labels
}

// bracketsIn returns the pairs of brackets in a line's plain text, in the order in which they close.
func (n *Node) bracketsIn(line Span) (pairs []Span) {
	const openers, closers = "[(", "])"
	var open [len(openers)][]int
	for at := line.Start; at < line.End; at++ {
		opens := strings.IndexByte(openers, n.Doc.src[at])
		closes := strings.IndexByte(closers, n.Doc.src[at])
		if opens < 0 && closes < 0 || n.Doc.isEscaped(at) {
			continue
		}
		if _, inText := closeMarks(n.children, at, at+1); !inText {
			continue
		}
		if opens >= 0 {
			open[opens] = append(open[opens], at)
		} else if last := len(open[closes]) - 1; last >= 0 {
			pairs = append(pairs, Span{open[closes][last], at + 1})
			open[closes] = open[closes][:last]
		}
	}
	return pairs
}

// bracketedLabel asks for a space after the colons, which keeps out paths such as (std::mem).
func (n *Node) bracketedLabel(brackets Span) *Node {
	d, start, end := n.Doc, brackets.Start+1, brackets.End-1
	written, _, found := bytes.Cut(d.slice(start, min(end, start+utf8.UTFMax*maxLabelName)), []byte(":: "))
	if !found || bytes.ContainsAny(written, "[]():`") {
		return nil
	}
	first := n.inlineBefore(start)
	name := strings.TrimSpace(n.textBetween(first, start, start+len(written)))
	if utf8.RuneCountInString(name) > maxLabelName || !isLabelName(name) {
		return nil
	}
	afterName := start + len(written) + len("::")
	label := &Node{Doc: d, Parent: n, Kind: Label, Start: d.skipSpace(afterName)}
	label.End = d.trimEnd(label.Start, max(end, label.Start))
	label.overlay = &overlay{holder: n, form: bracketed, first: first, name: name, nameStart: start, afterName: afterName}
	return label
}

// Brackets returns where a bracketed label is written, with its name and its brackets.
func (n *Node) Brackets() Span { return Span{n.overlay.nameStart - 1, n.Doc.skipSpace(n.End) + 1} }
