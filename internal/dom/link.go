package dom

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/dialect"
	"github.com/mdq/mdq/internal/scan"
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
			url := string(link.URL(n.Doc.src))
			if link.AutoLinkType == ast.AutoLinkEmail {
				return "mailto:" + url
			}
			return url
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

// index maps the ids of one kind of definition to the first that has each.
func (d *Document) index(kind Kind) map[string]*Node {
	byID := map[string]*Node{}
	d.Root.Walk(Anywhere, kind.Set(), func(n *Node) bool {
		if id := util.ToLinkReference([]byte(n.ID())); byID[id] == nil {
			byID[id] = n
		}
		return true
	})
	return byID
}

func (d *Document) definition(normalised string) *Node {
	d.definitionsOnce.Do(func() { d.definitions = d.index(Definition) })
	return d.definitions[normalised]
}

// Reference implements dialect.References.
func (d *Document) Reference(label string) (parser.Reference, bool) {
	definition := d.definition(label)
	if definition == nil {
		return nil, false
	}
	t := definition.target()
	return parser.NewReference(definition.label(), t.destination, t.title), true
}

// Definition returns what a reference link, a reference image or a footnote's mark refers to, or nil.
func (n *Node) Definition() *Node {
	d := n.Doc
	switch {
	case n.Kind == NoteRef:
		d.footnotesOnce.Do(func() { d.footnotes = d.index(Footnote) })
		return d.footnotes[util.ToLinkReference([]byte(n.ID()))]
	case n.Kind != Link && n.Kind != Image || n.label() == nil:
		return nil
	}
	return d.definition(util.ToLinkReference(n.label()))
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
