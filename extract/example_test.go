package extract_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"
	"time"

	"github.com/mdq/mdq/extract"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

type Runbook struct {
	Title  string    `mdq:"h1"`
	Status string    `mdq:"## '1. META' > list > label:STATUS"`
	Due    time.Time `mdq:"label:Due"`
	Owner  *string   `mdq:"label:Owner"`       // a pointer is optional
	Steps  []Step    `mdq:"## Timeline > ###"` // a slice takes every match
	Hosts  []Host    `mdq:"## Hosts > table > row"`
	Docs   string    `mdq:"link[0]" field:"url"` // a node's field instead of its text
}

type Step struct {
	Name  string        `mdq:"heading"` // relative to the match
	Takes time.Duration // no tag: the label, column or key of that name
}

type Host struct {
	Host  string
	Cores int
}

func ExampleUnmarshal() {
	src, err := os.ReadFile("../testdata/runbook.md")
	if err != nil {
		log.Fatal(err)
	}
	var runbook Runbook
	if err := extract.Unmarshal(src, &runbook); err != nil {
		log.Fatal(err)
	}
	fmt.Println(runbook.Status, runbook.Due.Format(time.DateOnly), runbook.Steps, runbook.Hosts)
	// Output: ACTIVE 2027-03-05 [{Detect 5m0s} {Recover 20m0s}] [{db1 16} {db2 8}]
}

func ExampleBind() {
	doc, _ := tree.Parse([]byte("- Hots: db1\n- Cores: many\n"))
	var host Host
	var issues extract.Issues
	if err := extract.Bind(doc, &host); errors.As(err, &issues) {
		for _, issue := range issues {
			fmt.Println(issue.Line, issue.Path, issue.Code)
		}
		fmt.Println(err)
	}
	// Output:
	// 1 Host missing_field
	// 2 Cores invalid_number
	// 1:1: Missing field "Host"; line 1 has "Hots" [missing_field]
	// 2:10: Cores: "many" is not an integer [invalid_number]
}

func ExampleFind() {
	doc, _ := tree.Parse([]byte("## Ingredients\n\n- leek\n- salt\n"))
	chain := match.Chain{
		match.Branch{Level: 2, Name: []byte("ingredients"), CaseInsensitive: true},
		match.Index{Index: 0, Node: match.List{}},
	}
	items, err := extract.Find(doc, chain, extract.ListItems)
	fmt.Println(items, err)
	// Output: [leek salt] <nil>
}

func ExampleFindAll() {
	doc, _ := tree.Parse([]byte("A #dinner for #winter/cold days."))
	fmt.Println(extract.FindAll(doc, match.Chain{match.Tag{}}, extract.Tag))
	// Output: [dinner winter/cold] <nil>
}

func ExampleText() {
	doc, _ := tree.Parse([]byte("# Leek *&amp;* potato"))
	fmt.Println(extract.Find(doc, query.MustCompile("h1"), extract.Text))
	// Output: Leek & potato <nil>
}

func ExampleListTree() {
	doc, _ := tree.Parse([]byte("- Prepare\n  - [x] Chop\n"))
	items, _ := extract.Find(doc, query.MustCompile("list"), extract.ListTree)
	fmt.Printf("%s: %+v\n", items[0].Text, items[0].Children)
	// Output: Prepare: [{Text:Chop Task:true Checked:true Children:[]}]
}

func ExampleTableRows() {
	doc, _ := tree.Parse([]byte("Host | Cores\n-----|------\ndb1  | 16\n"))
	fmt.Println(extract.Find(doc, query.MustCompile("table"), extract.TableRows))
	// Output: [map[Cores:16 Host:db1]] <nil>
}

func ExampleInto() {
	doc, _ := tree.Parse([]byte("Host | Cores\n-----|------\ndb1  | 16\ndb2  | 8\n"))
	hosts, err := extract.FindAll(doc, query.MustCompile("row[Cores>10]"), extract.Into[Host])
	fmt.Println(hosts, err)
	// Output: [{db1 16}] <nil>
}

func ExampleData() {
	doc, _ := tree.Parse([]byte("# Soup\n\n## Key facts\n\n- Serves: 4\n\n## Ingredients\n\n- leek\n"))
	value, _ := extract.Data(doc)
	out, _ := json.Marshal(value)
	fmt.Println(string(out))
	// Output: {"_title":"Soup","key_facts":{"serves":"4"},"ingredients":["leek"]}
}

// This reads a README's licence: the first link in a section whose heading says so.
func ExampleComposer() {
	type Link struct{ Text, URL string }
	type License struct{ Name, URL string }

	var composer extract.Composer
	links := extract.Define(&composer, query.MustCompile("link"), extract.Into[Link])
	licenses := extract.Define(&composer, query.MustCompile("heading /^licen[cs]e/i"), func(tree.Node) (License, error) {
		return License{}, nil
	})
	extract.Adopt(licenses, links, func(license *License, link *Link) bool {
		if license.URL != "" {
			return false
		}
		license.Name, license.URL = link.Text, link.URL
		return true
	})

	doc, _ := tree.Parse([]byte("# Soup\n\n[Home](/)\n\n## License\n\n[MIT](https://mit-license.org), see [notes](/n).\n"))
	graph, err := composer.Compose(doc)
	fmt.Println(*licenses.Roots(graph)[0], len(links.Roots(graph)), err)
	// Output: {MIT https://mit-license.org} 2 <nil>
}

func ExampleDefineFunc() {
	type Note struct {
		Title string
		Below []*Note
	}
	var composer extract.Composer
	notes := extract.DefineFunc(&composer,
		func(n tree.Node) bool { return n.Kind() == tree.KindHeading && !strings.HasPrefix(n.Text(), "Draft") },
		func(n tree.Node) (Note, error) { return Note{Title: n.Text()}, nil })
	extract.Adopt(notes, notes, func(parent, child *Note) bool {
		parent.Below = append(parent.Below, child)
		return true
	})

	doc, _ := tree.Parse([]byte("# A\n## Draft\n### B\n# C\n"))
	graph, _ := composer.Compose(doc)
	for _, note := range notes.Roots(graph) {
		fmt.Println(note.Title, len(note.Below))
	}
	// Output:
	// A 1
	// C 0
}
