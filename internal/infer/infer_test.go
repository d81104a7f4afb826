package infer

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/schema"
	"github.com/mdq/mdq/tree"
)

// Titles, labels, columns and keys of any text must survive the way through YAML, a selector and Go.
func TestEveryDocumentPassesItsInferredSchema(t *testing.T) {
	random := rand.New(rand.NewPCG(14, 14))
	inferred := 0
	for range 400 {
		name := strings.Join(strings.Fields(domtest.Text(random)), " ")
		var docs []*dom.Document
		for range 1 + random.IntN(4) {
			value := []string{"1", "2026-01-05", "yes", "", domtest.Text(random)}[random.IntN(5)]
			src := fmt.Sprintf("---\n%q: %q\n---\n- %s: %s\n\n## %s\n\n|%s|b|\n|-|-|\n|%s|2|\n\n%s",
				name, value, name, value, name, name, value, domtest.Document(random))
			if doc, err := dom.Parse([]byte(src), dom.Options{}); err == nil {
				docs = append(docs, doc)
			}
		}
		fields := Fields(docs, 100)
		if len(fields) == 0 {
			continue
		}
		inferred++
		s, err := schema.Load("s.yaml", YAML(fields))
		for _, doc := range docs {
			if err := cmp.Or(err, s.Check(tree.Node(doc.Root.Ref()))); err != nil {
				t.Fatalf("%v\n%s\n%s", err, YAML(fields), doc.Text.Bytes)
			}
		}
		if _, err := Go(fields); err != nil {
			t.Fatalf("%v\n%s", err, YAML(fields))
		}
	}
	if inferred < 300 {
		t.Errorf("only %d schemas were inferred", inferred)
	}
}

func TestTypesAndSharesAreInferred(t *testing.T) {
	var docs []*dom.Document
	for i := range 10 {
		src := fmt.Sprintf("---\nid: %d\nv: '1.10'\ntags: [a]\n---\n# T\n\n- State: %s\n- At: 2026-01-0%d\n\n## Costs\n\n|Sum|\n|-|\n|%d.5|\n",
			i, []string{"open", "done"}[i%2], i, i)
		if i < 2 {
			src += "\n## Notes\n"
		}
		docs = append(docs, domtest.Must(dom.Parse([]byte(src), dom.Options{})))
	}
	want := `fields:
  title: {select: h1}                                # 10 of 10
  frontmatter:                                       # 10 of 10
    select: frontmatter
    fields:
      id: integer                                    # 10 of 10
      v: {enum: ['1.10']}                            # 10 of 10
      tags: {each: string}                           # 10 of 10
  State: {enum: [done, open]}                        # 10 of 10
  At: date                                           # 10 of 10
  costs:                                             # 10 of 10
    select: '## Costs'
    fields:
      rows:                                          # 10 of 10
        select: 'table[0] > row'
        each:
          fields:
            Sum: number                              # 10 of 10
  notes: {select: '## Notes > body', optional: true} # 2 of 10
`
	if got := string(YAML(Fields(docs, 90))); got != want {
		t.Errorf("got\n%s", got)
	}
}
