//go:build shared

package conformance

import (
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"

	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/schema"
	"github.com/mdq/mdq/tree"
)

func rfcsAndTemplate(t testing.TB) (rfcs [][]byte, template schema.Schema) {
	for _, d := range corpus(t) {
		if d.name == "0000-template.md" {
			template = domtest.Must(schema.Load(d.name, []byte(d.markdown)))
		} else if strings.HasPrefix(d.name, "text/") {
			rfcs = append(rfcs, []byte(d.markdown))
		}
	}
	return rfcs, template
}

func TestTheRFCTemplateIsASchema(t *testing.T) {
	rfcs, template := rfcsAndTemplate(t)
	conforming := slices.DeleteFunc(rfcs, func(src []byte) bool { return template.Check(domtest.Must(tree.Parse(src))) != nil })
	if len(conforming) != 78 {
		t.Errorf("%d RFCs conform, not 78", len(conforming))
	}
}

// BenchmarkCheck compares checking, and extracting too, with a bare goldmark parse, on one core.
func BenchmarkCheck(b *testing.B) {
	rfcs, template := rfcsAndTemplate(b)
	stock := goldmark.New(goldmark.WithExtensions(extension.GFM, extension.Footnote)).Parser()
	for _, c := range []struct {
		name string
		work func([]byte)
	}{
		{"check", func(src []byte) { _ = template.Check(domtest.Must(tree.Parse(src))) }},
		{"extract", func(src []byte) { _, _ = template.Parse(domtest.Must(tree.Parse(src))) }},
		{"goldmark", func(src []byte) { stock.Parse(text.NewReader(src)) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				for _, src := range rfcs {
					c.work(src)
				}
			}
		})
	}
}
