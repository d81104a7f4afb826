package match_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/yuin/goldmark/ast"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

const sample = `---
draft: false
version: 1.10
authors: [{name: Ann}, {name: Bo}]
a.b: dotted
---
intro

# A

a1 [l1](http://x) <!-- v -->1.2<!-- /v -->

- i1
  - [ ] t1 [l2](/y)
- [x] t2

## B

b1

> q1

b2

| N | Cost | Due date |
|---|------|----------|
| x | 9    | 2024-01-02 |
| y | 1,200.5 |  |

## Café   menu

c1 #food/hot #foodie
`

// firstWords names each match by the first word of its text.
func firstWords(selector match.Selector, scope tree.Node) string {
	var found []string
	for n := range selector.All(scope) {
		found = append(found, append(strings.Fields(n.Text()), "-")[0])
	}
	return strings.Join(found, " ")
}

func TestSelectors(t *testing.T) {
	doc := domtest.Parse(t, sample)
	for selector, want := range map[string]string{
		"> paragraph":                       "intro",
		"# A > paragraph":                   "a1",
		"# A >> paragraph":                  "a1 i1 t1 t2 b1 q1 b2 c1",
		"# A > *":                           "a1 i1 B Café",
		"# A > heading":                     "A",
		"# A > body > ##":                   "B Café",
		"# A > link":                        "l1 l2",
		"# A > item":                        "i1 t2",
		"list > *":                          "i1 t1 t2",
		"item > task":                       "t1",
		"task:done, task:open":              "t1 t2",
		"#? > paragraph[-1]":                "a1 b2 c1",
		"paragraph[1:3]":                    "a1 i1",
		"paragraph[-2:]":                    "b2 c1",
		"paragraph[2:0]":                    "",
		"## B > *:child(1)":                 "q1",
		"row:child(0)":                      "x",
		"h2 + paragraph":                    "b1 c1",
		"## B + ##":                         "Café",
		"h2 ~ paragraph[-1]":                "b2 c1",
		"paragraph:has(+ quote)":            "b1",
		"section:has(>> task:open, tag)":    "A Café",
		"item:not(task)":                    "i1",
		"## B > *:not(paragraph[0])":        "q1 b2 N",
		"h2 B:until(table) > paragraph":     "b1 b2",
		"html / v/:until(html)":             "1.2",
		"## cafe\u0301\u00a0menu":           "Café",
		`## "café menu"`:                    "",
		`## "café menu"i`:                   "Café",
		"section:2 /^B/":                    "B",
		"tag:food":                          "#food/hot",
		"node:Blockquote":                   "q1",
		"link[url^=HTTP://]":                "l1",
		`link[url^="HTTP"]`:                 "",
		`link[url$="/y"]`:                   "l2",
		`link[url~="^\/\w$"][form!=auto]`:   "l2",
		"heading[level<2]":                  "A",
		"item[checked]":                     "t2",
		"row[cost>10] > cell:N":             "y",
		`row["Due date"] > cell[0]`:         "x",
		"row[Due date>=2024-01-01]":         "x",
		"frontmatter[draft]":                "",
		"frontmatter[draft=false][nope!=1]": "draft:",
		"frontmatter[version=1.10]":         "draft:",
		"frontmatter[authors.name=bo]":      "draft:",
		"frontmatter[a.b=dotted]":           "draft:",
		"frontmatter[format=yaml]":          "draft:",
	} {
		if got := firstWords(query.MustCompile(selector), doc); got != want {
			t.Errorf("%s: got %q, want %q", selector, got, want)
		}
	}
}

func TestHandBuiltChainsPrintAsSelectorsThatFindTheSame(t *testing.T) {
	doc, caseless := domtest.Parse(t, sample), func(text string) match.Pattern { return match.Pattern{Text: text, CaseInsensitive: true} }
	for want, chain := range map[string]match.Chain{
		"q1":    {match.NodeOfKind{Kind: ast.KindBlockquote}},
		"1.2":   {match.Text{Node: match.NodeOfKind{Kind: ast.KindText}, Pattern: caseless("1.2")}},
		"B":     {match.Text{Node: match.At{Node: match.Branch{Level: 2}}, Pattern: caseless("b")}},
		"t2":    {match.Key{Node: match.At{Node: match.Task{}, Position: -1}, Pattern: caseless("done")}},
		"t1":    {match.List{}, match.Index{Node: match.Descendant{Node: match.Task{}}}},
		"a1 i1": {match.Branch{Name: []byte("A")}, match.Slice{To: 2}},
		"":      {match.Heading{Level: 9}},
	} {
		if got, again := firstWords(chain, doc), firstWords(query.MustCompile(chain.String()), doc); got != want || again != want {
			t.Errorf("%s finds %q, and compiled %q; want %q", chain, got, again, want)
		}
	}
}

func TestNoMatchError(t *testing.T) {
	doc := domtest.Parse(t, sample)
	for selector, want := range map[string]string{
		"## Cafe menu":       `no match for ## Cafe menu; did you mean "Café menu"?`,
		"## Zebra":           `no match for ## Zebra; found "B", "Café menu"`,
		"### B":              `no match for ### B; section "B" at line 17 has level 2`,
		"# A > table":        `no match for table (step 2) in section "A" at line 9; >> would find the table at line 25`,
		"## B > code":        `no match for code (step 2) in section "B" at line 17; it has paragraph, quote, table`,
		"quote + code":       "no match for code (step 2) after the quote at line 21; next comes the paragraph at line 23",
		"table[3]":           "no match for table[3]; [3] keeps none of the 1 found",
		"row[N=z]":           `no match for row[N=z]; "N" is "x", "y"`,
		"row[Cots=1]":        `no match for row[Cots=1]; there is no "Cots"; did you mean "Cost"?`,
		"code, row > cell:M": `no match for cell:M (step 2) in the row at line 27; did you mean "N"?`,
	} {
		_, err := query.MustCompile(selector).First(doc)
		if _, ok := errors.AsType[*match.NoMatchError](err); !ok || err.Error() != want {
			t.Errorf("%s:\n got %v\nwant %s", selector, err, want)
		}
	}
	_, err := query.MustCompile("frontmatter[a]").First(domtest.Parse(t, "---\na: [\n---"))
	if _, ok := errors.AsType[*tree.Error](err); !ok {
		t.Errorf("a filter on broken front matter: %v", err)
	}
}

// counter accepts nothing, or everything, and counts how often it is asked.
type counter struct {
	match.BaseNode
	calls  *int
	accept bool
}

func (c counter) Match(tree.Node) bool { *c.calls++; return c.accept }

func TestWorkStopsWithTheLoop(t *testing.T) {
	calls := 0
	doc := domtest.Parse(t, strings.Repeat("## S\n\nx\n\n", 1000))
	if _, err := (match.Chain{match.Branch{}, counter{calls: &calls, accept: true}}).First(doc); err != nil || calls != 1 {
		t.Errorf("%d calls, %v", calls, err)
	}
}

func TestStepsDoNotMultiplyWork(t *testing.T) {
	flat, deep := domtest.Parse(t, strings.Repeat("x\n\n", 1000)), domtest.Parse(t, strings.Repeat(">", 200)+strings.Repeat(" *x*", 800))
	calls, anyBlock := 0, match.AnyNode{}
	never, always := counter{calls: &calls}, counter{calls: &calls, accept: true}
	has := func(chain ...match.Node) match.Node { return match.Has{Node: anyBlock, Any: match.Union{chain}} }
	for _, c := range []struct {
		doc   tree.Node
		chain match.Chain
	}{
		{deep, match.Chain{anyBlock, match.Descendant{}, match.Descendant{}, match.Descendant{Node: never}}},
		{deep, match.Chain{has(match.Descendant{Node: has(match.Descendant{Node: has(never)})})}},
		{flat, match.Chain{anyBlock, match.Later{}, match.Later{Node: never}}},
		{flat, match.Chain{anyBlock, match.Later{Node: match.At{Node: always, Position: -1}}}},
		{flat, match.Chain{has(match.Later{}, match.Later{Node: never})}},
		{flat, match.Chain{match.Until{End: never}, always}},
	} {
		calls = 0
		for range c.chain.All(c.doc) {
			continue
		}
		if linear := 2000; c.doc == flat && calls > linear || calls > 200*linear || calls == 0 {
			t.Errorf("%s: %d calls", c.chain, calls)
		}
	}
}

func describe(nodes []tree.Node) []string {
	described := []string{}
	for _, n := range nodes {
		described = append(described, fmt.Sprint(n.Kind(), n.Position()))
	}
	return described
}

// A chain must find what its steps find from one scope at a time, each once and in order.
func TestChainsAgreeWithTheirSteps(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	compare := func(a, b tree.Node) int { return dom.Compare(dom.Ref(a).Node(), dom.Ref(b).Node()) }
	tidy := func(nodes []tree.Node) []tree.Node {
		slices.SortFunc(nodes, compare)
		return slices.CompactFunc(nodes, func(a, b tree.Node) bool { return compare(a, b) == 0 })
	}
	all := func(selector string, scope tree.Node) []tree.Node {
		return slices.Collect(query.MustCompile(selector).All(scope))
	}
	for range 10_000 {
		src := string(domtest.Document(random)) + string(domtest.Document(random))
		doc, first, second := domtest.Parse(t, src), domtest.Step(random), domtest.Combinator(random)+domtest.Step(random)
		var joined, having []tree.Node
		for _, scope := range all(first, doc) {
			if found := all(second, scope); len(found) > 0 {
				joined, having = append(joined, found...), append(having, scope)
			}
		}
		for selector, want := range map[string][]tree.Node{
			first + second:                 tidy(joined),
			first + ":has(" + second + ")": having,
			first + ", " + second:          tidy(append(all(first, doc), all(second, doc)...)),
		} {
			if diff := cmp.Diff(describe(want), describe(all(selector, doc))); diff != "" {
				t.Fatalf("%s in %q (-want +got):\n%s", selector, src, diff)
			}
		}
	}
}
