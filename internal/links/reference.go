package links

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/system/files"
)

// A reference is a URL that stays among the files.
type reference struct {
	path, anchor string // decoded
	written      string // the path as the URL has it
	rest         string // the query and the anchor, as written

	isWiki   bool
	isRaw    bool // in HTML, which a site passes on as it is
	isAngled bool
}

// referenceIn is false for a URL that leads outside, or that a site fills in.
func referenceIn(n *dom.Node) (reference, bool) {
	text, isWiki := n.Address()
	ref := reference{isWiki: isWiki, isRaw: n.Parent.Kind == dom.HTML, isAngled: n.Doc.Text.Bytes[max(n.Start-1, 0)] == '<'}
	return ref.with(text)
}

// with returns a reference in the same place that has another text.
func (ref reference) with(text string) (reference, bool) {
	if isTemplate(text) || isOutside(text, ref.isWiki) {
		return ref, false
	}
	ends := "?#"
	if ref.isWiki {
		ends = "#"
	}
	end := strings.IndexAny(text, ends)
	if end < 0 {
		end = len(text)
	}
	ref.written, ref.rest = text[:end], text[end:]
	_, ref.anchor, _ = strings.Cut(ref.rest, "#")
	if ref.isWiki {
		ref.path = strings.TrimSpace(ref.written)
	} else {
		ref.path, ref.anchor = unescaped(ref.written), unescaped(ref.anchor)
	}
	return ref, true
}

func isTemplate(text string) bool {
	return strings.ContainsAny(text, "{<") && slices.ContainsFunc([]string{"{{", "{%", "${", "<%"}, func(mark string) bool { return strings.Contains(text, mark) })
}

// isOutside is true of a URL with a scheme or a host. The name of a note may have a colon.
func isOutside(text string, isWiki bool) bool {
	rest := strings.TrimLeftFunc(text, func(r rune) bool {
		return r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '+' || r == '-' || r == '.')
	})
	hasScheme := rest != text && unicode.IsLetter(rune(text[0])) && strings.HasPrefix(rest, ":")
	return strings.HasPrefix(text, "//") || hasScheme && (!isWiki || strings.HasPrefix(rest, "://"))
}

// unescaped keeps a "%" that begins no escape, as a browser does.
func unescaped(text string) string {
	if decoded, err := url.PathUnescape(text); err == nil {
		return decoded
	}
	parts := strings.Split(text, "%")
	for i := 1; i < len(parts); i++ {
		parts[i] = "%" + parts[i]
		if decoded, err := url.PathUnescape(parts[i]); err == nil {
			parts[i] = decoded
		}
	}
	return strings.Join(parts, "")
}

func (ref reference) isFromRoot() bool { return strings.HasPrefix(ref.path, "/") }

func (ref reference) isMarkdown() bool { return files.IsMarkdown(strings.TrimSuffix(ref.path, "/")) }

func (ref reference) isDotted() bool {
	first, _, _ := strings.Cut(ref.path, "/")
	return first == "." || first == ".."
}

// escape spells a path or an anchor with as few escapes as the old one had.
func (ref reference) escape(text, old string) string {
	if ref.isWiki {
		return text
	}
	isPlainASCII := func(text string) bool {
		return !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
	}
	escapesAll := isPlainASCII(old) && !isPlainASCII(unescaped(old))
	keepsSpaces := strings.Contains(old, " ") || ref.isAngled && !strings.Contains(old, "%20")
	var out strings.Builder
	for _, b := range []byte(text) {
		wasEscaped := b < utf8.RuneSelf && b != '/' && strings.Contains(strings.ToUpper(old), fmt.Sprintf("%%%02X", b))
		if b < ' ' || strings.IndexByte("%#?", b) >= 0 || b == ' ' && !keepsSpaces || b >= utf8.RuneSelf && escapesAll || wasEscaped {
			fmt.Fprintf(&out, "%%%02X", b)
		} else {
			out.WriteByte(b)
		}
	}
	return out.String()
}
