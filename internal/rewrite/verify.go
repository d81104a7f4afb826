package rewrite

import (
	"bytes"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"sort"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
)

// verify parses the result, and refuses it unless all outside the splices means what it did and each
// value that was set reads back.
func (p *planner) verify(result *Result) error {
	if len(p.splices) == 0 {
		return nil
	}
	options := p.doc.Options
	options.MaxSize = int64(len(result.Bytes)) + 1
	options.Memory = nil
	options.Links = nil
	edited, err := dom.Parse(result.Bytes, options)
	if failed, ok := errors.AsType[*source.Error](err); ok {
		return p.refuse(p.splices[0].match, "the result could not be read: %w", failed.Err)
	}
	before := make([]dom.Span, len(p.splices))
	after := make([]dom.Span, len(p.splices))
	var meant []byte
	copied := 0
	for i, s := range p.splices {
		meant = append(meant, p.src[copied:s.Start]...)
		before[i] = s.Span
		after[i] = dom.Span{Start: len(meant), End: len(meant) + len(s.text)}
		meant, copied = append(meant, s.text...), s.End
	}
	meant = append(meant, p.src[copied:]...)
	if !bytes.Equal(bytes.TrimRight(meant, "\n"), bytes.TrimRight(edited.Text.Bytes, "\n")) {
		return p.refuse(p.splices[0].match, "%w", source.WithSetting(source.Encoding, errOtherEncoding))
	}
	result.New = edited
	result.before = before
	result.after = after
	oldInk := inkOf(p.src, before)
	newInk := inkOf(edited.Text.Bytes, after)
	if err := p.comparePairs(oldInk, edited, newInk); err != nil {
		return err
	}
	if err := p.compare(p.marksOf(p.doc, oldInk, before), p.marksOf(edited, newInk, after)); err != nil {
		return err
	}
	return p.readBack(result)
}

var errOtherEncoding = errors.New("the file would no longer be read in the same encoding; name it")

func (p *planner) refuse(at *dom.Node, format string, args ...any) error {
	p.blamed = append(p.blamed, at)
	return p.doc.Text.ErrorAt(at.Start, fmt.Errorf("edit refused: "+format, args...))
}

// A mark is a node with its place. Offsets move in an edit, so the place is counted in ink: the bytes
// that the edit leaves alone, without white space and ">". A node that is unharmed has the same mark
// before and after.
type mark struct {
	node       *dom.Node
	start, end int
	joined     bool // it stands for several neighbours
}

// ink has a bit for each byte that counts, and the count before each word of bits.
type ink struct {
	bits   []uint64
	before []int
}

func inkOf(src []byte, splices []dom.Span) ink {
	k := ink{make([]uint64, len(src)/64+1), make([]int, len(src)/64+1)}
	at := 0
	for _, s := range append(slices.Clip(splices), dom.Span{Start: len(src), End: len(src)}) {
		for ; at < min(s.Start, len(src)); at++ {
			if b := src[at]; b > ' ' && b != '>' {
				k.bits[at/64] |= 1 << (at % 64)
			}
		}
		at = s.End
	}
	for i := 1; i < len(k.bits); i++ {
		k.before[i] = k.before[i-1] + bits.OnesCount64(k.bits[i-1])
	}
	return k
}

func (k ink) upTo(offset int) int {
	return k.before[offset/64] + bits.OnesCount64(k.bits[offset/64]&(1<<(offset%64)-1))
}

// marksOf returns the marks of the nodes that have ink. Sections are left out: a new heading is meant
// to take what follows it.
func (p *planner) marksOf(doc *dom.Document, k ink, splices []dom.Span) []mark {
	var marks []mark
	lastBlock := -1 // its index in marks
	doc.Root.Walk(dom.Anywhere, dom.Written&^(dom.Section.Set()|dom.Label.Set()), func(n *dom.Node) bool {
		m := mark{node: n, start: k.upTo(n.Start), end: k.upTo(n.End)}
		switch {
		case m.start == m.end || doc != p.doc && p.isNewlyDefined(n):
		case lastBlock >= 0 && p.continues(marks[lastBlock], m, splices):
			marks[lastBlock].end, marks[lastBlock].joined = m.end, true
		case n.Inline:
			marks = append(marks, m)
		default:
			lastBlock = len(marks)
			marks = append(marks, m)
		}
		return true
	})
	return marks
}

// continues says whether two blocks count as one: paragraphs that are meant to join, and HTML with a
// splice between, which a blank line may part or join.
func (p *planner) continues(first, second mark, splices []dom.Span) bool {
	a, b := first.node, second.node
	if a.Kind != b.Kind || b.Inline || first.end != second.start {
		return false
	}
	if b.Kind != dom.HTML {
		return p.joined[b]
	}
	i := sort.Search(len(splices), func(i int) bool { return splices[i].End >= a.Start })
	return i < len(splices) && splices[i].Start <= b.End
}

// isNewlyDefined is true of a link in the result whose definition the edit has added.
func (p *planner) isNewlyDefined(n *dom.Node) bool {
	definition := n.Definition()
	if definition == nil || n.Kind == dom.NoteRef {
		return false
	}
	_, wasDefined := p.doc.Reference(definition.ID())
	return !wasDefined
}

func (p *planner) compare(old, edited []mark) error {
	for i, was := range old {
		switch {
		case i < len(edited) && p.same(was, edited[i]):
		case i < len(edited) && edited[i].start < was.start:
			return p.refuseNew(edited[i], was.node.Start)
		default:
			line := p.doc.Text.Line(was.node.Start)
			return p.refuse(p.matchNear(was.node.Start), "it would change the %s at line %d%s", was.node.Kind, line, causeAt(i, old, edited))
		}
	}
	if len(edited) > len(old) {
		return p.refuseNew(edited[len(old)], len(p.src))
	}
	return nil
}

// causeAt says what became of the first node that differs, if that can be told.
func causeAt(i int, old, edited []mark) string {
	switch was := old[i]; {
	case i > 0 && edited[i-1].end >= was.end && old[i-1].end < was.end:
		return ", which would become a part of the " + edited[i-1].node.Kind.String() + " before it"
	case i < len(edited) && edited[i].node.Kind != was.node.Kind && edited[i].start == was.start:
		return ", which would be read as " + edited[i].node.Kind.String()
	case was.node.Inline && was.node.Definition() != nil:
		return ", which needs its definition"
	case i < len(edited) && was.node.Kind == dom.List && edited[i].end > was.end:
		return ", which would join the next"
	}
	return ""
}

func (p *planner) refuseNew(made mark, near int) error {
	line := made.node.Doc.Text.Line(made.node.Start)
	return p.refuse(p.matchNear(near), "text outside the match would become a %s, at line %d of the result", made.node.Kind, line)
}

func (p *planner) matchNear(offset int) *dom.Node {
	i := sort.Search(len(p.splices), func(i int) bool { return p.splices[i].Start > offset })
	return p.splices[max(i, 1)-1].match
}

func (p *planner) same(was, is mark) bool {
	a, b := was.node, is.node
	if a.Kind != b.Kind || was.start != is.start || was.end != is.end {
		return false
	}
	if a.Kind == dom.Cell && a.ChildIndex() != b.ChildIndex() || a.Frame() == nil && b.Frame() != nil {
		return false
	}
	if p.changed[a] || was.joined || is.joined {
		return true
	}
	// A list may take in a new neighbour of its own sort; a paragraph must not.
	if a.End-a.Start != b.End-b.Start && a.Kind != dom.List {
		return false
	}
	definition := a.Definition()
	switch {
	case definition == nil:
		return true
	case a.Kind == dom.NoteRef || p.changed[definition] || p.matchNear(definition.Start) == definition:
		return b.Definition() != nil
	}
	return a.URL() == b.URL()
}
