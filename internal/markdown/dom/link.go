package dom

import (
	"bytes"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/scan"
)

// Span is a range of the text.
type Span struct{ Start, End int }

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
	d, link, at := n.Doc, n.target(), n.Start+int(n.inner)+1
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

// ID returns the id of a link definition, a footnote or a footnote's mark.
func (n *Node) ID() string {
	if n.Kind == Definition {
		return string(n.label())
	}
	return string(n.Doc.slice(n.Start+len("[^"), n.Doc.after(']', n.Start)-1))
}
