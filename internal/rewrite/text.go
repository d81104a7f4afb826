package rewrite

import (
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
)

// A Spot is a sort of place for text in new Markdown.
type Spot uint8

// The spots.
const (
	InValue   Spot = iota // after the start of a line, as a label's value
	InProse               // a paragraph or item, which must not become a label
	InCell                // of a table
	InHeading             // after its marks
	InLink                // between its brackets
)

// Escape spells text on one line so that it stays text at a spot in any document.
func Escape(text string, spot Spot) string {
	text = strings.TrimSpace(withLF(text))
	e := escaper{
		text: text, startsLine: spot == InProse, colons: spot == InProse, inTable: spot == InCell, inHeading: spot == InHeading,
		inLink: spot == InLink, dollars: strings.Count(text, "$") > 1, tildes: strings.Count(text, "~") > 1,
	}
	if strings.ContainsAny(text, "\\`*_~[]<>&|$#%{:@") {
		e.all = !e.readsAsText() || e.inTable && strings.Contains(text, `\|`) || strings.HasSuffix(text, `\`)
	}
	return e.String()
}

// TableOf returns an aligned table. The texts are Markdown, and the first row is the header.
func TableOf(rows [][]string) string {
	g := fitted(rows, make([]alignment, len(rows[0])))
	lines := []string{g.line(rows[0]), g.rule()}
	for _, row := range rows[1:] {
		lines = append(lines, g.line(row))
	}
	return strings.Join(lines, "\n")
}

// LinkTo returns an inline link whose text stays text.
func LinkTo(text, url string) string {
	return "[" + Escape(text, InLink) + "](" + destination(url, false, &dom.Node{}) + ")"
}
