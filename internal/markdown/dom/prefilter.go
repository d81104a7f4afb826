package dom

import (
	"bytes"
	"slices"

	"github.com/mdq/mdq/internal/markdown/scan"
)

// The functions here say whether unparsed text could hold a kind of node. They err only towards yes.

func has(text []byte, b byte) bool { return bytes.IndexByte(text, b) >= 0 }

func hasString(text []byte, s string) bool { return bytes.Contains(text, []byte(s)) }

// needsAny is for a kind that cannot be written without one of these.
func needsAny(marks ...string) func(*Document, []byte) bool {
	return func(_ *Document, text []byte) bool {
		return slices.ContainsFunc(marks, func(mark string) bool { return hasString(text, mark) })
	}
}

func never(*Document, []byte) bool { return false }

// wanted is what a walk looks for.
type wanted struct {
	want Kinds
	// referrer, if set, narrows that to the links and marks that use a definition outside it.
	referrer *Node
	// onlyLocal narrows it to the nodes in which a URL is written that may not be one of the web.
	onlyLocal bool
}

func (d *Document) mayHold(p *slot, w wanted) bool {
	text := d.src[p.Start:p.Stop]
	switch p.Kind {
	case scan.Code:
		return w.want.Has(Code)
	case scan.Comment:
		return w.want.Has(HTML)
	case scan.Definitions:
		return w.want.Has(Definition) && (!w.onlyLocal || mayHoldLocalURL(text))
	case scan.Heading:
		return w.want.Has(Heading) || d.mayHoldAmong(textKinds&^Label.Set(), text, w)
	case scan.Paragraph:
		return w.want.Has(Paragraph) || d.mayHoldAmong(textKinds, text, w)
	case scan.Blocks:
		return d.mayHoldAmong(^outlineKinds, text, w)
	}
	return true
}

// mayHoldAmong says whether text could hold any of the kinds that are both possible and wanted.
func (d *Document) mayHoldAmong(possible Kinds, text []byte, w wanted) bool {
	kinds := possible & w.want
	switch {
	case kinds == 0:
		return false
	case d.eager:
		return true
	case w.onlyLocal:
		return mayHoldLocalURL(text) || kinds.Has(HTML) && has(text, '<') && has(text, '=')
	case w.referrer != nil:
		return d.mayHoldBracketed(text, w.referrer)
	}
	for kind := range kinds.All() {
		if needs := descriptions[kind].needs; needs == nil || needs(d, text) {
			return true
		}
	}
	return false
}

// mayHoldBracketed looks for the brackets of any link or, given a referrer, for those of a footnote's
// mark or of a label that is defined outside it.
func (d *Document) mayHoldBracketed(text []byte, referrer *Node) bool {
	for {
		before, after, found := bytes.Cut(text, []byte{']'})
		text = after
		if !found {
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

// mayHoldLocalURL looks for a wiki link, and for a destination that does not begin as a URL of the web does.
func mayHoldLocalURL(text []byte) bool {
	for {
		_, after, found := bytes.Cut(text, []byte{']'})
		text = after
		if !found || len(after) == 0 {
			return false
		}
		if after[0] == ']' || (after[0] == '(' || after[0] == ':') && !isOfWeb(bytes.TrimLeft(after[1:], " ")) {
			return true
		}
	}
}

func isOfWeb(url []byte) bool {
	return bytes.HasPrefix(url, []byte("https://")) || bytes.HasPrefix(url, []byte("http://"))
}
