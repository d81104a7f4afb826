package dom

import (
	"bytes"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/util"
)

func init() {
	describe(Quote, description{
		name: "quote", class: isBlock | ofBlocks, needs: needsAny(">"),
		key:    Key{About: "alert type", Of: (*Node).Alert},
		fields: []field{{"alert", getter((*Node).Alert)}, {"title", quoteTitle}},
		forms:  []form{{goldmark: ast.KindBlockquote, start: quoteStart, end: quoteEnd}},
		prefix: func(*Node) string { return "> " },
	})
}

func quoteStart(d *Document, quote ast.Node) int {
	return d.settleStart(quote, d.backToMarker(quote.Pos(), ">"))
}

// quoteEnd takes in the lines of nothing but ">" that follow a quote's last block.
func quoteEnd(n *Node, start, bound int) int {
	d := n.Doc
	end := contentEnd(n, start+len(">"), bound)
	depth := 1
	for q := n.Enclosing(Quote); q != nil; q = q.Enclosing(Quote) {
		depth++
	}
	for at := d.nextLine(end); at < bound; at = d.nextLine(at) {
		line := d.slice(at, d.lineEnd(at))
		if len(bytes.Trim(line, "> \t")) > 0 || bytes.Count(line, []byte{'>'}) < depth {
			break
		}
		end = at + len(line)
	}
	return end
}

// alertMark reads "[!NOTE]", or Obsidian's foldable "[!faq]-", at the start of a quote's text.
func alertMark(text []byte) (name string, size int) {
	rest, ok := bytes.CutPrefix(text, []byte("[!"))
	word := len(rest) - len(bytes.TrimLeftFunc(rest, func(r rune) bool { return r == '-' || r < 0x80 && util.IsAlphaNumeric(byte(r)) }))
	after, closed := bytes.CutPrefix(rest[word:], []byte{']'})
	if len(after) > 0 && (after[0] == '+' || after[0] == '-') {
		after = after[1:]
	}
	if !ok || word == 0 || !closed || len(after) > 0 && !util.IsSpace(after[0]) {
		return "", 0
	}
	return strings.ToLower(string(rest[:word])), len(text) - len(after)
}

// Alert returns a quote's alert type in lower case, or "".
func (n *Node) Alert() string {
	if n.Kind != Quote {
		return ""
	}
	paragraph, ok := n.ast.FirstChild().(*ast.Paragraph)
	if !ok || paragraph.Lines().Len() == 0 {
		return ""
	}
	name, _ := alertMark(n.Doc.slice(paragraph.Lines().At(0).Start, paragraph.Lines().At(0).Stop))
	return name
}

// quoteTitle returns what follows an alert's mark on its line. Other quotes have no title.
func quoteTitle(n *Node) any {
	if n.Alert() == "" {
		return absent{}
	}
	if len(n.children) == 0 || n.children[0].titleEnd() == 0 {
		return ""
	}
	title, _, _ := strings.Cut(n.children[0].Text(), "\n")
	return title
}

// titleEnd returns the end of a paragraph's first line if that is an alert's title, and otherwise 0.
func (n *Node) titleEnd() int {
	if n.Kind != Paragraph || n.Parent.Kind != Quote {
		return 0
	}
	first := n.ast.Lines().At(0)
	if n.Start <= n.Doc.skipSpace(first.Start) || n.Start >= first.Stop {
		return 0
	}
	return first.Stop
}
