// Package records reads documents that arrive inside JSON: a stream of objects, or an array of them.
package records

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/frontmatter"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
)

// A Record is one JSON value of a file, not yet looked into.
type Record struct {
	Name string // the file's, with # and the record's number
	raw  json.RawMessage
}

// All yields the records of the file that options name, one at a time. An error is the last thing that it yields.
func All(reader io.Reader, options dom.Options) iter.Seq2[*Record, error] {
	return func(yield func(*Record, error) bool) {
		decoded := transform.NewReader(reader, unicode.BOMOverride(transform.Nop))
		s := &stream{input: bufio.NewReader(decoded), options: options}
		s.decoder = json.NewDecoder(s)
		for number := 1; ; number++ {
			record := &Record{Name: options.Name + "#" + strconv.Itoa(number)}
			s.options.Name = record.Name
			err := s.next(&record.raw)
			if errors.Is(err, io.EOF) {
				return
			}
			if _, isPlaced := errors.AsType[*source.Error](err); err != nil && !isPlaced {
				err = &source.Error{File: record.Name, Err: fmt.Errorf("invalid JSON: %w", err)}
			}
			if !yield(record, err) || err != nil {
				return
			}
		}
	}
}

// A stream goes into each array at the top, so that the pages of "gh api --paginate" are read as one.
type stream struct {
	input   io.Reader
	decoder *json.Decoder
	options dom.Options
	inArray bool
	read    int64
}

// Read holds a record to the limit of a file.
func (s *stream) Read(buffer []byte) (int, error) {
	if err := s.options.CheckSize(s.read - s.decoder.InputOffset()); err != nil {
		return 0, err
	}
	n, err := s.input.Read(buffer)
	s.read += int64(n)
	return n, err
}

func (s *stream) next(raw *json.RawMessage) error {
	for {
		more := s.decoder.More()
		isAtBracket := s.inArray && !more || !s.inArray && more && s.peek() == '['
		if !isAtBracket {
			return s.unlessCutShort(s.decoder.Decode(raw))
		}
		if _, err := s.decoder.Token(); err != nil {
			return s.unlessCutShort(err)
		}
		s.inArray = !s.inArray
	}
}

// peek returns the next byte that is no white space. More has found that there is one.
func (s *stream) peek() byte {
	buffered := s.decoder.Buffered()
	var next [1]byte
	for {
		_, err := buffered.Read(next[:])
		if err != nil || next[0] > ' ' {
			return next[0]
		}
	}
}

func (s *stream) unlessCutShort(err error) error {
	if s.inArray && errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

// Open returns the record's object, and the text of its field, which is a name or a path such as a.b.
func (r *Record) Open(field string) (object *data.Object, text string, err error) {
	value, err := Parse(r.raw)
	if err != nil {
		return nil, "", &source.Error{File: r.Name, Err: err}
	}
	object, isObject := value.(*data.Object)
	if !isObject {
		return nil, "", &source.Error{File: r.Name, Err: fmt.Errorf("a record must be an object, not %s", shown(value))}
	}
	value = valueAt(object, field)
	text, isText := value.(string)
	if !isText && value != nil {
		return nil, "", &source.Error{File: r.Name, Err: fmt.Errorf("%s must be a string, but there is %s", phrase.Show(field), shown(value))}
	}
	return object, text, nil
}

// Has says whether an object has the first key of a field's path, even as null.
func Has(object *data.Object, field string) bool {
	first, _, _ := strings.Cut(field, ".")
	_, hasWhole := object.Get(field)
	_, hasFirst := object.Get(first)
	return hasWhole || hasFirst
}

// valueAt takes a key that has a dot in it before a path. What is in a path's way is returned with its key.
func valueAt(object *data.Object, field string) any {
	if value, has := object.Get(field); has {
		return value
	}
	first, rest, _ := strings.Cut(field, ".")
	value, _ := object.Get(first)
	switch value := value.(type) {
	case nil:
		return nil
	case *data.Object:
		return valueAt(value, rest)
	default:
		return data.Of(first, value)
	}
}

func shown(value any) string { return phrase.Clip(string(data.AppendJSON(nil, value))) }

// Parse reads one JSON value, keeping the order of its keys and the digits of its numbers.
func Parse(raw []byte) (any, error) {
	if !utf8.Valid(raw) {
		return nil, errors.New("invalid JSON: it is not UTF-8")
	}
	text, err := source.Decode("", raw, "")
	if err != nil {
		return nil, err
	}
	value, err := frontmatter.JSON(text, 0, len(text.Bytes))
	if placed, ok := errors.AsType[*source.Error](err); ok {
		return nil, placed.Err
	}
	if err != nil {
		return nil, err
	}
	return value.Value(), nil
}
