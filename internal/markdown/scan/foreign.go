package scan

import "bytes"

// The functions here tell apart the lines of HTML, and of syntax that CommonMark does not have.

func classifyBracket(text []byte) shape {
	rest, isNote := bytes.CutPrefix(text, []byte("[^"))
	if !isNote {
		return bracket
	}
	end := bytes.IndexAny(rest, "[]\\` \t\v\f")
	if end > 0 && bytes.HasPrefix(rest[end:], []byte("]:")) {
		return hanging
	}
	return other
}

func (l *line) classifyColon(text []byte) shape {
	switch {
	case bytes.HasPrefix(text, []byte(":::")):
		return marker
	case len(text) == 1 || text[1] != ' ' && text[1] != '\t':
		return tableLike
	case !OpensDefinition(text):
		return other
	}
	l.size = 0
	if spaces := run(text[1:]); text[1] == ' ' && spaces <= 4 && text[1+spaces] > ' ' {
		l.size = len(":") + spaces
	}
	return value
}

func classifyAdmonition(text []byte) shape {
	marks := run(text)
	switch {
	case text[0] == '=' && len(bytes.TrimSpace(text[marks:])) == 0:
		return other
	case marks >= 3:
		return hanging
	}
	return prose
}

func classifyAngle(text []byte) shape {
	rest := text[1:]
	switch {
	case bytes.HasPrefix(rest, []byte("!--")):
		return comment
	case len(rest) == 0 || bytes.HasPrefix(rest, []byte("https:")) || bytes.HasPrefix(rest, []byte("http:")):
		return prose
	case rest[0] == '!' || rest[0] == '?' || mayOutlastBlankLine(rest):
		return other
	}
	return marker
}

// mayOutlastBlankLine knows the elements whose block ends only at a closing tag. Beyond ASCII, other letters
// fold to theirs.
func mayOutlastBlankLine(name []byte) bool {
	for _, verbatim := range [...]string{"pre", "script", "style", "textarea"} {
		if len(name) >= len(verbatim) && bytes.EqualFold(name[:len(verbatim)], []byte(verbatim)) {
			return true
		}
	}
	return len(name) > 0 && name[0] >= 0x80
}

// A Role is what a line that looks like another tool's marker turns out to be.
type Role uint8

// The roles.
const (
	NoMarker Role = iota
	OpensAside
	OpensPair
	StandsAlone // a component that closes itself
	ClosesPair
)

// Markers knows what no look at one line can tell.
type Markers interface {
	// RoleAt takes the offset of a line's text. For what opens a block, last is where its closing marker
	// begins or, if it is no pair, any offset on its last line.
	RoleAt(offset int) (role Role, last int)
}

// settle gives a line of shape marker the shape that it has under other lines.
func (s *Scanner) settle(l *line) (role Role, last int) {
	role, last = s.Markers.RoleAt(l.text)
	switch {
	case role == OpensAside || role == OpensPair:
		l.shape = framing
	case role != NoMarker:
		l.shape = other
	case s.Src[l.text] == '<':
		l.shape = tag
	default:
		l.shape = prose
	}
	return role, last
}

// marked finds the end of what begins with a line of shape marker.
func (s *Scanner) marked(first *line) (Kind, int) {
	role, last := s.settle(first)
	switch role {
	case NoMarker:
		return s.paragraph(first)
	case OpensAside, StandsAlone:
		return Blocks, afterLine(s.Src, last)
	case OpensPair:
		closing := bytes.LastIndexByte(s.Src[:last], '\n') + 1
		if isBlank(s.Src[closing:last]) && !mayOpenSection(s.Src, first.stop, closing) {
			return Blocks, afterLine(s.Src, last)
		}
	}
	return Unsure, first.stop
}

func mayClosePair(text []byte) bool { return text[0] == ':' || text[0] == '{' || text[0] == '<' }

// mayEndComponent is true of a line that ends the HTML of an unclosed component, however far it is indented.
func mayEndComponent(text []byte) bool { return text[0] == '#' || text[0] == '`' || text[0] == '~' }

// mayOpenSection says whether any of the lines looks like a heading or an underline, in code or not.
func mayOpenSection(src []byte, at, stop int) bool {
	var l line
	for afterBlank := false; at < stop; at, afterBlank = l.stop, l.shape == blank {
		l.read(src, at)
		if l.shape == heading || l.shape != indented && !afterBlank && IsUnderline(src[l.text:l.stop]) {
			return true
		}
	}
	return false
}

// IsUnderline says whether a line, without its indent, would make a heading of a paragraph above it.
func IsUnderline(text []byte) bool {
	return (text[0] == '=' || text[0] == '-') && len(bytes.TrimSpace(text[run(text):])) == 0
}

func commentStop(src []byte, open *line) int {
	end := bytes.Index(src[open.text:], []byte("-->"))
	if end < 0 {
		return len(src)
	}
	return afterLine(src, open.text+end)
}

func afterLine(src []byte, offset int) int { return offset + bytes.IndexByte(src[offset:], '\n') + 1 }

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
			return afterLine(src, next)
		}
		break
	}
	return at
}
