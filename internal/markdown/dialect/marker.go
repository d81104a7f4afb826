package dialect

import (
	"bytes"
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/markup"
	"github.com/mdq/mdq/internal/markdown/source"
)

// A marker is a line, or a few, that could open or close a pair.
type marker struct {
	family family
	name   string
	title  string
	colons int
	size   int // through the last of its marks

	closes, selfClosing bool
}

// A family is the markers that pair with each other.
type family uint8

const (
	noFamily     family = iota
	ofColons            // :::tip
	ofHugo              // {{< note >}}
	ofLiquid            // {% note %}
	ofComponents        // <Tabs>
)

// readMarker reads the marker that text begins with, and that has its lines to itself. text runs on past the
// line. Where there is none, size still says how far the search went.
func readMarker(text []byte) marker {
	var m marker
	switch {
	case bytes.HasPrefix(text, []byte(":::")):
		return readColons(text[:source.LineEnd(text, 0)])
	case bytes.HasPrefix(text, []byte("{{<")):
		m = readShortcode(text, ofHugo, "{{<", ">}}")
	case bytes.HasPrefix(text, []byte("{{%")):
		m = readShortcode(text, ofHugo, "{{%", "%}}")
	case bytes.HasPrefix(text, []byte("{%")):
		m = readShortcode(text, ofLiquid, "{%", "%}")
	case bytes.HasPrefix(text, []byte("<")) && markup.IsComponent(markup.NameOf(text)):
		tag, ok := markup.ReadTag(text)
		m = marker{name: tag.Name, size: tag.Size, closes: tag.Closing, selfClosing: tag.SelfClosing}
		if ok {
			m.family = ofComponents
		}
	}
	if m.family != noFamily && !util.IsBlank(text[m.size:source.LineEnd(text, m.size)]) {
		m.family = noFamily
	}
	return m
}

// mayBeMarker is readMarker's first look, which costs nothing.
func mayBeMarker(text []byte) bool {
	return len(text) > 2 && (text[0] == ':' && text[1] == ':' || text[0] == '{' || text[0] == '<' && markup.IsComponent(markup.NameOf(text)))
}

// readColons knows ":::tip Fast", "::: tip Fast", ":::tip[Fast]", ":::{tip} Fast" and "::: {.tip}".
func readColons(line []byte) marker {
	line = bytes.TrimRight(line, lineSpace)
	rest := bytes.TrimLeft(line, ":")
	m := marker{family: ofColons, colons: len(line) - len(rest), size: len(line), closes: len(rest) == 0}
	rest = bytes.TrimSpace(rest)
	if before, found := bytes.CutSuffix(rest, []byte(":::")); found { // Pandoc allows colons after it too
		rest = bytes.TrimRight(before, ": ")
	}
	if inside, after, closed := bytes.Cut(rest, []byte("}")); closed && rest[0] == '{' {
		m.name = nameInBraces(inside[1:])
		m.title = cmp.Or(string(bytes.TrimSpace(after)), titleIn(inside[1:]))
		return m
	}
	m.name = leadingName(rest)
	m.title = titleAfterName(rest[len(m.name):])
	if m.name == "" && !m.closes {
		m.family = noFamily
	}
	return m
}

func leadingName(text []byte) string {
	first, _ := utf8.DecodeRune(text)
	if !unicode.IsLetter(first) && first != '_' {
		return ""
	}
	rest := bytes.TrimLeftFunc(text, func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_-./", r)
	})
	return string(text[:len(text)-len(rest)])
}

// nameInBraces returns MyST's directive, or Pandoc's first class.
func nameInBraces(inside []byte) string {
	for _, attribute := range markup.Attributes(inside) {
		if attribute.Value(inside) == true && attribute.Name[0] != '#' {
			return strings.TrimPrefix(attribute.Name, ".")
		}
	}
	return ""
}

func titleAfterName(rest []byte) string {
	switch {
	case bytes.HasPrefix(rest, []byte("[")) && bytes.IndexByte(rest, ']') > 0:
		return string(rest[1:bytes.LastIndexByte(rest, ']')])
	case bytes.HasPrefix(rest, []byte("{")):
		return titleIn(bytes.Trim(rest, "{}"))
	}
	return string(bytes.TrimSpace(rest))
}

// titleIn returns the value of "title=" among attributes.
func titleIn(attributes []byte) string {
	for _, attribute := range markup.Attributes(attributes) {
		if title, isText := attribute.Value(attributes).(string); isText && attribute.Name == "title" {
			return title
		}
	}
	return ""
}

// readShortcode reads a tag of Hugo or Liquid. Its arguments may go over several lines, but not into the next tag.
func readShortcode(text []byte, of family, opening, closing string) marker {
	rest := text[len(opening):]
	if next := bytes.Index(rest, []byte(opening[:2])); next >= 0 {
		rest = rest[:next]
	}
	inside, _, closed := bytes.Cut(rest, []byte(closing))
	if !closed {
		return marker{size: len(opening) + len(rest)}
	}
	m := marker{size: len(opening) + len(inside) + len(closing)}
	inside = bytes.Trim(inside, "-"+lineSpace)
	if of == ofHugo {
		inside, m.closes = bytes.CutPrefix(inside, []byte("/"))
		inside, m.selfClosing = bytes.CutSuffix(bytes.TrimSpace(inside), []byte("/"))
	} else {
		inside, m.closes = bytes.CutPrefix(inside, []byte("end"))
	}
	m.name = leadingName(inside)
	if m.name != "" {
		m.family, m.title = of, titleIn(inside[len(m.name):])
	}
	return m
}

// holdsCode says whether the body of a shortcode or Liquid block is not Markdown.
func (m marker) holdsCode() bool {
	name := strings.ToLower(m.name)
	return (m.family == ofHugo || m.family == ofLiquid) &&
		(name == "comment" || strings.Contains(name, "code") || strings.Contains(name, "highlight") || strings.Contains(name, "mermaid"))
}
