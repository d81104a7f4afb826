// Package output prints nodes and values in the command's formats.
//
// Each file's results go into a Results of their own, on any goroutine; a Printer then joins them in order.
package output

import (
	"bufio"
	"io"
	"strings"

	"github.com/mdq/mdq/internal/text/terminal"
	"github.com/mdq/mdq/internal/value/data"
)

// Format is a value of -o.
type Format string

// The formats of nodes and values.
const (
	Markdown Format = "markdown"
	Text     Format = "text"
	JSON     Format = "json"
	YAML     Format = "yaml"
	CSV      Format = "csv"
	Table    Format = "table"
)

// IsTabular says whether the results of all files make one table.
func (f Format) IsTabular() bool { return f == CSV || f == Table }

// Style is how results look.
type Style struct {
	Format   Format
	Numbered bool // each result follows file:line:column:
	Indent   bool // JSON
	Terminal bool // control characters are escaped
	Colour   Palette
	Headed   bool // a file's name stands above its results
}

// Clean makes a user's text safe to show.
func (s *Style) Clean(text string) string {
	if s.Terminal {
		return terminal.Printable(text)
	}
	return text
}

// Path shows a file's name.
func (s *Style) Path(name string) string { return s.Colour.Paint(pathInk, s.Clean(name)) }

func (s *Style) json() *data.JSON {
	j := &data.JSON{Indent: s.Indent && !s.Numbered}
	if s.Colour {
		j.KeyStyle = string(keyInk)
		j.StringStyle = string(stringInk)
		j.LiteralStyle = string(literalInk)
		j.EndStyle = reset
	}
	return j
}

// A seam is what a result asks of the space before it.
type seam struct {
	apart  bool   // a blank line on either side
	header string // printed first, unless the result before it had the same
	yaml   bool
}

// join appends what goes between two results; before is nil at the very start.
func (s *Style) join(dst []byte, before *seam, after seam) []byte {
	switch {
	case before == nil:
	case after.yaml:
		return append(dst, "---\n"...)
	case before.header == after.header && after.header != "":
		return dst
	case before.apart || after.apart || before.header != after.header:
		dst = append(dst, '\n')
	}
	return append(dst, after.header...)
}

// Printer is the command's standard output.
type Printer struct {
	style *Style
	out   *bufio.Writer
	last  *seam
	file  *Results // the one written last
	rows  []csvRow // from the first object on: the header needs the keys of them all
}

// NewPrinter returns a printer that writes to w.
func NewPrinter(w io.Writer, style *Style) *Printer {
	return &Printer{style: style, out: bufio.NewWriterSize(w, 32<<10)}
}

// Write prints and empties one file's results.
func (p *Printer) Write(s *Results) error {
	if len(p.rows) > 0 && len(s.buffer) > 0 { // rows of arrays, which keep their turn
		p.rows = append(p.rows, csvRow{fields: []string{strings.TrimSuffix(string(s.buffer), "\n")}})
		s.buffer = s.buffer[:0]
	}
	p.rows, s.rows = append(p.rows, s.rows...), nil
	if len(s.buffer) == 0 {
		return nil
	}
	var lead []byte
	if p.style.Headed && p.file != s && s.file != "" {
		if p.last != nil {
			lead = append(lead, '\n')
		}
		lead = append(append(lead, p.style.Path(s.file)...), '\n')
		p.last = nil
	}
	_, _ = p.out.Write(p.style.join(lead, p.last, s.first)) // the writer keeps its error for the next call
	_, err := p.out.Write(s.buffer)
	last := s.last
	p.last, p.file, s.buffer = &last, s, s.buffer[:0]
	return err
}

// Flush sends on what was written.
func (p *Printer) Flush() error { return p.out.Flush() }

// Close prints what was held back, and flushes.
func (p *Printer) Close() error {
	p.writeTable()
	return p.Flush()
}
