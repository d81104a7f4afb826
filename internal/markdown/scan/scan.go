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
	Comment                 // one block of HTML
	Blocks                  // any blocks, but none opens a section, and the last is no link definition
)

// Piece is a run of whole lines. No block is open before it.
type Piece struct {
	Start, Stop int
	Kind        Kind
	Level       uint8 // of a Heading
}

// A Scanner cuts up one text. It has no state, so it is safe for concurrent use.
type Scanner struct {
	Src     []byte // ends in a newline
	Markers Markers
}

// Next returns the first piece at or after the line start at. If only blank lines are left, it returns false.
func (s *Scanner) Next(at int) (Piece, bool) {
	src := s.Src
	for at < len(src) {
		if src[at] == '\n' {
			at++
			continue
		}
		var l line
		l.read(src, at)
		if l.shape != blank {
			return s.pieceAt(&l), true
		}
		at = l.stop
	}
	return Piece{}, false
}

func (s *Scanner) pieceAt(first *line) Piece {
	src := s.Src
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
	case comment:
		p.Kind, p.Stop = Comment, commentStop(src, first)
	case marker:
		p.Kind, p.Stop = s.marked(first)
	case item, quote, hanging:
		p.Kind, p.Stop = s.containers(first)
	case prose, bracket, tableLike:
		p.Kind, p.Stop = s.paragraph(first)
	}
	through := ThroughDefinition(src, p.Stop)
	switch {
	case through == p.Stop:
	case p.Kind == Paragraph || p.Kind == Comment:
		p.Kind, p.Stop = s.restOf(nest{start: p.Start, inside: nowhere, underTerm: true}, p.Stop)
	default:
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

// paragraph finds the end of what may also be a table, or HTML: each of them ends at a blank line.
func (s *Scanner) paragraph(first *line) (Kind, int) {
	src, at := s.Src, first.stop
	mayBeTable, mayBeHTML := false, first.shape == tag
	var l line
lines:
	for ; at < len(src) && src[at] != '\n'; at = l.stop {
		l.read(src, at)
		if l.shape == marker {
			s.settle(&l)
		}
		switch {
		case l.shape == prose, l.shape == bracket:
		case l.shape == blank:
			break lines
		case l.shape == tableLike:
			mayBeTable = true
		case l.shape == tag:
			mayBeHTML = true
		case mayBeHTML && mayEndComponent(src[l.text:]):
			return Unsure, l.stop
		case l.shape == indented && !mayBeTable: // under a table it is code, which may go on past a blank line
		case mayBeHTML:
			return Unsure, l.stop
		case l.shape == heading, l.shape == fence, l.shape == quote, l.shape == comment, l.shape == framing, l.shape == value,
			l.shape == item && l.interrupts(src):
			break lines
		case l.shape == item && !mayBeTable: // under a table any number starts a list
		case l.shape == hanging:
			return s.restOf(nest{start: first.start, inside: nowhere, mayDefine: first.shape == bracket}, at)
		default: // a rule may be a heading's underline
			return Unsure, l.stop
		}
	}
	kind := Paragraph
	if mayBeTable || mayBeHTML {
		kind = Blocks
	}
	switch {
	case kind == Blocks && bytes.Contains(src[first.start:at], []byte("]:")):
		return mayEndInDefinition(src, at)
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
		if _, _, ok := Definition(src[l.text:l.stop]); ok && l.shape == bracket {
			continue
		}
		if b := src[l.text]; at == start || l.shape != prose || b == '"' || b == '\'' || b == '(' {
			return mayEndInDefinition(src, stop)
		}
		return Definitions, at
	}
	return Definitions, stop
}

// mayEndInDefinition is for blocks whose extent is sure. Only the link definitions that end the document must be
// known at once, since they belong to no section.
func mayEndInDefinition(src []byte, stop int) (Kind, int) {
	var l line
	for at := stop; at < len(src); at = l.stop {
		l.read(src, at)
		if l.shape == bracket || l.shape == other {
			break
		}
		if l.shape != blank {
			return Blocks, stop
		}
	}
	return Unsure, stop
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
