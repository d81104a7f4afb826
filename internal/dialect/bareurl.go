package dialect

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// MayHoldBareURL says whether text could have a URL or mail address that is a link without brackets.
func MayHoldBareURL(text []byte) bool { return mayHoldBareURL(text, "") }

// mayHoldBareURL passes over the URLs that come right after one of the marks in except.
func mayHoldBareURL(text []byte, except string) bool {
	if bytes.IndexByte(text, '@') >= 0 {
		return true
	}
	for at := 0; ; {
		i := bytes.Index(text[at:], []byte("://"))
		if i < 0 {
			return hasWWW(text[at:])
		}
		scheme := at + i
		for scheme > at && text[scheme-1] >= 'a' && text[scheme-1] <= 'z' {
			scheme--
		}
		if scheme == 0 || bytes.IndexByte([]byte(except), text[scheme-1]) < 0 || hasWWW(text[at:scheme]) {
			return true
		}
		at = min(at+i+len("://w"), len(text)) // so that the www of this URL is not taken for another
	}
}

// hasWWW searches by the dot, which is rarer than the "w" that bytes.Contains would search by.
func hasWWW(text []byte) bool {
	for {
		dot := bytes.IndexByte(text, '.')
		if dot < 0 {
			return false
		}
		if dot >= 3 && text[dot-1] == 'w' && text[dot-2] == 'w' && text[dot-3] == 'w' {
			return true
		}
		text = text[dot+1:]
	}
}

// bareURLParser spares goldmark's parser the words that cannot be links.
type bareURLParser struct {
	parser.InlineParser
	triggers string
}

// Where goldmark looks for a bare URL. The space also stands for the start of a line and the end of an inline.
const afterAnyMark, afterParenthesis = " *_~(", "("

func (p bareURLParser) Trigger() []byte { return []byte(p.triggers) }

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
