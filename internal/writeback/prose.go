package writeback

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/value/align"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
)

// passagesIn returns the blocks whose texts make that of a node.
func passagesIn(n *dom.Node) []docdata.Passage {
	if n.Kind == dom.List {
		return []docdata.Passage{{Block: n, Text: n.Text()}}
	}
	var passages []docdata.Passage
	for _, block := range n.Children() {
		if block.Kind == dom.Section || block.Kind == dom.Quote {
			passages = append(passages, passagesIn(block)...)
		} else if text := block.VisibleText(); text != "" {
			passages = append(passages, docdata.Passage{Block: block, Text: text})
		}
	}
	return passages
}

const gap = "\n\n"

// prose changes a text that was joined from blocks, block by block. A blank line parts paragraphs.
func (w *writer) prose(scope *dom.Node, passages []docdata.Passage, text string, path *issue.Trail) {
	pieces := cutLike(passages, text)
	fresh := func(start, stop int) string {
		var paragraphs []string
		for _, piece := range pieces[start:stop] {
			paragraphs = append(paragraphs, rewrite.Escape(piece, rewrite.InProse))
		}
		return strings.Join(paragraphs, gap)
	}
	if len(passages) == 0 {
		w.do(path, cmp.Or(docdata.Main(scope), scope), rewrite.Append(fresh(0, len(pieces))))
		return
	}
	blocks := make([]*dom.Node, len(passages))
	old := make([]any, len(passages))
	for i, passage := range passages {
		blocks[i], old[i] = passage.Block, passage.Text
	}
	sources := inOrder(align.Sources(old, data.Strings(pieces)))
	for to, from := range sources {
		if from != align.New && passages[from].Text != pieces[to] {
			w.passage(passages[from], pieces[to], path)
		}
	}
	for from, passage := range passages {
		if passage.Text != passage.Block.VisibleText() && !slices.Contains(sources, from) {
			w.fail(&docdata.Place{Found: docdata.Value{Node: passage.Block}}, path, "this text cannot go without the labels in its block")
		}
	}
	w.add(path, rewrite.Arrangement{Nodes: blocks, Sources: sources, Fresh: fresh}.Steps()...)
}

// inOrder makes new ones of any that would have to move: a block of another kind may mean something else elsewhere.
func inOrder(sources []int) []int {
	last := align.New
	for to, from := range sources {
		if from < last {
			sources[to] = align.New
		}
		last = max(last, from)
	}
	return sources
}

// cutLike cuts a text at its blank lines, but not at those that a passage has itself, as code may.
func cutLike(passages []docdata.Passage, text string) []string {
	if strings.TrimSpace(text) == "" {
		return nil
	}
	parts := strings.Split(text, gap)
	sizes := map[string]int{} // of the passages that have several parts, by their first
	var each []int
	total := 0
	for _, passage := range passages {
		own := strings.Split(passage.Text, gap)
		each = append(each, len(own))
		total += len(own)
		if len(own) > 1 {
			sizes[own[0]] = len(own)
		}
	}
	var pieces []string
	for keepsCount := total == len(parts); len(parts) > 0; {
		size := min(max(sizes[parts[0]], 1), len(parts))
		if keepsCount {
			size = each[len(pieces)]
		}
		pieces = append(pieces, strings.Join(parts[:size], gap))
		parts = parts[size:]
	}
	return pieces
}

func (w *writer) passage(old docdata.Passage, text string, path *issue.Trail) {
	block := old.Block
	rest, isStart := strings.CutPrefix(block.VisibleText(), old.Text)
	lines := strings.Split(text, "\n")
	isFlatList := block.Kind == dom.List && rest == "" && strings.Count(old.Text, "\n")+1 == len(block.Children())
	switch {
	case !isStart:
		w.fail(&docdata.Place{Found: docdata.Value{Node: block}}, path, "this text is woven with labels, so there is no one place to write it")
	case isFlatList:
		w.do(path, block, rewrite.SetField("items", data.Strings(lines)))
	case block.Kind == dom.Paragraph:
		w.do(path, block, rewrite.RewordProse(text+rest))
	case block.Kind == dom.Quote:
		w.prose(block, passagesIn(block), text, path)
	default:
		w.do(path, block, rewrite.Reword(text+rest))
	}
}
