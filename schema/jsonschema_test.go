package schema_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/schema"
)

// randomSchema returns keywords in YAML's flow style. Many do not go together, and those fail to load.
func randomSchema(random *rand.Rand, depth int) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	inner := func() string { return randomSchema(random, depth+1) }
	var keywords []string
	switch shape := random.IntN(9) - 3*depth; shape {
	case 2:
		keywords = append(keywords, "union: ["+inner()+", "+inner()+"]")
	case 3:
		keywords = append(keywords, "each: "+inner(), pick("min: 1", "max: 2", "split: ','", "description: d"))
	case 4:
		keywords = append(keywords, "record: {key: "+pick("string", "{optional: true, enum: [a]}")+", value: "+inner()+"}", pick("min: 1", "max: 3"))
	case 5:
		keywords = append(keywords, "tuple: ["+inner()+", "+inner()+"]")
	case 6, 7, 8:
		keywords = append(keywords, "fields: {a: "+inner()+", b: "+inner()+"}",
			pick("unknown: passthrough", "catchall: "+inner(), "partial: true", "partial: true", "ordered: false"))
	default:
		keywords = append(keywords, pick("type: string", "type: integer", "type: number, min: 1", "type: boolean", "type: date", "type: datetime",
			"type: url", "type: any", "max: 4", "length: 4", "pattern: '^\\w+ \\w+$'", "pattern: '^café$'", "enum: [true, 1, x, null]", "const: 1"))
	}
	for _, extra := range []string{
		"optional: true", "nullable: true", "default: " + pick("1", "x", "null", "[]"), "transform: " + pick("tojson", "'[.]'"),
		"select: " + pick("label", "'label:b'", "item", "frontmatter", "code", "'h1[0]'"), "as: " + pick("data", "markdown"), "pipeline: " + pick("any", "{optional: true}"),
	} {
		if random.IntN(6) == 0 {
			keywords = append(keywords, extra)
		}
	}
	return "{" + strings.Join(keywords, ", ") + "}"
}

func TestTheJSONSchemaTakesAllThatIsExtracted(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(25, 26))
	values := []string{"", "1", "1.0", "x", "yes", "null", "cafe\u0301", "a  b", "1,2", "2024-03-05", "2024-03-05 10:00", "https://a.test"}
	layouts := []string{"- a: %s\n- b: %s\n", "---\na: %s\nb: [%s]\n---\n# T\n", "# %s\n\nb: %s\n", "- %s\n- %s\n"}
	extracted := 0
	for range 1500 {
		text := randomSchema(random, 0)
		s, err := schema.Load("s.yaml", []byte(text))
		if err != nil {
			continue
		}
		validate := validator(t, domtest.Must(s.JSONSchema()))
		for range 30 {
			document := fmt.Sprintf(layouts[random.IntN(len(layouts))], values[random.IntN(len(values))], values[random.IntN(len(values))])
			value, err := s.Parse(parse(document))
			if err != nil {
				continue
			}
			extracted++
			if printed := domtest.Must(json.Marshal(value)); validate(printed) != nil {
				t.Fatalf("%s on %q gives %s: %v", text, document, printed, validate(printed))
			}
		}
	}
	if extracted < 5000 {
		t.Errorf("only %d documents conformed", extracted)
	}
}
