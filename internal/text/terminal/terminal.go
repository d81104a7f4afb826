// Package terminal fits text to a terminal: how wide it is, where a caret goes under it, and how to
// show control characters without obeying them.
package terminal

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// Caret returns the line of text that holds offset, and under it a line with a caret at that place.
// Both begin with indent, and a long line is cut to the part around the caret.
func Caret(text string, offset int, indent string) string {
	const around = 70
	offset = max(0, min(offset, len(text)))
	before := text[strings.LastIndexByte(text[:offset], '\n')+1 : offset]
	after, _, _ := strings.Cut(text[offset:], "\n")
	if len(before) > around {
		before = "…" + strings.ToValidUTF8(before[len(before)-around:], "")
	}
	if len(after) > around {
		after = strings.ToValidUTF8(after[:around], "") + "…"
	}
	show := func(part string) string { return Printable(strings.ReplaceAll(part, "\t", " ")) }
	return indent + show(before) + show(after) + "\n" + indent + strings.Repeat(" ", Width(show(before))) + "^"
}

// Width returns the number of terminal columns that text takes.
func Width(text string) int {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return len(text)
	}
	return uniseg.StringWidth(text)
}

// Printable escapes what a terminal would obey rather than show. Newlines and tabs stay.
func Printable(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, commandsTerminal) {
		return text
	}
	var out strings.Builder
	for _, r := range text {
		switch {
		case !commandsTerminal(r):
			out.WriteRune(r)
		case r < utf8.RuneSelf:
			fmt.Fprintf(&out, `\x%02x`, r)
		default:
			fmt.Fprintf(&out, `\u%04x`, r)
		}
	}
	return out.String()
}

func commandsTerminal(r rune) bool {
	overridesDirection := r >= '\u202a' && r <= '\u202e' || r >= '\u2066' && r <= '\u2069'
	return unicode.IsControl(r) && r != '\n' && r != '\t' || overridesDirection
}
