package dom

import (
	"bytes"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/mdq/mdq/internal/markdown/source"
)

func init() {
	describe(Code, description{
		name: "code", class: isBlock | ownIndented, look: LooksLiteral,
		key:      Key{About: "language", Of: (*Node).Lang},
		fields:   []field{{"lang", getter((*Node).Lang)}, {"info", getter((*Node).Info)}},
		writable: []string{"lang", "text"},
		forms: []form{
			{goldmark: ast.KindFencedCodeBlock, start: fenceStart, end: fenceEnd},
			{goldmark: ast.KindCodeBlock, start: indentedStart, end: func(n *Node, end, _ int) int { return n.Doc.lastLineEnd(n.Start, end) }},
		},
		needs: needsAny("```", "~~~", "    ", "\t"),
		text:  writeLines,
	})
	describe(CodeSpan, description{
		name: "codespan", class: isInline, look: LooksLiteral, needs: needsAny("`"),
		forms: []form{{goldmark: ast.KindCodeSpan, place: placeCodeSpan, write: writeCodeSpan}},
	})
}

func fenceStart(d *Document, code ast.Node) int {
	return d.settleStart(code, d.backToMarker(code.Pos(), "`~"))
}

func fenceEnd(n *Node, _, bound int) int {
	d := n.Doc
	next := d.nextLine(n.Start)
	if lines := n.ast.Lines(); lines.Len() > 0 {
		next = lines.At(lines.Len() - 1).Stop
	}
	// Any other line after the content would begin a block, and so lie at or past the bound.
	if line := d.slice(next, d.lineEnd(next)); next < bound && bytes.HasSuffix(line, d.slice(n.Start, n.Start+3)) {
		return d.lineEnd(next)
	}
	return d.lastLineEnd(n.Start, next)
}

// indentedStart steps back over the four columns that make a line code.
func indentedStart(d *Document, code ast.Node) int {
	if code.Lines().Len() == 0 {
		return d.settleStart(code, code.Pos())
	}
	at := code.Lines().At(0).Start
	for range 4 {
		switch d.byteAt(at - 1) {
		case ' ':
			at--
		case '\t':
			return at - 1
		}
	}
	return at
}

func placeCodeSpan(n *Node, _, _ int) {
	ticks := n.Doc.run(n.Start)
	textEnd := n.Start + ticks
	if last, ok := n.ast.LastChild().(*ast.Text); ok {
		textEnd = last.Segment.Stop
	}
	n.End = n.Doc.skipGap(textEnd) + ticks
}

func writeCodeSpan(w *textWriter, span ast.Node) {
	if !w.reach(span.Pos()) {
		return
	}
	for child := span.FirstChild(); child != nil; child = child.NextSibling() {
		if run, ok := child.(*ast.Text); ok {
			w.writeVerbatimLine(run.Segment)
		}
	}
}

// IsFenced says whether the node is a fenced code block.
func (n *Node) IsFenced() bool { return n.Kind == Code && n.ast.Kind() == ast.KindFencedCodeBlock }

func (n *Node) appendIndentedCode(dst []byte) []byte {
	if n.Parent.outline != nil && !has(n.Source(), '\r') && n.Start == source.LineStart(n.Doc.src, n.Start) {
		return append(dst, n.Source()...)
	}
	for line := range strings.Lines(n.Text()) {
		if line != "\n" {
			dst = append(dst, "    "...)
		}
		dst = append(dst, line...)
	}
	return dst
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
		lang = lang[:end]
	}
	// The word is an attribute, as in title="a b". HackMD's "js=" and "js=10" number the lines.
	if _, value, _ := strings.Cut(lang, "="); strings.TrimLeft(value, "0123456789+") != "" {
		return ""
	}
	return lang
}
