package tree_test

import (
	"errors"
	"fmt"
	"log"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"

	"github.com/mdq/mdq/tree"
)

func ExampleParse() {
	doc, err := tree.Parse([]byte("# Soup\n\nWarm &amp; *quick*.\n\n## Steps\n\n1. Chop\n"))
	if err != nil {
		log.Fatal(err)
	}
	for section := range doc.Children() {
		for n := range section.Children() {
			fmt.Printf("%d: %s %q\n", n.Position().Line, n.Kind(), n.Text())
		}
	}
	// Output:
	// 1: heading "Soup"
	// 3: paragraph "Warm & quick."
	// 5: section "Steps\n\nChop"
}

func ExampleFromAST() {
	src := []byte("Leek\n: A mild onion\n")
	root := goldmark.New(goldmark.WithExtensions(extension.DefinitionList)).Parser().Parse(text.NewReader(src))
	for n := range tree.FromAST(root, src).Children() {
		fmt.Printf("%s %s %q\n", n.Kind(), n.AST().Kind(), n.Markdown())
	}
	// Output: node DefinitionList "Leek\n: A mild onion"
}

func ExampleWithName() {
	_, err := tree.Parse([]byte(strings.Repeat(">", 300)), tree.WithName("deep.md"))
	fmt.Println(err, errors.Is(err, tree.ErrLimit))
	// Output: deep.md:1: limit exceeded: blocks are nested more than 200 deep true
}

func ExampleWithEncoding() {
	doc, err := tree.Parse([]byte("\x93\xfa\x96{"), tree.WithEncoding("shift_jis"))
	fmt.Println(doc.Text(), err)
	// Output: 日本 <nil>
}

func ExampleWithMaxSize() {
	_, err := tree.Parse(make([]byte, 2000), tree.WithMaxSize(1000))
	fmt.Println(errors.Is(err, tree.ErrLimit))
	// Output: true
}

func ExampleWithExtensions() {
	doc, err := tree.Parse([]byte(`"Wait..."`), tree.WithExtensions(extension.Typographer))
	fmt.Println(doc.Text(), err)
	// Output: “Wait…” <nil>
}

func ExampleNode_Data() {
	doc, err := tree.Parse([]byte("---\ndate: 2024-03-05\ntags: [go]\n---\n"))
	if err != nil {
		log.Fatal(err)
	}
	for n := range doc.Children() {
		fmt.Println(n.Data())
	}
	// Output: map[date:2024-03-05 tags:[go]] <nil>
}
