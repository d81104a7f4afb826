package dom

import (
	"bytes"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/markup"
	"github.com/mdq/mdq/internal/value/data"
)

func init() {
	describe(Element, description{
		name: "element", class: onDemand | paired | ofBlocks | ownIndented, find: findElements,
		key:        Key{About: "tag name", Of: pairName},
		fields:     []field{{"name", getter(pairName)}, {"attributes", getter((*Node).Attributes)}},
		moreFields: "each attribute",
		writable:   []string{"attributes", "text"},
		ownText:    writeElement,
	})
}

// writeElement gives a script or style its source, since that holds no markup.
func writeElement(w *textWriter, n *Node) {
	if !markup.HidesContent(pairName(n)) {
		w.writeVisible(n)
		return
	}
	opening, closing := n.Marks()
	w.emit(bytes.TrimSpace(n.Doc.slice(opening.End, closing.Start)), Span{opening.End, closing.Start}, Derived)
}

// OpeningTag returns an element's opening tag, and the text that it was read from. That begins at n.Start.
func (n *Node) OpeningTag() (markup.Tag, []byte) {
	tag, _ := markup.ReadTag(n.overlay.pair.tag)
	return tag, n.overlay.pair.tag
}

// Attributes returns an element's attributes. Of two with one name the first counts, as in HTML.
func (n *Node) Attributes() *data.Object {
	attributes := &data.Object{}
	tag, text := n.OpeningTag()
	for _, attribute := range tag.Attributes {
		if _, repeated := attributes.Get(attribute.Name); !repeated {
			attributes.Set(attribute.Name, n.withoutCellEscapes(attribute.Value(text)))
		}
	}
	return attributes
}

func (n *Node) withoutCellEscapes(value any) any {
	if text, isText := value.(string); isText && n.InTable() {
		return strings.ReplaceAll(text, `\|`, "|")
	}
	return value
}

// An elementFinder pairs a document's tags, in order.
type elementFinder struct {
	found []*Node
	open  []*pair
	// places has, for each name, where in open its elements are.
	places map[string][]int
	// hiddenBy is the script or style that is open among a paragraph's inlines.
	hiddenBy string
}

func findElements(d *Document) ([]*Node, error) {
	f := elementFinder{places: map[string][]int{}}
	var last *Node
	_, err := d.Root.Search(Anywhere, HTML.Set(), func(html *Node) bool {
		if last != nil && last.Parent != html.Parent || !html.Inline {
			f.hiddenBy = ""
		}
		last = html
		text := html.blankedSource()
		for token := range html.tokens(text) {
			if token.Sort == markup.OfTag {
				f.readTag(mark{Span{html.Start + token.Start, html.Start + token.End}, html}, text[token.Start:token.End])
			}
		}
		return true
	})
	f.closeFrom(0, mark{})
	return f.found, err
}

func (f *elementFinder) readTag(at mark, text []byte) {
	written := markup.NameOf(text)
	key := strings.ToLower(string(written))
	closing := text[1] == '/'
	switch {
	case f.hiddenBy != "" && (!closing || key != f.hiddenBy):
		return
	case closing:
		f.hiddenBy = ""
		f.close(key, at)
		return
	}
	p := &pair{opening: at, name: key, tag: text}
	if markup.IsComponent(written) {
		p.name = string(written)
	} else {
		f.closeImplied(key, at)
	}
	tag, _ := markup.ReadTag(text)
	if tag.SelfClosing || markup.IsVoid(p.name) {
		f.addAlone(p)
		return
	}
	if markup.HidesContent(p.name) {
		f.hiddenBy = key
	}
	f.places[key] = append(f.places[key], len(f.open))
	f.open = append(f.open, p)
}

// innermost returns the place in open of the last element that has one of the names, or -1.
func (f *elementFinder) innermost(names ...string) int {
	place := -1
	for _, name := range names {
		if places := f.places[name]; len(places) > 0 {
			place = max(place, places[len(places)-1])
		}
	}
	return place
}

func (f *elementFinder) closeImplied(name string, at mark) {
	if paragraph := f.innermost("p"); paragraph >= 0 && markup.ClosesParagraph(name) {
		f.closeFrom(paragraph, at)
	}
	implied := markup.ImpliedBy(name)
	for f.innermost(implied.Closes...) > f.innermost(implied.Within...) {
		f.closeFrom(f.innermost(implied.Closes...), at)
	}
}

func (f *elementFinder) close(name string, at mark) {
	place := f.innermost(name)
	if place < 0 {
		return
	}
	f.closeFrom(place+1, at)
	p := f.pop()
	p.closing = at
	f.found = append(f.found, newPair(Element, p))
}

func (f *elementFinder) pop() *pair {
	p := f.open[len(f.open)-1]
	key := strings.ToLower(p.name)
	f.open = f.open[:len(f.open)-1]
	f.places[key] = f.places[key][:len(f.places[key])-1]
	return p
}

// closeFrom ends the elements from a place in open on, whose closing tags never came. by is the tag that ends them, if any.
func (f *elementFinder) closeFrom(place int, by mark) {
	for len(f.open) > place {
		p := f.pop()
		if !markup.MayOmitClosing(p.name) || p.opening.in.Inline && by.in == nil {
			f.addAlone(p)
			continue
		}
		// A paragraph does not outlast its block, since the next Markdown block is HTML that would close it.
		host := p.opening.in
		end := mark{Span{host.End, host.End}, host}
		if by.in == host || by.in != nil && (p.name != "p" || by.in.Parent == host.Parent && host.Inline) {
			end = mark{Span{by.Start, by.Start}, by.in}
		}
		end.Start = max(host.Doc.trimEnd(p.opening.End, end.Start), p.opening.End)
		end.End = end.Start
		p.closing = end
		f.found = append(f.found, newPair(Element, p))
	}
}

// addAlone adds an element that is only its tag, unless that is more likely text.
func (f *elementFinder) addAlone(p *pair) {
	host := p.opening.in
	if isMarkupAlone(p.tag) || !host.Inline && host.Start == p.opening.Start {
		p.closing = mark{Span{p.opening.End, p.opening.End}, host}
		f.found = append(f.found, newPair(Element, p))
	}
}

// isMarkupAlone says whether a tag is markup even with no partner, as against text such as the <String> of
// Vec<String>. <B> and <Table> are as likely to be types, so they are markup only when something else shows it.
func isMarkupAlone(text []byte) bool {
	written := string(markup.NameOf(text))
	name := strings.ToLower(written)
	if markup.RoleOf(name) != markup.Unknown {
		return written == name || name == "br" || len(text) > len(written)+len("<>")
	}
	tag, _ := markup.ReadTag(text)
	return tag.SelfClosing || slices.ContainsFunc(tag.Attributes, func(a markup.Attribute) bool { return a.ValueStart < a.End })
}

// isMarkup says whether the tag that is written at offset is dropped from the text.
func (d *Document) isMarkup(tag []byte, offset int) bool {
	if isMarkupAlone(tag) {
		return true
	}
	// Most such tags are types, and the document's elements need not be found to know it.
	d.closingNamesOnce.Do(func() {
		d.closingNames = map[string]bool{}
		for rest := range bytes.SplitSeq(d.src, []byte("</")) {
			d.closingNames[strings.ToLower(string(markup.NameOf(rest)))] = true
		}
	})
	if !d.closingNames[strings.ToLower(string(markup.NameOf(tag)))] {
		return false
	}
	d.pairedTagsOnce.Do(func() {
		d.pairedTags = map[int]bool{}
		elements, _ := d.indexed(Element)
		for _, element := range elements {
			if opening, closing := element.Marks(); closing.Start < closing.End {
				d.pairedTags[opening.Start] = true
				d.pairedTags[closing.Start] = true
			}
		}
	})
	return d.pairedTags[offset]
}
