package dom

import (
	"bytes"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
)

// Text returns what a reader sees of the node.
func (n *Node) Text() string { return strings.ReplaceAll(n.ownText(), "\x00", "\uFFFD") }

func (n *Node) ownText() string {
	switch {
	case n.Kind == HTML && n.Inline:
		return n.Markdown()
	case n.Kind == HTML:
		return n.htmlSource()
	case n.Kind == FrontMatter:
		return withoutLastNewline(n.Doc.slice(n.Doc.front.BodyStart, n.Doc.front.BodyStop))
	case n.Kind == Item:
		return joinTexts(n.children, func(child *Node) string {
			if child.Kind == List {
				return ""
			}
			return child.VisibleText()
		})
	}
	return n.VisibleText()
}

// VisibleText is the node's part in the text of what contains it.
func (n *Node) VisibleText() string {
	switch {
	case n.Kind == FrontMatter, n.Kind == Definition, n.Kind == None:
		return ""
	case n.overlay != nil && n.overlay.first != nil && n.overlay.block == nil:
		return n.textBetween(n.overlay.first, n.Start, n.End)
	case n.Inline:
		return n.textBetween(n.ast, n.Start, n.End)
	case n.holdsText():
		return n.inlineText()
	case n.Kind == HTML:
		return visibleHTML(n.htmlSource())
	case n.Kind == Code, n.Kind == Math, n.Kind == Other && n.ast.IsRaw():
		return withoutLastNewline(n.Doc.appendLines(nil, n.ast.Lines()))
	case n.Kind == Row, n.Kind == Other && n.Parent.Kind == Table:
		return strings.Join(texts(n.children), "\t")
	}
	return joinTexts(n.Children(), (*Node).VisibleText)
}

func (n *Node) inlineText() string {
	if n.scanned {
		if _, content := n.scannedText(); isPlain(content) {
			return string(content)
		}
	} else if n.Kind == Cell && !n.Doc.eager && isPlain(n.Source()) {
		return string(n.Source())
	}
	n.Children()
	return n.textBetween(n.ast.FirstChild(), n.Start, n.End)
}

// joinTexts parts blocks by a blank line, and items, sublists, rows and labels by a newline.
func joinTexts(nodes []*Node, textOf func(*Node) string) string {
	if len(nodes) == 1 {
		return textOf(nodes[0])
	}
	var out strings.Builder
	for _, n := range nodes {
		text := textOf(n)
		switch {
		case text == "":
			continue
		case out.Len() == 0:
		case n.Kind == Cell:
			out.WriteByte('\t')
		case Parts.Has(n.Kind) || n.Kind == List && n.Parent.Kind == Item:
			out.WriteByte('\n')
		default:
			out.WriteString("\n\n")
		}
		out.WriteString(text)
	}
	return out.String()
}

// startsMarkup marks the bytes that can make text read otherwise than it is written.
var startsMarkup = func() (table [256]bool) {
	for _, b := range []byte("\x00\n\\`*_~[<&") {
		table[b] = true
	}
	return table
}()

func isPlain(text []byte) bool {
	for _, b := range text {
		if startsMarkup[b] {
			return false
		}
	}
	return true
}

// appendLines does not use Segment.Value, which can write into the source.
func (d *Document) appendLines(dst []byte, lines *text.Segments) []byte {
	for i := range lines.Len() {
		dst = d.appendLine(dst, lines.At(i))
	}
	return dst
}

func (d *Document) appendLine(dst []byte, line text.Segment) []byte {
	for range line.Padding {
		dst = append(dst, ' ')
	}
	return append(dst, d.slice(line.Start, line.Stop)...)
}

func (n *Node) htmlSource() string {
	block := n.ast.(*ast.HTMLBlock)
	source := n.Doc.appendLines(nil, block.Lines())
	if block.HasClosure() {
		source = n.Doc.appendLine(source, block.ClosureLine)
	}
	return withoutLastNewline(bytes.TrimSpace(source))
}

// withoutLastNewline also drops the carriage returns that a caller's source may have.
func withoutLastNewline(text []byte) string {
	return strings.TrimSuffix(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n")
}

// Info returns the whole info string of a code block.
func (n *Node) Info() string {
	if n.Kind != Code {
		return ""
	}
	if fenced, ok := n.ast.(*ast.FencedCodeBlock); ok && fenced.Info != nil {
		return decoded(n.Doc.slice(fenced.Info.Segment.Start, fenced.Info.Segment.Stop))
	}
	return ""
}

// Lang returns a code block's language: the first word of "rust,ignore", "js{1,3}" or "{.python}".
func (n *Node) Lang() string {
	lang := n.Info()
	if rest, braced := strings.CutPrefix(lang, "{"); braced {
		lang = strings.TrimLeft(rest, " .")
	}
	if end := strings.IndexAny(lang, " \t,{}"); end >= 0 {
		return lang[:end]
	}
	return lang
}
