package dialect

import (
	"bytes"
	"sync"
	"unicode"
	"unicode/utf8"
)

// A Page is a whole document's text, with what the parser of one piece must know about the rest. That is
// worked out when it is first needed, which for most documents is never. It is safe for concurrent use.
type Page struct {
	Src  []byte
	From int // where the Markdown begins, after any front matter

	pairsOnce sync.Once
	pairs     map[int]pair // by the offset of the opening marker

	labelsOnce sync.Once
	labels     [utf8.RuneSelf]bool
}

// pairAt returns the pair whose opening marker begins at offset.
func (p *Page) pairAt(offset int) (pair, bool) {
	p.pairsOnce.Do(func() { p.pairs = findPairs(p.Src, p.From) })
	found, ok := p.pairs[offset]
	return found, ok
}

// mayDefine says whether the page could define a link whose label is this one character.
func (p *Page) mayDefine(label byte) bool {
	p.labelsOnce.Do(func() {
		for before := range bytes.SplitSeq(p.Src, []byte("]:")) {
			if n := len(before); n >= 2 && before[n-2] == '[' && before[n-1] < utf8.RuneSelf {
				p.labels[unicode.ToLower(rune(before[n-1]))] = true
			}
		}
	})
	return p.labels[unicode.ToLower(rune(label))]
}
