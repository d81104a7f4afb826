package query_test

import (
	"errors"
	"fmt"
	"html"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

var sameRegexp = cmp.Comparer(func(a, b *regexp.Regexp) bool {
	plain := func(re *regexp.Regexp) string { return strings.ReplaceAll(fmt.Sprint(re), `\/`, "/") }
	return a == nil && b == nil || a != nil && b != nil && plain(a) == plain(b)
})

func TestSyntaxErrors(t *testing.T) {
	file, err := os.ReadFile("testdata/errors.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range strings.Split(strings.TrimSpace(string(file)), "\n\n")[1:] {
		selector, caretLine, _ := strings.Cut(c, "\n")
		indent, message, _ := strings.Cut(caretLine, "^ ")
		_, err := query.Compile(selector, query.WithVariable("title", ""))
		fault, ok := errors.AsType[*query.SyntaxError](err)
		if !ok || !strings.Contains(fault.Message, message) || !strings.HasSuffix(err.Error(), "\n  "+selector+"\n  "+indent+"^") {
			t.Errorf("want\n%s\ngot %v", c, err)
		}
	}
}

func TestSelectorLimits(t *testing.T) {
	for _, selector := range []string{strings.Repeat("*:has(", 33), strings.Repeat("* > ", 3000) + "*", "## " + strings.Repeat("a", 1<<20)} {
		if _, err := query.Compile(selector); err == nil || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%.20s…: %v", selector, err)
		}
	}
}

func TestCompilesToWhatCouldBeWrittenByHand(t *testing.T) {
	caseless := func(text string) match.Pattern { return match.Pattern{Text: text, CaseInsensitive: true} }
	for selector, want := range map[string]match.Chain{
		`## "1. META" > list > label:STATUS`: {match.Branch{Level: 2, Name: []byte("1. META")}, match.List{}, match.Label{Name: []byte("STATUS")}},
		`## c++ > list:child(0)`: {
			match.Branch{Level: 2, Name: []byte("c++"), CaseInsensitive: true}, match.Index{Index: 0, Node: match.List{}},
		},
		`> h1 ~ task:open /a/i[-1]`: {
			match.Child{Node: match.Heading{Level: 1}},
			match.Later{Node: match.At{Position: -1, Node: match.Text{
				Node: match.Key{Node: match.Task{}, Pattern: caseless("open")}, Pattern: match.Pattern{Regexp: regexp.MustCompile("(?i)a")},
			}}},
		},
		`row["Due date">=2024][1:]`: {match.Slice{From: 1, Node: match.Field{
			Node: match.OfKind{Kind: tree.KindRow}, Name: "Due date", Op: match.GreaterOrEqual, Value: caseless("2024"),
		}}},
	} {
		if diff := cmp.Diff(match.Union{want}, query.MustCompile(selector).Chains(), sameRegexp); diff != "" {
			t.Errorf("%s (-want +got):\n%s", selector, diff)
		}
		if got := want.String(); got != selector {
			t.Errorf("the chain of %s prints as %s", selector, got)
		}
	}
}

func checkRoundTrip(t *testing.T, selector string) {
	t.Helper()
	q, err := query.Compile(selector, query.WithVariable("v", "a \"b\""))
	if err != nil {
		return
	}
	again, err := query.Compile(q.String())
	if err != nil && !strings.Contains(err.Error(), "limit") {
		t.Fatalf("%q prints as %q: %v", selector, q, err)
	}
	if err == nil && (again.String() != q.String() || !cmp.Equal(q.Chains(), again.Chains(), sameRegexp)) {
		t.Fatalf("%q prints as %q, and that as %q:\n%s", selector, q, again, cmp.Diff(q.Chains(), again.Chains(), sameRegexp))
	}
}

func TestPrintedSelectorCompilesToTheSame(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 4000 {
		selector := domtest.Selector(random)
		if _, err := query.Compile(selector); err != nil {
			t.Fatalf("%q: %v", selector, err)
		}
		checkRoundTrip(t, selector)
		text := domtest.Text(random)
		for _, form := range []string{"## %s", "label:%s", "row[%s]", "link[url=%s]", "row[%[1]s<%[1]s]", "tag:%[1]s %[1]s"} {
			for _, spelled := range []string{text, query.Quote(text), query.Quote(text) + "i", "/" + regexp.QuoteMeta(text) + "/"} {
				checkRoundTrip(t, fmt.Sprintf(form, spelled))
			}
		}
	}
}

func TestQuoteSelectsExactlyThatText(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 300 {
		var titles []string
		var src strings.Builder
		for range 10 {
			titles = append(titles, domtest.Text(random))
			src.WriteString("# ")
			for _, r := range titles[len(titles)-1] {
				fmt.Fprintf(&src, "&#%d;", r)
			}
			src.WriteString("\n")
		}
		doc, err := tree.Parse([]byte(src.String()))
		if err != nil {
			t.Fatal(err)
		}
		for _, title := range titles {
			var got, want []int
			for n := range query.MustCompile("# " + query.Quote(title)).All(doc) {
				got = append(got, n.Position().Line)
			}
			for i, other := range titles {
				if fold.Space(other) == fold.Space(title) {
					want = append(want, i+1)
				}
			}
			if !slices.Equal(got, want) {
				t.Fatalf("%s selects lines %v, not %v, of %s", query.Quote(title), got, want, html.UnescapeString(src.String()))
			}
		}
	}
}

func FuzzCompile(f *testing.F) {
	random := rand.New(rand.NewPCG(9, 10))
	for range 100 {
		f.Add(domtest.Selector(random))
	}
	doc, err := tree.Parse([]byte("---\na: [1]\n---\n# A\n\n- [ ] B: *c* #d\n\n## E\n\na|b\n-|-\n1|[x](y)\n\n> <!-- z -->"))
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, selector string) {
		checkRoundTrip(t, selector)
		q, err := query.Compile(selector)
		if err == nil {
			_, err = q.First(doc)
		}
		if err != nil && err.Error() == "" {
			t.Errorf("%q gives an empty error", selector)
		}
	})
}
