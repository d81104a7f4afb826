package dom

import (
	"bytes"
	"slices"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
)

func init() {
	describe(Label, description{
		name: "label", class: isPart | inText | ofBlocks | lineByLine,
		key:      Key{About: "the Name of Name: value", Of: labelName},
		fields:   []field{{"name", getter(labelName)}},
		writable: []string{"text"},
		needs:    func(_ *Document, text []byte) bool { return mayHoldLabel(text) },
	})
}

func labelName(n *Node) string { return n.overlay.name }

func mayHoldLabel(text []byte) bool { return has(text, ':') || hasString(text, fullWidthColon) }

const (
	maxLabelName   = 64
	fullWidthColon = "："
)

// labelForm is how a label is written.
type labelForm uint8

const (
	onLine    labelForm = iota // Name: value
	bracketed                  // [name:: value], anywhere in a line
	term                       // the name on one line, and ": value" under it
)

// IsBracketed says whether the node is a label such as [due:: 2027-01-02].
func (n *Node) IsBracketed() bool { return n.Kind == Label && n.overlay.form == bracketed }

// IsTerm says whether the node is a label of a definition list.
func (n *Node) IsTerm() bool { return n.Kind == Label && n.overlay.form == term }

// Labels returns the labels that begin a paragraph's lines.
func (n *Node) Labels() []*Node {
	if n.Kind != Paragraph {
		return nil
	}
	derived := n.derive()
	derived.once.Do(func() {
		derived.labels = n.findLabels()
		derived.bracketed = n.findBracketed()
	})
	return derived.labels
}

// BracketedLabels returns a paragraph's other labels.
func (n *Node) BracketedLabels() []*Node {
	if n.Kind != Paragraph {
		return nil
	}
	n.Labels()
	return n.derive().bracketed
}

func (n *Node) allLabels() []*Node {
	if len(n.BracketedLabels()) == 0 {
		return n.Labels()
	}
	return slices.SortedStableFunc(slices.Values(slices.Concat(n.Labels(), n.BracketedLabels())), Compare)
}

// isLabelName refuses what is more likely the middle of a sentence, or another tool's syntax.
func isLabelName(name string) bool {
	hasWord := strings.ContainsFunc(name, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
	for _, brackets := range []string{"()", "[]", "{}"} {
		if strings.Count(name, brackets[:1]) > strings.Count(name, brackets[1:]) {
			return false
		}
	}
	return hasWord && name[0] != ':' && name[0] != '='
}

// LabelParts returns the paragraph that names a label, the span of its name with the colon, and the
// block that is its value, if one is.
func (n *Node) LabelParts() (holder *Node, name Span, block *Node) {
	return n.overlay.holder, Span{n.overlay.nameStart, n.overlay.afterName}, n.overlay.block
}

// lineSpans returns the lines of a paragraph, without indent, line end or a hard break's backslash.
func (n *Node) lineSpans() []Span {
	n.Children()
	lines := n.ast.Lines()
	spans := make([]Span, 0, lines.Len())
	for i := range lines.Len() {
		line := lines.At(i)
		if line.Stop <= n.Start {
			continue
		}
		start := max(line.Start, n.Start)
		end := n.Doc.trimEnd(start, line.Stop)
		if i+1 < lines.Len() && end+1 == line.Stop && n.Doc.isEscaped(end) {
			end = n.Doc.trimEnd(start, end-1)
		}
		spans = append(spans, Span{start, end})
	}
	return spans
}

func (d *Document) isEscaped(offset int) bool {
	backslashes := 0
	for d.byteAt(offset-1-backslashes) == '\\' {
		backslashes++
	}
	return backslashes%2 == 1
}

func (n *Node) findLabels() []*Node {
	var labels []*Node
	lines := n.lineSpans()
	defined := n.termLabel(lines)
	if defined != nil {
		lines = lines[:len(lines)-1]
	}
	reader := labelReader{paragraph: n, inline: n.ast.FirstChild()}
	for i, line := range lines {
		began := i == 0 || len(labels) > 0 && labels[0].overlay.nameStart == n.Start
		if label := reader.labelAt(line, began); label != nil {
			labels = append(labels, label)
		} else if len(labels) > 0 && line.Start < line.End {
			last := labels[len(labels)-1]
			if last.Start == last.End {
				last.Start = line.Start
			}
			last.End = line.End
		}
	}
	for _, label := range labels {
		label.fitInlines()
	}
	if defined != nil {
		return append(labels, defined)
	}
	if len(labels) > 0 {
		labels[len(labels)-1].takeNextBlock()
	}
	return labels
}

// labelReader goes through a paragraph's lines in order.
type labelReader struct {
	paragraph *Node
	inline    ast.Node // the last top-level text that ends before the current line, or the first inline
}

// labelAt returns the label that the line starts, with the rest of the line as its value. Unless
// anyForm, that must be bold or have two colons.
func (r *labelReader) labelAt(line Span, anyForm bool) *Node {
	p, d := r.paragraph, r.paragraph.Doc
	if around := inlineAt(p.children, line.Start); around != nil && around.Start < line.Start {
		return nil
	}
	colon, after := r.findColon(line)
	if colon < 0 {
		return nil
	}
	r.advanceTo(line.Start)
	name := p.textBetween(r.inline, line.Start, colon)
	opening := inlineAt(p.children, line.Start)
	bold := opening != nil && opening.End >= d.trimEnd(line.Start, colon) && opening.End <= after && isBold(opening)
	// Between letters CommonMark pairs no marks, so in "**名前：**値" they are still there.
	if bare, ok := strings.CutPrefix(name, "**"); ok && bytes.HasPrefix(d.slice(after, line.End), []byte("**")) {
		name, after, bold = bare, after+len("**"), true
	}
	name = strings.TrimSpace(name)
	if utf8.RuneCountInString(name) > maxLabelName || !isLabelName(name) || !anyForm && !bold && d.byteAt(colon+1) != ':' {
		return nil
	}
	start := line.End - len(bytes.TrimLeftFunc(d.slice(after, line.End), unicode.IsSpace))
	return &Node{Doc: d, Parent: p, Kind: Label, Start: start, End: line.End, overlay: &overlay{
		holder: p, first: r.inline, name: name, nameStart: line.Start, afterName: after,
	}}
}

func isBold(n *Node) bool {
	return n.Kind == Strong || n.Kind == Emphasis && len(n.children) > 0 && n.children[0].Kind == Strong
}

func (r *labelReader) advanceTo(offset int) {
	for inline := r.inline; inline != nil; inline = inline.NextSibling() {
		if run, ok := inline.(*ast.Text); ok {
			if run.Segment.Stop > offset {
				return
			}
			r.inline = inline
		}
	}
}

// findColon returns the first colon on the line that could end a name, and the offset past it and
// the marks that close with it; or -1.
func (r *labelReader) findColon(line Span) (colon, after int) {
	d := r.paragraph.Doc
	for from := line.Start; ; from = after {
		i := bytes.IndexAny(d.slice(from, line.End), ":"+fullWidthColon)
		if i < 0 {
			return -1, 0
		}
		colon = from + i
		wide := d.byteAt(colon) != ':'
		after = colon + 1
		if wide {
			after = colon + len(fullWidthColon)
		} else if d.byteAt(after) == ':' {
			after++
		}
		closed, inText := closeMarks(r.paragraph.children, colon, after)
		next, _ := utf8.DecodeRune(d.slice(closed, line.End))
		if inText && !d.isEscaped(colon) && (wide || closed >= line.End || unicode.IsSpace(next)) {
			return colon, min(closed, line.End)
		}
	}
}

// closeMarks moves after past the ends of any emphasis that closes there. inText is false if the
// colon is in code, a link or the like.
func closeMarks(inlines []*Node, colon, after int) (closed int, inText bool) {
	around := inlineAt(inlines, colon)
	if around == nil {
		return after, true
	}
	if around.Kind != Strong && around.Kind != Emphasis && around.Kind != Strike {
		return after, false
	}
	closed, inText = closeMarks(around.children, colon, after)
	if closed == around.TextSpan().End {
		closed = around.End
	}
	return closed, inText
}

func inlineAt(inlines []*Node, offset int) *Node {
	i := sort.Search(len(inlines), func(i int) bool { return inlines[i].End > offset })
	if i < len(inlines) && inlines[i].Start <= offset {
		return inlines[i]
	}
	return nil
}

// fitInlines gives a label the inlines of its value. In "**Name: value**" it leaves out the last marks.
func (n *Node) fitInlines() {
	inlines := n.overlay.holder.children
	for around := inlineAt(inlines, n.Start); around != nil && around.Start < n.Start && around.End == n.End; {
		n.End = max(n.Start, around.TextSpan().End)
		around = inlineAt(around.children, n.Start)
	}
	n.children = inlinesWithin(inlines, Span{n.Start, n.End})
}

// takeNextBlock makes the block after the paragraph the value of an empty label.
func (n *Node) takeNextBlock() {
	holder := n.overlay.holder
	siblings, next := holder.Siblings()
	if n.Start < n.End || next == len(siblings) {
		return
	}
	block := siblings[next]
	switch block.Kind {
	case Heading, Section, Definition, Footnote:
		return
	}
	if gap := n.Doc.slice(holder.End, block.Start); len(bytes.Trim(gap, "> \t\r\n")) > 0 || block.Frame() != holder.Frame() || block.IsMarkerLine() || block.ClosesPair() {
		return // a marker lies between, or is the block
	}
	if isSublist := block.Kind == List && holder.Parent.Kind == Item; !isSublist && block.startsWithLabel() {
		return
	}
	n.Parent = holder.Parent
	n.Start = block.Start
	n.End = block.End
	n.overlay.block = block
	n.children = siblings[next : next+1 : next+1]
}

// startsWithLabel reads the first line alone; finding all labels would go on to the next block, and the next.
func (n *Node) startsWithLabel() bool {
	for (n.Kind == List || n.Kind == Item) && len(n.children) > 0 {
		n = n.children[0]
	}
	if n.Kind != Paragraph {
		return false
	}
	lines := n.lineSpans()
	reader := labelReader{paragraph: n, inline: n.ast.FirstChild()}
	return n.endsInTerm() || len(lines) > 0 && reader.labelAt(lines[0], true) != nil
}

// TextBeforeLabels returns the text of the lines of a paragraph that come before its first label.
func (n *Node) TextBeforeLabels() string {
	labels := n.Labels()
	if len(labels) == 0 {
		return n.Text()
	}
	return strings.TrimRight(n.textBetween(n.ast.FirstChild(), n.Start, labels[0].overlay.nameStart), "\n")
}
