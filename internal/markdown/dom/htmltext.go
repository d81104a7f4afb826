package dom

import (
	"bytes"
	"strings"

	"golang.org/x/net/html"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/markup"
)

// htmlWriter writes what a reader sees of an HTML block: its words, with one space or the line breaks between them.
type htmlWriter struct {
	*textWriter
	source []byte
	offset int // of source in the document
	first  int // where in out the block's text begins

	preformatted bool
	// The gap before the next word: whether there is one, its line breaks, and where it is written if that is one place.
	spaced bool
	breaks int
	gap    Span
}

func writeHTMLBlock(w *textWriter, n *Node) {
	h := htmlWriter{textWriter: w, source: n.blankedSource(), offset: n.Start, first: len(w.out)}
	if dialect.IsComponentTag(n.ast) {
		return
	}
	for token := range markup.Tokens(h.source) {
		switch token.Sort {
		case markup.OfTag:
			h.writeTag(token)
		case markup.Text:
			h.writeWords(token)
		}
	}
}

func (h *htmlWriter) writeTag(token markup.Token) {
	tag := h.source[token.Start:token.End]
	name := strings.ToLower(string(markup.NameOf(tag)))
	switch role := markup.RoleOf(name); {
	case role == markup.Unknown && !h.d.isMarkup(tag, h.offset+token.Start):
		h.writeWords(token)
	case name == "br":
		h.breaks++
	case role == markup.Parting:
		h.spaced = true
	}
	if name == "pre" {
		h.preformatted = tag[1] != '/'
	}
}

func (h *htmlWriter) writeWords(token markup.Token) {
	const spaces = " \t\r\n"
	for at := token.Start; at < token.End; {
		rest := h.source[at:token.End]
		size := len(rest) - len(bytes.TrimLeft(rest, spaces))
		if size > 0 {
			h.noteSpace(Span{h.offset + at, h.offset + at + size}, rest[:size])
			at += size
			continue
		}
		size = bytes.IndexAny(rest, spaces)
		if size < 0 {
			size = len(rest)
		}
		h.writeGap()
		if has(rest[:size], '&') {
			h.emit([]byte(html.UnescapeString(string(rest[:size]))), Span{h.offset + at, h.offset + at + size}, Encoded)
		} else {
			h.emitExact(h.offset+at, h.offset+at+size)
		}
		at += size
	}
}

func (h *htmlWriter) noteSpace(at Span, space []byte) {
	h.spaced, h.gap = true, at
	if h.preformatted {
		h.breaks += bytes.Count(space, []byte{'\n'})
	}
}

func (h *htmlWriter) writeGap() {
	switch {
	case len(h.out) == h.first:
	case h.breaks > 0:
		h.emit(bytes.Repeat([]byte{'\n'}, h.breaks), h.pointAfterLastRun(), Derived)
	case h.gap != Span{}:
		h.emit([]byte{' '}, h.gap, Encoded)
	case h.spaced:
		h.emit([]byte{' '}, h.pointAfterLastRun(), Derived)
	}
	h.spaced, h.breaks, h.gap = false, 0, Span{}
}

func (h *htmlWriter) pointAfterLastRun() Span {
	if len(h.runs) == 0 {
		return Span{}
	}
	end := h.runs[len(h.runs)-1].Source.End
	return Span{end, end}
}
