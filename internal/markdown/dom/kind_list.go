package dom

import (
	"strings"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/value/data"
)

func init() {
	describe(List, description{
		name: "list", class: isBlock | ofBlocks,
		key: Key{Choices: []string{"ordered", "bullet"}, Of: listKey},
		fields: []field{
			{"ordered", getter((*Node).Ordered)},
			{"items", func(n *Node) any { return data.Strings(texts(n.children)) }},
		},
		writable: []string{"items"},
		forms:    []form{{goldmark: ast.KindList, start: markerStart}},
	})
	describe(Item, description{
		name: "item", class: isBlock | isPart | ofBlocks | lineByLine | ownIndented, steps: []string{"task"},
		key:      Key{Choices: []string{"open", "done"}, Step: "task", Of: taskKey},
		fields:   []field{{"depth", getter((*Node).Depth)}, {"checked", checkedField}, {"status", statusField}},
		writable: []string{"checked", "status", "text"},
		forms:    []form{{goldmark: ast.KindListItem, start: markerStart, end: itemEnd}, {goldmark: dialect.KindStatusBox, render: renderStatus}},
		ownText:  func(w *textWriter, n *Node) { w.join(n.children, List) },
		prefix:   func(n *Node) string { return strings.Repeat(" ", max(0, n.ast.(*ast.ListItem).Offset)) },
	})
}

func listKey(n *Node) string {
	if n.Ordered() {
		return "ordered"
	}
	return "bullet"
}

func taskKey(n *Node) string {
	switch isTask, checked := n.Task(); {
	case checked:
		return "done"
	case isTask:
		return "open"
	}
	return ""
}

func checkedField(n *Node) any {
	if isTask, checked := n.Task(); isTask {
		return checked
	}
	return absent{}
}

// HasBox says whether the node is an item with a box, whatever its status.
func (n *Node) HasBox() bool { return n.box != 0 }

func statusField(n *Node) any {
	if n.HasBox() {
		return string(rune(n.box))
	}
	return absent{}
}

func renderStatus(src []byte, box ast.Node, entering bool) string {
	if !entering {
		return ""
	}
	start, stop := box.(dialect.Ranged).Range()
	return escapeHTML(src[start:stop])
}

func markerStart(d *Document, block ast.Node) int {
	return d.settleStart(block, d.backToMarker(block.Pos(), "-+*0123456789"))
}

func itemEnd(n *Node, start, bound int) int {
	markerEnd := start
	for markerEnd < len(n.Doc.src) && !util.IsSpace(n.Doc.src[markerEnd]) {
		markerEnd++
	}
	return contentEnd(n, markerEnd, bound)
}

// Task says whether the node is an item with "[ ]" or "[x]", and whether that is ticked.
func (n *Node) Task() (isTask, checked bool) {
	return dialect.IsTaskStatus(n.box), n.box == 'x' || n.box == 'X'
}

// Ordered says whether the node is a numbered list.
func (n *Node) Ordered() bool { return n.Kind == List && n.ast.(*ast.List).IsOrdered() }

// Depth returns how deep in lists an item is, from 1.
func (n *Node) Depth() int {
	depth := 1
	for item := n.Enclosing(Item); item != nil; item = item.Enclosing(Item) {
		depth++
	}
	return depth
}

func (d *Document) hasTaskBox(paragraph ast.Node) bool {
	if d.eager {
		return paragraph.HasChildren() && (paragraph.FirstChild().Kind() == extast.KindTaskCheckBox || paragraph.FirstChild().Kind() == dialect.KindStatusBox)
	}
	return d.page.HasBox(paragraph)
}

// BoxOffset returns where a task's "[" is. It does not look at inlines, which another goroutine may be parsing.
func (n *Node) BoxOffset() int { return n.Doc.skipSpace(n.ast.FirstChild().Lines().At(0).Start) }
