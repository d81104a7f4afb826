package schema_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/mdq/mdq/extract"
	"github.com/mdq/mdq/schema"
	"github.com/mdq/mdq/tree"
)

func Example() {
	release := schema.Object(
		schema.Field("title", schema.String().Select("h1")),
		schema.Field("status", schema.Enum("draft", "shipped")),
		schema.Field("due", schema.Date()),
		schema.Field("steps", schema.Array(schema.String().Min(3)).Select("## Steps > item").NonEmpty()),
	)
	doc, _ := tree.Parse([]byte("# 2.0\n\n- Status: draft\n- Due: 5 March 2027\n\n## Steps\n\n1. Tag\n"))

	var got struct {
		Title string
		Due   time.Time
		Steps []string
	}
	if err := release.ParseInto(doc, &got); err != nil {
		log.Fatal(err)
	}
	fmt.Println(got.Title, got.Due.Year(), got.Steps)
	// Output: 2.0 2027 [Tag]
}

func ExampleLoad() {
	template, err := schema.Load("template.md", []byte("# {title}\n\n## Summary\n\n## Plan\n"))
	if err != nil {
		log.Fatal(err)
	}
	doc, _ := tree.Parse([]byte("# Queues\n\n## Sumary\n\n## Plan\n"), tree.WithName("rfc.md"))
	fmt.Println(template.Check(doc))
	// Output: rfc.md:1:1: Missing section "Summary"; line 3 has "Sumary" [missing_section]
}

func ExampleLazy() {
	var step schema.Schema
	step = schema.Object(
		schema.Field("text", schema.String()),
		schema.Field("children", schema.Array(schema.Lazy(func() schema.Schema { return step }))),
	)
	plan := schema.Object(schema.Field("items", schema.Array(step))).Select("list[0]").As(schema.AsTree)

	doc, _ := tree.Parse([]byte("1. Dig\n   - Mark out\n"))
	value, _ := plan.Parse(doc)
	out, _ := json.Marshal(value)
	fmt.Println(string(out))
	// Output: {"items":[{"text":"Dig","children":[{"text":"Mark out","children":[]}]}]}
}

func ExampleUnionFunc() {
	target := schema.UnionFunc(func(value any) int {
		if text, _ := value.(string); strings.Contains(text, "@") {
			return 0
		}
		return 1
	}, schema.Email(), schema.URL())

	doc, _ := tree.Parse([]byte("- ops@example\n- https://example.com\n"))
	fmt.Println(schema.Array(target).Select("item").Check(doc))
	// Output: 1:1: [0]: "ops@example" is not a mail address [invalid_email]
}

func ExampleRecord() {
	quota := schema.Record(schema.String(), schema.Integer()).Select("item").Separator("=")
	doc, _ := tree.Parse([]byte("- cpu=2\n- disk=40\n"))
	var got map[string]int
	err := quota.ParseInto(doc, &got)
	fmt.Println(got, err)
	// Output: map[cpu:2 disk:40] <nil>
}

func ExampleSchema_Refine() {
	ports := schema.Array(schema.Integer().
		Preprocess(func(value any) (any, error) { return strings.TrimPrefix(value.(string), ":"), nil }).
		Refine(func(value any) error {
			if value.(int) < 1024 {
				return errors.New("only root can open this port")
			}
			return nil
		}).
		Transform(func(value any) (any, error) { return fmt.Sprint("localhost:", value), nil }).
		Pipeline(schema.String().Max(15)),
	).Select("label:Ports").Split(",")

	for _, src := range []string{"Ports: :8080, 9090", "Ports: 8080, 80"} {
		doc, _ := tree.Parse([]byte(src))
		fmt.Println(ports.Parse(doc))
	}
	// Output:
	// [localhost:8080 localhost:9090] <nil>
	// <nil> 1:14: only root can open this port [refine_failed]
}

func ExampleSchema_MapMessages() {
	owned := schema.Object(schema.Field("Owner", schema.String())).MapMessages(func(issue extract.Issue) string {
		return "Il manque " + issue.Path.String()
	})
	doc, _ := tree.Parse(nil)
	fmt.Println(owned.Check(doc))
	// Output: 1:1: Il manque Owner [missing_field]
}

func ExampleSchema_JSONSchema() {
	described, _ := schema.Integer().Min(1).Describe("Cores of a host").JSONSchema()
	fmt.Println(string(described))
	// Output:
	// {
	//   "$schema": "https://json-schema.org/draft/2020-12/schema",
	//   "type": "integer",
	//   "minimum": 1,
	//   "description": "Cores of a host"
	// }
}
