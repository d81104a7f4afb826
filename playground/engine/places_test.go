package engine

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"github.com/mdq/mdq/tree"
)

func TestSelectorsReadAsAPersonWouldWriteThem(t *testing.T) {
	for text, want := range map[string][]string{
		"32":          {"row[Host=db3] > cell:Cores", "row[Host=db3]", "table", "## Hosts", "# Ledger runbook"},
		"systemctl":   {"code:sh", "## Recover", "# Ledger runbook"},
		"changelog":   {"task Update the changelog", "## Follow-up > list", "## Follow-up", "# Ledger runbook"},
		"Hosts":       {"## Hosts > h2", "## Hosts", "# Ledger runbook"},
		"service":     {"frontmatter"},
		"queue.examp": {"## Recover > link", "## Recover > paragraph", "## Recover", "# Ledger runbook"},
	} {
		var got []string
		for _, place := range PlacesAt(sample, strings.Index(sample, text)) {
			got = append(got, place.Selector)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("at %q: %s", text, diff)
		}
	}
}

const awkward = "é😀 *a* *a*\r\n\r\n# A | \"b\"\r\n\r\n## Same\r\n\r\n- x\r\n  - x\r\n  - x: 1\r\n- x: 1\r\n\r\n## same\r\n\r\n" +
	"| a] | a] | |\r\n|-|-|-|\r\n| 1 | 1 | |\r\n| 1 | 1 |\r\n\r\n#\r\n\r\n> # Same\r\n> > $x$ <b>y</b> [^n] ![i](u)\r\n\r\n" +
	":::tip\r\nz #t #t/u\r\n:::\r\n\r\n<!-- r -->\r\n\r\n---\r\n\r\n<!-- /r -->\r\n\r\n[^n]: note\r\n\r\n[d]: /u\r\n"

func TestEveryPlaceHasASelectorOfItsOwn(t *testing.T) {
	for _, document := range []string{sample, awkward} {
		root, err := tree.Parse([]byte(document))
		if err != nil {
			t.Fatal(err)
		}
		checked := map[Place]bool{}
		for cursor := range len(utf16.Encode([]rune(document))) + 1 {
			places := PlacesAt(document, cursor)
			around := nodesAround(root, newOffsets(document), cursor)
			if len(places) != min(len(around), mostPlaces) {
				t.Errorf("at %d, %d nodes have only the selectors %v", cursor, len(around), places)
			}
			for _, place := range places {
				if !checked[place] {
					checkPlace(t, document, place)
				}
				checked[place] = true
			}
		}
		if len(checked) < 30 {
			t.Errorf("only %d places", len(checked))
		}
	}
}

func checkPlace(t *testing.T, document string, place Place) {
	result := Run(document, place.Selector, "json")
	if result.Status != 0 || !slices.Equal(result.Highlights, []Span{place.Span}) {
		t.Errorf("%s does not select only %q: %+v", place.Selector, cut(document, place.Span), result)
	}
}

func TestNoPlacesWhereThereIsNoNode(t *testing.T) {
	for document, cursor := range map[string]int{"": 0, "text": 99, strings.Repeat("\x00", 99): 1} {
		places := PlacesAt(document, cursor)
		if places == nil || len(places) > 0 {
			t.Errorf("%q: %#v", document, places)
		}
	}
}
