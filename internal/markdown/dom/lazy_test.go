package dom_test

import (
	"flag"
	"math/rand/v2"
	"os"
	"sync"
	"testing"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/test/domtest"
)

var documents = flag.Int("documents", 8000, "how many random documents the property tests try")

func checkDocument(t *testing.T, src []byte) {
	t.Helper()
	err := domtest.CompareWithFullParse(src)
	if doc, parseErr := dom.Parse(src, dom.Options{}); err == nil && parseErr == nil {
		err = domtest.CheckRanges(doc)
	}
	if err != nil {
		t.Errorf("%q: %v", src, err)
	}
}

func TestLazyParseEqualsFullParse(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := 0; i < *documents && !t.Failed(); i++ {
		checkDocument(t, domtest.Document(random))
	}
}

func FuzzScan(f *testing.F) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		f.Add(domtest.Document(random))
	}
	f.Fuzz(checkDocument)
}

func TestGoroutinesSeeTheSameNodes(t *testing.T) {
	src, err := os.ReadFile("../../../testdata/runbook.md")
	if err != nil {
		t.Fatal(err)
	}
	doc, err := dom.Parse(src, dom.Options{Parallel: true})
	if err != nil {
		t.Fatal(err)
	}
	seen := make([][]*dom.Node, 8)
	var group sync.WaitGroup
	for i := range seen {
		group.Go(func() {
			seen[i] = domtest.Nodes(doc)
			for _, n := range seen[i] {
				_, _ = n.Object()
				n.AST()
			}
		})
	}
	group.Wait()
	for _, nodes := range seen[1:] {
		for i, n := range nodes {
			if n != seen[0][i] {
				t.Fatalf("two goroutines got different nodes for the %s at %d", n.Kind, n.Start)
			}
		}
	}
}
