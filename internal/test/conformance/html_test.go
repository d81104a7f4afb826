//go:build shared

package conformance

import (
	"fmt"
	"html"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/test/domtest"
)

var (
	headingTag = regexp.MustCompile(`(?s)<h([1-6])>(.*?)</h[1-6]>`)
	codeTag    = regexp.MustCompile(`(?s)<pre><code(?: class="language-(.*?)")?>(.*?)</code></pre>`)
	linkTag    = regexp.MustCompile(`(?s)<a href="([^"]*)"(?: title="([^"]*)")?>(.*?)</a>`)
	imageTag   = regexp.MustCompile(`<img src="([^"]*)" alt="([^"]*)"(?: title="([^"]*)")? />`)
	cellTag    = regexp.MustCompile(`(?s)<td(?: align="\w+")?>(.*?)</td>`)
	anyTag     = regexp.MustCompile(`(?s)<!--.*?-->|<[^>]*>`)
)

// ink is text without its white space, which HTML lays out differently.
func ink(text string) string { return strings.Join(strings.Fields(text), "") }

func visible(markup string) string {
	return html.UnescapeString(anyTag.ReplaceAllString(imageTag.ReplaceAllString(markup, "$2"), ""))
}

func spaced(text string) string { return strings.Join(strings.Fields(text), " ") }

func unescapedURL(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}

// itemTexts returns the text of each <li> without its sublists.
func itemTexts(markup string) []string {
	var texts []string
	var open []int
	at := 0
	for _, tag := range regexp.MustCompile(`</?li>`).FindAllStringIndex(markup, -1) {
		if len(open) > 0 {
			texts[open[len(open)-1]] += markup[at:tag[0]]
		}
		at = tag[1]
		if markup[tag[0]+1] == '/' {
			open = open[:len(open)-1]
		} else {
			open, texts = append(open, len(texts)), append(texts, "")
		}
	}
	return texts
}

func factsOfHTML(markup string) []string {
	var facts []string
	for _, m := range headingTag.FindAllStringSubmatch(markup, -1) {
		facts = append(facts, fmt.Sprintf("heading %s %q", m[1], spaced(visible(m[2]))))
	}
	for _, m := range codeTag.FindAllStringSubmatch(markup, -1) {
		facts = append(facts, fmt.Sprintf("code %q %q", html.UnescapeString(m[1]), strings.TrimSuffix(html.UnescapeString(m[2]), "\n")))
	}
	for _, m := range linkTag.FindAllStringSubmatch(markup, -1) {
		facts = append(facts, fmt.Sprintf("link %q %q %q", unescapedURL(html.UnescapeString(m[1])), html.UnescapeString(m[2]), spaced(visible(m[3]))))
	}
	for _, text := range itemTexts(markup) {
		facts = append(facts, fmt.Sprintf("item %q", ink(visible(text))))
	}
	for _, m := range cellTag.FindAllStringSubmatch(markup, -1) {
		facts = append(facts, fmt.Sprintf("cell %q", visible(m[1])))
	}
	return facts
}

func factsOfNodes(doc *dom.Document) []string {
	var facts []string
	for _, kind := range []dom.Kind{dom.Heading, dom.Code, dom.Link, dom.Item, dom.Cell} {
		for _, n := range domtest.Nodes(doc) {
			switch title, _ := n.Field("title"); {
			case n.Kind != kind:
			case kind == dom.Heading:
				facts = append(facts, fmt.Sprintf("heading %d %q", n.Level(), spaced(n.Text())))
			case kind == dom.Code:
				facts = append(facts, fmt.Sprintf("code %q %q", n.Lang(), n.Text()))
			case kind == dom.Link && n.Enclosing(dom.Image) == nil:
				facts = append(facts, fmt.Sprintf("link %q %q %q", unescapedURL(n.URL()), title, spaced(n.Text())))
			case kind == dom.Item:
				facts = append(facts, fmt.Sprintf("item %q", ink(n.Text())))
			case kind == dom.Cell:
				facts = append(facts, fmt.Sprintf("cell %q", n.Text()))
			}
		}
	}
	return facts
}

func TestNodesAgreeWithExpectedHTML(t *testing.T) {
	exceptions{
		"the expected HTML was written as HTML, which is an html node": {
			"commonmark 148", "commonmark 149", "commonmark 159", "commonmark 160", "commonmark 162", "commonmark 190",
		},
		"the dialect has wiki links": {"commonmark 590"},
		"the dialect has bare URLs":  {"commonmark 602", "commonmark 606", "commonmark 608", "commonmark 611", "commonmark 612"},
	}.check(t, slices.Concat(commonMark(t), gfm(t, true)), func(d document) error {
		if diff := cmp.Diff(factsOfHTML(d.html), factsOfNodes(d.parse())); diff != "" {
			return fmt.Errorf("%q (-HTML +nodes):\n%s", d.markdown, diff)
		}
		return nil
	})
}
