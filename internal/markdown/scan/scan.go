// Package scan cuts a document into pieces that can be parsed alone, at the cost of a look at the
// start of each line.
//
// It decides nothing about what Markdown means. It knows a few shapes whose extent is beyond doubt,
// and for everything else it answers Unsure, and goldmark reads on from there.
package scan

import (
	"bytes"
)

// Kind is what is known of a piece.
type Kind uint8

// The kinds of piece.
const (
	Unsure      Kind = iota // goldmark must read at least up to Stop, and on until no block is open
	Heading                 // one line that begins with #
	Paragraph               // one paragraph and nothing else
	Definitions             // lines that are each "[label]: destination" and no more
	Code                    // one code block
	Blocks                  // any blocks, but at the top level no heading and no link definition
)

// Piece is a run of whole lines. No block is open before it.
type Piece struct {
	Start, Stop int
	Kind        Kind
	Level       uint8 // of a Heading
}

// Next returns the first piece at or after the line start at. If only blank lines are left, it returns
// false. src ends in a newline.
func Next(src []byte, at int) (Piece, bool) {
	for at < len(src) {
		if src[at] == '\n' {
			at++
			continue
		}
		var l line
		l.read(src, at)
		if l.shape != blank {
			return pieceAt(src, &l), true
		}
		at = l.stop
	}
	return Piece{}, false
}

func pieceAt(src []byte, first *line) Piece {
	p := Piece{Start: first.start, Stop: first.stop}
	switch first.shape {
	case indented:
		p.Kind = Code
		p.Stop = indentedCodeStop(src, first.stop)
	case heading:
		p.Kind, p.Level = Heading, uint8(first.size)
	case fence:
		p.Kind, p.Stop = Code, fenceStop(src, first)
	case rule:
		p.Kind = Blocks
	case item, quote:
		p.Kind, p.Stop = containers(src, first)
	case prose, bracket, tableLike:
		p.Kind, p.Stop = paragraph(src, first)
	}
	if through := ThroughDefinition(src, p.Stop); through > p.Stop {
		p.Kind, p.Stop = Unsure, through
	}
	return p
}

func indentedCodeStop(src []byte, at int) int {
	var l line
	for ; at < len(src); at = l.stop {
		l.read(src, at)
		if l.shape != blank && l.shape != indented {
			break
		}
	}
	return at
}

// fenceStop jumps from one fence character to the next, not from line to line.
func fenceStop(src []byte, open *line) int {
	mark := src[open.text]
	var l line
	for at := open.stop; ; at = l.stop {
		i := bytes.IndexByte(src[at:], mark)
		if i < 0 {
			return len(src)
		}
		l.read(src, at+bytes.LastIndexByte(src[at:at+i], '\n')+1)
		if l.shape == fence && src[l.text] == mark && l.size >= open.size && isBlank(src[l.text+l.size:l.stop]) {
			return l.stop
		}
	}
}

func paragraph(src []byte, first *line) (Kind, int) {
	kind, at := Paragraph, first.stop
	var l line
lines:
	for ; at < len(src) && src[at] != '\n'; at = l.stop {
		l.read(src, at)
		switch l.shape {
		case prose, bracket:
		case indented:
			if kind == Blocks { // under a table it is code, which may go on past a blank line
				return Unsure, l.stop
			}
		case tableLike:
			kind = Blocks
		case blank, heading, fence, quote:
			break lines
		case item:
			if l.interrupts(src) {
				break lines
			}
			if kind == Blocks { // under a table any number starts a list
				return Unsure, l.stop
			}
		default: // a rule may be a heading's underline
			return Unsure, l.stop
		}
	}
	switch {
	case kind == Blocks && bytes.Contains(src[first.start:at], []byte("]:")):
		return Unsure, at
	case first.shape == bracket && bytes.Contains(src[first.start:at], []byte("]:")):
		return definitions(src, first.start, at)
	}
	return kind, at
}

// definitions takes the plain definitions off the front of a paragraph, if what is left is plainly prose.
func definitions(src []byte, start, stop int) (Kind, int) {
	var l line
	for at := start; at < stop; at = l.stop {
		l.read(src, at)
		if _, _, ok := Definition(src[at:l.stop]); ok {
			continue
		}
		if b := src[l.text]; at == start || l.shape != prose || b == '"' || b == '\'' || b == '(' {
			return Unsure, stop
		}
		return Definitions, at
	}
	return Definitions, stop
}

// containers finds the end of a run of lists and quotes without following their nesting. It only has
// to know of each line that it opens no heading, fence or HTML block at the top level.
func containers(src []byte, first *line) (Kind, int) {
	const nowhere = 4 // no line with less indent is known to be inside; one with more is harmless anyway
	inside := nowhere // a line with this much indent is inside the last top-level item
	if first.shape == item {
		inside = first.indent + first.size
	}
	if first.mayEndInEmptyItem(src) {
		return Unsure, first.stop
	}
	afterBlank, mayDefine := false, false
	at := first.stop
	var l line
lines:
	for ; at < len(src); at, afterBlank = l.stop, l.shape == blank {
		l.read(src, at)
		switch {
		case l.shape == blank:
		case l.mayEndInEmptyItem(src):
			return Unsure, l.stop
		case l.shape == indented, l.indent >= inside:
		case l.shape == item:
			// Under a line that may be a top-level paragraph, this may be more of that paragraph.
			if inside != nowhere || l.indent == 0 && (afterBlank || l.interrupts(src)) {
				inside = l.indent + l.size
			}
		case l.indent == 0 && (afterBlank && l.shape != other || l.shape == heading || l.shape == fence):
			break lines
		case l.shape == quote, l.shape == prose, l.shape == tableLike:
			inside = nowhere
		case l.shape == bracket:
			inside, mayDefine = nowhere, true
		default:
			return Unsure, l.stop
		}
	}
	if mayDefine && bytes.Contains(src[first.start:at], []byte("]:")) {
		return Unsure, at
	}
	return Blocks, at
}

// Definition splits a line that is "[label]: destination", with no title, escape or angle bracket.
func Definition(line []byte) (label, destination []byte, ok bool) {
	end := bytes.IndexByte(line, ']')
	if end < 2 || end > 900 || line[0] != '[' || line[1] == '^' || !bytes.HasPrefix(line[end:], []byte("]: ")) {
		return nil, nil, false
	}
	label = line[1:end]
	destination = bytes.TrimSuffix(line[end+len("]: "):], []byte{'\n'})
	if isBlank(label) || len(destination) == 0 || destination[0] == '<' {
		return nil, nil, false
	}
	for _, b := range label {
		if b == '[' || b == '\\' {
			return nil, nil, false
		}
	}
	for _, b := range destination {
		if needsParser[b] {
			return nil, nil, false
		}
	}
	return label, destination, true
}

// needsParser marks the bytes that may end a destination, or be an escape in it.
var needsParser = func() (table [256]bool) {
	for b := range byte(' ') + 1 {
		table[b] = true
	}
	table['('], table[')'], table['\\'] = true, true, true
	return table
}()

// OpensDefinition says whether a line, without its indent, is the ": value" under a term.
func OpensDefinition(text []byte) bool {
	if len(text) < len(": a") || text[0] != ':' || text[1] != ' ' && text[1] != '\t' {
		return false
	}
	value := bytes.TrimLeft(text[1:], " \t\r")
	return len(value) > 0 && value[0] != '\n'
}

// ThroughDefinition passes blank lines and then the first line of a definition, which belongs with the
// block above it. If none comes, it returns at.
func ThroughDefinition(src []byte, at int) int {
	for next := at; next < len(src); next++ {
		if b := src[next]; b == '\n' || b == ' ' || b == '\t' {
			continue
		}
		if OpensDefinition(src[next:]) {
			return next + bytes.IndexByte(src[next:], '\n') + 1
		}
		break
	}
	return at
}
