package dom

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/scan"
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

func (d *Document) indexDefinitions() {
	var labels []byte
	var ends []int
	var places []definitionPlace
	add := func(label []byte, place definitionPlace) {
		labels = appendLabel(labels, label)
		ends, places = append(ends, len(labels)), append(places, place)
	}
	w := walker{want: Definition.Set(), visit: func(n *Node) bool { add(n.label(), definitionPlace{node: n}); return true }}
	for i := range d.pieces {
		switch p := &d.pieces[i]; {
		case p.Kind == scan.Definitions:
			line := int32(0)
			for text := range bytes.Lines(d.src[p.Start:p.Stop]) {
				add(text[1:bytes.IndexByte(text, ']')], definitionPlace{piece: int32(i), line: line})
				line++
			}
		case p.Kind == scan.Unsure:
			w.each(*p.loaded.Load(), false)
		case p.Kind == scan.Blocks && mayHoldDefinition(d.src[p.Start:p.Stop]):
			w.each(p.nodes(d.Root.ownerOf(p)), false)
		}
	}
	all := string(labels) // one string for all the keys
	d.definitions = make(map[string]definitionPlace, len(places))
	for i, place := range slices.Backward(places) { // so that the first of a label wins
		start := 0
		if i > 0 {
			start = ends[i-1]
		}
		d.definitions[all[start:ends[i]]] = place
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
	d.footnotesOnce.Do(func() {
		d.footnotes = map[string]*Node{}
		d.Root.Walk(Anywhere, Footnote.Set(), func(n *Node) bool {
			if id := util.ToLinkReference([]byte(n.ID())); d.footnotes[id] == nil {
				d.footnotes[id] = n
			}
			return true
		})
	})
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

// UsedDefinitions returns the link and footnote definitions that n and its content refer to, with repeats.
func (n *Node) UsedDefinitions() []*Node {
	var used []*Node
	note := func(user *Node) bool {
		if definition := user.Definition(); definition != nil {
			used = append(used, definition)
		}
		return true
	}
	note(n)
	n.Walk(Anywhere, Link.Set()|Image.Set()|NoteRef.Set()|referring, note)
	return used
}
