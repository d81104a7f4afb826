// Package worddiff finds the words that differ between two texts.
//
// It matches words and marks, and lets white space follow them. Matching the spaces too would pair the gaps
// of two unrelated sentences, and cut one change into many.
package worddiff

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/aymanbagabas/go-udiff/lcs"
)

// A Range is some bytes of a text.
type Range struct{ Start, End int }

// A Change puts a range of the new text in place of a range of the old.
type Change struct{ Old, New Range }

// Diff returns, in order, the changes that make one text the other, word by word. A word that only
// changes its case is matched with its old self. related is false if no word survives, even in part.
func Diff(before, after string) (changes []Change, related bool) {
	d := differ{old: tokenize(before), new: tokenize(after)}
	i, j := 0, 0
	keepUpTo := func(stop int) {
		for ; i < stop; i, j = i+1, j+1 {
			related = related || isWord(d.old.keys[i])
			d.pair(i, j)
		}
	}
	for _, stretch := range d.unmatched() {
		keepUpTo(stretch.Start)
		d.replace(stretch)
		i, j = stretch.End, stretch.ReplEnd
	}
	keepUpTo(len(d.old.keys))
	if !d.gapDone {
		d.add(d.old.gapBefore(i), d.new.gapBefore(j))
	}
	return d.changes, related || d.keepsMost()
}

// tokens are a text's words and other marks, without its white space.
type tokens struct {
	text   string
	ranges []Range
	keys   []string // in lower case
}

func tokenize(text string) tokens {
	t := tokens{text: text}
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRuneInString(text[at:])
		if IsWordRune(r) {
			size = len(text[at:]) - len(strings.TrimLeftFunc(text[at:], IsWordRune))
		}
		if !unicode.IsSpace(r) {
			t.ranges = append(t.ranges, Range{at, at + size})
			t.keys = append(t.keys, strings.ToLower(text[at:at+size]))
		}
		at += size
	}
	return t
}

// IsWordRune is true of the letters and digits that run together as words. In the scripts that have no
// spaces, each character stands alone.
func IsWordRune(r rune) bool {
	if r >= utf8.RuneSelf && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai) {
		return false
	}
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

func isWord(token string) bool {
	r, _ := utf8.DecodeRuneInString(token)
	return unicode.IsLetter(r) || unicode.IsDigit(r)
}

// gapBefore returns the white space before token i, or at the end if there are only i tokens.
func (t tokens) gapBefore(i int) Range {
	gap := Range{0, len(t.text)}
	if i > 0 {
		gap.Start = t.ranges[i-1].End
	}
	if i < len(t.ranges) {
		gap.End = t.ranges[i].Start
	}
	return gap
}

func (t tokens) at(r Range) string { return t.text[r.Start:r.End] }

type differ struct {
	old, new tokens
	changes  []Change
	gapDone  bool // the last change took the white space before the next token
}

// unmatched returns the stretches of tokens that differ.
func (d *differ) unmatched() []lcs.Diff {
	stretches := refine(d.old.keys, d.new.keys)
	if !d.isWordForWord(lcs.Diff{End: len(d.old.keys), ReplEnd: len(d.new.keys)}) {
		return stretches
	}
	// Of two answers that are as short, prefer the one in which no word moves.
	var inPlace []lcs.Diff
	for i := range d.old.keys {
		if d.old.keys[i] != d.new.keys[i] {
			inPlace = append(inPlace, lcs.Diff{Start: i, End: i + 1, ReplStart: i, ReplEnd: i + 1})
		}
	}
	if size(inPlace) <= size(stretches) {
		return inPlace
	}
	return stretches
}

// isWordForWord says whether a stretch has as many tokens before as after, with spaces in the same places.
func (d *differ) isWordForWord(s lcs.Diff) bool {
	if s.End-s.Start != s.ReplEnd-s.ReplStart {
		return false
	}
	for k := 1; k < s.End-s.Start; k++ {
		before := d.old.gapBefore(s.Start + k)
		after := d.new.gapBefore(s.ReplStart + k)
		if (before.Start == before.End) != (after.Start == after.End) {
			return false
		}
	}
	return true
}

func size(stretches []lcs.Diff) (tokens int) {
	for _, s := range stretches {
		tokens += s.End - s.Start + s.ReplEnd - s.ReplStart
	}
	return tokens
}

// refine asks again about each stretch, since the library gives up on the middle after a hundred changes.
func refine(a, b []string) (stretches []lcs.Diff) {
	pending := []lcs.Diff{{End: len(a), ReplEnd: len(b)}}
	for len(pending) > 0 {
		whole := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		parts := lcs.DiffLines(a[whole.Start:whole.End], b[whole.ReplStart:whole.ReplEnd])
		if size(parts) == size([]lcs.Diff{whole}) && len(parts) > 0 {
			stretches = append(stretches, whole)
			continue
		}
		for _, part := range slices.Backward(parts) {
			pending = append(pending, lcs.Diff{
				Start: whole.Start + part.Start, End: whole.Start + part.End,
				ReplStart: whole.ReplStart + part.ReplStart, ReplEnd: whole.ReplStart + part.ReplEnd,
			})
		}
	}
	return stretches
}

func (d *differ) add(before, after Range) {
	if d.old.at(before) != d.new.at(after) {
		d.changes = append(d.changes, Change{before, after})
	}
}

// pair makes old token i, and the white space before it, into new token j and its.
func (d *differ) pair(i, j int) {
	if !d.gapDone {
		d.add(d.old.gapBefore(i), d.new.gapBefore(j))
	}
	d.add(d.old.ranges[i], d.new.ranges[j])
	d.gapDone = false
}

// replace goes word for word where it can, and otherwise takes the stretch whole.
func (d *differ) replace(s lcs.Diff) {
	if d.isWordForWord(s) {
		for k := range s.End - s.Start {
			d.pair(s.Start+k, s.ReplStart+k)
		}
		return
	}
	before := Range{d.old.gapBefore(s.Start).Start, d.old.gapBefore(s.End).End}
	after := Range{d.new.gapBefore(s.ReplStart).Start, d.new.gapBefore(s.ReplEnd).End}
	lead := d.old.at(d.old.gapBefore(s.Start))
	if lead == d.new.at(d.new.gapBefore(s.ReplStart)) {
		before.Start += len(lead)
		after.Start += len(lead)
	}
	trail := d.old.at(d.old.gapBefore(s.End))
	if trail == d.new.at(d.new.gapBefore(s.ReplEnd)) && len(trail) <= min(before.End-before.Start, after.End-after.Start) {
		before.End -= len(trail)
		after.End -= len(trail)
	}
	d.add(before, after)
	d.gapDone = true
}

// keepsMost says whether half of the old text is still at the ends of the new, as with "v1" and "v2".
func (d *differ) keepsMost() bool {
	prefix, suffix := SharedEnds(d.old.text, d.new.text)
	return 2*(prefix+suffix) >= len(d.old.text)
}

// SharedEnds returns how many bytes of whole characters two texts have in common at each end. They do not overlap.
func SharedEnds(a, b string) (prefix, suffix int) {
	for prefix < min(len(a), len(b)) && a[prefix] == b[prefix] {
		prefix++
	}
	for prefix < len(a) && prefix > 0 && !utf8.RuneStart(a[prefix]) {
		prefix--
	}
	for prefix+suffix < min(len(a), len(b)) && a[len(a)-1-suffix] == b[len(b)-1-suffix] {
		suffix++
	}
	for suffix > 0 && !utf8.RuneStart(a[len(a)-suffix]) {
		suffix--
	}
	return prefix, suffix
}
