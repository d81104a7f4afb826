// Package domtest has the set-up, the random inputs and the checks of a document's nodes that unit
// tests, fuzz targets and the runs on public corpora share.
package domtest

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/google/go-cmp/cmp"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/frontmatter"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/value/data"
)

// everyKind leaves out only runs of text, which goldmark cuts differently when it looks for bare URLs.
var everyKind = dom.Written | dom.Pairs | dom.Body.Set() | dom.URL.Set()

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
	text, err := source.Decode("", src, "")
	if err != nil || !bytes.Equal(text.Bytes, src) {
		return compareDecoded(text, err)
	}
	lazy, lazyErr := dom.Parse(src, dom.Options{})
	full, fullErr := parseWithoutScan(src)
	if lazyErr != nil || fullErr != nil {
		return compareRefusals(lazyErr, fullErr)
	}
	for kind := range everyKind.All() {
		want := full.Root.Collect(dom.Anywhere, kind.Set())
		got := lazy.Root.Collect(dom.Anywhere, kind.Set())
		if len(got) != len(want) {
			return fmt.Errorf("a walk for %s finds %d nodes, and in the full parse %d", kind, len(got), len(want))
		}
	}
	if err := compareLocalURLs(lazy, full); err != nil {
		return err
	}
	lazy, _ = dom.Parse(src, dom.Options{}) // afresh, so that titles and texts take their short cuts
	if diff := cmp.Diff(describe(Nodes(full)), describe(Nodes(lazy))); diff != "" {
		return fmt.Errorf("nodes differ (-full +lazy):\n%s", diff)
	}
	_, err = lazy.Root.Search(dom.Anywhere, everyKind, func(*dom.Node) bool { return true })
	return err
}

func compareLocalURLs(lazy, full *dom.Document) error {
	withoutScheme := func(urls []*dom.Node) (places []int) {
		for _, url := range urls {
			if text, isWiki := url.Address(); isWiki || !scheme.MatchString(text) {
				places = append(places, url.Start)
			}
		}
		return places
	}
	local, err := lazy.LocalURLs()
	if diff := cmp.Diff(withoutScheme(full.Root.Collect(dom.Anywhere, dom.URL.Set())), withoutScheme(local)); diff != "" {
		return fmt.Errorf("local URLs differ (-full +lazy):\n%s", diff)
	}
	return err
}

var scheme = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9+.-]*:`)

// compareDecoded has both sides read the decoded text, so that their offsets are of the same bytes.
func compareDecoded(text *source.Text, undecodable error) error {
	if undecodable != nil {
		return nil //nolint:nilerr // it is no Markdown, so there is nothing to compare
	}
	return CompareWithFullParse(text.Bytes)
}

// parseWithoutScan gives goldmark the whole text at once. It shares nothing with the scan, so it cannot
// share a fault of it either.
func parseWithoutScan(src []byte) (*dom.Document, error) {
	page := &dialect.Page{Src: src}
	if front, ok := frontmatter.Find(src); ok {
		page.From = front.ContentFrom
	}
	root, err := dialect.Full(page, nil)
	if err != nil {
		return nil, err
	}
	return dom.FromAST(root, src), nil
}

// compareRefusals asks that both sides be past a limit. Only the lazy side counts blank lines.
func compareRefusals(lazy, full error) error {
	if errors.Is(lazy, source.ErrLimit) && (errors.Is(full, source.ErrLimit) || strings.Contains(lazy.Error(), "blank lines")) {
		return nil
	}
	return fmt.Errorf("lazy: %w; full: %w", lazy, full)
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
	markdown := block.Markdown()
	want = block.VisibleText()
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
