package links

import (
	"cmp"
	"iter"
	"slices"
	"sort"
	"strings"
)

type anchor struct{ key, name string }

// An anchorList is sorted by key. Those of all a site's pages are held at once, so each is packed into one string.
type anchorList struct {
	text   string
	starts []anchorStart // with one more for the end
}

// An anchorStart has offsets in the text. A name that equals its key is left out.
type anchorStart struct{ key, name uint32 }

func newAnchorList(anchors []anchor) anchorList {
	slices.SortFunc(anchors, func(x, y anchor) int { return strings.Compare(x.key, y.key) })
	starts := make([]anchorStart, len(anchors)+1)
	var text []byte
	for i, a := range anchors {
		text = append(text, a.key...)
		starts[i].name = uint32(len(text))
		if a.name != a.key {
			text = append(text, a.name...)
		}
		starts[i+1].key = uint32(len(text))
	}
	return anchorList{string(text), starts}
}

func (l anchorList) count() int { return len(l.starts) - 1 }

func (l anchorList) key(i int) string { return l.text[l.starts[i].key:l.starts[i].name] }

// search returns where a key is, or would be.
func (l anchorList) search(key string) (at int, found bool) {
	return sort.Find(l.count(), func(i int) int { return strings.Compare(key, l.key(i)) })
}

func (l anchorList) all() iter.Seq[anchor] { return l.between(0, l.count()) }

// between takes places that may lie beyond the ends.
func (l anchorList) between(from, to int) iter.Seq[anchor] {
	return func(yield func(anchor) bool) {
		for i := max(from, 0); i < min(to, l.count()); i++ {
			name := l.text[l.starts[i].name:l.starts[i+1].key]
			if !yield(anchor{l.key(i), cmp.Or(name, l.key(i))}) {
				return
			}
		}
	}
}
