package edit_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/mdq/mdq/edit"
	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

// Random words are changed, dropped and added in a paragraph in which every word has markup of its own sort.
func TestUpdatingTextKeepsTheMarkupOfWhatStays(t *testing.T) {
	random := rand.New(rand.NewPCG(21, 22))
	styles := []string{"%s", "%s", "*%s*", "**%s**", "~~%s~~", "`%s`", "[%s](/u)", "[**%s**][r]", "![%s](i.png)", "%s<!-- c -->"}
	for range 2000 {
		var src string
		var wanted, kept []string
		for i := range 2 + random.IntN(8) {
			word := fmt.Sprint("w", i)
			written := fmt.Sprintf(styles[random.IntN(len(styles))], word)
			src += written + []string{" ", " ", "\n> "}[random.IntN(3)]
			switch random.IntN(6) + min(i, 1)*10 {
			case 10:
			case 11:
				wanted = append(wanted, fmt.Sprint("new", i))
			case 12:
				wanted, kept = append(wanted, []string{"*x*", "[y]", "a_b", "1.", "<z>", "#"}[random.IntN(6)], word), append(kept, written)
			default:
				wanted, kept = append(wanted, word), append(kept, written)
			}
		}
		src, text := "> "+src+"end\n\n[r]: /r\n", strings.Join(wanted, " ")+" end"
		got, err := apply(src, "paragraph", edit.Update(func(tree.Node) (map[string]any, error) { return map[string]any{"text": text}, nil }))
		if err != nil {
			t.Fatalf("%q to %q: %v", src, text, err)
		}
		if read := domtest.Must(query.MustCompile("paragraph").First(parse(got))).Text(); read != text {
			t.Fatalf("%q to %q gives %q, which reads %q", src, text, got, read)
		}
		for _, written := range kept {
			if !strings.Contains(got, strings.TrimSuffix(written, "<!-- c -->")) {
				t.Fatalf("%q to %q gives %q, without %s", src, text, got, written)
			}
		}
	}
}

// Whatever the document and the change, an update reads back or is refused.
func TestUpdatingAnyTextReadsBackOrIsRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(23, 24))
	accepted := 0
	for range 10_000 {
		src := string(domtest.Document(random))
		selector := []string{"paragraph", "item", "heading", "cell", "label", "link", "code"}[random.IntN(7)] + "[0]"
		var text string
		got, err := apply(src, selector, edit.Update(func(n tree.Node) (map[string]any, error) {
			old := []rune(n.Text())
			from := random.IntN(len(old) + 1)
			text = string(old[:from]) + domtest.Text(random) + string(old[from+random.IntN(len(old)-from+1):])
			return map[string]any{"text": text}, nil
		}))
		if err != nil {
			continue
		}
		accepted++
		n, err := query.MustCompile(selector).First(parse(got))
		if err != nil || !slices.Equal(strings.Fields(n.Text()), strings.Fields(text)) {
			t.Fatalf("%s of %q to %q gives %q, which reads %q, %v", selector, src, text, got, n.Text(), err)
		}
	}
	if accepted < 2500 {
		t.Errorf("only %d updates were accepted", accepted)
	}
}

func TestEditsAtOnceAllLand(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.md")
	if err := os.WriteFile(path, []byte("- start\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	var group sync.WaitGroup
	for i := range 20 {
		group.Go(func() {
			if _, err := edit.File(path, query.MustCompile("list"), edit.Append(fmt.Sprint(i))); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	lines := bytes.Count(domtest.Must(os.ReadFile(path)), []byte{'\n'})
	if entries := domtest.Must(os.ReadDir(filepath.Dir(path))); lines != 21 || len(entries) != 1 {
		t.Errorf("the file has %d lines, and its folder %d entries", lines, len(entries))
	}
}
