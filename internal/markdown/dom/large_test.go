package dom_test

import (
	"runtime"
	"strings"
	"testing"
	"weak"

	"github.com/mdq/mdq/internal/markdown/dom"
)

// padding makes a document large, at no cost.
var padding = "\n```\n" + strings.Repeat("x", 8<<20) + "\n```\n"

func TestALargeDocumentKeepsOnlyTheNodesInUse(t *testing.T) {
	const sections = 3000
	src := strings.Repeat("# A\n\n- [a](/a)\n\n:::tip\n[b](/b)\n:::\n\n", sections) + padding
	doc, err := dom.Parse([]byte(src), dom.Options{Parallel: true, Consume: true})
	if err != nil {
		t.Fatal(err)
	}
	links := doc.Root.Collect(dom.Anywhere, dom.Link.Set())
	inItem, inFrame, unused := links[0], links[3], weak.Make(links[4])
	clear(links)
	runtime.GC()
	if unused.Value() != nil {
		t.Error("a link that nobody uses is kept")
	}
	links = doc.Root.Collect(dom.Anywhere, dom.Link.Set())
	if len(links) != 2*sections || links[0] != inItem || links[3] != inFrame {
		t.Fatalf("a second walk finds %d links, or other nodes for those in use", len(links))
	}
	again := weak.Make(links[4])
	clear(links)
	runtime.GC()
	if again.Value() == nil {
		t.Error("a piece that was parsed twice is let go again")
	}
	runtime.KeepAlive(doc)
}
