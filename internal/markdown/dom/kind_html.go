package dom

import (
	"bytes"
	"iter"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/markup"
)

var blockOrInlineKey = Key{Choices: []string{"block", "inline"}, Of: func(n *Node) string {
	if n.Inline {
		return "inline"
	}
	return "block"
}}

func init() {
	describe(HTML, description{
		name: "html", class: isBlock | isInline | asWritten, look: LooksFaint, key: blockOrInlineKey, needs: needsAny("<"),
		forms: []form{
			{goldmark: ast.KindHTMLBlock, start: func(d *Document, block ast.Node) int { return d.settleStart(block, -1) }, end: htmlEnd},
			{goldmark: ast.KindRawHTML, place: placeRawHTML, write: writeRawHTML},
		},
		text:    writeHTMLBlock,
		ownText: func(w *textWriter, n *Node) { w.emit([]byte(n.htmlSource()), Span{n.Start, n.End}, Derived) },
	})
}

func htmlEnd(n *Node, linesEnd, _ int) int {
	return n.Doc.lastLineEnd(n.Start, max(linesEnd, n.ast.(*ast.HTMLBlock).ClosureLine.Stop))
}

func placeRawHTML(n *Node, _, _ int) {
	if lines := n.ast.(*ast.RawHTML).Segments; lines.Len() > 0 {
		n.Start = lines.At(0).Start
		n.End = lines.At(lines.Len() - 1).Stop
	}
}

func writeRawHTML(w *textWriter, html ast.Node) {
	if !w.reach(html.Pos()) || w.asAnchor {
		return
	}
	lines := html.(*ast.RawHTML).Segments
	tag := w.d.appendLines(nil, lines)
	switch {
	case len(tag) < 2 || tag[1] == '!' || tag[1] == '?':
	case !w.d.isMarkup(tag, html.Pos()):
		for i := range lines.Len() {
			w.writeVerbatimLine(lines.At(i))
		}
	case bytes.EqualFold(markup.NameOf(tag), []byte("br")):
		w.breakLine('\n', Span{html.Pos(), lines.At(lines.Len() - 1).Stop})
	}
}

// htmlSource returns the lines of an HTML block, so far as they are the node's: it may be a part of one.
func (n *Node) htmlSource() string {
	if n.Inline {
		return n.Markdown()
	}
	var source []byte
	for line := range n.linesWithin(Span{n.Start, n.End}) {
		source = n.Doc.appendLine(source, line)
	}
	return withoutLastNewline(bytes.TrimSpace(source))
}

// Comments returns the comments in an html node: the node itself if it is one, or else parts of it.
func (n *Node) Comments() []*Node {
	if !hasString(n.Source(), "<!--") {
		return nil
	}
	var comments []*Node
	source := bytes.TrimRight(n.blankedSource(), " \t")
	for token := range n.tokens(source) {
		switch {
		case token.Sort != markup.Comment:
		case token.End-token.Start == len(source):
			return []*Node{n}
		default:
			comments = append(comments, n.part(Span{n.Start + token.Start, n.Start + token.End}))
		}
	}
	return comments
}

// tokens cuts up an html node's blankedSource. goldmark has done so already for an inline, and the dialect for a component.
func (n *Node) tokens(source []byte) iter.Seq[markup.Token] {
	if !n.Inline && !dialect.IsComponentTag(n.ast) {
		return markup.Tokens(source)
	}
	whole := markup.Token{Sort: markup.OfTag, End: len(bytes.TrimRight(source, " \t"))}
	if bytes.HasPrefix(source, []byte("<!--")) {
		whole.Sort = markup.Comment
	} else if len(markup.NameOf(source)) == 0 {
		whole.Sort = markup.Hidden
	}
	return slices.Values([]markup.Token{whole})
}

// blankedSource returns an html node's bytes with spaces in place of the ">" of any quotes around it.
func (n *Node) blankedSource() []byte {
	if !has(n.Source(), '\n') || n.Enclosing(Quote) == nil {
		return n.Source()
	}
	blanked := bytes.Repeat([]byte{' '}, n.End-n.Start)
	for line := range n.linesWithin(Span{n.Start, n.End}) {
		copy(blanked[line.Start-n.Start:], n.Doc.src[line.Start:line.Stop])
	}
	return blanked
}

// FirstLine returns the first line of an html node, as a node.
func (n *Node) FirstLine() *Node {
	if n.Inline {
		return n
	}
	return n.part(Span{n.Start, n.Doc.lineEnd(n.Start)})
}

// ClosesPair is true of a closing marker, and of an html block that begins with a closing tag or a region's end.
func (n *Node) ClosesPair() bool {
	if n.Kind != HTML {
		return n.Kind == Marker && !n.IsOpener()
	}
	if bytes.HasPrefix(n.Source(), []byte("</")) {
		return true
	}
	comments := n.Comments()
	if len(comments) == 0 || comments[0].Start != n.Start {
		return false
	}
	_, closes := readRegionComment(comments[0])
	return closes != ""
}

// A PlacedTag is an opening tag with its text, which begins at Offset.
type PlacedTag struct {
	markup.Tag
	Text   []byte
	Offset int
}

// OpeningTags yields those of an html node.
func (n *Node) OpeningTags() iter.Seq[PlacedTag] {
	return func(yield func(PlacedTag) bool) {
		source := n.blankedSource()
		for token := range n.tokens(source) {
			text := source[token.Start:token.End]
			if token.Sort != markup.OfTag || text[1] == '/' {
				continue
			}
			if tag, _ := markup.ReadTag(text); !yield(PlacedTag{tag, text, n.Start + token.Start}) {
				return
			}
		}
	}
}

// MayHoldAttribute says whether one of the names, which are in lower case, stands anywhere before a "=".
func (d *Document) MayHoldAttribute(names ...string) bool {
	for before := range bytes.SplitSeq(d.src, []byte("=")) {
		before = bytes.TrimRight(before, " \t\n")
		for _, name := range names {
			start := len(before) - len(name)
			if start > 0 && bytes.EqualFold(before[start:], []byte(name)) && strings.IndexByte(" \t\n\"'>/", before[start-1]) >= 0 {
				return true
			}
		}
	}
	return false
}
