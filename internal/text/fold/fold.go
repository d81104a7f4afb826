// Package fold compares text as people mean it.
//
// Two titles that look the same may differ in their white space, their case, or how an accent is encoded.
// Each function here takes one more such difference away. Plain ASCII, which most text is, costs no allocation.
package fold

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Space returns text in NFC, trimmed, with each run of white space as one space.
func Space(text string) string {
	if isNormalASCII(text) {
		return text
	}
	return strings.Join(strings.Fields(norm.NFC.String(text)), " ")
}

func isNormalASCII(text string) bool {
	for i := range len(text) {
		b := text[i]
		if b >= utf8.RuneSelf || b < ' ' || b == ' ' && (i == 0 || i == len(text)-1 || text[i-1] == ' ') {
			return false
		}
	}
	return true
}

// Case is Space with case left out.
func Case(text string) string {
	if isNormalASCII(text) {
		return strings.ToLower(text)
	}
	return norm.NFC.String(cases.Fold().String(Space(text)))
}

// Equals says whether Case(text) == folded. It does not allocate for plain text.
func Equals(text, folded string) bool {
	if isNormalASCII(text) {
		return len(text) == len(folded) && strings.EqualFold(text, folded)
	}
	return Case(text) == folded
}

// Key makes a data key of a title or name: lower case, with each run of anything but letters and
// digits as "_", trimmed.
func Key(name string) string {
	parts := strings.FieldsFunc(strings.ToLower(Space(name)), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && (!unicode.IsMark(r) || unicode.Is(unicode.Variation_Selector, r))
	})
	return strings.Join(parts, "_")
}

// Loose returns a name without its case, spaces, "_" and "-", so StartDate meets "Start date".
func Loose(name string) string {
	return strings.Map(func(r rune) rune {
		if r == ' ' || r == '_' || r == '-' {
			return -1
		}
		return r
	}, Case(name))
}

// Index returns the place of name among names, or -1. An exact match comes before one in another case.
func Index(names []string, name string) int {
	if i := slices.Index(names, name); i >= 0 {
		return i
	}
	folded := Case(name)
	return slices.IndexFunc(names, func(other string) bool { return Equals(other, folded) })
}

// NFC returns text with its accents composed.
func NFC(text string) string { return norm.NFC.String(text) }
