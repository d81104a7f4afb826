package scan

import "bytes"

// shape is what a line would begin at the top level.
type shape uint8

const (
	prose     shape = iota
	blank           // white space only
	indented        // by four columns or more
	heading         // size is the level
	fence           // size is the number of marks
	rule            // or a heading's underline
	quote           // begins with ">"
	item            // with content on the line; size is the width of the marker and its spaces
	bracket         // prose or a link definition
	tableLike       // prose or a table's delimiter row
	comment         // opens an HTML comment
	tag             // prose, or HTML that ends at a blank line
	marker          // only the page knows: see settle
	framing         // opens a pair or an aside
	hanging         // prose, or the first line of an admonition or footnote, whose others are indented by four
	value           // prose, or the ": value" of a term; size is as an item's, or 0 if that is in doubt
	other           // math, rarer HTML, a closing marker, an underline, an unusual item
)

type line struct {
	start, text, stop int // the line, its first byte after the indent, the next line
	indent, size      int
	shape             shape
}

// mayOpen marks the first bytes of lines that are not plainly prose.
var mayOpen = func() (table [256]bool) {
	for _, b := range []byte(" \t\n\v\f#`~>-+*_=0123456789[|:<{%!?") {
		table[b] = true
	}
	return table
}()

// distrusted has, by first byte, the starts of lines that may open a block which the scan does not know.
var distrusted [256][][]byte

// Distrust has the scan leave to goldmark every line that begins so. It is for init functions.
func Distrust(opening string) {
	mayOpen[opening[0]] = true
	distrusted[opening[0]] = append(distrusted[opening[0]], []byte(opening))
}

func (l *line) read(src []byte, start int) {
	l.start, l.text, l.indent, l.shape = start, start, 0, prose
	l.stop = start + 1
	if src[start] != '\n' {
		l.stop += bytes.IndexByte(src[start:], '\n')
	}
	if !mayOpen[src[start]] {
		return
	}
	hasTab := false
	for ; src[l.text] == ' ' || src[l.text] == '\t'; l.text++ {
		hasTab = hasTab || src[l.text] == '\t'
	}
	l.indent = l.text - start
	switch {
	case src[l.text] == '\n':
		l.shape = blank
	case hasTab || l.indent >= 4:
		l.shape = indented
	default:
		l.shape = l.classify(src[l.text : l.stop-1])
	}
}

func (l *line) classify(text []byte) shape {
	for _, opening := range distrusted[text[0]] {
		if bytes.HasPrefix(text, opening) {
			return other
		}
	}
	switch mark := text[0]; mark {
	case '#':
		l.size = run(text)
		if l.size <= 6 && isBlank(text[l.size:min(l.size+1, len(text))]) {
			return heading
		}
	case '`', '~':
		l.size = run(text)
		if l.size >= 3 && (mark == '~' || bytes.IndexByte(text[l.size:], '`') < 0) {
			return fence
		}
	case '>':
		return quote
	case '-', '*', '_':
		if isRule(text) {
			return rule
		}
		if mark != '_' {
			return l.classifyMarker(text, 1)
		}
	case '+':
		return l.classifyMarker(text, 1)
	case '0', '1', '2', '3', '4', '5', '6', '7', '8', '9':
		digits := 1
		for digits < len(text) && text[digits] >= '0' && text[digits] <= '9' {
			digits++
		}
		if digits <= 9 && digits < len(text) && (text[digits] == '.' || text[digits] == ')') {
			return l.classifyMarker(text, digits+1)
		}
	case '[':
		return classifyBracket(text)
	case '|':
		return tableLike
	case ':':
		return l.classifyColon(text)
	case '<':
		return classifyAngle(text)
	case '{', '%':
		return marker
	case '!', '?', '=':
		return classifyAdmonition(text)
	case '\v', '\f':
		return other
	}
	return prose
}

// classifyMarker looks at what follows something that could be a list marker of that width.
func (l *line) classifyMarker(text []byte, width int) shape {
	rest := text[width:]
	switch {
	case len(rest) == 0 || rest[0] == '\t':
		return other
	case rest[0] == ' ':
		spaces := run(rest)
		if spaces > 4 || spaces == len(rest) || rest[spaces] == '\t' {
			return other
		}
		l.size = width + spaces
		return item
	case text[0] != '-':
		return prose
	case isBlank(text[run(text):]):
		return other
	}
	return tableLike
}

// interrupts says whether an item line starts a list even right under a paragraph.
func (l *line) interrupts(src []byte) bool {
	marker := src[l.text : l.text+l.size]
	return marker[0] < '0' || bytes.TrimLeft(marker, "0")[0] == '1' && bytes.TrimLeft(marker, "0")[1] < '0'
}

// mayEndInEmptyItem is true of "- 1." and the like. After one and a blank line, goldmark closes every list.
func (l *line) mayEndInEmptyItem(src []byte) bool {
	last := l.stop - 2
	for src[last] == ' ' || src[last] == '\t' {
		last--
	}
	if b := src[last]; b != '-' && b != '+' && b != '*' && (b != '.' && b != ')' || last == l.text || src[last-1] < '0' || src[last-1] > '9') {
		return false
	}
	if last > l.text && src[last-1] == src[last] { // as in "---"
		return false
	}
	rest := AfterMarkers(src[l.text:last])
	for len(rest) > 0 && rest[0] == ':' {
		rest = AfterMarkers(rest[1:])
	}
	return len(rest) == 0 || bytes.HasPrefix(rest, []byte("[^"))
}

// AfterMarkers passes all that could be the indent and markers of quotes and items.
func AfterMarkers(line []byte) []byte {
	for i, b := range line {
		if (b < '0' || b > '9') && b != ' ' && b != '\t' && b != '>' && b != '-' && b != '+' && b != '*' && b != '.' && b != ')' {
			return line[i:]
		}
	}
	return nil
}

// run counts the repeats of the first byte.
func run(text []byte) int {
	n := 1
	for n < len(text) && text[n] == text[0] {
		n++
	}
	return n
}

func isRule(text []byte) bool {
	marks := 0
	for _, b := range text {
		if b == text[0] {
			marks++
		} else if b != ' ' && b != '\t' {
			return false
		}
	}
	return marks >= 3
}

func isBlank(text []byte) bool {
	for _, b := range text {
		if b != ' ' && b != '\t' && b != '\n' {
			return false
		}
	}
	return true
}
