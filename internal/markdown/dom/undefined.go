package dom

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An UndefinedReference is text such as [text][id] that would be a link if its label were defined.
type UndefinedReference struct {
	Span
	Label string
}

// UndefinedReferences leaves out what is more likely an index, as a[i][j], or two sources, as [1][2].
func (d *Document) UndefinedReferences() []UndefinedReference {
	var found []UndefinedReference
	for at := d.front.ContentFrom; ; {
		before, _, more := bytes.Cut(d.src[at:], []byte("]["))
		if !more {
			return found
		}
		middle := at + len(before)
		reference, fits := d.referenceAround(middle, at)
		if _, defined := d.placeOf([]byte(reference.Label)); fits && !defined && d.isRunningText(reference.Span) {
			found = append(found, reference)
		}
		at = middle + len("][")
	}
}

// referenceAround reads the brackets on both sides of a "][". The first pair opens at or after floor.
func (d *Document) referenceAround(middle, floor int) (reference UndefinedReference, fits bool) {
	const longestLabel = 999 // as in CommonMark
	start := floor + bytes.LastIndexAny(d.src[floor:middle], "[]")
	rest := d.slice(middle+len("]["), middle+longestLabel)
	size := bytes.IndexAny(rest, "[]")
	if start < floor || d.src[start] != '[' || size < 0 || rest[size] != ']' || d.isEscaped(start) || d.isEscaped(middle) {
		return reference, false
	}
	text := string(d.src[start+1 : middle])
	label := string(rest[:size])
	if label == "" {
		label = text
	}
	reference = UndefinedReference{Span{start, middle + len("][") + size + len("]")}, strings.Join(strings.Fields(label), " ")}
	before, _ := utf8.DecodeLastRune(d.src[:start])
	isIndex := before < utf8.RuneSelf && (unicode.IsLetter(before) || unicode.IsDigit(before) || strings.ContainsRune("])", before))
	isNote := strings.HasPrefix(label, "^") || strings.HasPrefix(text, "^")
	isNumbers := strings.Trim(text+label, "0123456789 ") == ""
	return reference, !isIndex && !isNote && !isNumbers && !strings.ContainsRune("([", rune(d.byteAt(reference.End)))
}

// isRunningText says whether both ends of a span are in the plain text of one block.
func (d *Document) isRunningText(span Span) bool {
	around := d.Around(span)
	isText := around.holdsText() || around.Kind == Emphasis || around.Kind == Strong || around.Kind == Strike
	return isText && inlineAt(around.Children(), span.Start) == nil && inlineAt(around.Children(), span.End-1) == nil
}
