// Package source is the one place where bytes become text.
//
// Everything after it sees UTF-8 with LF line ends, no byte-order mark and a last newline. A Text
// remembers how its file was saved, so that offsets map back to the file and edits write in its form.
package source

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/mdq/mdq/internal/system/batch"
)

// Text is a decoded file. It is safe for concurrent use.
type Text struct {
	Name  string
	Bytes []byte // UTF-8 with LF
	Raw   []byte // the file as saved; nil after Consume

	codec   codec
	bomSize int
	rawSize int
	// transcoded says that Raw is not UTF-8. If it is, dropped has the offset in Bytes of each newline
	// that lost a carriage return, and with the byte-order mark that is all the difference.
	transcoded bool
	dropped    []int
	hasCR      bool
	// guessedAt is one more than the offset of the first character read as Windows-1252 by default.
	guessedAt int

	linesOnce sync.Once
	lineMarks []lineMark
	rawOnce   sync.Once
	rawMarks  []rawMark
}

// ErrBinary is the cause for a file that is not text.
var ErrBinary = errors.New("binary file, not text")

// Verbatim wraps bytes that something else has parsed already, so their offsets must not move.
func Verbatim(name string, src []byte) *Text {
	return &Text{Name: name, Bytes: src[:len(src):len(src)], Raw: src, rawSize: len(src), codec: utf8Codec{}}
}

// Decode reads raw in the encoding that its byte-order mark names, else in the named one, else as it
// appears to be. The result may share memory with raw, which is never written to.
func Decode(name string, raw []byte, encoding string) (*Text, error) {
	return decode(name, raw[:len(raw):len(raw)], encoding, false)
}

// Consume is Decode for a caller that has no more use for raw, nor for Encode. It spares a copy of the file.
func Consume(name string, raw []byte, encoding string) (*Text, error) {
	return decode(name, raw, encoding, true)
}

func decode(name string, raw []byte, encoding string, inPlace bool) (*Text, error) {
	t := &Text{Name: name, Raw: raw, rawSize: len(raw)}
	var err error
	t.codec, t.bomSize, err = chooseCodec(raw, encoding)
	if err != nil {
		return nil, &Error{File: name, Err: err}
	}
	body := raw[t.bomSize:]
	if _, isUTF8 := t.codec.(utf8Codec); isUTF8 && isValidUTF8(body) {
		t.Bytes = body
	} else if err := t.transcode(body); err != nil {
		return nil, err
	}
	if looksBinary(t.Bytes, t.guessedAt > 0) {
		return nil, &Error{File: name, Err: ErrBinary}
	}
	if first := bytes.IndexByte(t.Bytes, '\r'); first >= 0 {
		start := t.Bytes[:first]
		if !inPlace && !t.transcoded {
			start = append(make([]byte, 0, len(t.Bytes)+1), start...)
		}
		t.Bytes, t.dropped = appendWithLF(start, t.Bytes[first:])
		t.hasCR = true
	}
	if inPlace && !t.transcoded {
		t.Raw = nil
	}
	if n := len(t.Bytes); n > 0 && t.Bytes[n-1] != '\n' {
		t.Bytes = append(t.Bytes, '\n')
	}
	t.Bytes = slices.Clip(t.Bytes)
	return t, nil
}

// isValidUTF8 checks a large text on all cores.
func isValidUTF8(text []byte) bool {
	const part = 4 << 20
	if len(text) < part {
		return utf8.Valid(text)
	}
	boundary := func(at int) int {
		for limit := at + utf8.UTFMax; at > 0 && at < min(limit, len(text)) && !utf8.RuneStart(text[at]); {
			at++
		}
		return at
	}
	var invalid atomic.Bool
	batch.Spread(len(text), part, func(from, to int) {
		if !utf8.Valid(text[boundary(from):boundary(to)]) {
			invalid.Store(true)
		}
	})
	return !invalid.Load()
}

// transcode fills Bytes one character at a time.
func (t *Text) transcode(body []byte) error {
	t.transcoded = true
	out := make([]byte, 0, len(body)+len(body)/8)
	for rest := body; len(rest) > 0; {
		before := len(out)
		var size int
		var valid bool
		out, size, valid = t.codec.next(out, rest)
		if !valid && t.guessedAt == 0 {
			read, _ := appendWithLF(nil, out[:before])
			if c, isUTF8 := t.codec.(utf8Codec); !isUTF8 || c.strict {
				return t.undecodable(read, rest[0])
			}
			t.guessedAt = len(read) + 1
		}
		rest = rest[size:]
	}
	if t.guessedAt > 0 && t.bomSize == 0 && !hasMultibyteUTF8(body) {
		t.codec = windows1252()
	}
	t.Bytes = out
	return nil
}

func (t *Text) undecodable(read []byte, culprit byte) error {
	if looksBinary(read, true) {
		return &Error{File: t.Name, Err: ErrBinary}
	}
	return &Error{
		File: t.Name,
		Line: bytes.Count(read, []byte{'\n'}) + 1,
		Err:  fmt.Errorf("byte 0x%02X is not valid %s", culprit, t.codec.name()),
	}
}

// looksBinary goes by the NULs near the start, and lets a text have a stray one. In a file that is
// not UTF-8 either, any NUL will do.
func looksBinary(text []byte, suspect bool) bool {
	if suspect {
		return bytes.IndexByte(text, 0) >= 0
	}
	head := text[:min(len(text), 8000)]
	return bytes.Count(head, []byte{0}) > min(len(head)/200, 4)
}

// appendWithLF may append over the very text that it reads, since it never writes ahead of it.
func appendWithLF(out, text []byte) (result []byte, dropped []int) {
	for {
		line, rest, found := bytes.Cut(text, []byte{'\r'})
		out = append(out, line...)
		if !found {
			return out, dropped
		}
		text, found = bytes.CutPrefix(rest, []byte{'\n'})
		if found {
			dropped = append(dropped, len(out))
		}
		out = append(out, '\n')
	}
}

// Warning reports the first place where bytes that are not UTF-8 were read as Windows-1252, or nil.
func (t *Text) Warning() error {
	if t.guessedAt == 0 {
		return nil
	}
	return t.ErrorAt(t.guessedAt-1, WithSetting(Encoding, errors.New("not UTF-8, so read as Windows-1252; name the encoding")))
}

// Encode returns s, which has LF line ends, as the file would hold it at offset: in the file's
// encoding, and with the line end of that line.
func (t *Text) Encode(s string, offset int) ([]byte, error) {
	if t.hasCR && strings.Contains(s, "\n") {
		s = strings.ReplaceAll(s, "\n", t.lineEndAt(offset))
	}
	return t.codec.encode(s)
}

func (t *Text) lineEndAt(offset int) string {
	offset = min(offset, len(t.Bytes))
	next := offset + bytes.IndexByte(t.Bytes[offset:], '\n')
	// The last line may have no end in the file; the line before it then decides.
	for _, at := range []int{next, bytes.LastIndexByte(t.Bytes[:max(next, 0)], '\n')} {
		if at < 0 {
			continue
		}
		var end []byte
		for raw := t.Raw[t.RawOffset(at):t.RawOffset(at+1)]; len(raw) > 0; {
			var size int
			end, size, _ = t.codec.next(end, raw)
			raw = raw[size:]
		}
		if len(end) > 0 {
			return string(end)
		}
	}
	return "\n"
}
