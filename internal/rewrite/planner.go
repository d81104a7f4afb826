package rewrite

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
)

// A splice puts text in place of src[Start:End].
type splice struct {
	dom.Span
	text string
	// order settles insertions at one offset: what closes an inner match comes before what closes an
	// outer one, and both before what opens the next.
	order int
	match *dom.Node
}

// A planner turns an action into splices on the decoded text.
type planner struct {
	*attempts
	doc *dom.Document
	src []byte

	current *dom.Node // the match being planned
	care    care      // of that match

	splices  []splice
	removals []removal
	changed  map[*dom.Node]bool // the nodes whose content is meant to change, and all around them
	joined   map[*dom.Node]bool // the paragraphs that are meant to become a part of the one before
	expected []expectation
	blamed   []*dom.Node // the matches for which the result was refused

	filled    map[*dom.Node]int // the cells that a short row has by now
	parted    map[int]bool      // the line ends that have been given a blank line
	spellings map[escaper]string
	reworded  *rewording         // the last one
	needed    map[*dom.Node]bool // the definitions that are used outside all matches
	grids     map[*dom.Node]*grid
	isProse   bool                      // the text being written must not become a label
	hosted    map[*dom.Node][]*dom.Node // the pairs that have a marker in each node
}

func newPlanner(a *attempts) *planner {
	doc := a.matches[0].Doc
	return &planner{
		attempts: a, doc: doc, src: doc.Text.Bytes,
		changed: map[*dom.Node]bool{}, joined: map[*dom.Node]bool{},
		grids: map[*dom.Node]*grid{}, filled: map[*dom.Node]int{}, parted: map[int]bool{}, spellings: map[escaper]string{},
	}
}

func (p *planner) turnTo(match *dom.Node) { p.current, p.care = match, p.careOf(match) }

func (p *planner) planAll() error {
	var replaced []splice // by the matches around the current one
	for _, n := range p.matches {
		replaced = slices.DeleteFunc(replaced, func(s splice) bool { return !s.match.Covers(n) })
		if slices.ContainsFunc(replaced, func(s splice) bool { return s.Start <= n.Start && n.End <= s.End }) {
			continue
		}
		p.turnTo(n)
		first := len(p.splices)
		err := n.Doubt()
		if err == nil {
			p.changeCutBlocks(n)
			err = p.action.plan(p, n)
		}
		if _, placed := errors.AsType[*source.Error](err); placed {
			return err
		} else if err != nil {
			return p.doc.Text.ErrorAt(n.Start, err)
		}
		for _, s := range p.splices[first:] {
			if s.Start < s.End {
				replaced = append(replaced, s)
			}
		}
	}
	p.planRemovals()
	if err := p.sortSplices(); err != nil {
		return err
	}
	p.keepAlignment()
	return nil
}

// misfit is the error for an action on the wrong kind of node.
func misfit(n *dom.Node, action, takes string) error {
	return fmt.Errorf("%s does not fit this %s; it takes %s", action, n.Kind, takes)
}

// change notes that what is in a node is meant to change.
func (p *planner) change(n *dom.Node) {
	if n != nil && n.Kind == dom.Label {
		n, _, _ = n.LabelParts()
		for around := n; around != nil; around = inlineAround(around, p.current) {
			p.changed[around] = true
		}
		n = n.Parent
	}
	for ; n != nil && !p.changed[n]; n = n.Parent {
		p.changed[n] = true
	}
}

// changeCutBlocks notes that the blocks in which a range or pair begins and ends are meant to change.
func (p *planner) changeCutBlocks(n *dom.Node) {
	if n.IsPair() && n.Kind != dom.Container {
		opening, closing := n.Hosts()
		p.change(opening)
		p.change(closing)
	}
	if n.Kind != dom.Range {
		return
	}
	if opener, closer := n.Ends(); closer != nil {
		p.change(opener.Parent)
		p.change(closer.Parent)
	}
}

// inlineAround returns the child of parent that holds a label's value, as the bold of "**Name: value**".
func inlineAround(parent, label *dom.Node) *dom.Node {
	children := parent.Children()
	i, _ := slices.BinarySearchFunc(children, label.Start, func(n *dom.Node, at int) int { return cmp.Compare(n.End, at+1) })
	if i < len(children) && children[i].Start < label.Start {
		return children[i]
	}
	return nil
}

// splice replaces a range that is in the node within.
func (p *planner) splice(within *dom.Node, start, end int, text string) {
	if string(p.src[start:end]) != text {
		p.change(within)
		p.splices = append(p.splices, splice{dom.Span{Start: start, End: end}, text, len(p.splices) + 1, p.current})
	}
}

// insertAtEnd inserts what belongs to the text before it.
func (p *planner) insertAtEnd(within *dom.Node, at int, text string) {
	p.splice(within, at, at, text)
	if text != "" {
		last := &p.splices[len(p.splices)-1]
		last.order = -last.order
	}
}

func compareSplices(a, b splice) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), cmp.Compare(a.order, b.order))
}

// sortSplices puts the splices in order, each once: two links may share a definition.
func (p *planner) sortSplices() error {
	slices.SortFunc(p.splices, compareSplices)
	p.splices = slices.CompactFunc(p.splices, func(a, b splice) bool {
		return a.Span == b.Span && a.text == b.text && (a.Start < a.End || a.match == b.match && a.match.Kind != dom.FrontMatter || a.match.Definition() != nil)
	})
	for i := 1; i < len(p.splices); i++ {
		if s, before := p.splices[i], p.splices[i-1]; s.Start < before.End {
			line := p.doc.Text.Line(s.Start)
			return p.doc.Text.ErrorAt(s.match.Start, fmt.Errorf("two matches change the same text on line %d in different ways", line))
		}
	}
	return nil
}

// assemble applies the splices to the file's own bytes.
func (p *planner) assemble() ([]byte, error) {
	text := p.doc.Text
	result := make([]byte, 0, len(text.Raw))
	copied := 0
	for _, s := range p.splices {
		encoded, err := text.Encode(s.text, s.Start)
		if err != nil {
			return nil, text.ErrorAt(s.match.Start, err)
		}
		result = append(append(result, text.Raw[copied:text.RawOffset(s.Start)]...), encoded...)
		copied = text.RawOffset(s.End)
	}
	return append(result, text.Raw[copied:]...), nil
}

func withLF(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}
