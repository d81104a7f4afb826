package dom

import (
	"bytes"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/source"
)

// Markdown returns the node's source, without the indent and ">" of what contains it.
func (n *Node) Markdown() string { return string(n.AppendMarkdown(nil)) }

// AppendMarkdown appends the node's Markdown to dst.
func (n *Node) AppendMarkdown(dst []byte) []byte {
	text := n.Source()
	switch {
	case n.Kind == Label && n.overlay.block != nil:
		return n.overlay.block.AppendMarkdown(dst)
	case n.Kind == Code && !n.IsFenced():
		return n.appendIndentedCode(dst)
	case n.Kind == Root:
		text = text[source.LineStart(text, len(text)-len(bytes.TrimLeft(text, " \t\r\n"))):]
	}
	if !has(text, '\n') {
		return append(dst, text...)
	}
	containers := n.containers()
	pad, dedent := n.indents(containers)
	dst = append(dst, strings.Repeat(" ", pad)...)
	if len(containers) == 0 && dedent == 0 && !n.Doc.eager {
		return append(dst, text...)
	}
	first := true
	for line := range bytes.Lines(text) {
		c := lineCursor{rest: line}
		if !first {
			c.leaveAndDedent(containers, dedent)
		}
		dst = append(append(dst, "   "[:c.spare]...), c.rest...)
		first = false
		if bytes.HasSuffix(dst, []byte("\r\n")) { // only a caller's source has these
			dst = append(dst[:len(dst)-2], '\n')
		}
	}
	return dst
}

// containers returns what gives the node's lines a prefix, as quotes and items do, outermost first.
func (n *Node) containers() []*Node {
	var containers []*Node
	for p := n; p != nil && p.outline == nil; p = p.Parent {
		if p != n && descriptions[p.Kind].prefix != nil {
			containers = append(containers, p)
		}
		for frame := p.Frame(); frame != nil; frame = frame.Frame() {
			containers = append(containers, frame)
		}
	}
	slices.Reverse(containers)
	return containers
}

// indents returns the columns to add to the first line and to take from the others, so that the lines
// keep their places relative to each other.
func (n *Node) indents(containers []*Node) (pad, dedent int) {
	if n.Kind.is(ownIndented) && (n.overlay == nil || !n.Inline) {
		return 0, n.ownIndent(containers)
	}
	switch n.Kind {
	case List:
		own := n.ownIndent(containers)
		dedent = own
		for _, item := range n.children {
			if dedent > 0 {
				dedent = min(dedent, item.ownIndent(containers))
			}
		}
		return own - dedent, dedent
	case Body, Range, Region:
		if !n.Inline {
			return n.ownIndent(containers), 0
		}
	}
	return 0, 0
}

// ownIndent returns the columns between the containers' prefix and the node's start.
func (n *Node) ownIndent(containers []*Node) int {
	lineStart := source.LineStart(n.Doc.src, n.Start)
	c := lineCursor{rest: n.Doc.src[lineStart:n.Start]}
	c.leave(containers, lineStart)
	return c.skipColumns(3)
}

// Prefix returns what a new line needs before it to stand beside the node: the indent and ">" of its
// containers.
func (n *Node) Prefix() string {
	var prefix strings.Builder
	for _, container := range n.containers() {
		prefix.WriteString(container.Continuation())
	}
	return prefix.String()
}

// Continuation returns what the node adds to the prefix of the lines inside it.
func (n *Node) Continuation() string {
	if prefix := descriptions[n.Kind].prefix; prefix != nil {
		return prefix(n)
	}
	return ""
}

// Indent returns the columns between the prefix of a block's containers and the block.
func (n *Node) Indent() int { return n.ownIndent(n.containers()) }

// lineCursor takes a line's prefix off by columns, as CommonMark counts them.
type lineCursor struct {
	rest   []byte
	column int
	spare  int // the columns of a tab that is only partly used
}

// leave passes the containers' prefixes, and says whether all were there. Containers that begin at
// or after lineStart have their marker on this line; -1 says that none does.
func (c *lineCursor) leave(containers []*Node, lineStart int) bool {
	for _, container := range containers {
		hasMarker := container.Kind != Marker || container.asFrame().Sort == dialect.Definition
		opensHere := lineStart >= 0 && container.Start >= lineStart && hasMarker
		switch width := len(container.Continuation()); {
		case container.Kind == Quote:
			unmarked := *c
			c.skipColumns(3)
			if c.spare > 0 || !bytes.HasPrefix(c.rest, []byte{'>'}) {
				*c = unmarked // a lazy line keeps the indent that stops it from opening a block
				return false
			}
			c.skipBytes(1)
			c.skipColumns(1)
		case opensHere && container.Kind == Footnote:
			c.skipBytes(bytes.Index(c.rest, []byte("]:")) + len("]:"))
		case opensHere:
			width -= c.skipColumns(3)
			marker := len(c.rest) - len(bytes.TrimLeft(c.rest, "0123456789")) + 1
			c.skipBytes(marker)
			c.skipColumns(width - marker)
		default:
			skipped := c.skipColumns(width)
			if skipped < width {
				return false
			}
		}
	}
	return true
}

// leaveAndDedent keeps the indent of a lazy line, which stops it from opening a block.
func (c *lineCursor) leaveAndDedent(containers []*Node, dedent int) {
	isInside := c.leave(containers, -1)
	if isInside {
		c.skipColumns(dedent)
	}
}

func (c *lineCursor) skipBytes(count int) {
	count = min(count, len(c.rest))
	c.rest, c.column = c.rest[count:], c.column+count
}

// skipColumns passes up to most columns of white space, and returns how many there were.
func (c *lineCursor) skipColumns(most int) int {
	for skipped := range most {
		switch {
		case c.spare > 0:
			c.spare--
		case bytes.HasPrefix(c.rest, []byte{' '}):
			c.rest = c.rest[1:]
		case bytes.HasPrefix(c.rest, []byte{'\t'}):
			c.rest, c.spare = c.rest[1:], 3-c.column%4
		default:
			return skipped
		}
		c.column++
	}
	return max(most, 0)
}
