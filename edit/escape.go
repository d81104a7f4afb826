package edit

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/dom"
)

// escape spells text as inline Markdown, on one line, for a place in n.
func (p *planner) escape(text string, n *dom.Node, startsLine bool) string {
	text = strings.TrimSpace(withLF(text))
	if text == "" && p.cautious {
		return "&#32;" // nothing at all can unmake a paragraph, an item or a cell
	}
	e := escaper{text: text, all: p.cautious, inTable: n.InTable(), startsLine: startsLine,
		dollars: strings.Count(text, "$") > 1, tildes: strings.Count(text, "~") > 1}
	var out strings.Builder
	for i, r := range text {
		switch {
		case r == '\n':
			out.WriteString("<br>")
		case r != '\t' && unicode.IsControl(r), r == '\ufeff', e.all && (r == '\\' || r == '|'):
			fmt.Fprintf(&out, "&#%d;", r) // a backslash before a cell's closing pipe would hide it
		case r < utf8.RuneSelf && util.IsPunct(byte(r)) && (e.all || e.isMarkup(i)):
			out.WriteString(`\` + string(r))
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

type escaper struct {
	text                     string
	all, inTable, startsLine bool
	dollars, tildes          bool // there are enough to pair
}

// isMarkup says whether the punctuation at i could be read as markup, so far as the text itself shows.
func (e escaper) isMarkup(i int) bool {
	before, _ := utf8.DecodeLastRuneInString(e.text[:i])
	after, _ := utf8.DecodeRuneInString(e.text[i+1:])
	inWord := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
	first, last := i == 0, i == len(e.text)-1
	switch e.text[i] {
	case '`', '[', ']':
		return true
	case '\\':
		return !inWord(after)
	case '*':
		return before != ' ' || after != ' '
	case '_':
		return !inWord(before) || !inWord(after)
	case '~':
		return e.tildes
	case '$':
		return e.dollars
	case '<':
		return after != ' '
	case '&':
		name, _, closed := strings.Cut(e.text[i+1:min(i+40, len(e.text))], ";")
		return closed && !strings.ContainsAny(name, " =")
	case '|':
		return e.inTable || first && e.startsLine
	case '#':
		number := unicode.IsDigit(after) && !strings.ContainsFunc(firstWord(e.text[i+1:]), func(r rune) bool { return !unicode.IsDigit(r) })
		return !number && (first || before == '(' || unicode.IsSpace(before))
	case '>', '=':
		return first && e.startsLine
	case '-', '+':
		return first && e.startsLine && !inWord(after)
	case '.', ')':
		return e.startsLine && i <= 9 && i > 0 && strings.Trim(e.text[:i], "0123456789") == "" && (last || unicode.IsSpace(after))
	}
	return false
}

func firstWord(text string) string {
	if end := strings.IndexAny(text, " \t\n.,;:)!?"); end >= 0 {
		return text[:end]
	}
	return text
}

// literal escapes a link's destination or title, or a code block's info, where only escapes and
// entities mean anything. special are the characters that would end it.
func literal(text, special string, n *dom.Node) string {
	e := escaper{text: text, inTable: n.InTable()}
	var out strings.Builder
	for i, r := range text {
		switch {
		case unicode.IsControl(r), r == '`':
			fmt.Fprintf(&out, "&#%d;", r)
		case r == '\\', r == '|' && e.inTable, r == '&' && e.isMarkup(i), strings.ContainsRune(special, r):
			out.WriteString(`\` + string(r))
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// inlineMarkdown fits the user's own Markdown into a line of n.
func inlineMarkdown(markdown string, n *dom.Node) string {
	if n.InTable() {
		markdown = strings.ReplaceAll(strings.ReplaceAll(markdown, `\|`, "|"), "|", `\|`)
	}
	if n.InTable() || n.Kind == dom.Heading || n.Enclosing(dom.Heading) != nil {
		return strings.ReplaceAll(markdown, "\n", "<br>")
	}
	return margin(n.Prefix()).indent(markdown)
}
