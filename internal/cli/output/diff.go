package output

import (
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/aymanbagabas/go-udiff"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
)

// decoded returns an edited file as text.
func decoded(doc *dom.Document, edited []byte) string {
	if text, err := source.Decode("", edited, doc.Options.Encoding); err == nil {
		return string(text.Bytes)
	}
	return string(edited)
}

// Document adds an edited file: its very bytes or, on a terminal, its text.
func (s *Results) Document(doc *dom.Document, edited []byte) {
	if s.style.Terminal || bool(s.style.Colour) {
		edited = []byte(s.shown(decoded(doc, edited)))
	}
	s.Bytes(edited)
}

// Diff adds the unified diff of an edit. For a UTF-8 file with LF or CRLF, patch can apply it.
func (s *Results) Diff(doc *dom.Document, edited []byte) {
	old := string(doc.Text.Raw)
	changed := string(edited)
	if s.style.Terminal || !utf8.ValidString(old) || strings.Contains(old, "\x00") || !strings.Contains(old, "\n") && strings.Contains(old, "\r") {
		old = string(doc.Text.Bytes)
		changed = decoded(doc, edited)
	}
	label := func(side string) string {
		name := side + strings.TrimPrefix(filepath.ToSlash(filepath.Clean(s.file)), "/")
		if quoted := strconv.Quote(name); quoted[1:len(quoted)-1] != name {
			return quoted
		}
		return name
	}
	inks := map[byte]Ink{'+': addedInk, '-': removedInk, '@': literalInk}
	for line := range strings.Lines(udiff.Unified(label("a/"), label("b/"), old, changed)) {
		s.Line(s.style.Colour.Paint(inks[line[0]], s.style.Clean(strings.TrimSuffix(line, "\n"))))
	}
}
