package dialect

import (
	"bytes"
	"unicode"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// TagKindName names the kind of a #tag. The name and the shape, one Text child that covers "#" and the
// name, are those of the common hashtag extension, so a caller's AST is read in the same way as ours.
const TagKindName = "Hashtag"

type tag struct{ ast.BaseInline }

var kindTag = ast.NewNodeKind(TagKindName)

func (*tag) Kind() ast.NodeKind { return kindTag }

func (n *tag) Dump(src []byte, level int) { ast.DumpHelper(n, src, level, nil, nil) }

type tagParser struct{}

func (tagParser) Trigger() []byte { return []byte{'#'} }

func (tagParser) Parse(parent ast.Node, reader text.Reader, _ parser.Context) ast.Node {
	line, segment := reader.PeekLine()
	before := reader.PrecendingCharacter()
	if before != '(' && !unicode.IsSpace(before) && !startsLine(parent, reader, segment.Start) {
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
