package dialect

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"github.com/mdq/mdq/internal/markdown/scan"
	"github.com/mdq/mdq/internal/markdown/source"
)

// An Aside is a block of another tool's syntax whose lines are not Markdown: a comment, or a shortcode that
// holds code. Read as Markdown, a "#" in one would open a section.
type Aside struct {
	ast.BaseBlock
	Name, Title string // of a shortcode

	isComment bool
	closer    int // an offset on its last line
}

// KindAside is the kind of an Aside.
var KindAside = ast.NewNodeKind("Aside")

// Kind implements ast.Node.
func (*Aside) Kind() ast.NodeKind { return KindAside }

// IsRaw implements ast.Node.
func (*Aside) IsRaw() bool { return true }

// Dump implements ast.Node.
func (n *Aside) Dump(src []byte, level int) { ast.DumpHelper(n, src, level, nil, nil) }

// CommentMarks are those of Obsidian and of MDX.
var CommentMarks = [...]struct{ Opening, Closing string }{{"%%", "%%"}, {"{/*", "*/}"}}

// asideAt looks ahead for the closing line, so that a stray opening swallows nothing. Each look stops at the
// next opening, in whatever container, which keeps them all together linear.
func asideAt(src []byte, offset int) (aside Aside, found bool) {
	line := src[offset:source.LineEnd(src, offset)]
	following := nextLine(src, offset)
	for _, marks := range CommentMarks {
		rest, opens := bytes.CutPrefix(line, []byte(marks.Opening))
		if opens && !bytes.Contains(rest, []byte(marks.Closing[:2])) {
			closer, found := commentCloser(src, following, marks.Opening, marks.Closing)
			return Aside{isComment: true, closer: closer}, found
		}
	}
	opener := readMarker(line)
	if !opener.holdsCode() || opener.closes || opener.selfClosing {
		return Aside{}, false
	}
	closer, found := shortcodeCloser(src, following, opener)
	return Aside{Name: opener.name, Title: opener.title, isComment: opener.name == "comment", closer: closer}, found
}

func commentCloser(src []byte, from int, opening, closing string) (offset int, found bool) {
	for at := from; at < len(src); at = nextLine(src, at) {
		line := bytes.TrimSpace(src[at:nextLine(src, at)])
		if bytes.Contains(line, []byte(closing)) || bytes.Contains(line, []byte(opening)) {
			return at, bytes.HasSuffix(line, []byte(closing)) && bytes.Count(line, []byte(closing)) == 1
		}
	}
	return 0, false
}

func shortcodeCloser(src []byte, from int, opener marker) (offset int, found bool) {
	for at := from; at < len(src); at = nextLine(src, at) {
		m := readMarker(scan.AfterMarkers(src[at:nextLine(src, at)]))
		if m.holdsCode() && (!m.closes || nameOf(m) == nameOf(opener)) {
			return at, m.closes
		}
	}
	return 0, false
}

type asideParser struct{}

func (asideParser) Trigger() []byte { return []byte("{%") }

func (asideParser) Open(_ ast.Node, reader text.Reader, _ parser.Context) (ast.Node, parser.State) {
	aside, found := asideAt(reader.Source(), blockOffset(reader))
	if !found {
		return nil, parser.NoChildren
	}
	reader.AdvanceToEOL()
	return &aside, parser.NoChildren
}

func (asideParser) Continue(node ast.Node, reader text.Reader, _ parser.Context) parser.State {
	aside := node.(*Aside)
	_, line := reader.PeekLine()
	if source.LineStart(reader.Source(), line.Start) > aside.closer {
		return parser.Close
	}
	if line.Stop <= aside.closer && !aside.isComment {
		aside.Lines().Append(line)
	}
	reader.AdvanceToEOL()
	return parser.Continue | parser.NoChildren
}

func (asideParser) Close(ast.Node, text.Reader, parser.Context) {}

func (asideParser) CanInterruptParagraph() bool { return true }

func (asideParser) CanAcceptIndentedLine() bool { return false }
