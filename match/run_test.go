package match_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

func TestAPointerToAMatcherIsThatMatcher(t *testing.T) {
	doc := domtest.Parse(t, "# A\n## B\n- c\n")
	byValue := match.Chain{match.Branch{Level: 1}, match.Descendant{Node: match.Index{Node: match.List{}}}}
	byPointer := match.Chain{&match.Branch{Level: 1}, &match.Descendant{Node: &match.Index{Node: &match.List{}}}}
	want, got := slices.Collect(byValue.All(doc)), slices.Collect(byPointer.All(doc))
	if len(want) != 1 || !slices.Equal(got, want) || byPointer.String() != byValue.String() {
		t.Errorf("%s finds %d nodes, and %s %d", byPointer, len(got), byValue, len(want))
	}
}

func TestAMatcherThatCannotWorkIsAnError(t *testing.T) {
	doc := domtest.Parse(t, "a")
	badRegex := match.Field{Name: "text", Op: match.Search, Value: match.Pattern{Text: "("}}
	for want, matcher := range map[string]match.Node{
		"missing closing )":     badRegex,
		`filter on "text"`:      match.Not{Other: match.Has{Any: match.Union{{match.Until{End: badRegex}}}}},
		`unknown operator "=="`: match.Field{Name: "text", Op: "=="},
		`did you mean "list"`:   match.OfKind{Kind: "lisst"},
	} {
		_, compiling := match.Compile(match.Union{{matcher}})
		_, running := match.Chain{matcher}.First(doc)
		if !strings.Contains(fmt.Sprint(compiling), want) || !strings.Contains(fmt.Sprint(running), want) {
			t.Errorf("%s: %v and %v, want %s", matcher, compiling, running, want)
		}
	}
}

func TestAQuerySharesNoMemory(t *testing.T) {
	const selector = "## A:has(label:B)"
	q := query.MustCompile(selector)
	_, err := q.First(domtest.Parse(t, ""))
	failed, _ := errors.AsType[*match.NoMatchError](err)
	for _, chain := range []match.Chain{q.Chains()[0], failed.Chain} {
		has := chain[0].(match.Has)
		has.Node.(match.Branch).Name[0] = 'x'
		has.Any[0][0] = match.List{}
	}
	if q.String() != selector {
		t.Errorf("the query is now %s", q)
	}
}

// counting is a matcher that counts how often it is asked.
type counting struct {
	match.BaseNode
	asked *int
}

func (c counting) Match(tree.Node) bool {
	*c.asked++
	return true
}

func TestARunSharesItsAnswersBetweenCalls(t *testing.T) {
	const items = 300
	asked := 0
	next := domtest.Must(match.Compile(match.Union{{match.Later{Node: match.At{Node: counting{asked: &asked}}}}}))
	var run match.Run
	for item := range query.MustCompile("item[:-1]").All(domtest.Parse(t, strings.Repeat("- a\n", items))) {
		domtest.Must(run.First(next, item))
	}
	if asked != items {
		t.Errorf("%d items were looked at %d times", items, asked)
	}
}
