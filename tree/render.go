package tree

import (
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/dom"
)

// HTMLRenderer is a goldmark extension that renders the nodes in [Node.AST] which goldmark alone does not
// know: tables, tasks, strikethrough, footnotes, tags, wiki links, math, and other tools' blocks. It adds no parser.
var HTMLRenderer goldmark.Extender = htmlRenderer{}

type htmlRenderer struct{}

func (htmlRenderer) Extend(markdown goldmark.Markdown) {
	// goldmark's own extensions have 500. Ours must win over that for footnotes, which it expects in a list.
	const first, usual = 400, 500
	markdown.Renderer().AddOptions(renderer.WithNodeRenderers(
		util.Prioritized(dom.Renderer{}, first),
		util.Prioritized(extension.NewTableHTMLRenderer(), usual),
		util.Prioritized(extension.NewTaskCheckBoxHTMLRenderer(), usual),
		util.Prioritized(extension.NewStrikethroughHTMLRenderer(), usual),
	))
}
