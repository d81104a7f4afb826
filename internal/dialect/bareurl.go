package dialect

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// MayHoldBareURL says whether text could have a URL or mail address that is a link without brackets.
func MayHoldBareURL(text []byte) bool {
	return bytes.IndexByte(text, '@') >= 0 || hasAround(text, '/', ":", "/") || hasAround(text, '.', "www", "")
}

// hasAround searches by the rarest byte of a pattern, which bytes.Contains cannot be told.
func hasAround(text []byte, rare byte, before, after string) bool {
	for at := 0; ; at++ {
		i := bytes.IndexByte(text[at:], rare)
		if i < 0 {
			return false
		}
		at += i
		if bytes.HasSuffix(text[:at], []byte(before)) && bytes.HasPrefix(text[at+1:], []byte(after)) {
			return true
		}
	}
}

// bareURLParser spares goldmark's parser the words that cannot be links.
type bareURLParser struct{ parser.InlineParser }

func (p bareURLParser) Parse(parent ast.Node, reader text.Reader, pc parser.Context) ast.Node {
	line, _ := reader.PeekLine()
	// Enough for a mail address's local part, the longest that can come before the sign of a link.
	word := line[:min(len(line), 68)]
	if end := bytes.IndexByte(word[1:], ' '); end >= 0 {
		word = word[:end+1]
	}
	if len(word) < len("a@b.c") || !MayHoldBareURL(word) {
		return nil
	}
	return p.InlineParser.Parse(parent, reader, pc)
}
