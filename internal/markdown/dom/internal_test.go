package dom

import (
	"bytes"
	"errors"
	"os"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/scan"
	"github.com/mdq/mdq/internal/markdown/source"
)

// No input is known to make goldmark fail after the scan has passed it, so here the scan's verdict is forged.
func TestABlockThatCannotBeParsedIsAnErrorOfTheSearchAndKeepsItsText(t *testing.T) {
	deep := strings.Repeat(">", 2*dialect.MaxNesting) + "[a](b)"
	doc, err := Parse([]byte(strings.ReplaceAll(deep, ">", "x")+"\n\n# H\n"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	copy(doc.src, deep)
	doc.pieces[0].Kind = scan.Blocks

	visit := func(*Node) bool { return true }
	if _, err := doc.Root.Search(Anywhere, Link.Set(), visit); !errors.Is(err, source.ErrLimit) {
		t.Errorf("a search for links: %v", err)
	}
	if _, err := doc.Root.Search(Anywhere, Section.Set(), visit); err != nil || doc.Root.Text() != deep+"\n\nH" {
		t.Errorf("a search for sections: %v; the text is %q", err, doc.Root.Text())
	}
}

func TestOnlyTheCommandAsksForHugePages(t *testing.T) {
	const maps = "/proc/self/smaps"
	if _, err := os.Stat(maps); err != nil {
		t.Skip("the system does not show how memory is advised")
	}
	doc, err := Parse(bytes.Repeat([]byte("# a\n"), 100_000), Options{})
	advice, _ := os.ReadFile(maps)
	if err != nil || regexp.MustCompile(`VmFlags:.* hg`).Match(advice) {
		t.Errorf("some memory is advised to use huge pages; %v", err)
	}
	runtime.KeepAlive(doc)
}

func TestEveryKindIsDescribed(t *testing.T) {
	for kind := None + 1; kind < kindCount; kind++ {
		if kind.String() == "" || descriptions[kind].class == 0 {
			t.Errorf("kind %d has no name or no class", kind)
		}
	}
}
