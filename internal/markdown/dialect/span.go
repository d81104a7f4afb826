package dialect

import (
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
)

// Span is the source range of one of the dialect's own inlines.
type Span struct {
	ast.BaseInline
	Start, Stop int
}

// Range returns the inline's offsets.
func (s *Span) Range() (start, stop int) { return s.Start, s.Stop }

// Ranged is an inline that embeds a Span.
type Ranged interface{ Range() (start, stop int) }

// Take consumes size bytes as this inline.
func (s *Span) Take(reader text.Reader, size int) {
	_, at := reader.Position()
	s.Start, s.Stop = at.Start, at.Start+size
	s.SetPos(at.Start)
	reader.Advance(size)
}

// TakeUpTo is Take for an inline that may end on a later line.
func (s *Span) TakeUpTo(reader text.Reader, stop int) {
	_, at := reader.Position()
	s.Start, s.Stop = at.Start, stop
	s.SetPos(at.Start)
	for at.Stop < stop {
		reader.AdvanceLine()
		_, at = reader.Position()
	}
	reader.Advance(stop - at.Start)
}
