package query_test

import (
	"fmt"
	"log"
	"os"

	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

func Example() {
	src, err := os.ReadFile("../testdata/runbook.md")
	if err != nil {
		log.Fatal(err)
	}
	doc, err := tree.Parse(src)
	if err != nil {
		log.Fatal(err)
	}
	status, err := query.MustCompile(`## "1. META" > list > label:STATUS`).First(doc)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(status.Text(), "on line", status.Position().Line)
	// Output: ACTIVE on line 11
}

func ExampleQuery_All() {
	doc, _ := tree.Parse([]byte("## Read\n\n[Go](https://go.dev)\n\n## Watch\n\n[Talk](https://go.dev/talks)\n"))
	sections, links := query.MustCompile("##"), query.MustCompile("link")
	for section := range sections.All(doc) {
		for link := range links.All(section) { // any node is a scope
			title, _ := section.Field("title")
			url, _ := link.Field("url")
			fmt.Println(title, url)
		}
	}
	// Output:
	// Read https://go.dev
	// Watch https://go.dev/talks
}

func ExampleQuery_First() {
	doc, _ := tree.Parse([]byte("## Setup\n\n### Linux\n\n    make\n"))
	_, err := query.MustCompile("## Setup > code").First(doc)
	fmt.Println(err)
	// Output: no match for code (step 2) in section "Setup" at line 1; >> would find the code at line 5
}

func ExampleCompile() {
	_, err := query.Compile("## Links > link[ulr]")
	fmt.Println(err)
	// Output:
	// unknown field "ulr" for link; did you mean "url"?
	//   ## Links > link[ulr]
	//                   ^
}

func ExampleQuote() {
	fmt.Println(query.MustCompile("## " + query.Quote(`Why "x > y"?`) + " > list"))
	// Output: ## "Why \"x > y\"?" > list
}

func ExampleWithVariable() {
	fmt.Println(query.MustCompile("## $version > body", query.WithVariable("version", "[1.2.0]")))
	// Output: ## "[1.2.0]" > body
}
