package domtest

import (
	"math/rand/v2"
	"strings"
)

var (
	margins = []string{
		"", "", "", "", "", "", " ", "  ", "  ", "   ", "    ", "      ", "\t", " \t", "> ", ">", "> > ", ">\t", "  > ",
		"- ", "- ", "* ", "+ ", "1. ", "2. ", "10) ", " - ", "  - ", "   - ", "-   ", "-     ", "-\t", "- - ", "> - ", "- > ",
		"- [ ] ", "- [x] ", "[^n]: ",
	}
	contents = []string{
		"", "", "", "", "", "", "text", "more words", "# One", "## Two", "### Three ###", "## Id {#id}", "#", "####### no",
		"===", "---", "-", "--", "***", "- - -", "___", "```", "```", "````", "~~~", "```go", "``` a ` b", "~~~ x",
		"<div>", "</div>", "<!--", "-->", "<!-- c -->", "<pre>", "</pre>", "<x-y>", "<?", "?>", "<b>bold</b> text",
		"[a]: /a", "[b]: /b \"T\"", "[a]:", "/url", "'title'", "[c]: <c d>", "[a", "b]: /ab", "[a b]: /x", "[a]", "[b][]", "[t][c]",
		"a | b", "-|-", "| a | b |", "|---|---|", "|:-:|", ":-", "`x\\|y` | z", "%%", "{/*", "*/}", "{{< highlight go >}}", "{{< /highlight >}}", "<Tabs>",
		":::tip T", ":::", ":::", "::::{a}", "::::", "!!! note", "??? tip \"T\"", "=== \"A\"", ": value", ": - a", "{{< note >}}", "{{< /note >}}", "{% if a %}", "{% endif %}",
		"</Tabs>", "<Tab a={() => 1}>", "</Tab>", "<Img />", "<li><b>x", "</b>", "<!-- r -->", "<!-- /r -->", "a <!-- r --> b", "[k:: v] (l:: *w*)", "a %%b", "c%% {/* d */}",
		"[t]({{ a b }})", "[d]: {{< r \"a b\" >}}", "[/] a", "[!tip] Title",
		"$$", "$$ x $$", "x $$", "$a$ and $5",
		"Name: value", "**Bold:** v", "Two:: colons", "Empty:", "**All: bold**", "名前：値", "[!NOTE]", "[^n]", "Wow![^n]",
		"*em* **strong** ***both*** ~~gone~~", "*open", "close*", "**a***", "`code`", "`open", "[l](/u \"t\")", "[l](", "/u)",
		"![i](<a b>)", "<https://a.test>", "https://a.test/x_y", "www.a.test", "me@a.test",
		"(https://a.test) [http://b.test](https://www.c.test) [x](http://d.test y", "[[wiki|w]]", "#tag (#a/b)",
		"&amp; &#35; \\* a<br>b", "break\\", "break  ", "1986. A year", "1.", "+",
	}
)

// Document returns a few random lines that mix every kind of block, badly nested and half closed.
func Document(random *rand.Rand) []byte {
	var out strings.Builder
	for range 1 + random.IntN(12) {
		for range random.IntN(5)/4 + 1 {
			out.WriteString(margins[random.IntN(len(margins))])
		}
		out.WriteString(contents[random.IntN(len(contents))] + "\n")
		if random.IntN(4) == 0 {
			out.WriteString("\n")
		}
	}
	return []byte(out.String())
}

var fragments = []string{
	"a", "word", "Word", "1", "42.", "1)", " ", " ", "  ", "\t", "\n", "\n\n", "\r\n", "\u00a0", "é", "e\u0301", "名", "🎉", "\u202e", "\x1b", "\ufeff",
	"*", "**", "_", "__", "~", "~~", "~~~", "`", "```", "[", "]", "](", "[[", "]]", "[^1]", "[ ] ", "[x]", "![", "(", ")", "<", ">", "<b>", "<!--", "-->",
	"&", "&amp;", "&#35;", "\\", "\\\\", "|", "\\|", "#", "# ", "#tag", "{#id}", "$", "$$", "-", "- ", "+", "---", "===", ":", ": ", "::", "：",
	"\"", "'", "/", ",", "=", "!", "@", "i", "https://a.test/x_y", "www.a.test", "me@a.test", "[!NOTE]", "    ",
}

// Text returns a short random string, made mostly of what Markdown and selectors give a meaning to.
func Text(random *rand.Rand) string {
	var out strings.Builder
	for range random.IntN(7) {
		out.WriteString(fragments[random.IntN(len(fragments))])
	}
	return out.String()
}
