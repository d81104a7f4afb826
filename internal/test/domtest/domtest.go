// Package domtest has the set-up, the random inputs and the checks of a document's nodes that unit
// tests, fuzz targets and the runs on public corpora share.
package domtest

import (
	"fmt"
	"strings"

	"github.com/google/go-cmp/cmp"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/data"
)

// everyKind leaves out only runs of text, which goldmark cuts differently when it looks for bare URLs.
const everyKind = dom.Written | 1<<dom.Body

// Nodes returns every node of a document, in order.
func Nodes(doc *dom.Document) []*dom.Node { return doc.Root.Collect(dom.Anywhere, everyKind) }

func describe(nodes []*dom.Node) []string {
	lines := make([]string, len(nodes))
	for i, n := range nodes {
		object := &data.Object{}
		for _, name := range n.Kind.Fields() {
			if name != "data" { // it may be broken, and is not parsed lazily
				value, _ := n.Field(name)
				object.Set(name, value)
			}
		}
		lines[i] = fmt.Sprintf("in %s at %d, using %d: %s", n.Parent.Kind, n.Parent.Start, len(n.UsedDefinitions()), data.Text(object))
	}
	return lines
}

// CompareWithFullParse returns an error unless the lazy path gives the nodes that one plain parse
// gives, both to a walk for everything and to a walk for each kind alone, which skips what it can.
func CompareWithFullParse(src []byte) error {
	lazy, lazyErr := dom.Parse(src, dom.Options{})
	full, fullErr := dom.Parse(src, dom.Options{Eager: true})
	if lazyErr != nil || fullErr != nil {
		if lazyErr == nil || strings.Contains(lazyErr.Error(), "parser failed") {
			return fmt.Errorf("lazy: %w; full: %w", lazyErr, fullErr)
		}
		return nil
	}
	for kind := range everyKind.All() {
		want, got := full.Root.Collect(dom.Anywhere, kind.Set()), lazy.Root.Collect(dom.Anywhere, kind.Set())
		if len(got) != len(want) {
			return fmt.Errorf("a walk for %s finds %d nodes, and in the full parse %d", kind, len(got), len(want))
		}
	}
	lazy, _ = dom.Parse(src, dom.Options{}) // afresh, so that titles and texts take their short cuts
	if diff := cmp.Diff(describe(Nodes(full)), describe(Nodes(lazy))); diff != "" {
		return fmt.Errorf("nodes differ (-full +lazy):\n%s", diff)
	}
	return lazy.Fault()
}

// CheckRanges returns an error unless every node lies inside its parent, siblings are in order and
// apart, and a walk is in document order.
func CheckRanges(doc *dom.Document) error {
	name := func(n *dom.Node) string { return fmt.Sprintf("%s [%d,%d)", n.Kind, n.Start, n.End) }
	previous := doc.Root
	for _, n := range append([]*dom.Node{doc.Root}, Nodes(doc)...) {
		if n.Start > n.End || n.Parent != nil && (n.Start < n.Parent.Start || n.End > n.Parent.End) {
			return fmt.Errorf("%s is not inside its parent, %s", name(n), name(n.Parent))
		}
		if n != doc.Root && n.Kind != dom.Label && previous.Kind != dom.Label && dom.Compare(previous, n) >= 0 {
			return fmt.Errorf("%s is walked before %s", name(previous), name(n))
		}
		previous = n
		for i, child := range n.Children() {
			if i > 0 && n.Children()[i-1].End > child.Start {
				return fmt.Errorf("%s overlaps its next sibling, %s", name(n.Children()[i-1]), name(child))
			}
		}
	}
	return nil
}

// Reparsed returns the text of a block's Markdown, parsed again with the link definitions that it uses.
// A row goes under its header, and an item counts with its sublists.
func Reparsed(block *dom.Node) (got, want string, err error) {
	markdown, want := block.Markdown(), block.VisibleText()
	if block.Kind == dom.Row {
		markdown = block.Parent.HeaderMarkdown() + "\n" + markdown
	}
	definitions := "[-]: -\n\n" // so that a rule is not taken for the start of front matter
	if block.Kind == dom.FrontMatter {
		definitions = ""
	}
	for _, definition := range block.UsedDefinitions() {
		if definition.Kind == dom.Definition {
			definitions += definition.Markdown() + "\n\n"
		}
	}
	doc, err := dom.Parse([]byte(definitions+markdown), dom.Options{})
	if err != nil {
		return "", want, err
	}
	if rows := doc.Root.Collect(dom.Anywhere, dom.Row.Set()); block.Kind == dom.Row && len(rows) == 1 {
		return rows[0].Text(), want, nil
	}
	return doc.Root.Text(), want, nil
}
