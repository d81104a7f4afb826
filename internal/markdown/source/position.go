package source

import (
	"bytes"
	"sort"
	"unicode/utf8"
)

// markSpacing is the distance between remembered positions. It bounds the work of one look-up,
// however long the line.
const markSpacing = 512

type lineMark struct{ line, column int }

func (m lineMark) after(text []byte) lineMark {
	if last := bytes.LastIndexByte(text, '\n'); last >= 0 {
		m = lineMark{m.line + bytes.Count(text, []byte{'\n'}), 1}
		text = text[last+1:]
	}
	for _, b := range text {
		if utf8.RuneStart(b) {
			m.column++
		}
	}
	return m
}

// LineColumn returns the line and the column, in characters, of an offset in Bytes. Both count from 1.
func (t *Text) LineColumn(offset int) (line, column int) {
	t.linesOnce.Do(func() {
		t.lineMarks = make([]lineMark, len(t.Bytes)/markSpacing+1)
		t.lineMarks[0] = lineMark{1, 1}
		for i := 1; i < len(t.lineMarks); i++ {
			t.lineMarks[i] = t.lineMarks[i-1].after(t.Bytes[(i-1)*markSpacing : i*markSpacing])
		}
	})
	offset = max(0, min(offset, len(t.Bytes)))
	i := offset / markSpacing
	m := t.lineMarks[i].after(t.Bytes[i*markSpacing : offset])
	return m.line, m.column
}

// Line returns the line of an offset in Bytes, from 1.
func (t *Text) Line(offset int) int {
	line, _ := t.LineColumn(offset)
	return line
}

// Offset is the reverse of LineColumn.
func (t *Text) Offset(line, column int) int {
	return sort.Search(len(t.Bytes), func(offset int) bool {
		l, c := t.LineColumn(offset + 1)
		return l > line || l == line && c > column
	})
}

// LineStart returns the offset of the first byte of the line that holds offset.
func LineStart(text []byte, offset int) int {
	return bytes.LastIndexByte(text[:offset], '\n') + 1
}

// LineEnd returns the offset of the newline that ends the line that holds offset, or len(text).
func LineEnd(text []byte, offset int) int {
	if i := bytes.IndexByte(text[offset:], '\n'); i >= 0 {
		return offset + i
	}
	return len(text)
}

// SkipSpaces passes spaces and tabs. An offset outside the text stays as it is.
func SkipSpaces(text []byte, at int) int {
	for at >= 0 && at < len(text) && (text[at] == ' ' || text[at] == '\t') {
		at++
	}
	return at
}

type rawMark struct{ text, raw int }

// RawOffset maps an offset in Bytes to the offset of the same place in Raw.
func (t *Text) RawOffset(offset int) int {
	if !t.transcoded {
		return min(offset+t.bomSize+sort.SearchInts(t.dropped, offset), t.rawSize)
	}
	t.rawOnce.Do(func() {
		for m := (rawMark{0, t.bomSize}); ; m = t.advance(m, m.text+markSpacing) {
			t.rawMarks = append(t.rawMarks, m)
			if m.raw == len(t.Raw) {
				return
			}
		}
	})
	i := sort.Search(len(t.rawMarks), func(i int) bool { return t.rawMarks[i].text > offset })
	return t.advance(t.rawMarks[max(i, 1)-1], offset).raw
}

// OffsetOfRaw is the reverse of RawOffset.
func (t *Text) OffsetOfRaw(raw int) int {
	return sort.Search(len(t.Bytes), func(offset int) bool { return t.RawOffset(offset) >= raw })
}

// advance decodes from m on until it reaches offset in the text.
func (t *Text) advance(m rawMark, offset int) rawMark {
	buffer := make([]byte, 0, 2*utf8.UTFMax)
	for m.text < offset && m.raw < len(t.Raw) {
		char, size, _ := t.codec.next(buffer, t.Raw[m.raw:])
		m = rawMark{m.text + len(char), m.raw + size}
		if string(char) == "\r" && m.raw < len(t.Raw) {
			char, size, _ = t.codec.next(buffer, t.Raw[m.raw:])
			if string(char) == "\n" {
				m.raw += size
			}
		}
	}
	return m
}

// OffsetOf returns where a slice that was cut from text begins in it. Both end at the same capacity.
func OffsetOf(slice, text []byte) int { return cap(text) - cap(slice) }
