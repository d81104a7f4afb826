package markup

import (
	"bytes"
	"iter"

	"golang.org/x/net/html"
)

// Sort is what a token is.
type Sort uint8

// The sorts of token.
const (
	Text    Sort = iota
	OfTag        // an opening or closing tag
	Comment      // "<!-- … -->"
	Hidden       // a declaration, or the content of a script or style
)

// A Token is a part of some HTML.
type Token struct {
	Sort       Sort
	Start, End int
}

// Tokens cuts HTML into tokens that cover all of it.
func Tokens(source []byte) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		if isOneComment(source) { // the commonest block by far, and not worth a tokenizer's buffer
			yield(Token{Comment, 0, len(source)})
			return
		}
		if isOneBareTag(source) {
			yield(Token{OfTag, 0, len(source)})
			return
		}
		tokenizer := html.NewTokenizer(bytes.NewReader(source))
		inScript := false
		for at := 0; at < len(source); {
			found := tokenizer.Next()
			token := Token{Hidden, at, at + len(tokenizer.Raw())}
			switch found {
			case html.ErrorToken: // the text ends within a tag
				token = Token{Text, at, len(source)}
			case html.TextToken:
				if !inScript {
					token.Sort = Text
				}
			case html.CommentToken:
				if bytes.HasPrefix(source[at:], []byte("<!--")) {
					token.Sort = Comment
				}
			case html.StartTagToken, html.SelfClosingTagToken, html.EndTagToken:
				token.Sort = OfTag
				inScript = found == html.StartTagToken && HidesContent(string(NameOf(source[at:])))
				if !inScript {
					tokenizer.NextIsNotRawText() // <Title> is a component, and <noscript> holds elements
				}
			}
			at = token.End
			if !yield(token) {
				return
			}
		}
	}
}

func isOneComment(source []byte) bool {
	return bytes.HasPrefix(source, []byte("<!--")) && bytes.Index(source, []byte("-->")) == len(source)-len("-->")
}

// isOneBareTag is true of <div> and </div>: a name of letters, and nothing else.
func isOneBareTag(source []byte) bool {
	inside, opens := bytes.CutPrefix(source, []byte("<"))
	inside, closes := bytes.CutSuffix(inside, []byte(">"))
	name := bytes.TrimPrefix(inside, []byte("/"))
	isNoLetter := func(r rune) bool { return r|0x20 < 'a' || r|0x20 > 'z' }
	return opens && closes && len(name) > 0 && !bytes.ContainsFunc(name, isNoLetter)
}
