package dom

import (
	"bytes"

	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/dialect"
	"github.com/mdq/mdq/internal/scan"
)

// The functions here say whether unparsed text could hold a kind of node. They err only towards yes.

func has(text []byte, b byte) bool { return bytes.IndexByte(text, b) >= 0 }

func hasString(text []byte, s string) bool { return bytes.Contains(text, []byte(s)) }

func (d *Document) mayHold(p *piece, want Kinds) bool {
	text := d.src[p.Start:p.Stop]
	switch p.Kind {
	case scan.Code:
		return want.Has(Code)
	case scan.Definitions:
		return want.Has(Definition)
	case scan.Heading:
		return want.Has(Heading) || d.mayHoldInline(text, want)
	case scan.Paragraph:
		return want.Has(Paragraph) || want.Has(Label) && mayHoldLabel(text) || d.mayHoldInline(text, want)
	case scan.Blocks:
		return mayHoldBlock(text, want) || want.Has(Label) && mayHoldLabel(text) || d.mayHoldInline(text, want)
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

func (d *Document) mayHoldInline(text []byte, want Kinds) bool {
	switch {
	case want&Inlines == 0:
		return false
	case d.eager || want&(1<<Other|1<<Run) != 0:
		return true
	case want&referring != 0:
		return d.mayHoldBracketed(text, false)
	}
	return want.Has(Link) && (d.mayHoldBracketed(text, true) || dialect.MayHoldBareURL(text) || mayHoldAutoLink(text)) ||
		want.Has(Image) && hasString(text, "![") ||
		want.Has(NoteRef) && hasString(text, "[^") ||
		want.Has(Tag) && has(text, '#') ||
		want&(1<<Strong|1<<Emphasis) != 0 && (has(text, '*') || has(text, '_')) ||
		want.Has(Strike) && has(text, '~') ||
		want.Has(CodeSpan) && has(text, '`') ||
		want.Has(HTML) && has(text, '<') ||
		want.Has(Math) && has(text, '$')
}

// mayHoldBracketed looks for a defined label or a footnote's mark in brackets and, if anyLink, for
// the brackets of inline and wiki links.
func (d *Document) mayHoldBracketed(text []byte, anyLink bool) bool {
	for {
		end := bytes.IndexByte(text, ']')
		if end < 0 {
			return false
		}
		before := text[:end]
		text = text[end+1:]
		if anyLink && len(text) > 0 && (text[0] == '(' || text[0] == ']') {
			return true
		}
		open := bytes.LastIndexByte(before, '[')
		if open < 0 {
			continue
		}
		label := before[open+1:]
		if has(label, '\n') || has(label, '\\') || open > 0 && before[open-1] == '\\' ||
			!anyLink && bytes.HasPrefix(label, []byte{'^'}) {
			return true
		}
		if _, defined := d.placeOf(label); defined {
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
