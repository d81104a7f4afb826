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
		"a | b", "-|-", "| a | b |", "|---|---|", "|:-:|", ":-", "`x\\|y` | z", "$$", "$$ x $$", "x $$", "$a$ and $5",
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
