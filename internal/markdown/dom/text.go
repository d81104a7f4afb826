package dom

import (
	"bytes"
	"strings"

	"github.com/yuin/goldmark/text"
)

// Text returns what a reader sees of the node.
func (n *Node) Text() string {
	if text, ok := n.plainText(); ok {
		return string(text)
	}
	w := newTextWriter(n)
	w.writeOwn(n)
	return strings.ReplaceAll(string(w.out), "\x00", "\uFFFD")
}

// VisibleText is the node's part in the text of what contains it.
func (n *Node) VisibleText() string {
	w := newTextWriter(n)
	w.writeVisible(n)
	return string(w.out)
}

// A TextRun says where a part of a node's text is written.
type TextRun struct {
	Text, Source Span
	Spelling     Spelling
}

// Spelling is how a run of text relates to its source.
type Spelling uint8

// The spellings.
const (
	Exact   Spelling = iota // byte for byte
	Encoded                 // only as a whole: an escape, an entity, a line break, the gap between blocks
	Derived                 // in no way that an edit could follow
)

// TextRuns returns the node's text, and runs that cover it in order.
func (n *Node) TextRuns() (string, []TextRun) {
	w := newTextWriter(n)
	w.keepsRuns = true
	w.writeOwn(n)
	return string(w.out), w.runs
}

// textWriter is the one place where nodes become text.
type textWriter struct {
	d   *Document
	out []byte

	keepsRuns bool
	runs      []TextRun
	// asAnchor writes the text that GitHub makes an anchor of: no images, tags or line breaks, and
	// the white space around them kept.
	asAnchor bool

	inlineState
}

func newTextWriter(n *Node) textWriter {
	return textWriter{d: n.Doc, out: make([]byte, 0, n.End-n.Start)}
}

// emit adds text that was written at source.
func (w *textWriter) emit(text []byte, source Span, spelling Spelling) {
	start := len(w.out)
	w.out = append(w.out, text...)
	if w.keepsRuns && len(text) > 0 {
		w.runs = append(w.runs, TextRun{Span{start, len(w.out)}, source, spelling})
	}
}

func (w *textWriter) emitExact(start, end int) {
	w.emit(w.d.slice(start, end), Span{start, end}, Exact)
}

// truncate takes back all but the first size bytes.
func (w *textWriter) truncate(size int) {
	w.out = w.out[:size]
	for len(w.runs) > 0 && w.runs[len(w.runs)-1].Text.End > size {
		last := &w.runs[len(w.runs)-1]
		if last.Text.Start < size {
			last.Source.End -= last.Text.End - size
			last.Text.End = size
			return
		}
		w.runs = w.runs[:len(w.runs)-1]
	}
}

func (w *textWriter) writeOwn(n *Node) {
	if write := descriptions[n.Kind].ownText; write != nil {
		write(w, n)
		return
	}
	w.writeVisible(n)
}

func (w *textWriter) writeVisible(n *Node) {
	switch {
	case n.overlay != nil && n.overlay.first != nil && n.overlay.block == nil:
		w.writeInlines(n, n.overlay.first, Span{n.Start, n.End})
	case n.Inline && n.overlay == nil:
		w.writeInlines(n, n.ast, Span{n.Start, n.End})
	case n.holdsText():
		w.writeHeldText(n)
	case descriptions[n.Kind].text != nil:
		descriptions[n.Kind].text(w, n)
	default:
		w.join(n.Children(), None)
	}
}

func writeNothing(*textWriter, *Node) {}

// plainText returns the text of a block that has no markup, without parsing its inlines.
func (n *Node) plainText() ([]byte, bool) {
	var text []byte
	switch {
	case n.scanned && n.Kind != Definition:
		_, text = n.scannedText()
	case n.Kind == Cell && !n.Doc.eager:
		text = n.Source()
	default:
		return nil, false
	}
	return text, isPlain(text)
}

func (w *textWriter) writeHeldText(n *Node) {
	// Plain text may still hold a bare URL or a tag, at whose edges runs must end.
	if text, ok := n.plainText(); ok && !w.keepsRuns {
		w.emitExact(n.End-len(text), n.End)
		return
	}
	n.Children()
	w.writeInlines(n, n.ast.FirstChild(), Span{n.Start, n.End})
}

// writeLines writes the lines of a block that is not Markdown.
func writeLines(w *textWriter, n *Node) {
	lines := n.ast.Lines()
	for i := range lines.Len() {
		line := lines.At(i)
		content := bytes.TrimSuffix(w.d.slice(line.Start, line.Stop), []byte("\n"))
		content = bytes.TrimSuffix(content, []byte("\r")) // only a caller's source has these
		end := line.Start + len(content)
		w.emit(bytes.Repeat([]byte{' '}, line.Padding), Span{line.Start, line.Start}, Derived)
		w.emitExact(line.Start, end)
		if i+1 < lines.Len() {
			w.emit([]byte{'\n'}, Span{end, lines.At(i + 1).Start}, Encoded)
		}
	}
}

// join writes the nodes that have any text, but for those of one kind.
func (w *textWriter) join(nodes []*Node, except Kind) {
	start := len(w.out)
	for i, n := range nodes {
		if n.Kind == except {
			continue
		}
		beforeGap := len(w.out)
		if beforeGap > start {
			w.emit([]byte(gapBefore(n)), Span{nodes[i-1].End, n.Start}, Encoded)
		}
		afterGap := len(w.out)
		w.writeVisible(n)
		if len(w.out) == afterGap {
			w.truncate(beforeGap)
		}
	}
}

// gapBefore parts blocks by a blank line, and items, sublists, rows and labels by a newline.
func gapBefore(n *Node) string {
	switch {
	case n.Kind == Cell:
		return "\t"
	case Parts.Has(n.Kind) || n.Kind == List && n.Parent.Kind == Item:
		return "\n"
	}
	return "\n\n"
}

// startsMarkup marks the bytes that can make text read otherwise than it is written.
var startsMarkup = func() (table [256]bool) {
	for _, b := range []byte("\x00\n\\`*_~[<&") {
		table[b] = true
	}
	return table
}()

func markAsMarkup(triggers []byte) {
	for _, b := range triggers {
		startsMarkup[b] = true
	}
}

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

// withoutLastNewline also drops the carriage returns that a caller's source may have.
func withoutLastNewline(text []byte) string {
	return strings.TrimSuffix(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n")
}
