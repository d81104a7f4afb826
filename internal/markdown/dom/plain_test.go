package dom_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/dom"
)

var (
	plainMargins = []string{
		"", "", "", "- ", "- ", "- ", "* ", "1. ", "2. ", "01. ", "10) ", " - ", "  - ", "  - ", "   - ", "   1. ", "  2. ", "    - ", "      - ",
		"-   ", " ", "  ", "  ", "   ", "    ", "      ", "- [ ] ", "- [x]", "## ", "> ",
	}
	plainWords = []string{
		"a", "a", "a", "word", " ", " ", " ", "é", "a_b", "`c`", "`[c]`", "[t](/u)", "[t](/u)", "![i](/u#v)", "[`c` t](u_v)", "[d]", "[D e][]", "[t][d]",
		"https://a.test/x_y", "http://a.test.", "me@a.test", ":", "!", "(", ")", ".", "&amp;", "%", "{", "\t",
	}
	doubtfulWords = []string{
		"[", "[", "]", "](/u)", "](/u)", "](", "]()", "][", "[]", "[ ]", "[x]", "[^n]", "`", "` ", "_", "*", "\\", "<", "#t", "$", "%%", "://", "www.a.test", " 't')", "\f",
	}
)

// plainDocument has mostly lists and text that are read without goldmark, and some that only look so.
func plainDocument(random *rand.Rand) []byte {
	pick := func(from []string) string { return from[random.IntN(len(from))] }
	var out strings.Builder
	for range 1 + random.IntN(6) {
		out.WriteString(pick(plainMargins))
		for range 1 + random.IntN(4) {
			if random.IntN(8) == 0 {
				out.WriteString(pick(doubtfulWords))
			}
			out.WriteString(pick(plainWords))
		}
		out.WriteString(pick([]string{"\n", "\n", "\n", "\n", "\n\n", "\n  \n\n"}))
	}
	return []byte(out.String() + "\n# End\n\n[d]: /d\n[d e]: /e 'T'\n")
}

// writeTree spells out a goldmark tree. It hides only where text is cut within a line, which nothing relies on.
func writeTree(out *strings.Builder, n ast.Node, src []byte) {
	isBox := n.Kind() == extast.KindTaskCheckBox || n.Kind() == dialect.KindStatusBox
	if isBox && n.NextSibling() == nil { // its paragraph is no node of ours, and so is never parsed
		return
	}
	switch n := n.(type) {
	case *extast.TaskCheckBox:
		fmt.Fprint(out, n.IsChecked)
	case *ast.Text:
		for at := n.Segment.Start; at < n.Segment.Stop; at++ {
			fmt.Fprint(out, at, n.IsRaw(), " ")
		}
		if n.SoftLineBreak() || n.HardLineBreak() {
			fmt.Fprintln(out, "break", n.Segment.Stop, n.HardLineBreak())
		}
		return
	case *ast.List:
		fmt.Fprint(out, n.Marker, n.IsTight, n.Start)
	case *ast.ListItem:
		fmt.Fprint(out, n.Offset)
	case *ast.Link:
		fmt.Fprintf(out, "%q %q %v", n.Destination, n.Title, n.Reference)
	case *ast.Image:
		fmt.Fprintf(out, "%q %q %v", n.Destination, n.Title, n.Reference)
	case *ast.AutoLink:
		fmt.Fprintf(out, "%q", n.URL(src))
	case *ast.Paragraph, *ast.TextBlock:
		fmt.Fprint(out, n.Lines().Sliced(0, n.Lines().Len()))
	}
	fmt.Fprintf(out, " %s at %d (\n", n.Kind(), n.Pos())
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		writeTree(out, child, src)
	}
	out.WriteString(")\n")
}

func listsAndParagraphs(doc *dom.Document) string {
	var out strings.Builder
	for _, n := range doc.Root.Collect(dom.Anywhere, dom.List.Set()|dom.Paragraph.Set()) {
		writeTree(&out, n.AST(), doc.Text.Bytes)
	}
	return out.String()
}

func TestPlainListsAndTextGetGoldmarksNodes(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for i := 0; i < *documents && !t.Failed(); i++ {
		src := plainDocument(random)
		lazy, err := dom.Parse(src, dom.Options{})
		root, fullErr := dialect.Full(&dialect.Page{Src: src}, nil)
		if err != nil || fullErr != nil {
			t.Fatalf("%q: %v, %v", src, err, fullErr)
		}
		if want, got := listsAndParagraphs(dom.FromAST(root, src)), listsAndParagraphs(lazy); got != want {
			t.Errorf("%q (-full +lazy):\n%s", src, cmp.Diff(want, got))
		}
	}
}

func TestCommonBlocksDoNotReachGoldmark(t *testing.T) {
	const link = "\n[t](/u)\n"
	for _, src := range []string{
		"- [ ] `a` [b](/c)\n  1. https://d.test\n     e_f\n\n- ![g][h]\n\n# End\n\n[h]: /i\n",
		"<!--\n# [no](/link)\n\n-->" + link, "- a\n<!-- b -->" + link, "<details>\n<summary>a</summary>\n" + link,
		":::tip\na\n:::" + link, "!!! note\n    a\n" + link, "term\n: a\n\n  ```\n  b\n  ```\n" + link, "{{< code >}}\n# a\n{{< /code >}}" + link,
	} {
		doc, err := dom.Parse([]byte(src), dom.Options{})
		if err != nil {
			t.Fatal(err)
		}
		links := doc.Root.Collect(dom.Anywhere, dom.Link.Set())
		if blocks, inlines := doc.ReadByGoldmark(); len(links) == 0 || blocks+inlines > 0 {
			t.Errorf("%q: %d links; goldmark read %d bytes as blocks and %d as inlines", src, len(links), blocks, inlines)
		}
	}
}
