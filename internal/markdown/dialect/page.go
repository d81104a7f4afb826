package dialect

import (
	"bytes"
	"sync"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"github.com/mdq/mdq/internal/markdown/scan"
)

// A Page is a whole document's text, with what the parser of one piece must know about the rest. That is
// worked out when it is first needed, which for most documents is never. It is safe for concurrent use.
type Page struct {
	Src  []byte
	From int // where the Markdown begins, after any front matter

	pairsOnce sync.Once
	pairs     map[int]pair // by the offset of the opening marker; the closing one has an entry too

	labelsOnce sync.Once
	labels     [utf8.RuneSelf]bool

	blockBytes, inlineBytes atomic.Int64
}

// Parsed returns how many bytes goldmark has read for Blocks and for Inlines.
func (p *Page) Parsed() (blocks, inlines int64) { return p.blockBytes.Load(), p.inlineBytes.Load() }

// pairAt returns the pair whose opening marker begins at offset.
func (p *Page) pairAt(offset int) (pair, bool) {
	found := p.markerAt(offset)
	return found, found.family != noFamily && !found.closes
}

func (p *Page) markerAt(offset int) pair {
	p.pairsOnce.Do(func() { p.pairs = findPairs(p.Src, p.From) })
	return p.pairs[offset]
}

// RoleAt implements scan.Markers.
func (p *Page) RoleAt(offset int) (role scan.Role, last int) {
	if first := p.Src[offset]; first == '{' || first == '%' {
		if aside, found := asideAt(p.Src, offset); found {
			return scan.OpensAside, aside.closer
		}
	}
	if !mayBeMarker(p.Src[offset:]) {
		return scan.NoMarker, 0
	}
	switch found := p.markerAt(offset); {
	case found.family == noFamily:
		return scan.NoMarker, 0
	case found.closes:
		return scan.ClosesPair, 0
	case found.selfClosing:
		return scan.StandsAlone, offset + found.size - 1
	default:
		return scan.OpensPair, found.closer
	}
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
