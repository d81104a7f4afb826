package dialect

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// Bare URLs follow GitHub's rules, which goldmark's own extension does not. There are two differences,
// both on purpose: a URL ends at full-width punctuation, and "www." alone is no link.

// MayHoldBareURL says whether text could have a URL or mail address that is a link without brackets.
func MayHoldBareURL(text []byte) bool {
	return bytes.IndexByte(text, '@') >= 0 || bytes.Contains(text, []byte("://")) || mayHoldWWW(text)
}

// mayHoldWWW searches by the dot, which is rarer than the "w" that bytes.Contains would search by.
func mayHoldWWW(text []byte) bool {
	for at := 0; ; at++ {
		next := bytes.IndexByte(text[at:], '.')
		if next < 0 {
			return false
		}
		at += next
		if bytes.HasSuffix(text[:at], []byte("www")) && !bytes.HasSuffix(text[:at], []byte("/www")) {
			return true
		}
	}
}

// A URL is recognised at the colon of its "://" or the dot of its "www.". Most blocks have no "www.",
// and need not stop at every dot.
const atSchemeOrWWW, atScheme = ":.", ":"

type bareURLParser struct{ triggers string }

func (p bareURLParser) Trigger() []byte { return []byte(p.triggers) }

func (bareURLParser) Parse(parent ast.Node, reader text.Reader, pc parser.Context) ast.Node {
	before, isText := parent.LastChild().(*ast.Text)
	_, rest := reader.Position()
	if !isText || before.Segment.Stop != rest.Start || pc.IsInLinkLabel() {
		return nil
	}
	src := reader.Source()
	start := rest.Start
	for start > before.Segment.Start && isASCIILetter(src[start-1]) {
		start--
	}
	isWWW := src[rest.Start] == '.'
	if isWWW && !mayPrecedeWWW(src[:start]) && !StartsLine(parent, reader, start) {
		return nil
	}
	size := BareURLSize(src[start:rest.Stop])
	if start == rest.Start || start+size <= rest.Start {
		return nil
	}

	before.Segment.Stop = start
	if before.Segment.IsEmpty() {
		parent.RemoveChild(parent, before)
	}
	reader.Advance(start + size - rest.Start)
	link := newAutoLink(ast.AutoLinkURL, start, start+size)
	if isWWW {
		link.Protocol = []byte("http")
	}
	return link
}

func newAutoLink(sort ast.AutoLinkType, start, stop int) *ast.AutoLink {
	link := ast.NewAutoLink(sort, ast.NewTextSegment(text.NewSegment(start, stop)))
	link.SetPos(start)
	return link
}

func isASCIILetter(b byte) bool { return b >= 'a' && b <= 'z' || b >= 'A' && b <= 'Z' }

func mayPrecedeWWW(before []byte) bool {
	return len(before) == 0 || strings.IndexByte(" \t\n*_~(", before[len(before)-1]) >= 0
}

// StartsLine says whether offset is the first of the block's text on the reader's line.
func StartsLine(block ast.Node, reader text.Reader, offset int) bool {
	line, _ := reader.Position()
	return offset == block.Lines().At(line).Start
}

// BareURLSize measures the URL that text begins with, or gives 0. text runs to the end of its line.
func BareURLSize(text []byte) int {
	host, found := hostStart(text)
	if !found || !isValidHost(text[host:]) {
		return 0
	}
	size := bytes.IndexFunc(text, endsURL)
	if size < 0 {
		size = len(text)
	}
	return len(trimURLEnd(text[:size]))
}

// hostStart returns where the host is, if text begins as a URL does.
func hostStart(text []byte) (offset int, found bool) {
	if bytes.HasPrefix(text, []byte("www.")) {
		return 0, beginsHost(text[len("www."):])
	}
	for _, scheme := range []string{"https://", "http://", "ftp://"} {
		if len(text) > len(scheme) && bytes.EqualFold(text[:len(scheme)], []byte(scheme)) {
			return len(scheme), beginsHost(text[len(scheme):])
		}
	}
	return 0, false
}

func beginsHost(text []byte) bool {
	r, _ := utf8.DecodeRune(text)
	isASCIIPunctuation := r < utf8.RuneSelf && util.IsPunct(byte(r))
	return r != utf8.RuneError && !isASCIIPunctuation && !unicode.IsSpace(r) && !unicode.IsPunct(r)
}

// isValidHost refuses an underscore in a host's last two parts. Like GitHub, it looks no further than the
// host's first letter beyond ASCII, and not at the last byte of the block.
func isValidHost(text []byte) bool {
	const longestHost = 253
	inLastPart, inPartBefore := false, false
	for i, b := range text[:len(text)-1] {
		switch {
		case i > longestHost:
			return false
		case b == '_':
			inLastPart = true
		case b == '.':
			inPartBefore, inLastPart = inLastPart, false
		case b != '-' && !util.IsAlphaNumeric(b):
			return !inLastPart && !inPartBefore
		}
	}
	return !inLastPart && !inPartBefore
}

func endsURL(r rune) bool {
	if r < utf8.RuneSelf {
		return r == '<' || util.IsSpace(byte(r))
	}
	isFullWidth := r >= '\u3000' && r <= '\u303f' || r >= '\uff00' && r <= '\uff65'
	return isFullWidth && (unicode.IsPunct(r) || unicode.IsSpace(r))
}

// trimURLEnd leaves out what more likely belongs to the sentence: punctuation, an entity, and a
// parenthesis that the URL did not open.
func trimURLEnd(url []byte) []byte {
	unopened := bytes.Count(url, []byte{')'}) - bytes.Count(url, []byte{'('})
	for len(url) > 0 {
		last, rest := url[len(url)-1], url[:len(url)-1]
		switch {
		case strings.IndexByte(`?!.,:*_~'"`, last) >= 0:
			url = rest
		case last == ';':
			url = withoutEntityName(rest)
		case last == ')' && unopened > 0:
			url = rest
			unopened--
		default:
			return url
		}
	}
	return url
}

// withoutEntityName takes the "&amp" off a text that ended in "&amp;".
func withoutEntityName(text []byte) []byte {
	name := len(text)
	for name > 0 && isASCIILetter(text[name-1]) {
		name--
	}
	if name > 0 && name < len(text) && text[name-1] == '&' {
		return text[:name-1]
	}
	return text
}
