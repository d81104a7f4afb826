package dialect

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// WikiLink is [[target]] or [[target|alias]]; after "!" it embeds the target.
type WikiLink struct {
	Span
	Target text.Segment
	Embed  bool
}

// KindWikiLink is the kind of a WikiLink.
var KindWikiLink = ast.NewNodeKind("WikiLink")

// Kind implements ast.Node.
func (*WikiLink) Kind() ast.NodeKind { return KindWikiLink }

// Dump implements ast.Node.
func (n *WikiLink) Dump(src []byte, level int) { ast.DumpHelper(n, src, level, nil, nil) }

type wikiLinkParser struct{}

func (wikiLinkParser) Trigger() []byte { return []byte{'[', '!'} }

func (wikiLinkParser) Parse(_ ast.Node, reader text.Reader, pc parser.Context) ast.Node {
	line, segment := reader.PeekLine()
	rest, embed := bytes.CutPrefix(line, []byte{'!'})
	rest, ok := bytes.CutPrefix(rest, []byte("[["))
	if !ok || pc.IsInLinkLabel() {
		return nil
	}
	end := bytes.IndexAny(rest, "[]`\n")
	if end < 0 || !bytes.HasPrefix(rest[end:], []byte("]]")) {
		return nil
	}
	// What CommonMark reads as a link stays one: [[1]](url), [[1]][note], and [[1]] when 1 is defined.
	inside, after := rest[:end], rest[end+2:]
	if bytes.HasPrefix(after, []byte{'('}) || bytes.HasPrefix(after, []byte{'['}) && !bytes.HasPrefix(after, []byte("[[")) &&
		!bytes.HasPrefix(after, []byte("[^")) {
		return nil
	}
	if _, defined := pc.Reference(util.ToLinkReference(inside)); defined {
		return nil
	}
	target, _, aliased := bytes.Cut(inside, []byte{'|'})
	if aliased {
		target = bytes.TrimSuffix(target, []byte{'\\'}) // in a table the pipe is escaped
	}
	if util.IsBlank(target) {
		return nil
	}
	start := segment.Start + len(line) - len(rest)
	node := &WikiLink{Embed: embed, Target: text.NewSegment(
		start+util.TrimLeftSpaceLength(target), start+len(target)-util.TrimRightSpaceLength(target))}
	node.Take(reader, len(line)-len(after))
	return node
}
