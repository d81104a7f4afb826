package dialect

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// footnoteParser is goldmark's, but a definition stays where it was written.
type footnoteParser struct{ parser.BlockParser }

func (footnoteParser) Close(ast.Node, text.Reader, parser.Context) {}

// NoteRef is a [^id], whether or not it has a definition.
type NoteRef struct{ Span }

var kindNoteRef = ast.NewNodeKind("NoteRef")

// Kind implements ast.Node.
func (*NoteRef) Kind() ast.NodeKind { return kindNoteRef }

// Dump implements ast.Node.
func (n *NoteRef) Dump(src []byte, level int) { ast.DumpHelper(n, src, level, nil, nil) }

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
	node := &NoteRef{}
	node.take(reader, size)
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
