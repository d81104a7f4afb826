package dom

import (
	"slices"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/dialect"
)

// Renderer writes HTML for the nodes of the dialect that goldmark does not know.
type Renderer struct{}

// RegisterFuncs implements renderer.NodeRenderer.
func (Renderer) RegisterFuncs(registry renderer.NodeRendererFuncRegisterer) {
	for _, f := range slices.Concat(formsOf...) {
		if f.render == nil {
			continue
		}
		registry.Register(f.goldmark, func(out util.BufWriter, src []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
			_, err := out.WriteString(f.render(src, node, entering))
			return ast.WalkContinue, err
		})
	}
}

func escapeHTML(text []byte) string { return string(util.EscapeHTML(text)) }

// renderSpan shows a dialect.Span as it is written.
func renderSpan(class string) func([]byte, ast.Node, bool) string {
	return func(src []byte, node ast.Node, entering bool) string {
		if !entering {
			return ""
		}
		start, stop := node.(dialect.Ranged).Range()
		return `<span class="` + class + `">` + escapeHTML(src[start:stop]) + "</span>"
	}
}

// renderLines shows a block's lines as they are written.
func renderLines(opening, closing string) func([]byte, ast.Node, bool) string {
	return func(src []byte, block ast.Node, entering bool) string {
		if !entering {
			return closing
		}
		return opening + escapeHTML((&Document{src: src}).appendLines(nil, block.Lines()))
	}
}

func renderNothing([]byte, ast.Node, bool) string { return "" }
