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

// topLevelLines are those by which the scan tells where a block ends.
var topLevelLines = []string{
	"", "", "", "", "", "", "term", "term", "# One", "## Two", "===", "---", "-", "```", "```", "~~~", "> q", "- a", "1. a", "2. a", "- 1.",
	"<!--", "-->", "<!-- c -->", "<!-->", "<div>", "</div>", "<td>[l](/u)", "<x-y>", "<b>a</b> b", "<pre>", "</pre>", "<Script>", "<<[a]>>", "<?",
	": value", ": value", ":   value", ":      code", ":\tvalue", ": -", ": - a", ": ```", ": # In", ":", "a | b", "-|-", ":-",
	"!!! note", "??? tip \"T\"", "=== \"A\"", "!!!", "[^n]: note", "[^n]:", "[^]: /x", "[^a b]: /x", "[a]: /a", "[b]: /b 'T'", "[c]:", "[a] [b]",
	":::tip", ":::", "::::a", "::::", "- :::tip", "> :::", "{{< note >}}", "{{< /note >}}", "{{< x", "y >}}", "{{< code >}}", "{{< /code >}}",
	"<Tabs>", "</Tabs>", "<Tab", "a=\"1\">", "</Tab>", "<Img />", "/>", "%%", "{/*", "*/}", "{#id}", "$$",
}

// topLevelDocument draws on few lines, so that markers often meet their partners.
func topLevelDocument(random *rand.Rand) (src []byte) {
	margins := []string{"", "", "", "", "", "", "", "", " ", "  ", "  ", "   ", "    ", "\t"}
	from := random.IntN(len(topLevelLines))
	for range 2 + random.IntN(10) {
		i := random.IntN(len(topLevelLines))
		switch random.IntN(3) {
		case 0:
			i = (from + i%8) % len(topLevelLines)
		case 1:
			i %= 20
		}
		src = append(src, margins[random.IntN(len(margins))]+topLevelLines[i]+"\n"...)
	}
	return src
}

func TestScanEndsBlocksWhereGoldmarkDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for i := 0; i < *documents && !t.Failed(); i++ {
		checkDocument(t, topLevelDocument(random))
	}
}

func FuzzScan(f *testing.F) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		f.Add(domtest.Document(random))
		f.Add(topLevelDocument(random))
		f.Add(plainDocument(random))
	}
	f.Fuzz(checkDocument)
}

func TestGoroutinesSeeTheSameNodes(t *testing.T) {
	src, err := os.ReadFile("../../../testdata/runbook.md")
	if err != nil {
		t.Fatal(err)
	}
	doc, err := dom.Parse(append(src, padding...), dom.Options{Parallel: true, Consume: true})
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
