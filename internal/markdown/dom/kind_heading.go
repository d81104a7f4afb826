package dom

import (
	"bytes"

	"github.com/yuin/goldmark/ast"

	"github.com/mdq/mdq/internal/markdown/scan"
	"github.com/mdq/mdq/internal/text/slug"
)

var headingNames = []string{"h1", "h2", "h3", "h4", "h5", "h6"}

func init() {
	describe(Heading, description{
		name: "heading", class: isBlock | ofInlines | lineByLine, look: LooksHeading,
		steps: headingNames, elements: headingNames, help: "h1 ... h6, heading", key: levelKey,
		fields:   []field{{"level", getter((*Node).Level)}, {"slug", getter((*Node).slug)}},
		writable: []string{"level", "text"},
		forms:    []form{{goldmark: ast.KindHeading, start: headingStart, end: headingEnd}},
		needs:    mayHoldHeading,
	})
}

// mayHoldHeading looks for a # after nothing but the marks of containers, and for an underline.
func mayHoldHeading(_ *Document, text []byte) bool {
	if !has(text, '#') && !has(text, '=') && !has(text, '-') {
		return false
	}
	for line := range bytes.Lines(text) {
		rest := scan.AfterMarkers(line)
		for len(rest) > 0 && rest[0] == ':' {
			rest = scan.AfterMarkers(rest[1:])
		}
		if len(rest) == 0 || rest[0] == '#' || rest[0] == '=' && scan.IsUnderline(rest) || rest[0] <= ' ' && has(line, '-') ||
			bytes.HasPrefix(rest, []byte("[^")) && has(rest, '#') {
			return true
		}
	}
	return false
}

func headingStart(d *Document, heading ast.Node) int {
	start, lines := heading.Pos(), heading.Lines()
	if lines.Len() == 0 || lines.At(0).Start != start {
		start = d.backToMarker(start, "#{")
	}
	return d.settleStart(heading, start)
}

func headingEnd(n *Node, textEnd, _ int) int {
	d := n.Doc
	n.level = uint8(max(1, min(n.ast.(*ast.Heading).Level, 6)))
	if !n.IsSetext() {
		return d.lineEnd(n.Start)
	}
	end := d.lineEnd(d.nextLine(textEnd))
	if d.byteAt(end-1) == '}' { // an id on a line of its own
		end = d.lineEnd(d.nextLine(end))
	}
	return end
}

// slug returns a heading's anchor: its id, or GitHub's, which numbers the repeats in a document.
func (n *Node) slug() string {
	d := n.Doc
	d.slugsOnce.Do(func() {
		d.slugs = map[*Node]string{}
		slugs := slug.GitHub.Namer()
		d.Root.Walk(Anywhere, Heading.Set(), func(heading *Node) bool {
			d.slugs[heading] = slugs.Next(heading.AnchorText(), heading.ExplicitID())
			return true
		})
	})
	return d.slugs[n]
}

// AnchorText returns the text of a heading that sites make its anchor of.
func (n *Node) AnchorText() string {
	w := newTextWriter(n)
	w.asAnchor = true
	w.writeVisible(n)
	return string(w.out)
}

// ExplicitID returns the id among a heading's attributes, or "".
func (n *Node) ExplicitID() string {
	if n.scanned {
		return ""
	}
	attribute, _ := n.ast.AttributeString("id")
	id, _ := attribute.([]byte)
	return string(id)
}

// IsSetext says whether a heading is underlined.
func (n *Node) IsSetext() bool {
	if n.scanned {
		return false
	}
	lines := n.ast.Lines()
	return n.Doc.byteAt(n.Start) != '#' || lines.Len() > 0 && lines.At(0).Start == n.Start
}

// OpensSection says whether the node is a section's own heading.
func (n *Node) OpensSection() bool {
	return n.Kind == Heading && n.Parent.Kind == Section && n.Parent.Heading() == n
}
