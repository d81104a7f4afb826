package dom

import (
	"bytes"
	"strconv"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/dialect"
)

// inlineState is what a textWriter knows of the block whose inlines it is writing.
type inlineState struct {
	node     *Node
	window   Span // only what is written here is wanted
	done     bool
	titleEnd int  // the line that ends here stays a line of its own
	first    int  // where in out the block's text begins
	kept     int  // what came before was code or an entity, and is not trimmed
	pending  Span // goldmark may cut text in the middle of an entity, so neighbours are joined first
}

// textBetween returns the text of the inlines from first on, so far as they lie between two offsets.
func (n *Node) textBetween(first ast.Node, from, to int) string {
	w := textWriter{d: n.Doc, out: make([]byte, 0, max(to-from, 0))}
	w.writeInlines(n, first, Span{from, to})
	return string(w.out)
}

func (w *textWriter) writeInlines(n *Node, first ast.Node, window Span) {
	w.inlineState = inlineState{node: n, window: window, titleEnd: n.titleEnd(), first: len(w.out), kept: len(w.out)}
	onlyFirst := n.Inline && n.overlay == nil
	for inline := first; inline != nil && !w.done; inline = inline.NextSibling() {
		w.write(inline)
		w.done = w.done || onlyFirst
	}
	w.flush()
	w.trimRight()
}

// reach moves on to an inline that begins at offset, and says whether it is wanted.
func (w *textWriter) reach(offset int) bool {
	w.flush()
	w.done = w.done || offset >= w.window.End
	return offset >= w.window.Start && !w.done
}

func (w *textWriter) write(inline ast.Node) {
	switch inline := inline.(type) {
	case *ast.Text:
		w.writeRun(inline)
	case *ast.String:
		w.writeSubstitute(inline)
	case *extast.TaskCheckBox, *dialect.StatusBox, *extast.FootnoteBacklink:
	default:
		if write := formOf(inline).write; write != nil {
			write(w, inline)
		}
	}
}

// writeSpan writes one of the dialect's own inlines as it is written.
func writeSpan(w *textWriter, inline ast.Node) {
	start, end := inline.(dialect.Ranged).Range()
	if w.reach(start) {
		w.writeVerbatim(start, end)
	}
}

func (w *textWriter) writeChildren(parent ast.Node) {
	for child := parent.FirstChild(); child != nil && !w.done; child = child.NextSibling() {
		w.write(child)
	}
}

func (w *textWriter) writeRun(run *ast.Text) {
	start := max(run.Segment.Start, w.window.Start)
	end := min(run.Segment.Stop, w.window.End)
	switch {
	case start >= end:
	case run.IsRaw():
		w.flush()
		w.writeVerbatim(start, end)
	case start == w.pending.End:
		w.pending.End = end
	default:
		w.flush()
		w.pending = Span{start, end}
	}
	w.done = run.Segment.Stop >= w.window.End
	switch {
	case w.done || run.Segment.Stop < w.window.Start:
	case run.HardLineBreak(), run.SoftLineBreak() && run.Segment.Stop < w.titleEnd:
		w.breakLine('\n', w.d.lineBreakAt(run.Segment.Stop))
	case run.SoftLineBreak():
		w.breakLine(' ', w.d.lineBreakAt(run.Segment.Stop))
	}
}

// lineBreakAt returns what lies between the text that ends at offset and that of the next line.
func (d *Document) lineBreakAt(offset int) Span {
	return Span{offset, d.skipGap(d.nextLine(offset) - 1)}
}

// flush writes the pending text, with its backslash escapes and entities resolved.
func (w *textWriter) flush() {
	at := w.pending.Start
	text := w.d.slice(w.pending.Start, w.pending.End)
	w.pending = Span{}
	if w.atLineStart() && !w.asAnchor {
		trimmed := bytes.TrimLeft(text, " \t")
		at, text = at+len(text)-len(trimmed), trimmed
	}
	for len(text) > 0 {
		characters, size, spelling := readCharacters(text)
		w.emit(characters, Span{at, at + size}, spelling)
		if spelling == Encoded {
			w.kept = len(w.out)
		}
		at, text = at+size, text[size:]
	}
}

func (w *textWriter) atLineStart() bool {
	return len(w.out) == w.first || len(w.out) > w.kept && w.out[len(w.out)-1] == '\n'
}

func (w *textWriter) trimRight() {
	if !w.asAnchor {
		w.truncate(w.kept + len(bytes.TrimRight(w.out[w.kept:], " \t")))
	}
}

func (w *textWriter) breakLine(with byte, source Span) {
	w.flush()
	w.trimRight()
	if !w.asAnchor && (with == '\n' || !w.atLineStart()) {
		w.emit([]byte{with}, source, Encoded)
	}
}

// writeVerbatim writes source in which nothing is markup, but for the escape of a pipe in a table.
func (w *textWriter) writeVerbatim(start, end int) {
	for {
		escape := bytes.Index(w.d.slice(start, end), []byte(`\|`))
		if escape < 0 || !w.node.InTable() {
			break
		}
		escape += start
		w.emitExact(start, escape)
		start = escape + len(`\|`)
		w.emit([]byte{'|'}, Span{escape, start}, Encoded)
	}
	w.emitExact(start, end)
	w.kept = len(w.out)
}

// writeVerbatimLine writes a line of an inline that may have several. Its line break is a space.
func (w *textWriter) writeVerbatimLine(line text.Segment) {
	content, broken := bytes.CutSuffix(w.d.slice(line.Start, line.Stop), []byte{'\n'})
	end := line.Start + len(bytes.TrimSuffix(content, []byte{'\r'}))
	w.writeVerbatim(line.Start, end)
	if broken {
		w.emit([]byte{' '}, w.d.lineBreakAt(end), Encoded)
		w.kept = len(w.out)
	}
}

// decoded resolves backslash escapes and entities in one pass, so `\&amp;` is "&amp;".
func decoded(text []byte) string {
	if !has(text, '\\') && !has(text, '&') {
		return string(text)
	}
	var out []byte
	for len(text) > 0 {
		characters, size, _ := readCharacters(text)
		out = append(out, characters...)
		text = text[size:]
	}
	return string(out)
}

// readCharacters reads what text begins with: an escape, an entity, or all up to the next that may be one.
func readCharacters(text []byte) (characters []byte, size int, spelling Spelling) {
	if text[0] == '\\' && len(text) > 1 && util.IsPunct(text[1]) {
		return text[1:2], 2, Encoded
	}
	if entity, size := readEntity(text); size > 0 {
		return entity, size, Encoded
	}
	size = 1 + bytes.IndexAny(text[1:], `\&`)
	if size == 0 {
		size = len(text)
	}
	return text[:size], size, Exact
}

func readEntity(text []byte) (characters []byte, size int) {
	const longest = len("&CounterClockwiseContourIntegral;")
	if text[0] != '&' {
		return nil, 0
	}
	end := bytes.IndexByte(text[:min(len(text), longest)], ';')
	if end < 2 {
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
