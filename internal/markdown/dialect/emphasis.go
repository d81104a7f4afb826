package dialect

import (
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"github.com/mdq/mdq/internal/markdown/source"
)

// delimiterGuard wraps emphasis and strikethrough. For each closing mark goldmark walks back through
// all the marks that are still unpaired; the guard keeps that list short and bounds the walk.
type delimiterGuard struct{ parser.InlineParser }

func (g delimiterGuard) Parse(parent ast.Node, reader text.Reader, pc parser.Context) ast.Node {
	if reader.Peek() == '~' && reader.PrecendingCharacter() == '~' {
		return nil // as goldmark decides, but only after measuring the whole run again
	}
	node := g.InlineParser.Parse(parent, reader, pc)
	mark, ok := node.(*parser.Delimiter)
	if !ok {
		return node
	}
	if !mark.CanOpen && !mark.CanClose {
		parent.AppendChild(parent, mark)
		pc.RemoveDelimiter(mark) // leaves it in the parent as text
		return parent.LastChild()
	}
	if lines := parent.Lines(); lines.At(lines.Len()-1).Stop-lines.At(0).Start > maxUnclosed {
		mark.Processor = meteredProcessor{mark.Processor, &marksOf(parent, pc).search}
	}
	return mark
}

// openerSearch follows one closing mark's walk back.
type openerSearch struct {
	closer, reached *parser.Delimiter
	length          int // of closer: a new walk begins when part of it is used up
	steps           int
}

type meteredProcessor struct {
	parser.DelimiterProcessor
	search *openerSearch
}

func (p meteredProcessor) CanOpenCloser(opener, closer *parser.Delimiter) bool {
	s := p.search
	if s.closer != closer || s.length != closer.Length {
		*s = openerSearch{closer: closer, reached: closer, length: closer.Length}
	}
	for ; s.reached != opener && s.reached != nil; s.reached = s.reached.PreviousDelimiter {
		if s.reached.Length > 0 {
			s.steps++
		}
	}
	if s.steps > maxUnclosed {
		abort(closer.Segment.Start, source.Limitf("more than %d unclosed emphasis marks in one block", maxUnclosed))
	}
	return p.DelimiterProcessor.CanOpenCloser(opener, closer)
}
