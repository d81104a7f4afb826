package tree_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

func TestContainers(t *testing.T) {
	checkFields(t, "name title text", []nodeCase{
		{":::tip Fast\na\n:::", "container", want("tip|Fast|a")},
		{"::: tip Fast\na\n::::", "container", want("tip|Fast|a")},
		{":::tip[Fast]\n:::\n\n:::{tip} Fast\nb\n:::\n\n::: {.tip #x}\nc\n:::", "container", want("tip|Fast|", "tip|Fast|b", "tip||c")},
		{"::::a\n:::b\nx\n:::\ny\n::::", "container", want("a||x\n\ny", "b||x")},
		{":::a\n:::b\nx\n:::\n:::", "container:a > container", want("b||x")},
		{"!!! note \"Why\"\n\n    a\n\nb", "container", want("note|Why|a")},
		{"???+ note inline end\n\ta\nb", "container", want("note||a")},
		{"- x\n\n  === \"Linux\"\n\n      a\n\n  === \"macOS\"\n\n      b", "container:tab", want("tab|Linux|a", "tab|macOS|b")},
		{"> {{% note title=\"T\" %}}\n> a\n> {{% /note %}}", "container", want("note|T|a")},
		{"{% note %}\na\n{% endnote %}", "container", want("note||a")},
		{"{{< code-toggle >}}\n# a\n[[b]]\n{{< /code-toggle >}}", "heading, link", nil},
		{"::: package.module\n\n{{< figure >}}\n\n??? what now\n\nTitle\n===", "container", nil},
		{"```\n:::tip\n```\n\na\n\n:::", "container", nil},
		{":::tip\n```\n:::\n```\n:::", "container", want("tip||:::")},
	})
}

func TestPairsAreSeeThrough(t *testing.T) {
	checkFields(t, "kind text", []nodeCase{
		{"## A\n\n!!! note\n\n    ```\n    x\n    ```", "## A > code", want("code|x")},
		{"## A\n:::tip\na\n:::\nb", "## A > *", want("paragraph|a", "paragraph|b")},
		{":::tip\n## A\na\n:::\nb\n## B", "## A > paragraph, container", want("container|A\n\na", "paragraph|a", "paragraph|b")},
		{"!!! note\n\n    ## A\n\nb", "section, heading", want("heading|A")},
		{":::tip\n- a\n:::\n\n:::tip\nb|c\n-|-\n1|2\n:::", "item, row", want("item|a", "row|1\t2")},
		{"<Tabs>\n  <Tab>\n      - a\n  </Tab>\n</Tabs>", "element:Tab > list", want("list|a")},
		{"<details>\n\n[a](b)\n\n</details>\n\n[c](d)", "element:details >> link", want("link|a")},
		{"## A\n\n:::tip\na\n:::\n\nb", "heading + container, container + paragraph", want("container|a", "paragraph|b")},
	})
}

func TestElements(t *testing.T) {
	checkFields(t, "name text", []nodeCase{
		{"<UL><li>a<li><b>b</b></UL>", "element", want("ul|a b", "li|a", "li|b", "b|b")},
		{"<table><tr><td>a<td>b<tr><td>c</table>", "element:tr", want("tr|a b", "tr|c")},
		{"<p>a<p>b<div>c</div>", "element:p", want("p|a", "p|b")},
		{"<ul><li>a<ul><li>b</ul></ul>", "element:ul[0] > element:li", want("li|a b")},
		{"a <br> <span>b Vec<String>", "element", want("br|", "span|")},
		{"<!-- <a> -->\n\n<script>let a = '<b>'</script>\n\n`<i>`\n\n    <u>", "element", want("script|let a = '<b>'")},
		{"<img src=http://a> <img src=b> <a href>x</a> <a>y</a>", "element:IMG[src^=http], element:a[href]", want("img|", "a|x")},
	})
	checkFields(t, "attributes", []nodeCase{
		{`<a HREF='?a&copy=1&amp;b' x x=2>`, "element", want("map[HREF:?a&copy=1&b x:true]")},
		{"<Chart\n  data={{a: '>'}}\n/>", "element", want("map[data:{{a: '>'}}]")},
	})
}

func TestRegions(t *testing.T) {
	checkFields(t, "name markdown", []nodeCase{
		{"<!-- toc -->\n- a\n<!-- tocstop -->", "region", want("toc|- a")},
		{"<!-- BEGIN_TF_DOCS -->\n## A\n\na\n<!-- END_TF_DOCS -->\n\nb", "region", want("TF_DOCS|## A\n\na")},
		{"a <!-- n:start -->*1*<!-- N:END --> <!-- m-begin --><!-- m-stop -->", "region", want("n|*1*", "m|")},
		{"<!-- START doctoc and more -->\n<!-- note -->\n<!-- END doctoc and more -->", "region", want("doctoc|<!-- note -->")},
		{"<div>\n<!-- a -->\n<b>x</b>\n<!-- /a -->\n</div>", "region", want("a|<b>x</b>")},
		{"<!-- a -->\n\n`<!-- /a -->`\n\n<!-- /b -->", "region", nil},
	})
}

func TestSmallerForms(t *testing.T) {
	checkFields(t, "text slug", []nodeCase{
		{"# A {.wide #b}\n# C { id=\"d\" }\n# E {: .c}\n# F {-}", "heading", want("A|b", "C|d", "E|e", "F|f")},
		{"# GET /users/{id}\n# Step {n}", "heading", want("GET /users/{id}|get-usersid", "Step {n}|step-n")},
	})
	checkFields(t, "name text", []nodeCase{
		{"pay [due:: *soon*] (who:: me) (std::mem)", "label", want("due|soon", "who|me")},
		{"(Note: a)\n\n✅: b", "label", nil},
		{"a\n: b\n: c\n\nd\n\n:   e\n\n    f\n\ng", "label", want("a|b\n\nc", "d|e\n\nf")},
	})
	checkFields(t, "text", []nodeCase{
		{"a %%[[b]] #c%% d {/* [e](f) */}g", "paragraph, link, tag", want("a  d g")},
		{"50%% off", "paragraph", want("50%% off")},
	})
	checkFields(t, "url", []nodeCase{
		{"[a]({{< ref \"a b.md\" >}}) [c]\n\n[c]: {{ site.url }}/c", "link", want(`{{< ref "a b.md" >}}`, "{{ site.url }}/c")},
	})
	checkFields(t, "url alias", []nodeCase{{"[[P#h|shown]]", "link", want("P#h|shown")}})
	checkFields(t, "alert title", []nodeCase{{"> [!tip] Keys\n> a\n\n> [!NOTE]\n> b", "quote", want("tip|Keys", "note|")}})
	checkFields(t, "status text", []nodeCase{
		{"- [/] a\n- [x] b\n- [1] c", "item", want("/|a", "x|b", "<nil>|[1] c")},
		{"- [/] a\n- [x] b", "task", want("x|b")},
	})
	checkFields(t, "format data", []nodeCase{
		{"{\n  \"a\": {\n\"b\": 1\n}\n}\n# H", "frontmatter", want("json|map[a:map[b:1]]")},
		{"{\n  props.x\n}", "frontmatter", nil},
	})
	checkFields(t, "lang", []nodeCase{{"``` title=\"a b\"\n```\n```js title=x\n```", "code", want("", "js")}})
}

func TestElementsNestedPastTheLimitAreRefusedWhenAskedFor(t *testing.T) {
	doc := domtest.Parse(t, strings.Repeat("<div>", 201)+strings.Repeat("</div>", 201))
	if _, err := query.MustCompile("element").First(doc); !errors.Is(err, tree.ErrLimit) {
		t.Errorf("got %v", err)
	}
}
