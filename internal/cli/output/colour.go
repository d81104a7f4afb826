package output

import (
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
)

// Palette says whether to colour.
type Palette bool

// Ink is a terminal's escape for one role. Only the basic colours are used, which follow the user's theme.
type Ink string

// The inks.
const (
	pathInk    Ink = "\x1b[35m"
	NumberInk  Ink = "\x1b[32m"
	errorInk   Ink = "\x1b[1;31m"
	addedInk   Ink = "\x1b[32m"
	removedInk Ink = "\x1b[31m"
	faintInk   Ink = "\x1b[2m"
	boldInk    Ink = "\x1b[1m"
	HeadingInk Ink = "\x1b[1;34m"

	keyInk     Ink = "\x1b[1;34m"
	stringInk  Ink = "\x1b[32m"
	literalInk Ink = "\x1b[36m"

	reset = "\x1b[0m"
)

// Paint colours each line by itself, so that a pager can start anywhere.
func (p Palette) Paint(ink Ink, text string) string {
	if !p || text == "" || ink == "" {
		return text
	}
	return string(ink) + strings.ReplaceAll(text, "\n", reset+"\n"+string(ink)) + reset
}

var markdownInks = [...]Ink{
	dom.LooksFaint: faintInk, dom.LooksHeading: HeadingInk, dom.LooksLiteral: literalInk, dom.LooksLink: "\x1b[4;34m",
	dom.LooksMark: "\x1b[33m", dom.LooksBold: boldInk, dom.LooksItalic: "\x1b[3m", dom.LooksStruck: "\x1b[9m",
}

// markdown colours text by parsing it again, since a match has lost the prefixes that its offsets count.
func (p Palette) markdown(text string) string {
	if !bool(p) || strings.Contains(text, "\r") || strings.HasPrefix(text, "\ufeff") {
		return text
	}
	doc, err := dom.Parse([]byte(text), dom.Options{})
	if err != nil {
		return text
	}
	var out strings.Builder
	at := 0
	doc.Root.Walk(dom.Anywhere, dom.Written&^dom.Label.Set()|dom.Marker.Set(), func(n *dom.Node) bool {
		if ink := markdownInks[n.Kind.Look()]; ink != "" && n.Start >= at && n.End <= len(text) {
			out.WriteString(text[at:n.Start] + p.Paint(ink, text[n.Start:n.End]))
			at = n.End
		}
		return true
	})
	return out.String() + text[at:]
}
