package dom

import (
	"bytes"

	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/source"
)

// byteAt is 0 outside the text.
func (d *Document) byteAt(offset int) byte {
	if offset < 0 || offset >= len(d.src) {
		return 0
	}
	return d.src[offset]
}

func (d *Document) skipSpace(at int) int { return source.SkipSpaces(d.src, at) }

// skipGap passes white space within a block's text, and so the quote marks of a new line too.
func (d *Document) skipGap(at int) int {
	for newLine := false; util.IsSpace(d.byteAt(at)) || newLine && d.byteAt(at) == '>'; at++ {
		newLine = newLine || d.byteAt(at) == '\n'
	}
	return at
}

// trimEnd moves stop back over white space, but not past start.
func (d *Document) trimEnd(start, stop int) int {
	for stop > start && util.IsSpace(d.byteAt(stop-1)) {
		stop--
	}
	return stop
}

// lastLineEnd returns the end of the last line before stop that is not blank.
func (d *Document) lastLineEnd(start, stop int) int {
	stop = d.trimEnd(start, stop)
	if stop == start {
		return start
	}
	return d.skipSpace(stop)
}

// lineEnd returns the end of the text on the line that holds offset.
func (d *Document) lineEnd(offset int) int { return d.trimEnd(offset, d.nextLine(offset)) }

// nextLine returns the start of the line after the one that holds offset, or the end of the text.
func (d *Document) nextLine(offset int) int {
	return min(source.LineEnd(d.src, max(0, min(offset, len(d.src))))+1, len(d.src))
}

// after returns the offset after the first b, at or past from, that has no backslash before it.
func (d *Document) after(b byte, from int) int {
	for at := from; at < len(d.src); at++ {
		if d.byteAt(at) == b {
			return at + 1
		}
		if d.byteAt(at) == '\\' {
			at++
		}
	}
	return from
}

// run counts the repeats of the byte at offset.
func (d *Document) run(offset int) int {
	n := 1
	for offset+n < len(d.src) && d.byteAt(offset+n) == d.byteAt(offset) {
		n++
	}
	return n
}

// LineEnd is lineEnd for the places of issues. It looks only so far, since one line may have a great many.
func (d *Document) LineEnd(offset int) int {
	const farthest = 4096
	line, _, _ := bytes.Cut(d.slice(offset, offset+farthest), []byte{'\n'})
	return d.trimEnd(offset, offset+len(line))
}

// Span is a range of the text.
type Span struct{ Start, End int }
