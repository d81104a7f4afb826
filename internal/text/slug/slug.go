// Package slug makes the anchors of headings, as each site does.
package slug

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A Style is one site's way.
type Style struct {
	Of func(title string) string
	// joiner stands before the number of a repeat. With none, repeats are not told apart.
	joiner string
}

// The styles. Docusaurus, Hugo and Jekyll do as GitHub.
var (
	GitHub         = Style{gitHub, "-"}
	PythonMarkdown = Style{pythonMarkdown, "_"}
	VitePress      = Style{vitePress, "-"}
	Obsidian       = Style{obsidian, ""}
)

// A Namer names the headings of one page, in order.
type Namer struct {
	style Style
	// next has, for each slug that is taken, the number that its next repeat may have.
	next map[string]int
}

// Namer starts a page.
func (s Style) Namer() *Namer { return &Namer{s, map[string]int{}} }

// Next returns a heading's id, if it has one, or else its slug.
func (n *Namer) Next(title, id string) string {
	slug := id
	if id == "" {
		slug = n.unused(n.style.Of(title))
	}
	n.next[slug] = max(n.next[slug], 1)
	return slug
}

func (n *Namer) unused(base string) string {
	slug := base
	if base == "" && n.style.joiner == "_" { // Python-Markdown leaves no id empty
		n.next[base] = max(n.next[base], 1)
	}
	for ; n.style.joiner != "" && n.next[slug] > 0; n.next[base]++ {
		slug = base + n.style.joiner + strconv.Itoa(n.next[base])
	}
	return slug
}

func gitHub(title string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == ' ' || r == '-':
			return '-'
		case r >= 'a' && r <= 'z':
			return r
		case unicode.In(r, unicode.Letter, unicode.Mark, unicode.Nd, unicode.Nl, unicode.Pc):
			return unicode.ToLower(r)
		}
		return -1
	}, title)
}

// pythonMarkdown keeps what is ASCII of the words, and joins them with one hyphen.
func pythonMarkdown(title string) string {
	kept := strings.TrimSpace(strings.Map(func(r rune) rune {
		if r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsSpace(r) || r == '_' || r == '-') {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(title)))
	var out []byte
	for _, b := range []byte(kept) {
		if b > ' ' && b != '-' {
			out = append(out, b)
		} else if len(out) == 0 || out[len(out)-1] != '-' {
			out = append(out, '-')
		}
	}
	return string(out)
}

// vitePress drops accents, parts words at any ASCII punctuation, and lets no slug begin with a digit.
func vitePress(title string) string {
	bare := strings.Map(func(r rune) rune {
		if r < ' ' || r >= 0x300 && r <= 0x36f {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(title))
	slug := strings.Join(strings.FieldsFunc(bare, partsWords), "-")
	if slug != "" && slug[0] >= '0' && slug[0] <= '9' {
		return "_" + slug
	}
	return slug
}

func partsWords(r rune) bool {
	return unicode.IsSpace(r) || r < unicode.MaxASCII && !unicode.IsLetter(r) && !unicode.IsDigit(r) || strings.ContainsRune("“”‘’", r)
}

// obsidian names a heading by its text, without the marks that a wiki link cannot hold.
func obsidian(title string) string {
	return strings.Join(strings.FieldsFunc(title, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("#|^:%[]\\`", r) }), " ")
}

// Squeezed returns only a text's letters and digits, in lower case. Two slugs of one title agree in that.
func Squeezed(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(text))
}
