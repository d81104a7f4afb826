//go:build shared

package conformance

import (
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/test/domtest"
)

func TestLazyParseEqualsFullParse(t *testing.T) {
	t.Parallel()
	exceptions{}.check(t, everything(t), func(d document) error { return domtest.CompareWithFullParse([]byte(d.markdown)) })
}

func TestRanges(t *testing.T) {
	t.Parallel()
	exceptions{}.check(t, everything(t), func(d document) error { return domtest.CheckRanges(d.parse()) })
}

func TestRangesOfStockGoldmark(t *testing.T) {
	t.Parallel()
	stock := goldmark.New(goldmark.WithExtensions(extension.GFM, extension.Footnote)).Parser()
	exceptions{
		"goldmark moves a footnote out of the item that it is written in": {"mkdocs-material/docs/reference/diagrams.md"},
	}.check(t, everything(t), func(d document) error {
		src := []byte(d.markdown)
		return domtest.CheckRanges(dom.FromAST(stock.Parse(text.NewReader(src)), src))
	})
}

func TestBlocksReadTheSameAlone(t *testing.T) {
	t.Parallel()
	exceptions{
		"a lazy line of === is text in a quote, and an underline outside it":      {"commonmark 93", "gfm 63"},
		"a marker indented four spaces is text, and an item once the indent goes": {"commonmark 312", "gfm 292", "keps/sig-node/5328-node-declared-features/README.md"},
		"a list whose items are indented unevenly moves its code":                 {"keps/sig-node/127-user-namespaces/README.md"},
		"a callout's title has a line to itself only in the callout":              {"hugo-docs/content/en/_common/gomodules-info.md"},
	}.check(t, everything(t), func(d document) error {
		nodes := domtest.Nodes(d.parse())
		for _, n := range nodes {
			isBlock := dom.Blocks.Has(n.Kind) && !n.Inline && n.Kind != dom.Other && !n.IsMarkerLine()
			isPart := n.Kind == dom.Section || n.Kind == dom.Body
			if !isBlock && n.Kind != dom.Row && n.Kind != dom.Container && (!isPart || hasOneMarker(n, nodes)) {
				continue
			}
			if got, want, err := domtest.Reparsed(n); err != nil || got != want {
				return fmt.Errorf("the %s at %d, %.200q (-in place +alone): %s %w", n.Kind, n.Start, n.Markdown(), cmp.Diff(want, got), err)
			}
		}
		return nil
	})
}

func hasOneMarker(n *dom.Node, all []*dom.Node) bool {
	return slices.ContainsFunc(all, func(pair *dom.Node) bool {
		return pair.IsPair() && (n.Start <= pair.Start && pair.Start < n.End) != (n.Start < pair.End && pair.End <= n.End)
	})
}

// Each inline's range must be just its own markup: parsed alone, it is one inline of the same kind.
func TestInlinesReadTheSameAlone(t *testing.T) {
	t.Parallel()
	exceptions{}.check(t, everything(t), func(d document) error {
		for _, n := range domtest.Nodes(d.parse()) {
			if !n.Inline || n.IsPair() || n.Kind == dom.URL {
				continue
			}
			markdown := "x " + n.Markdown() + " x\n\n"
			for _, definition := range n.UsedDefinitions() {
				markdown += definition.Markdown() + "\n\n"
			}
			alone := document{markdown: markdown}.parse().Root.Children()[0].Children()
			if len(alone) != 1 || alone[0].Kind != n.Kind || alone[0].Markdown() != n.Markdown() && alone[0].Text() != n.Text() {
				return fmt.Errorf("the %s at %d, %q, is not one alone", n.Kind, n.Start, n.Markdown())
			}
		}
		return nil
	})
}
