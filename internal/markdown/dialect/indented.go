package dialect

import (
	"bytes"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/scan"
	"github.com/mdq/mdq/internal/markdown/source"
)

// indentedBody is what the parsers share whose frames last as long as their lines are indented.
type indentedBody struct{}

func (indentedBody) Continue(node ast.Node, reader text.Reader, pc parser.Context) parser.State {
	frame := node.(*Frame)
	line, _ := reader.PeekLine()
	indent, _ := util.IndentWidth(line, reader.LineOffset())
	switch {
	case indent >= frame.Indent:
		skipColumns(reader, frame.Indent)
	case util.IsBlank(line):
		reader.AdvanceToEOL()
	case frame.Sort == Indented && isOpenFence(pc.LastOpenedBlock().Node, frame):
		skipColumns(reader, indent) // in MDX only its closing line ends a fence
	default:
		return parser.Close
	}
	return parser.Continue | parser.HasChildren
}

func isOpenFence(block ast.Node, in *Frame) bool {
	return block.Kind() == ast.KindFencedCodeBlock && block.Parent() == in
}

func skipColumns(reader text.Reader, columns int) {
	line, _ := reader.PeekLine()
	reader.AdvanceAndSetPadding(util.IndentPosition(line, reader.LineOffset(), columns))
}

func (indentedBody) Close(ast.Node, text.Reader, parser.Context) {}

func (indentedBody) CanInterruptParagraph() bool { return true }

func (indentedBody) CanAcceptIndentedLine() bool { return false }

// bodyIndent is how far under its marker the body of an admonition or tab stands.
const bodyIndent = 4

// admonitionParser reads MkDocs' `!!! note "Why"`, `??? note` and `=== "Linux"`.
type admonitionParser struct{ indentedBody }

func (admonitionParser) Trigger() []byte { return []byte("!?=") }

func (admonitionParser) Open(_ ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	src, at := reader.Source(), blockOffset(reader)
	line := bytes.TrimRight(src[at:source.LineEnd(src, at)], lineSpace)
	frame, hasTitle := readAdmonition(line)
	if frame == nil {
		return nil, parser.NoChildren
	}
	frame.Indent = max(pc.BlockIndent(), 0) + bodyIndent
	frame.MarkerEnd = at + len(line)
	// "??? what is this" is a question, unless a body follows.
	if !hasTitle && nextIndent(src, nextLine(src, at)) < reader.LineOffset()+frame.Indent {
		return nil, parser.NoChildren
	}
	reader.AdvanceToEOL()
	return frame, parser.NoChildren
}

func readAdmonition(line []byte) (frame *Frame, hasTitle bool) {
	marks := line[:min(len(line), 3)]
	rest := line[min(len(line), 3):]
	if !slices.Contains([]string{"!!!", "???", "==="}, string(marks)) {
		return nil, false
	}
	words, title, hasTitle := bytes.Cut(bytes.TrimLeft(rest, "+!"), []byte(`"`))
	title, closed := bytes.CutSuffix(title, []byte(`"`))
	classes := strings.Fields(string(words))
	isOther := func(class string) bool { return leadingName([]byte(class)) != class }
	isTab := marks[0] == '='
	if hasTitle != closed || slices.ContainsFunc(classes, isOther) || isTab && len(classes) > 0 || !hasTitle && len(classes) == 0 {
		return nil, false
	}
	frame = &Frame{Sort: Admonition, Title: string(title), closerAt: -1}
	if isTab {
		frame.Name = "tab"
	} else if len(classes) > 0 {
		frame.Name = classes[0]
	}
	return frame, hasTitle
}

// nextIndent returns the columns before the text of the first line from offset on that has any.
func nextIndent(src []byte, offset int) int {
	for line := range bytes.Lines(src[offset:]) {
		if content := bytes.TrimLeft(line, ">"+lineSpace); len(content) > 0 {
			return columnsOf(line[:len(line)-len(content)])
		}
	}
	return 0
}

// definitionParser reads the ": value" under a term.
type definitionParser struct{ indentedBody }

func (definitionParser) Trigger() []byte { return []byte{':'} }

func (definitionParser) Open(parent ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	line, _ := reader.PeekLine()
	at := pc.BlockOffset()
	above := parent.LastChild()
	if at < 0 || !scan.OpensDefinition(line[at:]) || !mayHaveDefinition(above) {
		return nil, parser.NoChildren
	}
	frame := &Frame{Sort: Definition, MarkerEnd: blockOffset(reader) + len(":"), closerAt: -1}
	skipColumns(reader, pc.BlockIndent())
	reader.Advance(len(":"))
	line, _ = reader.PeekLine()
	spaces, _ := util.IndentWidth(line, reader.LineOffset())
	if spaces > bodyIndent { // as after a list's marker, the rest is code
		spaces = 1
	}
	skipColumns(reader, spaces)
	frame.Indent = pc.BlockIndent() + len(":") + spaces
	return frame, parser.HasChildren
}

// mayHaveDefinition takes HTML for a term too, since a site may put its own text in place of a comment.
func mayHaveDefinition(block ast.Node) bool {
	_, isHTML := block.(*ast.HTMLBlock)
	return ast.IsParagraph(block) || isFrame(block, Definition) || isHTML && !IsComponentTag(block)
}

func isFrame(node ast.Node, sort FrameSort) bool {
	frame, ok := node.(*Frame)
	return ok && frame.Sort == sort
}

// HasDefinition says whether a paragraph ends in a term.
func HasDefinition(paragraph ast.Node) bool { return isFrame(paragraph.NextSibling(), Definition) }

// dedentParser takes the indent off the lines in a component, where there is no indented code.
type dedentParser struct{ indentedBody }

func (dedentParser) Trigger() []byte { return nil }

func (dedentParser) CanAcceptIndentedLine() bool { return true }

func (dedentParser) Open(parent ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	line, _ := reader.PeekLine()
	indent, at := util.IndentWidth(line, reader.LineOffset())
	if indent < bodyIndent || util.IsBlank(line) || !isInComponent(parent) {
		return nil, parser.NoChildren
	}
	if ast.IsParagraph(pc.LastOpenedBlock().Node) && !mayInterrupt(line[at:], blockOffset(reader), reader.Source(), pc) {
		return nil, parser.NoChildren
	}
	frame := &Frame{Sort: Indented, Indent: indent, MarkerEnd: blockOffset(reader), closerAt: -1}
	skipColumns(reader, indent)
	return frame, parser.HasChildren
}

func isInComponent(block ast.Node) bool {
	for ; block != nil; block = block.Parent() {
		if isFrame(block, Component) {
			return true
		}
	}
	return false
}

// mayInterrupt says whether a line would begin a block under a paragraph, if it were not indented.
func mayInterrupt(line []byte, offset int, src []byte, pc parser.Context) bool {
	for _, opening := range []string{"```", "~~~", "- ", "* ", "+ ", "1. ", "> ", "<!--"} {
		if bytes.HasPrefix(line, []byte(opening)) {
			return true
		}
	}
	found, opensPair := pairOpenedAt(offset, src, pc)
	return opensPair && !found.selfClosing || line[0] == '#' && bytes.HasPrefix(bytes.TrimLeft(line, "#"), []byte{' '})
}

// freshParagraphParser starts a paragraph where CommonMark would let a line run on with the one above, though
// it is not indented: under an admonition, and for the next term under a definition.
type freshParagraphParser struct{ parser.BlockParser }

func (freshParagraphParser) CanInterruptParagraph() bool { return true }

func (p freshParagraphParser) Open(parent ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	above := pc.LastOpenedBlock().Node
	if !ast.IsParagraph(above) {
		return nil, parser.NoChildren
	}
	for left := above.Parent(); left != nil && left != parent; left = left.Parent() {
		if isFrame(left, Admonition) || isFrame(left, Definition) && isAboveDefinition(reader) {
			return p.BlockParser.Open(parent, reader, pc)
		}
	}
	return nil, parser.NoChildren
}

func isAboveDefinition(reader text.Reader) bool {
	_, line := reader.PeekLine()
	return scan.OpensDefinition(bytes.TrimLeft(reader.Source()[line.Stop:], "> \t"))
}
