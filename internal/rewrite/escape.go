package rewrite

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/dom"
)

// escape spells a node's whole text as inline Markdown, on one line, for a place in n.
func (p *planner) escape(text string, n *dom.Node, startsLine bool) string {
	text = strings.TrimSpace(withLF(text))
	if text == "" && p.care == cautious {
		return "&#32;" // nothing at all can unmake a paragraph, an item or a cell
	}
	return p.spell(text, n, startsLine)
}

// spell is escape for any part of a text.
func (p *planner) spell(text string, n *dom.Node, startsLine bool) string {
	e := escaper{
		text: text, all: p.care == cautious, startsLine: startsLine,
		inTable: n.InTable(), inHeading: isIn(n, dom.Heading), inLink: isIn(n, dom.Link) || isIn(n, dom.Image),
		colons:  p.isProse && p.care > plain,
		dollars: strings.Count(text, "$") > 1, tildes: strings.Count(text, "~") > 1,
	}
	spelled := e.String()
	if p.care > plain || spelled == text {
		return spelled
	}
	if p.spellings[e] == "" {
		p.spellings[e] = e.sparingly(p.doc)
	}
	return p.spellings[e]
}

func isIn(n *dom.Node, kind dom.Kind) bool { return n.Kind == kind || n.Enclosing(kind) != nil }

type escaper struct {
	text                       string
	all, startsLine            bool
	inTable, inHeading, inLink bool
	colons                     bool   // must not end the name of a label
	dollars, tildes            bool   // there are enough to pair
	spared                     string // marks that were found to do no harm in this text
}

func (e escaper) String() string {
	var out strings.Builder
	for i := 0; i < len(e.text); {
		url, size := e.bareURLAt(i)
		if size > 0 {
			out.WriteString(url)
			i += size
			continue
		}
		r, size := utf8.DecodeRuneInString(e.text[i:])
		switch {
		case r == '\n':
			out.WriteString("<br>")
		case r != '\t' && unicode.IsControl(r), r == '\ufeff', e.colons && r == '：', e.all && (r == '\\' || r == '|'):
			fmt.Fprintf(&out, "&#%d;", r) // a backslash before a cell's closing pipe would hide it
		case r < utf8.RuneSelf && util.IsPunct(byte(r)) && !strings.ContainsRune(e.spared, r) && (e.all || e.isMarkup(i)):
			out.WriteString(`\` + string(r))
		default:
			out.WriteRune(r)
		}
		i += size
	}
	return out.String()
}

// bareURLAt spells the URL that begins at i, if one does. A backslash in it, or in the punctuation
// after it, would become a part of the URL.
func (e escaper) bareURLAt(i int) (spelled string, size int) {
	if e.inLink || i > 0 && util.IsAlphaNumeric(e.text[i-1]) {
		return "", 0
	}
	rest := util.StringToReadOnlyBytes(e.text[i:])
	size = dialect.BareURLSize(rest)
	url := e.text[i : i+size]
	switch {
	case size == 0 || strings.ContainsFunc(url, unicode.IsControl):
		return "", 0
	case e.all && (!strings.Contains(url, "://") || strings.HasPrefix(url, "www.") || strings.ContainsAny(url, `>|\`)):
		return "", 0
	case e.all:
		return "<" + url + ">", size
	}
	size += len(rest[size:]) - len(bytes.TrimLeft(rest[size:], `?!.,:;*_~'")`))
	if e.inTable {
		return strings.ReplaceAll(e.text[i:i+size], "|", `\|`), size
	}
	return e.text[i : i+size], size
}

// sparingly leaves unescaped each sort of mark that the parser reads as text anyway, as in "<5ms [WIP]".
func (e escaper) sparingly(doc *dom.Document) string {
	for _, marks := range []string{"[]", "<", "$", "*", "_", "~", "`", "&", `\`, "#", "=", "-", "+", "%", "{", "!", "?"} {
		if !strings.ContainsAny(e.text, marks) || marks == "[]" && usesDefinition(e.text, doc) {
			continue
		}
		bolder := e
		bolder.spared += marks
		if bolder.readsAsText() {
			e = bolder
		}
	}
	return e.String()
}

func usesDefinition(text string, doc *dom.Document) bool {
	for _, rest := range strings.Split(text, "[")[1:] {
		label, _, _ := strings.Cut(rest, "]")
		if _, defined := doc.Reference(label); defined {
			return true
		}
	}
	return false
}

// readsAsText parses the spelling alone, in a place like its own. What it does with its real neighbours
// is for the verifier to find.
func (e escaper) readsAsText() bool {
	lead, shown := "x ", "x "
	if e.inHeading {
		lead = "# x "
	} else if e.startsLine {
		lead, shown = "- ", ""
	}
	doc, err := dom.Parse([]byte(lead+e.String()), dom.Options{})
	if err != nil || !sameWords(doc.Root.Text(), shown+e.text) {
		return false
	}
	return doc.Root.Walk(dom.Anywhere, dom.Inlines&dom.Written, func(n *dom.Node) bool {
		isBareURL := n.Kind == dom.Link && n.Form() == "auto" && n.Source()[0] != '<'
		return isBareURL || string(n.Source()) == "<br>"
	})
}

func sameWords(a, b string) bool { return slices.Equal(strings.Fields(a), strings.Fields(b)) }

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
	case ':', '!', '?', '%', '{':
		return e.opensOtherToolsSyntax(i) || e.colons && e.text[i] == ':' && !inWord(after) && after != '/'
	case '-', '+':
		return first && e.startsLine && !inWord(after)
	case '.', ')':
		return e.startsLine && i <= 9 && i > 0 && strings.Trim(e.text[:i], "0123456789") == "" && (last || unicode.IsSpace(after))
	}
	return false
}

func (e escaper) opensOtherToolsSyntax(i int) bool {
	opens := func(marks ...string) bool {
		return slices.ContainsFunc(marks, func(mark string) bool { return strings.HasPrefix(e.text[i:], mark) })
	}
	opensBlock := i == 0 && e.startsLine && opens(":::", ": ", "!!!", "???", "{%", "{{%")
	return opensBlock || opens("%%", "{/*") || e.inHeading && opens("{") && strings.HasSuffix(e.text, "}")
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

// verbatim fits text into a code span, a bare URL or the like, where there are no escapes.
func verbatim(text string, n *dom.Node) string {
	if n.InTable() {
		text = strings.ReplaceAll(text, "|", `\|`)
	}
	return strings.ReplaceAll(text, "\n", " ")
}

// codeSpan puts text between more backticks than it has in a row.
func codeSpan(text string, n *dom.Node) string {
	fence := "`"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	if strings.Trim(text, "` ") != text {
		text = " " + text + " "
	}
	return fence + verbatim(text, n) + fence
}
