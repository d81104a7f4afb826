package rewrite

import (
	"fmt"
	"html"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
)

// A container or element is replaced and deleted with its markers; all else happens between them. A region is
// only what lies between.

func insideOf(pair *dom.Node) (*dom.Node, error) {
	inside := pair.Inside()
	if inside == nil {
		return nil, fmt.Errorf("this %s has no place for Markdown or text inside it; replace it whole", pair.Kind)
	}
	return inside, nil
}

// addToPair puts Markdown just inside one of the markers.
func (p *planner) addToPair(pair *dom.Node, markdown string, atEnd bool) error {
	inside, err := insideOf(pair)
	if err != nil || markdown == "" {
		return err
	}
	opening, closing := pair.Marks()
	host, _ := pair.Hosts()
	hasMarkerLines := host.Kind == dom.Marker
	switch {
	case inside.Start == inside.End:
		return p.replaceInside(pair, markdown)
	case atEnd && (hasMarkerLines || p.lineEnd(inside.End) < closing.Start):
		return p.after(lastOf(inside.Blocks()), markdown)
	case !atEnd && (hasMarkerLines || p.lineEnd(opening.End) < inside.Start):
		return p.before(inside.Blocks()[0], markdown)
	case atEnd:
		p.insertAtEnd(inside, inside.End, inlineMarkdown(markdown, inside))
	default:
		p.splice(inside, inside.Start, inside.Start, inlineMarkdown(markdown, inside))
	}
	return nil
}

// replaceInside gives the same result when it is done again, so it takes the white space around the old content too.
func (p *planner) replaceInside(pair *dom.Node, markdown string) error {
	inside, err := insideOf(pair)
	if err != nil {
		return err
	}
	opening, closing := pair.Marks()
	host, _ := pair.Hosts()
	m := margin(host.Prefix() + host.Continuation())
	isEmpty := inside.Start == inside.End
	switch {
	case inside.Inline && !host.Inline && needsOwnLines(markdown):
		gap := m.gap(pair.Kind == dom.Element || p.care == cautious)
		p.splice(inside, opening.End, closing.Start, gap+m.indent(markdown)+gap)
	case inside.Inline:
		p.splice(inside, inside.Start, inside.End, inlineMarkdown(strings.TrimSpace(markdown), inside))
	case markdown == "":
		return p.delete(inside)
	case isEmpty && host.Kind == dom.Marker:
		m = marginOf(host) + margin(host.Continuation()[min(host.Indent(), len(host.Continuation())):])
		p.insertAtEnd(inside, p.lineEnd(opening.End), m.gap(closing.Start == closing.End)+m.indent(markdown))
	case isEmpty || dom.Parts.Has(edge(inside, false).Kind):
		return p.replace(inside, markdown)
	default:
		p.replaceLines(inside, markdown)
	}
	return nil
}

// replaceLines keeps the indent of the old content, unless the new has some of its own.
func (p *planner) replaceLines(inside *dom.Node, markdown string) {
	first := edge(inside, false)
	start, m := inside.Start, marginOf(first)
	isIndentedCode := first.Kind == dom.Code && !first.IsFenced()
	if strings.TrimLeft(markdown, " \t") != markdown && !isIndentedCode {
		start = max(p.backOverSpaces(start), start-first.Indent())
		m = margin(first.Prefix())
	} else if isIndentedCode {
		m = margin(first.Prefix())
	}
	p.splice(inside, start, p.skipSpaces(inside.End), m.indent(markdown))
	if p.care == cautious {
		p.setApartAbove(first)
		p.setApartBelow(edge(inside, true))
	}
}

// needsOwnLines is true of Markdown that would be taken for text in the middle of a line.
func needsOwnLines(markdown string) bool {
	return markdown != "" && soleBlock(markdown, dom.Paragraph) == nil && (strings.Contains(markdown, "\n") || soleBlock(markdown, dom.HTML) == nil)
}

func (p *planner) setPairText(pair *dom.Node, text string) error {
	inside, err := insideOf(pair)
	if err != nil {
		return err
	}
	opening, _ := pair.Marks()
	host, _ := pair.Hosts()
	isInHTML := host.Kind == dom.HTML && !host.Inline && host.End > opening.End
	switch {
	case isInHTML && inside.Inline:
		p.splice(inside, inside.Start, inside.End, htmlText(strings.TrimSpace(text)))
	case isInHTML:
		return p.replaceInside(pair, htmlText(strings.TrimSpace(text)))
	case inside.Inline:
		p.splice(inside, inside.Start, inside.End, p.escape(text, inside, false))
	default:
		return p.replaceInside(pair, p.escape(text, inside, true))
	}
	return nil
}

// htmlText spells text for an HTML block, in which Markdown's escapes mean nothing.
func htmlText(text string) string {
	replacements := []string{"<", "&lt;", "\n", "<br>"}
	if html.UnescapeString(text+";") != text+";" {
		replacements = append(replacements, "&", "&amp;")
	}
	return strings.NewReplacer(replacements...).Replace(withLF(text))
}

// withoutOthersMarkers drops from the end of a section's blocks the markers of pairs that reach outside it.
func (p *planner) withoutOthersMarkers(section *dom.Node, blocks []*dom.Node) []*dom.Node {
	for len(blocks) > 0 && (lastOf(blocks).Kind == dom.Marker || lastOf(blocks).Kind == dom.HTML) {
		reachesOutside := func(pair *dom.Node) bool {
			opening, closing := pair.Marks()
			return opening.Start < section.Start || closing.End > lastOf(blocks).End
		}
		if !slices.ContainsFunc(p.pairsHostedBy(lastOf(blocks)), reachesOutside) {
			break
		}
		blocks = blocks[:len(blocks)-1]
	}
	return blocks
}

func (p *planner) pairsHostedBy(block *dom.Node) []*dom.Node {
	if p.hosted == nil {
		p.hosted = map[*dom.Node][]*dom.Node{}
		for _, pair := range p.doc.Root.Collect(dom.Anywhere, dom.Pairs) {
			opening, closing := pair.Hosts()
			p.hosted[opening] = append(p.hosted[opening], pair)
			p.hosted[closing] = append(p.hosted[closing], pair)
		}
	}
	return p.hosted[block]
}

// continuesHTML says whether tags are put beside a part of an HTML block, which a blank line would end.
func continuesHTML(beside *dom.Node, markdown string) bool {
	return beside.Parent.Kind == dom.HTML && strings.HasPrefix(strings.TrimSpace(markdown), "<")
}
