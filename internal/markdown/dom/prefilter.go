package dom

import (
	"bytes"

	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/scan"
)

// The functions here say whether unparsed text could hold a kind of node. They err only towards yes.

func has(text []byte, b byte) bool { return bytes.IndexByte(text, b) >= 0 }

func hasString(text []byte, s string) bool { return bytes.Contains(text, []byte(s)) }

// wanted is what a walk looks for.
type wanted struct {
	want Kinds
	// referrer, if set, narrows that to the links and marks that use a definition outside it.
	referrer *Node
}

func (d *Document) mayHold(p *slot, w wanted) bool {
	text, want := d.src[p.Start:p.Stop], w.want
	switch p.Kind {
	case scan.Code:
		return want.Has(Code)
	case scan.Definitions:
		return want.Has(Definition)
	case scan.Heading:
		return want.Has(Heading) || d.mayHoldInline(text, w)
	case scan.Paragraph:
		return want.Has(Paragraph) || want.Has(Label) && mayHoldLabel(text) || d.mayHoldInline(text, w)
	case scan.Blocks:
		return mayHoldBlock(text, want) || want.Has(Label) && mayHoldLabel(text) || d.mayHoldInline(text, w)
	}
	return true
}

func mayHoldBlock(text []byte, want Kinds) bool {
	const always = 1<<Paragraph | 1<<List | 1<<Item | 1<<Rule | 1<<Other
	return want&always != 0 ||
		want.Has(Heading) && mayHoldHeading(text) ||
		want.Has(Definition) && mayHoldDefinition(text) ||
		want.Has(Footnote) && hasString(text, "[^") ||
		want.Has(Quote) && has(text, '>') ||
		want&(1<<Table|1<<Row|1<<Cell) != 0 && (has(text, '|') || has(text, ':') || hasString(text, "-\n")) ||
		want.Has(Code) && (hasString(text, "```") || hasString(text, "~~~") || hasString(text, "    ") || has(text, '\t'))
}

// mayHoldHeading looks for a # after nothing but the marks of containers, and for an underline.
func mayHoldHeading(text []byte) bool {
	for line := range bytes.Lines(text) {
		rest := scan.AfterMarkers(line)
		if len(rest) == 0 || rest[0] == '#' || rest[0] == '=' || rest[0] == '\n' && has(line, '-') ||
			bytes.HasPrefix(rest, []byte("[^")) {
			return true
		}
	}
	return false
}

func mayHoldDefinition(text []byte) bool { return has(text, ']') && hasString(text, "]:") }

func mayHoldLabel(text []byte) bool { return has(text, ':') || hasString(text, fullWidthColon) }

func (d *Document) mayHoldInline(text []byte, w wanted) bool {
	want := w.want
	switch {
	case want&Inlines == 0:
		return false
	case d.eager || want&(1<<Other|1<<Run) != 0:
		return true
	case w.referrer != nil:
		return d.mayHoldBracketed(text, w.referrer)
	}
	return want.Has(Link) && (d.mayHoldBracketed(text, nil) || dialect.MayHoldBareURL(text) || mayHoldAutoLink(text)) ||
		want.Has(Image) && hasString(text, "![") ||
		want.Has(NoteRef) && hasString(text, "[^") ||
		want.Has(Tag) && has(text, '#') ||
		want&(1<<Strong|1<<Emphasis) != 0 && (has(text, '*') || has(text, '_')) ||
		want.Has(Strike) && has(text, '~') ||
		want.Has(CodeSpan) && has(text, '`') ||
		want.Has(HTML) && has(text, '<') ||
		want.Has(Math) && has(text, '$')
}

// mayHoldBracketed looks for the brackets of any link or, given a referrer, for those of a footnote's
// mark or of a label that is defined outside it.
func (d *Document) mayHoldBracketed(text []byte, referrer *Node) bool {
	for {
		before, after, found := bytes.Cut(text, []byte{']'})
		if text = after; !found {
			return false
		}
		if referrer == nil && len(after) > 0 && (after[0] == '(' || after[0] == ']') {
			return true
		}
		open := bytes.LastIndexByte(before, '[')
		if open < 0 {
			continue
		}
		label := before[open+1:]
		if has(label, '\\') || open > 0 && before[open-1] == '\\' || has(label, '\n') && has(label, '>') ||
			referrer != nil && bytes.HasPrefix(label, []byte{'^'}) || d.definesOutside(label, referrer) {
			return true
		}
	}
}

// mayHoldAutoLink looks for "<scheme:".
func mayHoldAutoLink(text []byte) bool {
	for {
		open := bytes.IndexByte(text, '<')
		if open < 0 {
			return false
		}
		if text = text[open+1:]; util.FindURLIndex(text) >= 0 {
			return true
		}
	}
}
