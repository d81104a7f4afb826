package edit_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/mdq/mdq/edit"
	"github.com/mdq/mdq/extract"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

func ExampleApply() {
	doc, _ := tree.Parse([]byte("7) __Status:__   old\n8) keep \\# this\n"))
	result, err := edit.Apply(doc, query.MustCompile("label:Status"), edit.Set("*new*"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(string(result))
	// Output:
	// 7) __Status:__   \*new\*
	// 8) keep \# this
}

func ExampleUpdate() {
	doc, _ := tree.Parse([]byte("See [the guide][g].\n\n[g]: http://example.com\n"))
	result, _ := edit.Apply(doc, query.MustCompile(`link[url^="http:"]`), edit.Update(func(link tree.Node) (map[string]any, error) {
		url, _ := link.Field("url")
		return map[string]any{"url": strings.Replace(url.(string), "http:", "https:", 1)}, nil
	}))
	fmt.Print(string(result))
	// Output:
	// See [the guide][g].
	//
	// [g]: https://example.com
}

func ExampleAppend() {
	doc, _ := tree.Parse([]byte("# A\n\n# B\n"))
	_, err := edit.Apply(doc, query.MustCompile("# A"), edit.Append("```"))
	fmt.Println(err)
	// Output: line 1: edit refused: it would change the heading at line 3, which would be read as code
}

func ExampleFile() {
	dir, _ := os.MkdirTemp("", "example")
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "TODO.md")
	_ = os.WriteFile(path, []byte("- [ ] Update the changelog\n"), 0o600)

	changed, err := edit.File(path, query.MustCompile("task:open /changelog/"), edit.Check())
	fmt.Println(changed, err)
	// Output: true <nil>
}

func ExampleFrom() {
	type Host struct {
		Host  string
		Cores int
	}
	var runbook struct {
		Status string
		Hosts  []Host `mdq:"row"`
	}
	src := []byte("**Status:** ACTIVE\n\n| Host  | Cores |\n|-------|------:|\n| `db1` |    16 |\n")
	if err := extract.Unmarshal(src, &runbook); err != nil {
		log.Fatal(err)
	}
	runbook.Status = "PAUSED"
	runbook.Hosts = append(runbook.Hosts, Host{"db2", 8})

	doc, _ := tree.Parse(src)
	result, err := edit.Apply(doc, query.MustCompile("document"), edit.From(&runbook))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(string(result))
	// Output:
	// **Status:** PAUSED
	//
	// | Host  | Cores |
	// |-------|------:|
	// | `db1` |    16 |
	// | db2   |     8 |
}
