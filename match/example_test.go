package match_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"strings"

	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

func ExampleChain() {
	doc, _ := tree.Parse([]byte("## Ingredients\n\n- leek\n- salt\n"))
	chain := match.Chain{
		match.Branch{Level: 2, Name: []byte("ingredients"), CaseInsensitive: true},
		match.Index{Index: 0, Node: match.List{}},
	}
	list, err := chain.First(doc)
	fmt.Printf("%s: %q %v\n", chain, list.Text(), err)
	// Output: ## ingredients > list:child(0): "leek\nsalt" <nil>
}

// question is a flat branch: a paragraph that ends in "?" owns what follows, up to the next.
type question struct{ match.BaseNode }

func (question) Match(n tree.Node) bool {
	return n.Kind() == tree.KindParagraph && strings.HasSuffix(n.Text(), "?")
}

func (q question) EndMatch(sibling tree.Node) bool { return q.Match(sibling) }

func ExampleNode() {
	doc, _ := tree.Parse([]byte("Why?\n\nBecause.\n\nHow?\n\n1. Chop\n2. Boil\n"))
	for n := range (match.Chain{question{}}).All(doc) {
		fmt.Printf("%q\n", n.Text())
	}
	first, _ := match.Chain{question{}, match.List{}, match.At{}}.First(doc)
	fmt.Println(first.Markdown())
	// Output:
	// "Why?\n\nBecause."
	// "How?\n\nChop\nBoil"
	// 1. Chop
}

func ExampleRun() {
	ctx := context.Background()
	doc, _ := tree.Parse([]byte("- [x] Write\n- [ ] Ship\n"))

	for task, err := range match.NewRun(ctx).All(query.MustCompile("task:open"), doc) {
		if err != nil {
			log.Fatal(err)
		}
		line, _ := json.Marshal(task)
		fmt.Printf("%.40s\n", line)
	}
	// Output: {"kind":"item","depth":1,"checked":false
}
