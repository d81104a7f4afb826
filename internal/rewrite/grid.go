package rewrite

import (
	"math"
	"slices"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/terminal"
)

type alignment uint8

const (
	unaligned alignment = iota
	toLeft
	toCentre
	toRight
)

// A grid is how a table's lines are laid out. A field is all that is written between two pipes.
type grid struct {
	widths     []int // of the fields of the line of dashes
	alignments []alignment
	isAligned  bool // the header has those widths too, with spaces around its text
	isPadded   bool
	isPiped    bool // lines begin with a pipe
	isRuleFull bool // the dashes reach the pipes
}

// fieldsOf cuts a table's line at its pipes.
func fieldsOf(line string) []string {
	var fields []string
	line = strings.TrimPrefix(strings.TrimSpace(line), "|")
	start := 0
	for at := range len(line) {
		if line[at] == '|' && (at == 0 || line[at-1] != '\\') {
			fields = append(fields, line[start:at])
			start = at + 1
		}
	}
	if start < len(line) || fields == nil {
		fields = append(fields, line[start:])
	}
	return fields
}

func contentsOf(line string) []string {
	fields := fieldsOf(line)
	for i, field := range fields {
		fields[i] = strings.TrimSpace(field)
	}
	return fields
}

// ruleOf returns where a table's line of dashes is written.
func (p *planner) ruleOf(table *dom.Node) dom.Span {
	start := p.textStart(p.lineEnd(table.Start) + 1)
	return dom.Span{Start: start, End: p.backOverSpaces(p.lineEnd(start))}
}

func (p *planner) textAt(span dom.Span) string { return string(p.src[span.Start:span.End]) }

func (p *planner) gridOf(table *dom.Node) *grid {
	if p.grids[table] != nil {
		return p.grids[table]
	}
	header := fieldsOf(string(table.Children()[0].Source()))
	g := &grid{isPiped: p.byteAt(table.Start) == '|', isPadded: strings.HasSuffix(header[0], " ")}
	g.isAligned = g.isPadded && g.isPiped
	g.isRuleFull = g.isAligned && !strings.Contains(p.textAt(p.ruleOf(table)), " ")
	for i, field := range fieldsOf(p.textAt(p.ruleOf(table))) {
		dashes := strings.TrimSpace(field)
		sides := [2]bool{strings.HasPrefix(dashes, ":"), strings.HasSuffix(dashes, ":")}
		g.alignments = append(g.alignments, map[[2]bool]alignment{{true, false}: toLeft, {true, true}: toCentre, {false, true}: toRight}[sides])
		g.widths = append(g.widths, len(field))
		g.isAligned = g.isAligned && i < len(header) && terminal.Width(header[i]) == len(field)
	}
	p.grids[table] = g
	return g
}

// fitted returns the grid in which all of some rows' contents fit.
func fitted(rows [][]string, alignments []alignment) *grid {
	g := &grid{widths: slices.Repeat([]int{len(" --- ")}, len(alignments)), alignments: alignments, isAligned: true, isPadded: true, isPiped: true}
	for _, row := range rows {
		for i, content := range row[:min(len(row), len(alignments))] {
			g.widths[i] = max(g.widths[i], terminal.Width(content)+len("  "))
		}
	}
	return g
}

// padding returns the spaces before and after a content in a field of some width. There is at least one on each side.
func padding(content string, width int, to alignment) (before, after string) {
	spare := max(0, width-terminal.Width(content)-len("  "))
	left := 0
	switch to {
	case toRight:
		left = spare
	case toCentre:
		left = spare / 2
	}
	return strings.Repeat(" ", 1+left), strings.Repeat(" ", 1+spare-left)
}

func (g *grid) field(column int, content string) string {
	switch {
	case g.isAligned && column < len(g.widths):
		before, after := padding(content, g.widths[column], g.alignments[column])
		return before + content + after
	case g.isPadded || content == "":
		return " " + content + " "
	}
	return content
}

func (g *grid) line(contents []string) string {
	fields := make([]string, max(len(contents), len(g.widths)))
	copy(fields, contents)
	for i, content := range fields {
		fields[i] = g.field(i, content)
	}
	return g.join(fields)
}

// join leaves the outer pipes out only where the table does, and the line is still a row without them.
func (g *grid) join(fields []string) string {
	line := strings.Join(fields, "|")
	first, _ := utf8.DecodeRuneInString(strings.TrimSpace(fields[0]))
	if g.isPiped || len(fields) == 1 || !unicode.IsLetter(first) || strings.TrimSpace(fields[len(fields)-1]) == "" {
		return "|" + line + "|"
	}
	return strings.TrimSpace(line)
}

func (g *grid) rule() string {
	fields := make([]string, len(g.widths))
	margin := " "
	if g.isRuleFull {
		margin = ""
	}
	for i, width := range g.widths {
		marks := []byte(strings.Repeat("-", width-2*len(margin)))
		if g.alignments[i] == toLeft || g.alignments[i] == toCentre {
			marks[0] = ':'
		}
		if g.alignments[i] == toRight || g.alignments[i] == toCentre {
			marks[len(marks)-1] = ':'
		}
		fields[i] = margin + string(marks) + margin
	}
	return g.join(fields)
}

// keepAlignment gives and takes spaces around each cell that has changed, so that its pipes stay where they were.
// The splices are in order, and stay so.
func (p *planner) keepAlignment() {
	planned := p.splices
	for cell := range p.changed {
		if cell.Kind != dom.Cell || cell.IsMissing() || !p.gridOf(cell.Parent.Parent).isAligned {
			continue
		}
		field := dom.Span{Start: p.backOverSpaces(cell.Start), End: p.skipSpaces(cell.End)}
		first := sort.Search(len(planned), func(i int) bool { return planned[i].End >= field.Start })
		stop := sort.Search(len(planned), func(i int) bool { return planned[i].Start > field.End })
		if first < stop && planned[first].Start >= field.Start && planned[stop-1].End <= field.End && p.byteAt(field.End) == '|' {
			p.repad(cell, field, p.splices[first:stop])
		}
	}
	if len(p.splices) > len(planned) {
		slices.SortFunc(p.splices, compareSplices)
	}
}

func (p *planner) repad(cell *dom.Node, field dom.Span, inside []splice) {
	g := p.gridOf(cell.Parent.Parent)
	column := cell.ChildIndex()
	if terminal.Width(p.textAt(field)) != g.widths[column] {
		return
	}
	to := g.alignments[column]
	switch before, after := cell.Start-field.Start, field.End-cell.End; {
	case cell.Start == cell.End:
	case after > 1 && before <= 1:
		to = toLeft
	case before > 1 && after <= 1:
		to = toRight
	}
	content := strings.TrimSpace(p.spliced(field, inside))
	before, after := padding(content, g.widths[column], to)
	if cell.Start == cell.End && len(inside) > 1 {
		return
	}
	if cell.Start == cell.End {
		inside[0].Span = field
		inside[0].text = before + content + after
		return
	}
	p.current = inside[0].match
	p.splices = append(p.splices,
		splice{dom.Span{Start: field.Start, End: cell.Start}, before, math.MinInt, p.current},
		splice{dom.Span{Start: cell.End, End: field.End}, after, math.MaxInt, p.current})
}
