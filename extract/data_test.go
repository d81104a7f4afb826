package extract_test

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode"

	"github.com/mdq/mdq/extract"
	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/query"
)

func TestData(t *testing.T) {
	for src, want := range map[string]string{
		"":                                    `{}`,
		"Only prose.":                         `{"_text":"Only prose."}`,
		"Badge\n# T\n## Z\n## 1. A-b\nx\n\ny": `{"_title":"T","_text":"Badge","z":"","1_a_b":"x\n\ny"}`,
		"# A\n# B\n## 🎉\nx":                   `{"a":"","b":{"_":"x"}}`,
		"## S\n- a\n  - [x] b\n- c":           `{"s":[{"text":"a","children":[{"text":"b","checked":true}]},"c"]}`,
		"## S\n- K: 1\n- plain\n- k: 2\n":     `{"s":{"k":["1","2"],"_items":["plain"]}}`,
		"## S\n- Owners:\n  - a\n- In:\n  - K: v":       `{"s":{"owners":["a"],"in":{"k":"v"}}}`,
		"## S\nfirst\n**K:** v\n\n> q\n\na|b\n-|-\n1|2": `{"s":{"_text":"first\n\nq","k":"v","_rows":[{"a":"1","b":"2"}]}}`,
		"## S\n**Run:**\n\n    x\n\nOr this:\n\n    y":  `{"s":{"run":"x","_text":"Or this:","_code":["y"]}}`,
		"## S\n- a\n\n* b":                              `{"s":{"_items":["a","b"]}}`,
		"## S\n- [ ] Owner: a":                          `{"s":[{"text":"Owner: a","checked":false}]}`,
	} {
		value, err := extract.Data(domtest.Parse(t, src))
		if got := data.Text(value); err != nil || got != want {
			t.Errorf("%q:\n got %s, %v\nwant %s", src, got, err, want)
		}
	}
}

func TestDataDropsNoWord(t *testing.T) {
	random, blocks := rand.New(rand.NewPCG(13, 14)), query.MustCompile("paragraph, heading, code, cell")
	for range 5000 {
		src := string(domtest.Document(random))
		doc := domtest.Parse(t, src)
		value, err := extract.Data(doc)
		if err != nil {
			continue // a rule at the top may open front matter
		}
		all := strings.ToLower(data.Text(value))
		for n := range blocks.All(doc) {
			for word := range strings.FieldsFuncSeq(strings.ToLower(n.Text()), func(r rune) bool { return !unicode.IsLetter(r) }) {
				if !strings.Contains(all, word) {
					t.Fatalf("%q lost %q: %s", src, word, all)
				}
			}
		}
	}
}
