package scan

import "bytes"

// nowhere is an indent: no line with less is known to be inside a container, and one with more is harmless anyway.
const nowhere = 4

// A nest is a run of lists, quotes, admonitions, footnotes and terms, whose end is found without following their
// nesting. It is enough to know of each line that it opens no heading, fence or HTML block at the top level.
type nest struct {
	start     int
	inside    int  // a line with this much indent is inside the last top-level container
	underTerm bool // the last top-level block is surely one that a ": value" belongs to
	allHang   bool // there are only admonitions and footnotes, so no line that is not indented is inside
	mayDefine bool
}

// containers finds the end of a nest that begins with an item, a quote or a hanging line.
func (s *Scanner) containers(first *line) (Kind, int) {
	n := nest{start: first.start, inside: nowhere, allHang: first.shape == hanging}
	if first.shape == item {
		n.inside = first.indent + first.size
	}
	if first.mayEndInEmptyItem(s.Src) {
		return Unsure, first.stop
	}
	return s.restOf(n, first.stop)
}

func (s *Scanner) restOf(n nest, at int) (Kind, int) {
	src := s.Src
	var l line
	for afterBlank := false; at < len(src); at, afterBlank = l.stop, l.shape == blank {
		l.read(src, at)
		if l.shape == blank {
			continue
		}
		if l.mayEndInEmptyItem(src) {
			return Unsure, l.stop
		}
		if l.shape == indented || l.indent >= n.inside {
			n.underTerm = n.underTerm && n.inside < nowhere
			continue
		}
		if l.shape == marker {
			s.settle(&l)
		}
		if n.endsAt(&l, src, afterBlank) {
			break
		}
		harmless := n.take(&l, src, afterBlank)
		if !harmless {
			return Unsure, l.stop
		}
	}
	if n.mayDefine && bytes.Contains(src[n.start:at], []byte("]:")) {
		return mayEndInDefinition(src, at)
	}
	return Blocks, at
}

// endsAt says whether the line closes every container, and belongs with nothing above it.
func (n *nest) endsAt(l *line, src []byte, afterBlank bool) bool {
	isOutside := l.indent == 0 || n.allHang
	switch l.shape {
	case heading, fence, comment, framing:
		return isOutside
	case item, value, other:
		return false
	case quote:
		if mayClosePair(AfterMarkers(src[l.text:l.stop])) {
			return false
		}
	}
	return isOutside && afterBlank
}

// take notes a line that may be at the top level, and says whether it is harmless there.
func (n *nest) take(l *line, src []byte, afterBlank bool) bool {
	n.allHang = n.allHang && l.shape == hanging
	switch l.shape {
	case item:
		// Under a line that may be a top-level paragraph, this may be more of that paragraph.
		if n.inside != nowhere || l.indent == 0 && (afterBlank || l.interrupts(src)) {
			n.inside = l.indent + l.size
		}
		n.underTerm = false
	case value:
		n.inside = nowhere
		n.underTerm = n.underTerm && l.indent == 0 && l.size > 0
		if n.underTerm {
			n.inside = l.size
		}
	case prose:
		n.inside = nowhere
	case quote, tableLike, hanging, bracket:
		n.inside, n.underTerm = nowhere, false
		n.mayDefine = n.mayDefine || l.shape == bracket
	default:
		return false
	}
	return true
}
