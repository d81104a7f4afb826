package edit_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"

	"github.com/google/go-cmp/cmp"

	"github.com/mdq/mdq/edit"
	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

func parse(src string) tree.Node { return domtest.Must(tree.Parse([]byte(src))) }

func apply(src, selector string, action edit.Action) (string, error) {
	result, err := edit.Apply(parse(src), query.MustCompile(selector), action)
	return string(result), err
}

func actionOf(name, value string) edit.Action {
	if name == "update" {
		return edit.Update(func(tree.Node) (fields map[string]any, err error) {
			return fields, json.Unmarshal([]byte(value), &fields)
		})
	}
	if plain := map[string]func() edit.Action{"check": edit.Check, "uncheck": edit.Uncheck, "delete": edit.Delete}[name]; plain != nil {
		return plain()
	}
	return map[string]func(string) edit.Action{
		"set": edit.Set, "replace": edit.Replace, "before": edit.Before, "after": edit.After, "prepend": edit.Prepend, "append": edit.Append,
	}[name](strings.ReplaceAll(value, `\n`, "\n"))
}

func TestEdits(t *testing.T) {
	file := strings.TrimSuffix(string(domtest.Must(os.ReadFile("testdata/edits.txt"))), "\n")
	for _, c := range strings.Split(file, "\n=== ")[1:] {
		command, rest, _ := strings.Cut(c, "\n")
		selector, flag, _ := strings.Cut(command, " --")
		name, value, _ := strings.Cut(flag, " ")
		src, want, _ := strings.Cut(rest, "\n=>")
		// Every case holds with a last newline or none, and with CRLF after a byte-order mark.
		for _, save := range []func(string) string{
			func(text string) string { return text + "\n" },
			func(text string) string { return text },
			func(text string) string { return "\ufeff" + strings.ReplaceAll(text+"\n", "\n", "\r\n") },
		} {
			got, err := apply(save(src), selector, actionOf(name, value))
			if part, fails := strings.CutPrefix(want, " ! "); fails {
				if _, placed := errors.AsType[*tree.Error](err); !placed || !strings.Contains(err.Error(), part) || got != "" {
					t.Errorf("%s: got %q, %v; want an error with %q", command, got, err, part)
					break
				}
			} else if diff := cmp.Diff(save(want[1:]), got); diff != "" || err != nil {
				t.Errorf("%s: %v (-want +got):\n%s", command, err, diff)
				break
			}
		}
	}
}

func TestEncodingsAndMixedLineEndsStay(t *testing.T) {
	for src, want := range map[string]string{
		"caf\xe9\n\n- a\n":                    "caf\xe9\n\n- a\n- \xe9\n",
		"\xff\xfe-\x00 \x00a\x00\r\x00\n\x00": "\xff\xfe-\x00 \x00a\x00\r\x00\n\x00-\x00 \x00\xe9\x00\r\x00\n\x00",
		"x\r\n\r\n- a\n\ny\r":                 "x\r\n\r\n- a\n- é\n\ny\r",
		"x\r\r- a":                            "x\r\r- a\r- é",
	} {
		if got, err := apply(src, "list", edit.Append("é")); got != want {
			t.Errorf("%q: got %q, %v; want %q", src, got, err, want)
		}
	}
	if _, err := apply("caf\xe9", "paragraph", edit.Set("名")); err == nil || !strings.Contains(err.Error(), `Windows-1252, cannot hold '名'`) {
		t.Errorf("text that the encoding cannot hold: %v", err)
	}
}

func TestSetReadsBackAndChangesNothingElse(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 16))
	for _, c := range []struct{ before, match, after, selector string }{
		{"*a*\n\n- **K:**", " v", "\n- L: `w`\n", "label[0]"},
		{"> K:", " v", "\n> L: w $1*\n\ntext\n", "label[0]"},
		{"- K:", "\n  - v", "\n- L: w\n", "label[0]"},
		{"a | b\n-|-\n", "1", " | *2*\n3 | 4\n", "cell[0]"},
		{"|a|b|\n|-|-|\n|`1`|", "2", "|\n\ntext\n", "cell[1]"},
		{"a|b\n-|-\n1|", "2", "\n", "cell[1]"},
		{"text\n## ", "H", "\ntext\n", "heading"},
		{"text\n\n", "H", "\n---\ntext\n", "heading"},
		{"- a\n  -", " b", "\n    - c\n- d\n", "item[1]"},
		{"1. [x]", " a", "\n2. b\n", "item[0]"},
		{"", "p", "\n\n---\n[a]: /a\n", "paragraph"},
		{"> - ", "p", "\n>\n>   q\n", "paragraph[0]"},
		{"*a $ [", "t", "](/u) b* `c` $\n", "link[0]"},
		{"a|b\n-|-\n[", "t", "][r]|2\n\n[r]: /u\n", "link[0]"},
		{"text\n", "```go\nx\n```", "\ntext\n", "code"},
		{"> 1. ", "~~~\n>    x\n>    ~~~", "\n> 2. b\n", "code"},
		{"text\n\n", "    x", "\n\ntext\n", "code"},
	} {
		for range 400 {
			text := domtest.Text(random)
			got, err := apply(c.before+c.match+c.after, c.selector, edit.Set(text))
			if err != nil || !strings.HasPrefix(got, c.before) || !strings.HasSuffix(got, c.after) {
				t.Fatalf("%s set to %q gives %q, %v", c.selector, text, got, err)
			}
			n, err := query.MustCompile(c.selector).First(parse(got))
			exact := c.selector == "code" && !strings.Contains(text, "\r") && c.before[0] != '>' ||
				strings.Join(strings.Fields(text), " ") == text && text != ""
			if err != nil || !slices.Equal(strings.Fields(n.Text()), strings.Fields(text)) || exact && n.Text() != text {
				t.Fatalf("%s set to %q gives %q, which reads %q, %v", c.selector, text, got, n.Text(), err)
			}
		}
	}
}

func TestURLsAndDataReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(17, 18))
	for range 500 {
		text := domtest.Text(random)
		for src, fields := range map[string]map[string]any{
			"`a [b](/c) d":                   {"url": text, "title": text},
			"a|b\n-|-\n[c](<d> 'e')|f":       {"url": text, "title": text},
			"[a]\n\n[a]: /b\ntext":           {"url": text, "title": text},
			"see https://a.test, *then*":     {"url": text},
			"---\na: b # c\nd: [e]\n---":     {"data": map[string]any{"a": text, "d": []any{"e", text}, "k" + text: text}},
			"+++\na = 'b' # c\nd = [1]\n+++": {"data": map[string]any{"a": text, "d": []any{text}, "k" + text: text}},
		} {
			got, err := apply(src, "link, frontmatter", edit.Update(func(tree.Node) (map[string]any, error) { return fields, nil }))
			if err != nil {
				t.Fatalf("%q with %q: %v", src, text, err)
			}
			for name, want := range fields {
				if read, _ := domtest.Must(query.MustCompile("link, frontmatter").First(parse(got))).Field(name); !cmp.Equal(read, want) {
					t.Fatalf("%q with %q gives %q, whose %s is %q", src, text, got, name, read)
				}
			}
		}
	}
}

// Whatever is asked of whatever document, the result keeps the words that are not in a match.
func TestRandomEditsKeepWhatIsOutside(t *testing.T) {
	random := rand.New(rand.NewPCG(19, 20))
	accepted := 0
	for range 10_000 {
		src, selector := string(domtest.Document(random))+"\n\nSENTINEL\n", domtest.Step(random)
		name := []string{"set", "replace", "before", "after", "prepend", "append", "delete", "check"}[random.IntN(8)]
		value := []string{"new", "- a\n- b", "# H", "a\n\nb", "```", domtest.Text(random)}[random.IntN(6)]
		sentinel, covered := query.MustCompile("paragraph SENTINEL"), false
		for n := range query.MustCompile(selector).All(parse(src)) {
			covered = covered || strings.Contains(n.Markdown(), "SENTINEL")
		}
		if _, err := sentinel.First(parse(src)); covered || err != nil {
			continue
		}
		got, err := apply(src, selector, actionOf(name, value))
		if err != nil {
			continue
		}
		accepted++
		if _, err := sentinel.First(parse(got)); err != nil {
			t.Fatalf("%s --%s %q on %q gives %q", selector, name, value, src, got)
		}
	}
	if accepted < 500 {
		t.Errorf("only %d edits were accepted", accepted)
	}
}

func TestFile(t *testing.T) {
	dir, tasks := t.TempDir(), query.MustCompile("task")
	path, link := filepath.Join(dir, "a.md"), filepath.Join(dir, "link.md")
	if err := errors.Join(os.WriteFile(path, []byte("- [ ] a\n"), 0o600), os.Chmod(path, 0o640)); err != nil {
		t.Fatal(err)
	}
	if os.Symlink("a.md", link) != nil {
		link = path // Windows may not allow one
	}
	if changed, err := edit.File(link, tasks, edit.Check()); !changed || err != nil || string(domtest.Must(os.ReadFile(path))) != "- [x] a\n" {
		t.Fatal(changed, err)
	}
	written := domtest.Must(os.Stat(path))
	if written.Mode().Perm() != 0o640 && runtime.GOOS != "windows" {
		t.Errorf("the mode is now %v", written.Mode())
	}
	if changed, err := edit.File(path, tasks, edit.Check()); changed || err != nil || !os.SameFile(written, domtest.Must(os.Stat(path))) {
		t.Errorf("an edit that changes nothing: %v, %v", changed, err)
	}

	_, err := edit.File(path, tasks, edit.Update(func(tree.Node) (map[string]any, error) {
		return map[string]any{"text": "mine"}, os.WriteFile(path, []byte("- [x] b\n"), 0o600)
	}))
	if err == nil || !strings.Contains(err.Error(), "changed after it was read") || string(domtest.Must(os.ReadFile(path))) != "- [x] b\n" {
		t.Errorf("a file that changed meanwhile: %v", err)
	}
	if left := domtest.Must(filepath.Glob(filepath.Join(dir, ".*"))); len(left) > 0 {
		t.Errorf("left behind: %s", left)
	}
}

func BenchmarkManyEdits(b *testing.B) {
	for _, c := range []struct {
		line, selector string
		action         edit.Action
	}{
		{"- [ ] a\n", "task", edit.Check()},
		{"- K: v\n", "label", edit.Set("w")},
		{"[a](/b) ", "link", actionOf("update", `{"url": "/c"}`)},
		{"a\n\n***\n\n", "rule", edit.Delete()},
	} {
		for _, count := range []int{10_000, 100_000} {
			src := bytes.Repeat([]byte(c.line), count)
			b.Run(fmt.Sprint(c.selector, "/", count), func(b *testing.B) {
				for b.Loop() {
					domtest.Must(edit.Apply(domtest.Must(tree.Parse(src)), query.MustCompile(c.selector), c.action))
				}
			})
		}
	}
}

func TestGoroutinesEditOneDocument(t *testing.T) {
	random := rand.New(rand.NewPCG(27, 28))
	for range 300 {
		doc := parse("- [ ] a *b*\n\n" + string(domtest.Document(random)))
		var group sync.WaitGroup
		for _, name := range []string{"check", "check", "set", "append", "delete"} {
			selector := query.MustCompile("task[0], " + domtest.Step(random))
			group.Go(func() { _, _ = edit.Apply(doc, selector, actionOf(name, "x")) })
		}
		group.Wait()
		if got, err := edit.Apply(doc, query.MustCompile("task[0]"), edit.Check()); !bytes.HasPrefix(got, []byte("- [x] a *b*")) {
			t.Fatalf("afterwards: %q, %v", got, err)
		}
	}
}

func TestEditsOfACallersTree(t *testing.T) {
	const src = "# A #todo $a$\r\n\r\n- [ ] K: v[^1]\r\n\r\nTerm\r\n: Old \"word\"\r\n\r\n|a|\r\n|-|\r\n|1|\r\n\r\n[^1]: n\r\n"
	markdown := goldmark.New(goldmark.WithExtensions(extension.GFM, extension.Footnote, extension.DefinitionList))
	doc := tree.FromAST(markdown.Parser().Parse(text.NewReader([]byte(src))), []byte(src))
	for _, c := range []struct{ selector, action, value, old, want string }{
		{"task", "check", "", "[ ]", "[x]"},
		{"label:K", "set", "w", "v[^1]", "w"},
		{"cell", "set", "2", "|1|", "|2|"},
		{"list", "append", `a\nb`, "v[^1]\r\n", "v[^1]\r\n- a\r\n  b\r\n"},
		{"h1", "update", `{"text": "B #todo $a$"}`, "# A", "# B"},
		{"node:DefinitionList", "replace", "New", "Term\r\n: Old \"word\"", "New"},
	} {
		got, err := edit.Apply(doc, query.MustCompile(c.selector), actionOf(c.action, c.value))
		if want := strings.Replace(src, c.old, c.want, 1); string(got) != want {
			t.Errorf("%s --%s: got %q, %v", c.selector, c.action, got, err)
		}
	}
}

func BenchmarkSortingRows(b *testing.B) {
	byName := edit.Update(func(table tree.Node) (map[string]any, error) {
		rows, _ := table.Field("rows")
		name := func(row any) string { return row.(map[string]any)["Name"].(string) }
		slices.SortFunc(rows.([]any), func(a, b any) int { return strings.Compare(name(a), name(b)) })
		return map[string]any{"rows": rows}, nil
	})
	for _, count := range []int{10_000, 100_000} {
		src := []byte("| Name | Qty |\n|---|--:|\n")
		for i, n := range rand.New(rand.NewPCG(1, 2)).Perm(count) {
			src = fmt.Appendf(src, "| *n%d* | %d |\n", n, i)
		}
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				domtest.Must(edit.Apply(domtest.Must(tree.Parse(src)), query.MustCompile("table"), byName))
			}
		})
	}
}
