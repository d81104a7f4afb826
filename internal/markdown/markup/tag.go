// Package markup reads the HTML in a document: where its tags and comments are, and what a tag says.
//
// The tokenizer of golang.org/x/net/html cuts the text up. It gives no offsets for attributes and does not know
// JSX, so a single tag is read here.
package markup

import (
	"bytes"
	"strings"

	"golang.org/x/net/html"
)

// An Attribute is one name in a tag, with its value if it has one. Offsets count from the tag's "<".
type Attribute struct {
	Name       string
	Start, End int
	// ValueStart is where the value begins, with its quote or brace; it is End if there is none.
	ValueStart int
}

// A Tag is an opening or closing tag.
type Tag struct {
	Name        string // as written
	Closing     bool
	SelfClosing bool
	Attributes  []Attribute
	Size        int // through its ">"
}

// NameOf returns the name of the tag that text begins with.
func NameOf(text []byte) []byte {
	name := bytes.TrimPrefix(bytes.TrimPrefix(text, []byte("<")), []byte("/"))
	end := 0
	for end < len(name) && (isLetter(name[end]) || end > 0 && strings.IndexByte("0123456789-._:", name[end]) >= 0) {
		end++
	}
	return name[:end]
}

func isLetter(b byte) bool { return b >= 'a' && b <= 'z' || b >= 'A' && b <= 'Z' }

func isSpace(b byte) bool { return b == ' ' || b == '\t' || b == '\n' || b == '\r' || b == '\f' }

// IsComponent says whether a name is an MDX component's: a capital, and then a small letter.
func IsComponent(name []byte) bool {
	return len(name) > 1 && name[0] >= 'A' && name[0] <= 'Z' && name[1] >= 'a' && name[1] <= 'z'
}

// ReadTag reads the tag that text begins with. If it never ends, ok is false and Size is how far was read.
func ReadTag(text []byte) (tag Tag, ok bool) {
	name := NameOf(text)
	tag = Tag{Name: string(name), Closing: bytes.HasPrefix(text, []byte("</"))}
	at := len("<") + len(name)
	if tag.Closing {
		at++
	}
	for len(name) > 0 && at < len(text) && text[at] != '<' {
		switch b := text[at]; {
		case b == '>':
			tag.Size = at + 1
			tag.SelfClosing = text[at-1] == '/' && (len(tag.Attributes) == 0 || tag.Attributes[len(tag.Attributes)-1].End < at)
			return tag, true
		case isSpace(b) || b == '/':
			at++
		default:
			attribute := readAttribute(text, at)
			at = attribute.End
			if attribute.Name != "" {
				tag.Attributes = append(tag.Attributes, attribute)
			}
		}
	}
	tag.Size = min(at, len(text))
	return tag, false
}

// Attributes reads a text that is only attributes, as the arguments of a shortcode are.
func Attributes(text []byte) []Attribute {
	var all []Attribute
	for at := skipSpace(text, 0); at < len(text); at = skipSpace(text, at) {
		attribute := readAttribute(text, at)
		all, at = append(all, attribute), attribute.End
	}
	return all
}

// readAttribute takes at least one byte. A value with no name before it, as JSX's {...props}, has an empty Name.
func readAttribute(text []byte, start int) Attribute {
	if b := text[start]; b == '{' || b == '"' || b == '\'' {
		return Attribute{Start: start, ValueStart: start, End: valueEnd(text, start)}
	}
	at := start + 1
	for at < len(text) && !isSpace(text[at]) && strings.IndexByte("=/>", text[at]) < 0 {
		at++
	}
	attribute := Attribute{Name: string(text[start:at]), Start: start, ValueStart: at, End: at}
	if equals := skipSpace(text, at); equals < len(text) && text[equals] == '=' {
		attribute.ValueStart = skipSpace(text, equals+1)
		attribute.End = valueEnd(text, attribute.ValueStart)
	}
	return attribute
}

func skipSpace(text []byte, at int) int {
	for at < len(text) && isSpace(text[at]) {
		at++
	}
	return at
}

func valueEnd(text []byte, start int) int {
	if start == len(text) {
		return start
	}
	switch text[start] {
	case '"', '\'':
		return afterQuote(text, start)
	case '{':
		return expressionEnd(text, start)
	}
	end := start
	for end < len(text) && !isSpace(text[end]) && text[end] != '>' {
		end++
	}
	return end
}

func afterQuote(text []byte, open int) int {
	size := bytes.IndexByte(text[open+1:], text[open])
	if size < 0 {
		return len(text)
	}
	return open + size + 2
}

// expressionEnd pairs the braces of a JSX expression. A quote counts only if it closes on its line, since
// the text of a nested tag may have an apostrophe.
func expressionEnd(text []byte, start int) int {
	depth := 0
	for at := start; at < len(text); at++ {
		switch b := text[at]; b {
		case '{':
			depth++
		case '}':
			depth--
		case '"', '\'', '`':
			if size := bytes.IndexAny(text[at+1:], string([]byte{b, '\n'})); size >= 0 && text[at+1+size] == b {
				at += size + 1
			}
		}
		if depth == 0 {
			return at + 1
		}
	}
	return len(text)
}

// Value returns an attribute's value in the text that it was read from: true if it has none, a JSX expression
// as it is written, and otherwise a string with its entities resolved.
func (a Attribute) Value(text []byte) any {
	start, end, quote := a.Inside(text)
	switch {
	case a.End-a.Start == len(a.Name):
		return true
	case quote == '{':
		return string(text[start:end])
	}
	return Unescape(text[start:end])
}

// Inside returns where the value is without its quotes, and the quote or brace that opens it, or 0.
func (a Attribute) Inside(text []byte) (start, end int, quote byte) {
	written := text[a.ValueStart:a.End]
	switch {
	case bytes.HasPrefix(written, []byte("{")):
		return a.ValueStart, a.End, '{'
	case len(written) == 0 || written[0] != '"' && written[0] != '\'':
		return a.ValueStart, a.End, 0
	}
	return a.ValueStart + 1, a.ValueStart + 1 + len(bytes.TrimSuffix(written[1:], written[:1])), written[0]
}

// Unescape resolves the entities of an attribute, which have rules of their own: the "&copy" of "?a&copy=1" is none.
func Unescape(written []byte) string {
	if bytes.IndexByte(written, '&') < 0 {
		return string(written)
	}
	quoted := strings.ReplaceAll(string(written), `"`, "&#34;")
	tokenizer := html.NewTokenizer(strings.NewReader(`<a b="` + quoted + `">`))
	tokenizer.Next()
	_, value, _ := tokenizer.TagAttr()
	return string(value)
}

// SrcsetURLs returns the start and end of each URL in "a.png 1x, b.png 2x". A URL may have a comma, but not end in one.
func SrcsetURLs(value []byte) (parts [][2]int) {
	for at := 0; at < len(value); {
		start := len(value) - len(bytes.TrimLeft(value[at:], " \t\r\n,"))
		at = start
		for at < len(value) && !isSpace(value[at]) {
			at++
		}
		end := start + len(bytes.TrimRight(value[start:at], ","))
		if start < end {
			parts = append(parts, [2]int{start, end})
		}
		if end == at { // a size may follow
			size, _, _ := bytes.Cut(value[at:], []byte(","))
			at += len(size)
		}
	}
	return parts
}
