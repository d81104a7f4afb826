package dialect

import (
	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/text"
)

// build gives a block the nodes of the tokens that were read from it.
func (r *textReader) build(block ast.Node) {
	runs := make([]ast.Text, r.runs)
	appendRun := func(parent ast.Node, start, stop int) *ast.Text {
		run := &runs[0]
		runs = runs[1:]
		run.Segment = text.NewSegment(start, stop)
		parent.AppendChild(parent, run)
		return run
	}
	parent, targets := block, r.targets
	for _, t := range r.tokens {
		switch t.sort {
		case words, lastWords:
			appendRun(parent, t.start, t.stop).SetSoftLineBreak(t.sort == lastWords)
		case codeSpan:
			code := appendInline(parent, ast.NewCodeSpan(), t.start)
			appendRun(code, t.start+len("`"), t.stop-len("`")).SetRaw(true)
		case bareURL:
			appendInline(parent, newAutoLink(ast.AutoLinkURL, t.start, t.stop), t.start)
		case taskBox:
			appendInline(parent, extast.NewTaskCheckBox(r.src[t.start+1] != ' '), t.start)
		case linkStart, imageStart:
			parent = appendInline(parent, targets[0].node(t.sort == imageStart), t.start)
			targets = targets[1:]
		case linkEnd:
			parent = block
		}
	}
}

func appendInline(parent, inline ast.Node, pos int) ast.Node {
	inline.SetPos(pos)
	parent.AppendChild(parent, inline)
	return inline
}

func (t linkTarget) node(isImage bool) ast.Node {
	link := ast.NewLink()
	link.Destination, link.Title, link.Reference = t.destination, t.title, t.reference
	if isImage {
		return ast.NewImage(link)
	}
	return link
}

// forget lets go of the document, so that a reader in a pool does not keep it alive.
func (r *textReader) forget() {
	clear(r.targets)
	r.src, r.references = nil, nil
}
