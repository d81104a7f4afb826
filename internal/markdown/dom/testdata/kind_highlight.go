package dom

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"github.com/mdq/mdq/internal/markdown/dialect"
)

// This file adds a kind for ==highlighted text==, as an example. .ci/new-kind builds mdq with it.

func init() {
	describe(Highlight, description{
		name: "highlight", class: isInline, look: LooksMark,
		syntax: []dialect.Syntax{{Inline: highlightParser{}, Priority: 600}},
		forms:  []form{{goldmark: kindHighlight, place: placeSpan, write: writeHighlight}},
		fields: []field{{"size", func(n *Node) any { return len(n.Text()) }}},
	})
}

var highlightMark = []byte("==")

type highlight struct{ dialect.Span }

var kindHighlight = ast.NewNodeKind("Highlight")

func (*highlight) Kind() ast.NodeKind { return kindHighlight }

func (n *highlight) Dump(src []byte, level int) { ast.DumpHelper(n, src, level, nil, nil) }

type highlightParser struct{}

func (highlightParser) Trigger() []byte { return []byte{'='} }

func (highlightParser) Parse(_ ast.Node, reader text.Reader, _ parser.Context) ast.Node {
	line, _ := reader.PeekLine()
	rest, opens := bytes.CutPrefix(line, highlightMark)
	size := bytes.Index(rest, highlightMark)
	if !opens || size < 1 {
		return nil
	}
	node := &highlight{}
	node.Take(reader, size+2*len(highlightMark))
	return node
}

func writeHighlight(w *textWriter, inline ast.Node) {
	start, end := inline.(*highlight).Range()
	if w.reach(start) {
		w.writeVerbatim(start+len(highlightMark), end-len(highlightMark))
	}
}
