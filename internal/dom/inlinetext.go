package dom

import (
	"bytes"
	"strconv"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/dialect"
)

// textBetween returns the text of the inlines from first on, so far as they lie between two offsets.
func (n *Node) textBetween(first ast.Node, from, to int) string {
	w := textWriter{d: n.Doc, node: n, from: from, to: to, out: make([]byte, 0, max(to-from, 0))}
	for inline := first; inline != nil && !w.done; inline = inline.NextSibling() {
		if w.write(inline); n.Inline && n.overlay == nil {
			break
		}
	}
	w.flush()
	w.trimRight()
	return string(w.out)
}

type textWriter struct {
	d        *Document
	node     *Node
	from, to int
	done     bool
	out      []byte
	kept     int  // what came before was code or an entity, and is not trimmed
	pending  Span // goldmark may cut text in the middle of an entity, so neighbours are joined first
}

// takes says whether an inline that begins at offset is wanted.
func (w *textWriter) takes(offset int) bool {
	w.flush()
	w.done = w.done || offset >= w.to
	return offset >= w.from && !w.done
}

func (w *textWriter) write(inline ast.Node) {
	switch inline := inline.(type) {
	case *ast.Text:
		w.writeRun(inline)
	case *ast.String:
		if w.flush(); inline.IsRaw() {
			w.out = append(w.out, inline.Value...)
		} else {
			w.out, _ = appendDecoded(w.out, inline.Value)
		}
	case *ast.CodeSpan:
		if w.takes(inline.Pos()) {
			w.writeCode(inline)
		}
	case *ast.AutoLink:
		if start, end := w.d.autoLinkRange(inline); w.takes(start) {
			w.writeVerbatim(w.d.slice(start, end))
		}
	case *ast.RawHTML:
		if w.takes(inline.Pos()) {
			w.writeHTML(inline)
		}
	case *dialect.WikiLink, *dialect.Math:
		if start, end := inline.(interface{ Range() (int, int) }).Range(); w.takes(start) {
			w.writeVerbatim(w.d.slice(start, end))
		}
	case *dialect.NoteRef, *extast.FootnoteLink, *extast.FootnoteBacklink, *extast.TaskCheckBox:
	case *ast.Link, *ast.Image, *ast.Emphasis, *extast.Strikethrough:
		w.writeChildren(inline)
	default:
		if inline.HasChildren() {
			w.writeChildren(inline)
		} else if w.takes(inline.Pos()) { // an extension's: as written
			w.writeVerbatim(w.d.slice(inline.Pos(), min(w.to, w.d.foreignInlineEnd(inline, inline.Pos()))))
		}
	}
}

func (w *textWriter) writeChildren(parent ast.Node) {
	for child := parent.FirstChild(); child != nil && !w.done; child = child.NextSibling() {
		w.write(child)
	}
}

func (w *textWriter) writeRun(run *ast.Text) {
	start, end := max(run.Segment.Start, w.from), min(run.Segment.Stop, w.to)
	switch {
	case start >= end:
	case run.IsRaw():
		w.flush()
		w.writeVerbatim(w.d.slice(start, end))
	case start == w.pending.End:
		w.pending.End = end
	default:
		w.flush()
		w.pending = Span{start, end}
	}
	w.done = run.Segment.Stop >= w.to
	switch {
	case w.done || run.Segment.Stop < w.from:
	case run.HardLineBreak():
		w.breakLine('\n')
	case run.SoftLineBreak():
		w.breakLine(' ')
	}
}

func (w *textWriter) flush() {
	text := w.d.slice(w.pending.Start, w.pending.End)
	w.pending = Span{}
	if w.atLineStart() {
		text = bytes.TrimLeft(text, " \t")
	}
	var entityEnd int
	w.out, entityEnd = appendDecoded(w.out, text)
	w.kept = max(w.kept, entityEnd)
}

func (w *textWriter) atLineStart() bool {
	return len(w.out) == 0 || len(w.out) > w.kept && w.out[len(w.out)-1] == '\n'
}

func (w *textWriter) trimRight() {
	w.out = w.out[:w.kept+len(bytes.TrimRight(w.out[w.kept:], " \t"))]
}

func (w *textWriter) breakLine(with byte) {
	w.flush()
	if w.trimRight(); with == '\n' || !w.atLineStart() {
		w.out = append(w.out, with)
	}
}

func (w *textWriter) writeVerbatim(text []byte) {
	if hasString(text, `\|`) && w.node.InTable() {
		text = bytes.ReplaceAll(text, []byte(`\|`), []byte("|"))
	}
	w.out = append(w.out, text...)
	w.kept = len(w.out)
}

func (w *textWriter) writeCode(span *ast.CodeSpan) {
	for child := span.FirstChild(); child != nil; child = child.NextSibling() {
		if run, ok := child.(*ast.Text); ok {
			line, broken := bytes.CutSuffix(w.d.slice(run.Segment.Start, run.Segment.Stop), []byte{'\n'})
			if w.writeVerbatim(bytes.TrimSuffix(line, []byte{'\r'})); broken {
				w.writeVerbatim([]byte{' '})
			}
		}
	}
}

func (w *textWriter) writeHTML(html *ast.RawHTML) {
	tag := w.d.appendLines(nil, html.Segments)
	switch name, isMarkup := classifyTag(tag, w.d.slice(html.Pos(), w.to)); {
	case !isMarkup:
		w.writeVerbatim(bytes.ReplaceAll(tag, []byte{'\n'}, []byte{' '}))
	case name == "br":
		w.breakLine('\n')
	}
}

func decoded(text []byte) string {
	if !has(text, '\\') && !has(text, '&') {
		return string(text)
	}
	out, _ := appendDecoded(nil, text)
	return string(out)
}

// appendDecoded resolves backslash escapes and entities in one pass, so `\&amp;` is "&amp;". It also
// returns where in dst the last entity ends, or 0.
func appendDecoded(dst, text []byte) (out []byte, entityEnd int) {
	for {
		i := bytes.IndexAny(text, `\&`)
		if i < 0 {
			return append(dst, text...), entityEnd
		}
		dst, text = append(dst, text[:i]...), text[i:]
		if text[0] == '\\' && len(text) > 1 && util.IsPunct(text[1]) {
			dst, text = append(dst, text[1]), text[2:]
		} else if characters, size := readEntity(text); size > 0 {
			dst, text = append(dst, characters...), text[size:]
			entityEnd = len(dst)
		} else {
			dst, text = append(dst, text[0]), text[1:]
		}
	}
}

func readEntity(text []byte) (characters []byte, size int) {
	const longest = len("&CounterClockwiseContourIntegral;")
	end := bytes.IndexByte(text[:min(len(text), longest)], ';')
	if text[0] != '&' || end < 2 {
		return nil, 0
	}
	name := string(text[1:end])
	if name[0] != '#' {
		if entity, ok := util.LookUpHTML5EntityByName(name); ok {
			return entity.Characters, end + 1
		}
		return nil, 0
	}
	digits, base, most := name[1:], 10, 7
	if len(digits) > 0 && (digits[0] == 'x' || digits[0] == 'X') {
		digits, base, most = digits[1:], 16, 6
	}
	code, err := strconv.ParseUint(digits, base, 31)
	if err != nil || len(digits) > most {
		return nil, 0
	}
	return utf8.AppendRune(nil, util.ToValidRune(rune(code))), end + 1
}
