package scan

import "bytes"

// A ListLine is a line of prose, with or without the marker of one item before it.
type ListLine struct {
	Indent     int
	MarkerSize int // with its spaces; 0 if there is none
	Text, Stop int // where the prose begins, and the next line
	AfterBlank bool
}

// AppendListLines says false unless all the lines from start to stop are blank or such lines, and the first has a marker.
func AppendListLines(lines []ListLine, src []byte, start, stop int) (_ []ListLine, ok bool) {
	var l line
	for at, afterBlank := start, false; at < stop; at, afterBlank = l.stop, l.shape == blank {
		l.read(src, at)
		if l.shape == blank {
			continue
		}
		if l.shape == indented && run(src[at:]) == l.indent && src[at] == ' ' {
			l.shape = l.classify(src[l.text : l.stop-1])
		}
		found := ListLine{Indent: l.indent, Text: l.text, Stop: l.stop, AfterBlank: afterBlank}
		if l.shape == item {
			found.MarkerSize = l.size
			found.Text += l.size
			l.shape = l.classify(src[found.Text : l.stop-1])
		}
		if l.shape != prose && l.shape != bracket || at == start && found.MarkerSize == 0 {
			return lines, false
		}
		lines = append(lines, found)
	}
	return lines, !bytes.Contains(src[start:stop], []byte("]:")) // which may be a link definition
}
