package dom

import (
	"bytes"
	"strconv"
	"strings"
	"unicode"

	"github.com/yuin/goldmark/ast"

	"github.com/mdq/mdq/internal/markdown/scan"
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
	for line := range bytes.Lines(text) {
		rest := scan.AfterMarkers(line)
		if len(rest) == 0 || rest[0] == '#' || rest[0] == '=' || rest[0] == ':' || rest[0] == '\n' && has(line, '-') ||
			bytes.HasPrefix(rest, []byte("[^")) {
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
		repeats := map[string]int{}
		d.Root.Walk(Anywhere, Heading.Set(), func(heading *Node) bool {
			slug := heading.explicitID()
			if slug == "" {
				base := strings.Map(slugRune, heading.anchorText())
				for slug = base; repeats[slug] > 0; repeats[base]++ {
					slug = base + "-" + strconv.Itoa(repeats[base])
				}
			}
			repeats[slug] = max(repeats[slug], 1)
			d.slugs[heading] = slug
			return true
		})
	})
	return d.slugs[n]
}

func (n *Node) anchorText() string {
	w := newTextWriter(n)
	w.asAnchor = true
	w.writeVisible(n)
	return string(w.out)
}

func (n *Node) explicitID() string {
	if n.scanned {
		return ""
	}
	attribute, _ := n.ast.AttributeString("id")
	id, _ := attribute.([]byte)
	return string(id)
}

func slugRune(r rune) rune {
	switch {
	case r == ' ' || r == '-':
		return '-'
	case unicode.In(r, unicode.Letter, unicode.Mark, unicode.Nd, unicode.Nl, unicode.Pc):
		return unicode.ToLower(r)
	}
	return -1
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
