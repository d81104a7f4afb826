//go:build shared

package conformance

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/test/domtest"
)

var closingMarker = regexp.MustCompile(`(?m)(^|\s)(:{3,}|\{\{[<%] */[^}]*\}\}|\{%-? *end[a-z]+ *-?%\}|</[A-Z][a-z]\w*>)$`)

func TestMarkersAreNotReadAsMarkdown(t *testing.T) {
	t.Parallel()
	exceptions{
		`the pair is in a MyST comment, whose lines begin with "%"`: {"myst-parser/docs/intro.md", "myst-parser/docs/syntax/images_and_figures.md"},
	}.check(t, sites(t), func(d document) error {
		doc := d.parse()
		for _, n := range domtest.Nodes(doc) {
			if err := misreading(n, d.name); err != nil {
				return fmt.Errorf("line %d: %w", doc.Text.Line(n.Start), err)
			}
		}
		return nil
	})
}

func misreading(n *dom.Node, file string) error {
	switch n.Kind {
	case dom.Label:
		if name, _ := n.Field("name"); strings.ContainsAny(name.(string)[:1], ":=") {
			return fmt.Errorf("a label is named %q", name)
		}
	case dom.Paragraph, dom.Cell, dom.Heading:
		if closingMarker.MatchString(n.Markdown()) && closingMarker.MatchString(n.Text()) {
			return fmt.Errorf("a closing marker is text: %.200q", n.Text())
		}
	case dom.Link, dom.Image:
		if n.Form() == "wiki" && strings.HasPrefix(file, "hugo-docs/") {
			return fmt.Errorf("%s is a wiki link", n.Markdown())
		}
	}
	return nil
}
