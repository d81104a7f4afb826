package output

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/system/batch"
	"github.com/mdq/mdq/internal/value/yamltext"
)

// Results holds one file's results until a Printer writes them.
type Results struct {
	style       *Style
	file        string
	buffer      []byte
	first, last seam
	rows        []csvRow // they come after buffer

	printed []dom.Span  // what the Markdown so far covers, in order and apart
	users   []*dom.Node // what was printed that could use a definition
	table   *dom.Node   // whose header is the last seam's
}

// NewResults returns empty results that write into buffer.
func NewResults(style *Style, file string, buffer []byte) *Results {
	return &Results{style: style, file: file, buffer: buffer[:0]}
}

// Buffer returns the bytes that are waiting; once they are written, its memory can serve other results.
func (s *Results) Buffer() []byte { return s.buffer }

// IsEmpty says whether there is nothing to write.
func (s *Results) IsEmpty() bool { return len(s.buffer) == 0 && len(s.rows) == 0 }

func (s *Results) begin(next seam) {
	if len(s.buffer) == 0 {
		s.first = next
	} else {
		s.buffer = s.style.join(s.buffer, &s.last, next)
	}
	s.last = next
}

// Bytes adds output as it is.
func (s *Results) Bytes(raw []byte) {
	s.begin(seam{})
	s.buffer = append(s.buffer, raw...)
}

// Line adds text that is already safe to show, and a newline.
func (s *Results) Line(text string) { s.line(seam{}, text) }

func (s *Results) line(next seam, text string) {
	s.begin(next)
	s.buffer = append(append(s.buffer, text...), '\n')
}

// Node adds a match.
func (s *Results) Node(n *dom.Node) error {
	switch format := s.style.Format; {
	case s.style.Numbered:
		text := n.Title()
		if text == "" && !dom.Parts.Has(n.Kind) && n.Kind != dom.Section {
			text = n.Markdown()
		}
		first, _, _ := strings.Cut(text, "\n")
		s.Line(s.place(n) + s.style.Clean(first))
	case format == Markdown:
		s.markdown(n)
	case format == Text:
		s.Line(s.style.Clean(n.Text()))
	case format == CSV:
		return s.csvNode(n)
	case format == Table:
		return s.tableNode(n)
	default:
		object, err := n.Object()
		if err != nil {
			return err
		}
		return s.Value(object, n)
	}
	return nil
}

func (s *Results) place(n *dom.Node) string {
	line, column := n.Doc.Text.LineColumn(n.Start)
	return s.style.Path(n.Doc.Text.Name) + ":" + s.style.Colour.Paint(NumberInk, fmt.Sprintf("%d:%d", line, column)) + ":"
}

// Value adds a value of package data. from, which may be nil, is the match that it was made from.
func (s *Results) Value(value any, from *dom.Node) error {
	text, isString := value.(string)
	prefix := ""
	if s.style.Numbered && from != nil {
		prefix = s.place(from)
	}
	switch format := s.style.Format; {
	case format == CSV:
		return s.csvValue(value)
	case format == Table:
		return s.tableValue(value)
	case format == YAML:
		document, err := yamltext.Block(value)
		if err != nil {
			return err
		}
		s.line(seam{yaml: true}, s.style.Clean(string(document[:len(document)-1])))
	case isString && format != JSON:
		s.Line(prefix + s.style.Clean(text))
	default:
		s.begin(seam{})
		s.buffer = append(s.style.json().Append(append(s.buffer, prefix...), value), '\n')
	}
	return nil
}

func (s *Results) markdown(n *dom.Node) {
	var next seam
	switch {
	case n.Kind == dom.Row:
		next.header = s.last.header
		if s.table != n.Parent {
			s.table, next.header = n.Parent, s.shown(n.Parent.HeaderMarkdown())+"\n"
			s.need(n.Parent.Children()[0])
		}
	case n.Kind == dom.Label:
		_, _, block := n.LabelParts()
		next.apart = block != nil
	case n.Inline, n.Kind.IsLineByLine():
	case n.Start == n.End:
		return
	default:
		next.apart = true
	}
	if n.Kind != dom.Row {
		s.table = nil
	}
	s.source(next, n)
	s.need(n)
	if last := len(s.printed) - 1; last >= 0 && n.Start <= s.printed[last].End {
		s.printed[last].End = max(s.printed[last].End, n.End)
	} else {
		s.printed = append(s.printed, dom.Span{Start: n.Start, End: n.End})
	}
}

func (s *Results) source(next seam, n *dom.Node) {
	if s.style.Terminal || bool(s.style.Colour) {
		s.line(next, s.shown(n.Markdown()))
		return
	}
	s.begin(next)
	s.buffer = append(n.AppendMarkdown(s.buffer), '\n')
}

func (s *Results) shown(markdown string) string {
	return s.style.Colour.markdown(s.style.Clean(markdown))
}

func (s *Results) need(n *dom.Node) {
	if bytes.IndexByte(n.Source(), ']') >= 0 {
		s.users = append(s.users, n)
	}
}

// needed returns the definitions that the printed nodes use, and those that they use.
func (s *Results) needed() map[*dom.Node]bool {
	used := make([][]*dom.Node, len(s.users))
	batch.Spread(len(used), 64, func(from, to int) {
		for i := from; i < to; i++ {
			used[i] = s.users[i].UsedDefinitions()
		}
	})
	needed := map[*dom.Node]bool{}
	for queue := slices.Concat(used...); len(queue) > 0; queue = queue[1:] {
		if definition := queue[0]; !needed[definition] {
			needed[definition] = true
			if definition.Kind == dom.Footnote {
				queue = append(queue, definition.UsedDefinitions()...)
			}
		}
	}
	return needed
}

// Finish adds the definitions that the file's Markdown uses but does not hold.
func (s *Results) Finish() {
	if len(s.users) == 0 {
		return
	}
	var missing []*dom.Node
	for definition := range s.needed() {
		i, _ := slices.BinarySearchFunc(s.printed, definition.End, func(span dom.Span, end int) int { return span.End - end })
		if i == len(s.printed) || s.printed[i].Start > definition.Start {
			missing = append(missing, definition)
		}
	}
	slices.SortFunc(missing, dom.Compare)
	for i, definition := range missing {
		s.source(seam{apart: i == 0 || definition.Kind == dom.Footnote || missing[i-1].Kind == dom.Footnote}, definition)
		s.last.apart = i == len(missing)-1
	}
	s.users, s.printed, s.table = nil, nil, nil
}
