package tree_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

// fields returns some fields of each match, parted by "|".
func fields(scope tree.Node, selector, names string) []string {
	found := []string{}
	for n := range query.MustCompile(selector).All(scope) {
		var values []string
		for name := range strings.FieldsSeq(names) {
			value, _ := n.Field(name)
			values = append(values, fmt.Sprint(value))
		}
		found = append(found, strings.Join(values, "|"))
	}
	return found
}

type nodeCase struct {
	src, selector string
	want          []string
}

func checkFields(t *testing.T, names string, cases []nodeCase) {
	t.Helper()
	for _, c := range cases {
		if diff := cmp.Diff(append([]string{}, c.want...), fields(domtest.Parse(t, c.src), c.selector, names)); diff != "" {
			t.Errorf("%s in %q (-want +got):\n%s", c.selector, c.src, diff)
		}
	}
}

func want(values ...string) []string { return values }

func TestText(t *testing.T) {
	checkFields(t, "text", []nodeCase{
		{"a *b* **c** ~~d~~ `e  f`", "paragraph", want("a b c d e  f")},
		{`\*a\* \&amp; &amp; &#35; &#x41; &nope; &#0;`, "paragraph", want("*a* &amp; & # A &nope; \ufffd")},
		{"a \t\nb  \nc\\\nd <br> e", "paragraph", want("a b\nc\nd\ne")},
		{"Vec<String>, Option<T>, Box<Table>, <kbd>K</kbd>, <B>x</B><!-- c -->", "paragraph", want("Vec<String>, Option<T>, Box<Table>, K, x")},
		{"![a *b*](u) c[^1] #d [[e|f]] $g_1$ Wow![^2]", "paragraph", want("a b c #d [[e|f]] $g_1$ Wow!")},
		{"# T\n\n<div>a &amp;\nb<br>c<script>x<y</script></div>\n\n<!-- c -->\n\n[d]: /u\n\nz", "#", want("T\n\na & b\nc\n\nz")},
		{"> <div>\n> a\n> </div>", "html", want("<div>\na\n</div>")},
		{"- a\n  - b\n\n  c\n- [x] d", "list[0], item", want("a\nb\n\nc\nd", "a\n\nc", "b", "d")},
		{"a|b\n-|-\n`x\\|y`|\\|\n1", "table, row", want("a\tb\nx|y\t|\n1\t", "x|y\t|", "1\t")},
		{"- ```\n  a\n    \n  \tb\n  ```", "code", want("a\n  \n\tb")},
		{"```\na\n\n```\n\n    b\n\n    c\n", "code", want("a\n", "b\n\nc")},
		{"> [!TIP]\n> a\n\n> [!faq]- Title\n> b", "quote", want("a", "Title\nb")},
		{"---\na: 1\n---\nb", "document, frontmatter", want("b", "a: 1")},
		{"$$\na\n- b\n$$\n\n$$ is a pid\n\n$5 and $6, `$a$`", "math", want("$$\na\n- b\n$$")},
	})
}

func TestMarkdown(t *testing.T) {
	checkFields(t, "markdown", []nodeCase{
		{"> 1. a\n>    - b\n>      c\n>\n>    d", "item", want("1. a\n   - b\n     c\n\n   d", "- b\n  c")},
		{"- a\n\t- b\n\t\t- c", "list[1]", want("- b\n\t- c")},
		{"> a\nb\n>\n\nc", "quote, quote > paragraph", want("> a\nb\n>", "a\nb")},
		{"  ```go\n  a\n   b\n  ```", "code", want("```go\na\n b\n```")},
		{"> ```\n> a\n```\nb", "code", want("```\na", "```\nb")},
		{"-     a\n\n      b", "code", want("    a\n\n    b")},
		{"# A\n  - a\n  - b", "body", want("  - a\n  - b")},
		{"A\nB\n---\n# C ##  \n## D {#d}", "heading", want("A\nB\n---", "# C ##", "## D {#d}")},
		{">\t# A\n\n-\t> b", "heading, item > quote", want("# A", "> b")},
		{"***a*** _**b***_", "emphasis, strong", want("***a***", "**a**", "_**b***_", "**b**")},
		{"> [a](\n> <b c>\n> 't') d", "link", want("[a](\n<b c>\n't')")},
		{"(https://a.test/b). <me@a.test> [c][] [d][c] [c]\n\n[c]: /c", "link", want("https://a.test/b", "<me@a.test>", "[c][]", "[d][c]", "[c]")},
		{"text\na|b\n-|-\n1|2\n---", "paragraph, table, rule", want("text", "a|b\n-|-\n1|2", "---")},
		{"[^a]: b\n\n    c\n\nd", "footnote, footnote > paragraph", want("[^a]: b\n\n    c", "b", "c")},
		{"# A\nb\n\n[c]: /c\n[d]: /d", "#", want("# A\nb")},
		{"# A\n[c]: /c\n# B", "# A", want("# A\n[c]: /c")},
		{"- [ ] a\n- [x]\n- [x](/b)", "task, paragraph", want("- [ ] a", "a", "- [x]", "[x](/b)")},
	})
}

func TestLabels(t *testing.T) {
	checkFields(t, "name text", []nodeCase{
		{"A: 1\n\n**B:** 2\n\n__C__: 3\n\nD:: 4\n\n**E: 5**\n\n`F` : 6", "label", want("A|1", "B|2", "C|3", "D|4", "E|5", "F|6")},
		{"名前：値\n\n**版：**二", "label", want("名前|値", "版|二")},
		{"A: 1\nmore\nB: 2\\\nC:\n3", "label", want("A|1 more", "B|2", "C|3")},
		{"text\nA: no\n**B:** yes\nC: goes on\nD:: yes", "label", want("B|yes C: goes on", "D|yes")},
		{"https://a.test\n\n08:15 tea\n\n`a: b`\n\n[a: b](u)\n\na\\: b\n\n***\n\n: a", "label", nil},
		{strings.Repeat("é", 64) + ": a\n\n" + strings.Repeat("é", 65) + ": b", "label", want(strings.Repeat("é", 64) + "|a")},
		{"- [ ] A:\u00a01\n- B:\n  - C: 2\n- D:", "label", want("A|1", "B|C: 2", "C|2", "D|")},
		{"- B:\n  - C: 2", "list[0] > label", want("B|C: 2")},
		{"A:\n\n```\nx\n```\n\nB:\n\nC: 1\n\nD:\n\n- E: 2\n\nF:\n# G", "label", want("A|x", "B|", "C|1", "D|", "E|2", "F|")},
	})
}

func TestFields(t *testing.T) {
	checkFields(t, "url title form", []nodeCase{
		{`[a](<b c> "d \" &amp;") [e] <f@g.test> www.h.test [[i#j|k]]` + "\n\n[E]: /e\\_ 't'\n[e]: /late", "link",
			want(`b c|d " &|inline`, "/e_|t|reference", "mailto:f@g.test||auto", "http://www.h.test||auto", "i#j||wiki")},
		{"[[1]](/a) [[2]]\n\n[2]: /b\n\"no\" title", "link", want("/a||inline", "/b||reference")},
	})
	checkFields(t, "slug", []nodeCase{
		{"# A b!\n# A b\n> # A b\n# A b 1\n# `c_d` é 🎉\n# E {#f .g}\n# impl H {}", "heading", want("a-b", "a-b-1", "a-b-2", "a-b-1-1", "c_d-é-", "f", "impl-h-")},
	})
	checkFields(t, "columns", []nodeCase{{"| A | | A | A_2 |\n|-|-|-|-|", "table", want("[A column_2 A_3 A_2]")}})
	checkFields(t, "lang info", []nodeCase{
		{"```rust,ignore\n```\n``` {.py} x\n```\n~~~c\\+\\+ a=b\n~~~", "code", want("rust|rust,ignore", "py|{.py} x", "c++|c++ a=b")},
	})
	checkFields(t, "name", []nodeCase{{"#a (#b/c) d#e #1 #2x #é🎉. `#f`\n>#g", "tag", want("a", "b/c", "2x", "é🎉", "g")}})
	checkFields(t, "line column endLine start end path", []nodeCase{{"# A\n## é *b*\n\nc", "emphasis", want("2|6|2|10|13|[A é b]")}})
}

func TestSpecialSyntaxOfOtherToolsLeavesSectionsAlone(t *testing.T) {
	const src = `import Tabs from '@theme/Tabs';
export const meta = {title: "x"}

# MDX {/* #mdx */}

<Tabs>
  <TabItem value="a" label={` + "`A`" + `}>

## Inside tabs

  </TabItem>
</Tabs>

<Callout type="info" />
## Under a component

:::tip[Docusaurus]
text
:::

## Hugo {#hugo}

{{< highlight sh >}}
# a comment, not a heading
{{< /highlight >}}

{{% notice note %}}
## In a notice
{{% /notice %}}

## Obsidian

%% a comment %% ![[image.png|100]] ==marked== ^block-id

%%
# commented out
%%

{/*
# commented out
*/}

<TabItem>
` + "```sh\n\n# code\n```" + `
</TabItem>

> [!note]+ Folded
> text

## Last
`
	titles := want("MDX", "Inside tabs", "Under a component", "Hugo", "In a notice", "Obsidian", "Last")
	checkFields(t, "title", []nodeCase{{src, "section", titles}})
}

func TestAsOnGitHub(t *testing.T) {
	checkFields(t, "url", []nodeCase{
		{"http://a.test/Größe*x*y, \"https://localhost:3000\" url=HTTP://10.1.2.3/(a)). (www.a.test/&amp;", "link",
			want("http://a.test/Größe*x*y", "https://localhost:3000", "HTTP://10.1.2.3/(a)", "http://www.a.test/")},
		{"见https://a.test/名，后 www. x [https://a.test] xwww.a.test http://a_b.test x", "link", want("https://a.test/名")},
		{`pkg@1.2.3 a/b@v4.1 _me@a.test_ a\_b+c@a.test. mailto:x@a.test`, "link", want("mailto:me@a.test", "mailto:a_b+c@a.test", "mailto:x@a.test")},
		{"|a|\n|-|\n|https://a.test/a\\|b|", "link", want("https://a.test/a|b")},
	})
	checkFields(t, "kind text", []nodeCase{
		{"a|b\n-|-\n1|2\n<img src=x>", "row, html", want("row|1\t2", "html|<img src=x>")},
		{"a|b\n-|-\n2. x\n\na|b\n-|-\n    y\n\n    z", "row, item, code", want("item|x", "code|y\n\nz")},
		{"> a|b\n> -|-\nlazy", "row, paragraph", want("paragraph|lazy")},
	})
	checkFields(t, "slug", []nodeCase{
		{"# A ![b](c)\n# <a id=x></a> Vec<T>\n# A<br>B <!-- c -->", "heading", want("a-", "-vec", "ab-")},
	})
}

func TestYAMLIsReadWholeOrNotAtAll(t *testing.T) {
	for body, want := range map[string]string{
		" a: 1\nb: 2":    "line 3: invalid YAML: this line is outside the value",
		"{a: 1}\nb: 2":   "line 3: invalid YAML",
		"a: !!bool nah":  `line 2: invalid YAML: "nah" is not a !!bool`,
		"a: !!int x":     `line 2: invalid YAML: "x" is not a !!int`,
		"\n# c\na: b: c": "line 4: invalid YAML",
	} {
		front := domtest.Must(query.MustCompile("frontmatter").First(domtest.Parse(t, "---\n"+body+"\n---\n")))
		if _, err := front.Data(); !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%q: %v, want %s", body, err, want)
		}
	}
}

func TestFrontMatter(t *testing.T) {
	checkFields(t, "format data", []nodeCase{
		{"---\n\n# Settings\na: !!bool yes\nb: !!bool Off\n\n---", "frontmatter", want("yaml|map[a:true b:false]")},
		{"---\n---", "frontmatter", want("yaml|map[]")},
		{"--- \n\na: 007\nb: 1.10\nc: 12345678901234567890\nd: 2024-03-05\ne: no\n...\n", "frontmatter",
			want("yaml|map[a:7 b:1.10 c:12345678901234567890 d:2024-03-05 e:no]")},
		{"---\nx: &x {a: 1, b: 2}\ny:\n  <<: *x\n  b: 3\n1: .inf\n---", "frontmatter", want("yaml|map[1:.inf x:map[a:1 b:2] y:map[a:1 b:3]]")},
		{"+++\nd = 2024-03-05T10:00:00Z\nn = 1_000\na.b = [1, {c = true}]\n[[t]]\nx = 'y'\n+++", "frontmatter",
			want("toml|map[a:map[b:[1 map[c:true]]] d:2024-03-05T10:00:00Z n:1000 t:[map[x:y]]]")},
		{"---\nTitle\n---", "frontmatter", nil},
		{"---\n\n# Slide\n\nNote: a\n\n---", "frontmatter", nil},
		{"---\na: 1", "frontmatter", nil},
		{"\n---\na: 1\n---", "frontmatter", nil},
	})
	for src, want := range map[string]string{
		"---\na: 1\nb: [\n---":                             "f.md:3: invalid YAML",
		"---\na: 1\nb: 2\n\tc: 3\n---":                     "f.md:4: invalid YAML",
		"---\na: 1\n\na: 2\n---":                           `f.md:4: invalid YAML: the key "a" is there twice`,
		"---\ntitle: {{title}}\n---":                       "f.md:2: invalid YAML: a key must be a single value",
		"+++\na = 1\na = 2\n+++":                           `f.md:3: invalid TOML: the key "a" is there twice`,
		"+++\na = 1\n[a.b]\n+++":                           `f.md:3: invalid TOML: the key "a"`,
		"+++\n[t]\n[[t]]\n+++":                             `f.md:3: invalid TOML: the key "t"`,
		"+++\na = 1\nb = \n+++":                            "f.md:3: invalid TOML",
		"---\na: &a [*a]\n---":                             "f.md:2: limit exceeded",
		"+++\n" + strings.Repeat("a.", 300) + "a = 1\n+++": "f.md:2: limit exceeded",
	} {
		front, err := query.MustCompile("frontmatter").First(domtest.Parse(t, src, tree.WithName("f.md")))
		if err == nil {
			_, err = front.Data()
		}
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", src, err, want)
		}
	}
}

func TestZeroNode(t *testing.T) {
	var n tree.Node
	_, hasText := n.Field("text")
	_, err := n.Data()
	if !n.IsZero() || n.Kind() != "" || n.Text()+n.Markdown() != "" || hasText || err == nil ||
		n.Position() != (tree.Position{}) || !n.Parent().IsZero() || n.AST() != nil || len(fields(n, "*", "text")) > 0 {
		t.Error("the zero Node is not empty")
	}
}
