package dom

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/scan"
	"github.com/mdq/mdq/internal/system/batch"
)

// appendLabel normalises a link label as goldmark does, without allocating for a plain one.
func appendLabel(dst, label []byte) []byte {
	start := len(dst)
	for i, b := range label {
		if b >= utf8.RuneSelf || b < ' ' || b == ' ' && (i == 0 || i == len(label)-1 || label[i-1] == ' ') {
			return append(dst[:start], util.ToLinkReference(label)...)
		}
		if b >= 'A' && b <= 'Z' {
			b += 'a' - 'A'
		}
		dst = append(dst, b)
	}
	return dst
}

// A definitionPlace finds a definition, which most often is never used and so is not made.
type definitionPlace struct {
	node        *Node
	piece, line int32
}

// A definitionList has some definitions in order, with all their labels in one array.
type definitionList struct {
	labels    []byte
	ends      []int
	places    []definitionPlace
	footnotes []*Node
}

func (l *definitionList) add(label []byte, place definitionPlace) {
	l.labels = appendLabel(l.labels, label)
	l.ends, l.places = append(l.ends, len(l.labels)), append(l.places, place)
}

func (d *Document) listDefinitions(from, to int) definitionList {
	l := definitionList{labels: make([]byte, 0, 512), ends: make([]int, 0, 32), places: make([]definitionPlace, 0, 32)}
	w := walker{wanted: wanted{want: Definition.Set() | Footnote.Set()}, visit: func(n *Node) bool {
		if n.Kind == Footnote {
			l.footnotes = append(l.footnotes, n)
		} else {
			l.add(n.label(), definitionPlace{node: n})
		}
		return true
	}}
	for i := from; i < to; i++ {
		switch p := &d.pieces[i]; {
		case p.Kind == scan.Definitions:
			line := int32(0)
			for text := range bytes.Lines(d.src[p.Start:p.Stop]) {
				l.add(text[bytes.IndexByte(text, '[')+1:bytes.IndexByte(text, ']')], definitionPlace{piece: int32(i), line: line})
				line++
			}
		case p.Kind == scan.Unsure:
			w.each(*p.loaded.Load(), false)
		case p.Kind == scan.Blocks && mayHoldDefinition(d.src[p.Start:p.Stop]):
			w.each(p.nodes(d.Root.ownerOf(p)), false)
		}
	}
	return l
}

func (d *Document) indexDefinitions() {
	size := len(d.pieces) + 1
	if d.Options.Parallel {
		size = 4096
	}
	lists := make([]definitionList, len(d.pieces)/size+1)
	batch.Spread(len(d.pieces), size, func(from, to int) { lists[from/size] = d.listDefinitions(from, to) })
	d.definitions = make(map[string]definitionPlace, len(lists[0].places))
	d.footnotes = map[string]*Node{}
	for _, l := range slices.Backward(lists) { // so that the first of a label wins
		for _, n := range slices.Backward(l.footnotes) {
			d.footnotes[util.ToLinkReference([]byte(n.ID()))] = n
		}
		labels := string(l.labels)
		for i, place := range slices.Backward(l.places) {
			start := 0
			if i > 0 {
				start = l.ends[i-1]
			}
			d.definitions[labels[start:l.ends[i]]] = place
		}
	}
}

func (d *Document) placeOf(label []byte) (definitionPlace, bool) {
	d.definitionsOnce.Do(d.indexDefinitions)
	var buffer [64]byte
	place, defined := d.definitions[string(appendLabel(buffer[:0], label))]
	return place, defined
}

func (d *Document) definition(label []byte) *Node {
	place, defined := d.placeOf(label)
	if !defined || place.node != nil {
		return place.node
	}
	p := &d.pieces[place.piece]
	return p.nodes(d.Root.ownerOf(p))[place.line]
}

// Reference implements dialect.References.
func (d *Document) Reference(label string) (parser.Reference, bool) {
	definition := d.definition(util.StringToReadOnlyBytes(label))
	if definition == nil {
		return nil, false
	}
	t := definition.target()
	return parser.NewReference(definition.label(), t.destination, t.title), true
}

func (d *Document) footnote(id string) *Node {
	d.definitionsOnce.Do(d.indexDefinitions)
	return d.footnotes[util.ToLinkReference([]byte(id))]
}

// Definition returns what a reference link, a reference image or a footnote's mark refers to, or nil.
func (n *Node) Definition() *Node {
	switch {
	case n.Kind == NoteRef:
		return n.Doc.footnote(n.ID())
	case n.Kind != Link && n.Kind != Image || n.label() == nil:
		return nil
	}
	return n.Doc.definition(n.label())
}

// UsedDefinitions returns, with repeats, the link and footnote definitions outside n that n and its
// content refer to.
func (n *Node) UsedDefinitions() []*Node {
	var used []*Node
	note := func(user *Node) bool {
		if definition := user.Definition(); definition != nil && (definition.Start < n.Start || definition.End > n.End) {
			used = append(used, definition)
		}
		return true
	}
	note(n)
	w := walker{visit: note, wanted: wanted{want: Link.Set() | Image.Set() | NoteRef.Set(), referrer: n}}
	w.inside(n, true)
	return used
}

// definesOutside says whether a label has a definition that may lie outside a node, which may be nil.
func (d *Document) definesOutside(label []byte, n *Node) bool {
	place, defined := d.placeOf(label)
	switch {
	case !defined || n == nil:
		return defined
	case place.node != nil:
		return place.node.Start < n.Start || place.node.End > n.End
	}
	return d.pieces[place.piece].Start < n.Start || d.pieces[place.piece].Stop > n.End+1
}
