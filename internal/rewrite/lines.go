package rewrite

import (
	"bytes"
	"slices"
	"sort"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
)

func (p *planner) byteAt(offset int) byte {
	if offset < 0 || offset >= len(p.src) {
		return '\n'
	}
	return p.src[offset]
}

func (p *planner) lineStart(offset int) int { return source.LineStart(p.src, offset) }

func (p *planner) lineEnd(offset int) int { return source.LineEnd(p.src, offset) }

// isPrefix says whether text has nothing but white space and quote marks.
func isPrefix(text []byte) bool { return len(bytes.TrimLeft(text, " \t\n>")) == 0 }

// blankAbove says whether the line above an offset is blank, or there is none.
func (p *planner) blankAbove(offset int) bool {
	start := p.lineStart(offset)
	return start == 0 || isPrefix(p.src[p.lineStart(start-1):start])
}

// blankBelow says whether the line below an offset is blank, or there is none.
func (p *planner) blankBelow(offset int) bool {
	next := min(p.lineEnd(offset)+1, len(p.src))
	return isPrefix(p.src[next:p.lineEnd(next)])
}

func (p *planner) skipSpaces(at int) int { return source.SkipSpaces(p.src, at) }

func (p *planner) backOverSpaces(at int) int {
	for p.byteAt(at-1) == ' ' || p.byteAt(at-1) == '\t' {
		at--
	}
	return at
}

// A margin is what comes before each line in some place.
type margin string

// marginOf returns the margin of a block's own lines.
func marginOf(n *dom.Node) margin { return margin(n.Prefix() + strings.Repeat(" ", n.Indent())) }

// marginIn returns the margin of the blocks inside a container.
func marginIn(container *dom.Node) margin {
	return margin(container.Prefix() + container.Continuation())
}

// marginOfLine returns the margin that a line is written with.
func (p *planner) marginOfLine(offset int) margin {
	start := p.lineStart(offset)
	return margin(p.src[start:p.textStart(start)])
}

func (m margin) newLine() string { return "\n" + string(m) }

func (m margin) blankLine() string { return "\n" + strings.TrimRight(string(m), " ") }

// gap parts two blocks.
func (m margin) gap(blank bool) string {
	if blank {
		return m.blankLine() + m.newLine()
	}
	return m.newLine()
}

// indent gives the margin to every line but the first.
func (m margin) indent(text string) string {
	var out strings.Builder
	for i, line := range strings.Split(text, "\n") {
		switch {
		case i == 0:
		case line == "":
			out.WriteString(m.blankLine())
		default:
			out.WriteString(m.newLine())
		}
		out.WriteString(line)
	}
	return out.String()
}

func trimBlankLines(text string) string {
	if strings.TrimSpace(text) == "" {
		return ""
	}
	first := len(text) - len(strings.TrimLeft(text, " \t\n"))
	last := len(strings.TrimRight(text, " \t\n"))
	end, _, _ := strings.Cut(text[last:], "\n")
	return text[strings.LastIndexByte(text[:first], '\n')+1 : last+len(end)]
}

func nextSibling(n *dom.Node) *dom.Node {
	if siblings, next := n.Siblings(); next < len(siblings) {
		return siblings[next]
	}
	return nil
}

func isTopLevel(n *dom.Node) bool {
	return n.Parent == nil || n.Parent.Kind == dom.Root || n.Parent.Kind == dom.Section
}

func lastOf(nodes []*dom.Node) *dom.Node { return nodes[len(nodes)-1] }

// blockBefore returns the last of a parent's blocks and markers that ends by an offset, or nil.
func blockBefore(parent *dom.Node, offset int) *dom.Node {
	if parent == nil {
		return nil
	}
	blocks := parent.Blocks()
	i := sort.Search(len(blocks), func(i int) bool { return blocks[i].End > offset })
	if i == 0 {
		return nil
	}
	return blocks[i-1]
}

// blockBelow returns the block or marker after n in its parent, or nil.
func blockBelow(n *dom.Node) *dom.Node {
	if n.Parent == nil {
		return nil
	}
	blocks := n.Parent.Blocks()
	i := sort.Search(len(blocks), func(i int) bool { return blocks[i].Start >= n.End })
	if n.Kind == dom.Marker && n.Start == n.End { // such markers share an offset
		i += slices.Index(blocks[i:], n) + 1
	}
	if i == len(blocks) {
		return nil
	}
	return blocks[i]
}

// writtenBelow is blockBelow past the closing markers that are not written.
func writtenBelow(n *dom.Node) *dom.Node {
	below := blockBelow(n)
	for below != nil && below.Kind == dom.Marker && below.Start == below.End {
		below = blockBelow(below)
	}
	return below
}
