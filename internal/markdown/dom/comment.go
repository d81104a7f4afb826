package dom

import (
	"bytes"
	"unicode"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"github.com/mdq/mdq/internal/markdown/dialect"
)

// An inlineComment is Obsidian's %% … %% or MDX's {/* … */} within a block. It has no text.
type inlineComment struct{ dialect.Span }

var kindInlineComment = ast.NewNodeKind("Comment")

func (*inlineComment) Kind() ast.NodeKind { return kindInlineComment }

func (n *inlineComment) Dump(src []byte, level int) { ast.DumpHelper(n, src, level, nil, nil) }

var commentOpenings = []string{dialect.CommentMarks[0].Opening, dialect.CommentMarks[1].Opening}

type commentParser struct{}

func (commentParser) Trigger() []byte { return []byte("%{") }

// unclosedKeys hold, for each sort of comment, the last block that was found to have no more closing marks.
var unclosedKeys = [len(dialect.CommentMarks)]parser.ContextKey{parser.NewContextKey(), parser.NewContextKey()}

func (commentParser) Parse(block ast.Node, reader text.Reader, pc parser.Context) ast.Node {
	line, at := reader.PeekLine()
	for i, marks := range dialect.CommentMarks {
		// The %% of "100%%" is printf's.
		if !bytes.HasPrefix(line, []byte(marks.Opening)) || pc.Get(unclosedKeys[i]) == block || unicode.IsDigit(reader.PrecendingCharacter()) {
			continue
		}
		from := at.Start + len(marks.Opening)
		blockEnd := block.Lines().At(block.Lines().Len() - 1).Stop
		size := bytes.Index(reader.Source()[from:blockEnd], []byte(marks.Closing))
		if size < 0 {
			pc.Set(unclosedKeys[i], block)
			continue
		}
		comment := &inlineComment{}
		comment.TakeUpTo(reader, from+size+len(marks.Closing))
		return comment
	}
	return nil
}
