package dom

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/dialect"
)

var idKey = Key{About: "id", Of: (*Node).ID}

func init() {
	describe(Footnote, description{
		name: "footnote", class: isBlock | ofBlocks, key: idKey, needs: needsAny("[^"),
		fields: []field{{"id", getter((*Node).ID)}},
		forms:  []form{{goldmark: extast.KindFootnote, end: footnoteEnd, render: renderFootnote}},
		prefix: func(*Node) string { return "    " },
	})
	describe(NoteRef, description{
		name: "noteref", class: isInline, key: idKey, look: LooksMark, needs: needsAny("[^"),
		fields: []field{{"id", getter((*Node).ID)}},
		syntax: []dialect.Syntax{{Inline: noteRefParser{}, Priority: 101, Openings: []string{"[^", "![^"}}},
		forms: []form{
			{goldmark: kindNoteRef, place: placeSpan, render: renderNoteRef},
			{goldmark: extast.KindFootnoteLink, place: placeFootnoteLink},
		},
	})
}

// ID returns the id of a link definition, a footnote or a footnote's mark.
func (n *Node) ID() string {
	if n.Kind == Definition {
		return string(n.label())
	}
	return string(n.Doc.slice(n.Start+len("[^"), n.Doc.after(']', n.Start)-1))
}

func footnoteEnd(n *Node, _, bound int) int {
	return contentEnd(n, n.Doc.after(':', n.Doc.after(']', n.Start)), bound)
}

// placeFootnoteLink is for a caller's tree, from goldmark's own extension.
func placeFootnoteLink(n *Node, _, _ int) {
	n.Start = n.Doc.after('[', n.Start) - 1
	n.End = n.Doc.after(']', n.Start)
}

func renderFootnote(_ []byte, node ast.Node, entering bool) string {
	if !entering {
		return "</div>\n"
	}
	return `<div class="footnote" id="fn:` + noteAnchor(node.(*extast.Footnote).Ref) + "\">\n"
}

func renderNoteRef(src []byte, node ast.Node, entering bool) string {
	if !entering {
		return ""
	}
	start, stop := node.(*noteRef).Range()
	id := src[start+len("[^") : stop-len("]")]
	return `<sup class="footnote-ref"><a href="#fn:` + noteAnchor(id) + `">` + escapeHTML(id) + "</a></sup>"
}

func noteAnchor(id []byte) string { return escapeHTML(util.URLEscape(bytes.ToLower(id), false)) }

// noteRef is a [^id], whether or not it has a definition.
type noteRef struct{ dialect.Span }

var kindNoteRef = ast.NewNodeKind("NoteRef")

func (*noteRef) Kind() ast.NodeKind { return kindNoteRef }

func (n *noteRef) Dump(src []byte, level int) { ast.DumpHelper(n, src, level, nil, nil) }

type noteRefParser struct{}

func (noteRefParser) Trigger() []byte { return []byte{'[', '!'} }

func (noteRefParser) Parse(_ ast.Node, reader text.Reader, _ parser.Context) ast.Node {
	line, segment := reader.PeekLine()
	if line[0] == '!' {
		// In "Wow![^1]" the mark ends a sentence; it opens no image.
		if noteRefSize(line[1:]) == 0 {
			return nil
		}
		reader.Advance(1)
		return ast.NewTextSegment(segment.WithStop(segment.Start + 1))
	}
	size := noteRefSize(line)
	if size == 0 {
		return nil
	}
	node := &noteRef{}
	node.Take(reader, size)
	return node
}

func noteRefSize(line []byte) int {
	id, ok := bytes.CutPrefix(line, []byte("[^"))
	if !ok {
		return 0
	}
	end := bytes.IndexAny(id, "[] \t\n")
	if end < 1 || id[end] != ']' || bytes.HasPrefix(id[end+1:], []byte{'('}) {
		return 0
	}
	return len("[^]") + end
}
