package dialect

import (
	"sync"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// A session holds what a small parse would otherwise allocate anew. One that was aborted is not reused.
type session struct {
	context
	options []parser.ParseOption
	reader  text.Reader
	oneLine oneLineReader
	standIn ast.TextBlock
}

var sessions = sync.Pool{New: func() any {
	s := &session{
		context: context{Context: parser.NewContext()},
		oneLine: oneLineReader{Reader: text.NewReader([]byte("x"))},
	}
	s.options = []parser.ParseOption{parser.WithContext(&s.context)}
	return s
}}

func newSession(page *Page, at int) *session {
	s := sessions.Get().(*session)
	s.page, s.at = page, at
	return s
}

func (s *session) release() {
	s.reset()
	s.oneLine.src = nil
	sessions.Put(s)
}

// readerAt reuses the reader of the same text: a new one reads the first line, however long that is.
func (s *session) readerAt(offset int) text.Reader {
	src := s.page.Src
	if s.reader == nil || len(s.reader.Source()) != len(src) || &s.reader.Source()[0] != &src[0] {
		s.reader = text.NewReader(src)
	}
	seek(s.reader, offset)
	return s.reader
}
