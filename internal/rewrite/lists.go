package rewrite

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
)

// A marker is a list item's bullet, or its number and the mark after that.
type marker struct {
	digits string
	mark   byte
}

func markerOf(item *dom.Node) marker {
	source := item.Source()
	rest := bytes.TrimLeft(source, "0123456789")
	if len(rest) == 0 {
		return marker{mark: '-'}
	}
	return marker{string(source[:len(source)-len(rest)]), rest[0]}
}

func (m marker) String() string { return m.digits + string(m.mark) }

func (m marker) plus(n int) marker {
	if number, err := strconv.Atoi(m.digits); err == nil {
		m.digits = fmt.Sprintf("%0*d", len(m.digits), number+n)
	}
	return m
}

// soleBlock returns the block that Markdown consists of, or nil unless it is one of that kind.
func soleBlock(markdown string, kind dom.Kind) *dom.Node {
	doc, err := dom.Parse([]byte(markdown), dom.Options{})
	if err != nil || len(doc.Root.Children()) != 1 || doc.Root.Children()[0].Kind != kind {
		return nil
	}
	return doc.Root.Children()[0]
}

// continuesList says whether Markdown, put beside a list, would become a part of it.
func continuesList(list *dom.Node, markdown string) bool {
	added := soleBlock(markdown, dom.List)
	return added != nil && markerOf(added.Children()[0]).mark == markerOf(list.Children()[0]).mark
}

// items spells Markdown as items like the given one, numbered from so many after it. Markdown that is
// a list gives its items, and any other is one item.
func (p *planner) items(like *dom.Node, after int, markdown string) string {
	contents := []string{markdown}
	if list := soleBlock(markdown, dom.List); list != nil {
		contents = contents[:0]
		for _, item := range list.Children() {
			contents = append(contents, contentOf(item))
		}
	}
	step, base := 1, markerOf(like)
	if all := like.Parent.Children(); len(all) > 1 && markerOf(all[0]) == markerOf(all[1]) {
		step = 0 // the list writes every item as "1."
	}
	spaces := max(1, len(like.Continuation())-like.Indent()-len(base.String()))
	for i, content := range contents {
		lead := base.plus((after+i)*step).String() + strings.Repeat(" ", spaces)
		contents[i] = (marginOf(like) + margin(strings.Repeat(" ", len(lead)))).indent(strings.TrimRight(lead+content, " "))
	}
	return strings.Join(contents, p.itemGap(like))
}

// contentOf returns an item's Markdown without its marker.
func contentOf(item *dom.Node) string {
	indent := strings.Repeat(" ", len(item.Continuation())-item.Indent())
	content := strings.TrimLeft(item.Markdown()[len(markerOf(item).String()):], " \t")
	return strings.ReplaceAll(content, "\n"+indent, "\n")
}

// itemGap is what parts the items of a list: a blank line if its first two have one.
func (p *planner) itemGap(item *dom.Node) string {
	all := item.Parent.Children()
	return marginOf(item).gap(len(all) > 1 && p.blankAbove(all[1].Start))
}
