package dom

import (
	"bytes"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/scan"
	"github.com/mdq/mdq/internal/markdown/source"
)

var (
	urlField   = field{"url", getter((*Node).URL)}
	titleField = field{"title", func(n *Node) any { return decoded(n.target().title) }}
)

func init() {
	isEmbed := func(node ast.Node) bool { return node.(*dialect.WikiLink).Embed }
	describe(Image, description{
		name: "image", elements: []string{"img"}, class: isInline, look: LooksLink, needs: needsAny("!["),
		fields:   []field{urlField, titleField, {"alt", getter((*Node).Text)}},
		writable: []string{"text", "alt", "url", "title"},
		forms: []form{
			{goldmark: ast.KindImage, place: placeLink, write: writeAlt},
			{goldmark: dialect.KindWikiLink, accepts: isEmbed, place: placeSpan, write: writeSpan},
		},
	})
	describe(Link, description{
		name: "link", elements: []string{"a"}, class: isInline, look: LooksLink, needs: mayHoldLink,
		key:      Key{Choices: []string{"inline", "reference", "auto", "wiki"}, Of: (*Node).Form},
		fields:   []field{urlField, titleField, {"form", getter((*Node).Form)}, {"alias", aliasField}},
		writable: []string{"text", "url", "title"},
		forms: []form{
			{goldmark: ast.KindLink, place: placeLink, write: (*textWriter).writeChildren},
			{goldmark: ast.KindAutoLink, place: placeAutoLink, write: writeAutoLink},
			{goldmark: dialect.KindWikiLink, place: placeSpan, write: writeSpan, render: renderWikiLink},
		},
	})
	describe(Definition, description{
		name: "definition", class: isBlock | lineByLine, look: LooksFaint, key: idKey,
		fields:   []field{{"id", getter((*Node).ID)}, urlField, titleField},
		writable: []string{"url", "title"},
		forms:    []form{{goldmark: ast.KindLinkReferenceDefinition}},
		needs:    func(_ *Document, text []byte) bool { return mayHoldDefinition(text) },
		text:     writeNothing,
	})
}

func mayHoldLink(d *Document, text []byte) bool {
	return d.mayHoldBracketed(text, nil) || dialect.MayHoldBareURL(text) || mayHoldAutoLink(text)
}

// mayHoldAutoLink looks for "<scheme:".
func mayHoldAutoLink(text []byte) bool {
	for {
		open := bytes.IndexByte(text, '<')
		if open < 0 {
			return false
		}
		text = text[open+1:]
		if util.FindURLIndex(text) >= 0 {
			return true
		}
	}
}

func mayHoldDefinition(text []byte) bool { return has(text, ']') && hasString(text, "]:") }

func placeLink(n *Node, _, bound int) {
	d := n.Doc
	_, textEnd := d.convertWithin(n, d.after('[', n.Start), bound)
	n.toBracket = int32(d.after(']', textEnd) - 1 - n.Start)
	n.End = n.linkTail().end
}

func placeAutoLink(n *Node, at, _ int) {
	d := n.Doc
	n.Start, n.End = d.autoLinkRange(n.ast.(*ast.AutoLink))
	if n.Start > at && d.byteAt(n.Start-1) == '<' && d.byteAt(n.End) == '>' {
		n.Start, n.End = n.Start-1, n.End+1
	}
}

// autoLinkRange finds the link's text by its slice of the source, since goldmark hides the segment.
func (d *Document) autoLinkRange(link *ast.AutoLink) (start, end int) {
	label := link.Label(d.src)
	start = source.OffsetOf(label, d.src)
	return start, start + len(label)
}

func writeAlt(w *textWriter, image ast.Node) {
	if !w.asAnchor {
		w.writeChildren(image)
	}
}

func writeAutoLink(w *textWriter, node ast.Node) {
	link := node.(*ast.AutoLink)
	start, end := w.d.autoLinkRange(link)
	if !w.reach(start) {
		return
	}
	if link.AutoLinkType == ast.AutoLinkEmail { // a bare one may have escapes
		w.pending = Span{start, end}
		w.flush()
		return
	}
	w.writeVerbatim(start, end)
}

// aliasField is what a wiki link shows in place of its target. Other links have none.
func aliasField(n *Node) any {
	if link, isWiki := n.ast.(*dialect.WikiLink); isWiki {
		return string(aliasOf(link, n.Doc.src))
	}
	return absent{}
}

func aliasOf(link *dialect.WikiLink, src []byte) []byte {
	_, alias, _ := bytes.Cut(src[link.Target.Stop:link.Stop-len("]]")], []byte{'|'})
	return bytes.TrimSpace(alias)
}

// renderWikiLink takes the target for a relative URL. The "./" keeps it from naming a scheme.
func renderWikiLink(src []byte, node ast.Node, entering bool) string {
	if !entering {
		return ""
	}
	link := node.(*dialect.WikiLink)
	target := src[link.Target.Start:link.Target.Stop]
	url := escapeHTML(util.URLEscape(target, false))
	if target[0] != '#' {
		url = "./" + url
	}
	shown := aliasOf(link, src)
	if len(shown) == 0 {
		shown = target
	}
	if link.Embed {
		return `<img src="` + url + `" alt="` + escapeHTML(shown) + `">`
	}
	return `<a href="` + url + `">` + escapeHTML(shown) + "</a>"
}

// target is what goldmark knows of where a link, image or definition leads.
type target struct {
	destination, title []byte
	reference          *ast.ReferenceLink
}

func (n *Node) target() target {
	if n.scanned {
		_, destination, _ := scan.Definition(n.Source())
		return target{destination: destination}
	}
	switch node := n.ast.(type) {
	case *ast.Link:
		return target{node.Destination, node.Title, node.Reference}
	case *ast.Image:
		return target{node.Destination, node.Title, node.Reference}
	case *ast.LinkReferenceDefinition:
		return target{destination: node.Destination, title: node.Title}
	}
	return target{}
}

// URL returns the destination of a link, image or definition.
func (n *Node) URL() string {
	if n.Kind != Definition {
		switch link := n.ast.(type) {
		case *dialect.WikiLink:
			return string(n.Doc.slice(link.Target.Start, link.Target.Stop))
		case *ast.AutoLink:
			url := link.URL(n.Doc.src)
			if link.AutoLinkType == ast.AutoLinkEmail {
				return "mailto:" + decoded(url)
			}
			if hasString(url, `\|`) && n.InTable() {
				return strings.ReplaceAll(string(url), `\|`, "|")
			}
			return string(url)
		}
	}
	return decoded(n.target().destination)
}

// Form says how a link or image is written: inline, reference, auto or wiki.
func (n *Node) Form() string {
	switch n.ast.(type) {
	case *dialect.WikiLink:
		return "wiki"
	case *ast.AutoLink:
		return "auto"
	}
	if n.target().reference != nil {
		return "reference"
	}
	return "inline"
}

// tail is what follows a link's text or a definition's label. A part that is absent is an empty span
// where it would go.
type tail struct {
	destination, title Span // with their angle brackets and quotes
	end                int
}

func (n *Node) linkTail() tail {
	d := n.Doc
	link := n.target()
	at := n.Start + int(n.toBracket) + 1
	switch {
	case link.reference == nil:
		t := d.readTail(link, at+1)
		t.end = d.after(')', t.title.End)
		return t
	case link.reference.Type == ast.ReferenceLinkShortcut:
		return tail{end: at}
	}
	return tail{end: d.after(']', at)}
}

func (d *Document) readTail(link target, at int) tail {
	var t tail
	t.destination.Start = d.skipGap(at)
	t.destination.End = t.destination.Start + len(link.destination)
	if d.byteAt(t.destination.Start) == '<' {
		t.destination.End += len("<>")
	}
	t.title = Span{t.destination.End, t.destination.End}
	open := d.skipGap(t.destination.End)
	if closer := d.byteAt(open); link.title != nil && (closer == '"' || closer == '\'' || closer == '(') {
		if closer == '(' {
			closer = ')'
		}
		t.title = Span{open, d.after(closer, open+1)}
	}
	return t
}

// TargetSpans returns where the destination and title of a definition, or of a link or image that is
// not a reference, are written. They include angle brackets and quotes.
func (n *Node) TargetSpans() (destination, title Span) {
	var t tail
	if n.Kind == Definition {
		t = n.Doc.readTail(n.target(), n.Doc.after(']', n.Start)+1)
		return t.destination, t.title
	}
	switch link := n.ast.(type) {
	case *dialect.WikiLink:
		t.destination = Span{link.Target.Start, link.Target.Stop}
	case *ast.AutoLink:
		t.destination = Span{n.Start, n.End}
	default:
		t = n.linkTail()
	}
	return t.destination, t.title
}

// label returns the label of a definition, or the one that a reference link or image uses.
func (n *Node) label() []byte {
	switch {
	case n.scanned:
		return n.Source()[1:bytes.IndexByte(n.Source(), ']')]
	case n.Kind == Definition:
		return n.ast.(*ast.LinkReferenceDefinition).Label
	case n.target().reference != nil:
		return n.target().reference.Value
	}
	return nil
}
