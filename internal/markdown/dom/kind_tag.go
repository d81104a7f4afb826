package dom

import (
	"bytes"
	"strings"
	"unicode"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"github.com/mdq/mdq/internal/markdown/dialect"
)

func init() {
	describe(Tag, description{
		name: "tag", class: isInline | asWritten, look: LooksMark, needs: needsAny("#"),
		key:    Key{About: "name", Of: tagName},
		fields: []field{{"name", getter(tagName)}},
		syntax: []dialect.Syntax{{Inline: tagParser{}, Priority: 9999, YieldsTo: kindTag}},
		forms:  []form{{goldmark: kindTag, place: placeTag, write: (*textWriter).writeChildren, render: renderTag}},
	})
}

func tagName(n *Node) string { return strings.TrimPrefix(string(n.Source()), "#") }

// isForeignTag is true of a node of the common hashtag extension.
func isForeignTag(inline ast.Node) bool {
	_, hasText := inline.FirstChild().(*ast.Text)
	return hasText && inline.Kind().String() == tagKindName
}

func placeTag(n *Node, _, _ int) {
	written := n.ast.FirstChild().(*ast.Text).Segment
	n.Start, n.End = written.Start, written.Stop
}

func renderTag(_ []byte, _ ast.Node, entering bool) string {
	if entering {
		return `<span class="hashtag">`
	}
	return "</span>"
}

// tagKindName names the kind of a #tag. The name and the shape, one Text child that covers "#" and the
// name, are those of the common hashtag extension, so a caller's AST is read in the same way as ours.
const tagKindName = "Hashtag"

type tag struct{ ast.BaseInline }

var kindTag = ast.NewNodeKind(tagKindName)

func (*tag) Kind() ast.NodeKind { return kindTag }

func (n *tag) Dump(src []byte, level int) { ast.DumpHelper(n, src, level, nil, nil) }

type tagParser struct{}

func (tagParser) Trigger() []byte { return []byte{'#'} }

func (tagParser) Parse(parent ast.Node, reader text.Reader, _ parser.Context) ast.Node {
	line, segment := reader.PeekLine()
	before := reader.PrecendingCharacter()
	if before != '(' && !unicode.IsSpace(before) && !dialect.StartsLine(parent, reader, segment.Start) {
		return nil
	}
	name := line[1:]
	if end := bytes.IndexFunc(name, endsTag); end >= 0 {
		name = name[:end]
	}
	if len(bytes.TrimLeftFunc(name, unicode.IsDigit)) == 0 {
		return nil
	}
	node := &tag{}
	node.AppendChild(node, ast.NewRawTextSegment(segment.WithStop(segment.Start+1+len(name))))
	reader.Advance(1 + len(name))
	return node
}

func endsTag(r rune) bool {
	const zeroWidthJoiner = '\u200d'
	switch {
	case r == '_', r == '-', r == '/', r == zeroWidthJoiner:
		return false
	case r > unicode.MaxLatin1 && unicode.In(r, unicode.So, unicode.Sk, unicode.M): // emoji, their tones, accents
		return false
	}
	return !unicode.IsLetter(r) && !unicode.IsDigit(r)
}
