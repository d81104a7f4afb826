package schema_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"github.com/mdq/mdq/extract"
	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/schema"
	"github.com/mdq/mdq/tree"
)

func read(path string) string { return string(domtest.Must(os.ReadFile(path))) }

func parse(src string) tree.Node { return domtest.Must(tree.Parse([]byte(src))) }

type example struct{ document, want string }

type fileCase struct {
	title, schema string
	examples      []example
}

func (c fileCase) fileName() string {
	if strings.HasPrefix(c.title, "template.md") {
		return "template.md"
	}
	return "s.yaml"
}

var keywordsFile = flag.String("keywords", "testdata/keywords.txt", "the cases to run; .ci/promises names those of a release")

func keywordCases() []fileCase {
	var cases []fileCase
	for _, text := range strings.Split(read(*keywordsFile), "\n=== ")[1:] {
		parts := strings.Split(text, "\n---\n")
		var c fileCase
		c.title, c.schema, _ = strings.Cut(parts[0], "\n")
		for _, part := range parts[1:] {
			document, want, _ := strings.Cut(part, "\n=> ")
			c.examples = append(c.examples, example{document, strings.TrimSpace(want)})
		}
		cases = append(cases, c)
	}
	return cases
}

// outcome gives the data, or the issues, as testdata/keywords.txt writes them.
func outcome(s schema.Schema, document string) string {
	value, err := s.Parse(parse(document))
	issues, hasIssues := errors.AsType[extract.Issues](err)
	switch checked := s.Check(parse(document)); {
	case fmt.Sprint(checked) != fmt.Sprint(err):
		return fmt.Sprint("Check says ", checked, ", and Parse ", err)
	case err == nil:
		return string(domtest.Must(json.Marshal(value)))
	case !hasIssues || value != nil:
		return fmt.Sprint(value, err)
	}
	var lines []string
	for _, found := range issues {
		lines = append(lines, strings.TrimSpace(fmt.Sprintf("%d:%d %s %s", found.Line, found.Column, found.Code, found.Path)))
	}
	return strings.Join(lines, "; ")
}

// validator compiles a JSON Schema with a library that shares no code with ours.
func validator(t *testing.T, described []byte) func(instance []byte) error {
	t.Helper()
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	if err := compiler.AddResource("s.json", domtest.Must(jsonschema.UnmarshalJSON(bytes.NewReader(described)))); err != nil {
		t.Fatal(err)
	}
	compiled, err := compiler.Compile("s.json")
	if err != nil {
		t.Fatalf("%v in\n%s", err, described)
	}
	return func(instance []byte) error {
		return compiled.Validate(domtest.Must(jsonschema.UnmarshalJSON(bytes.NewReader(instance))))
	}
}

func isData(want string) bool { return strings.ContainsAny(want[:1], "{[") }

func TestKeywords(t *testing.T) {
	t.Parallel()
	validateFormat := validator(t, schema.FormatJSONSchema())
	for _, c := range keywordCases() {
		t.Run(c.title, func(t *testing.T) {
			s, err := schema.Load(c.fileName(), []byte(c.schema))
			if err != nil {
				t.Fatal(err)
			}
			validate := validator(t, domtest.Must(s.JSONSchema()))
			for _, e := range c.examples {
				if got := outcome(s, e.document); got != e.want {
					t.Errorf("%q:\n got %s\nwant %s", e.document, got, e.want)
				} else if isData(got) && validate([]byte(got)) != nil {
					t.Errorf("the data does not fit its JSON Schema: %v", validate([]byte(got)))
				}
			}
			if validate([]byte("7")) == nil {
				t.Error("the JSON Schema takes a number")
			}
			var file any
			if c.fileName() == "s.yaml" && yaml.Unmarshal([]byte(c.schema), &file) == nil {
				if err := validateFormat(domtest.Must(json.Marshal(file))); err != nil {
					t.Errorf("the schema does not fit the format's JSON Schema: %v", err)
				}
			}
		})
	}
	if validateFormat([]byte(`{"fields": {"a": {"optinal": true}}}`)) == nil {
		t.Error("the format's JSON Schema takes an unknown keyword")
	}
}

func TestEveryKeywordAndCodeIsTestedAndDocumented(t *testing.T) {
	var format struct {
		AnyOf []struct{ Properties map[string]json.RawMessage }
	}
	if err := json.Unmarshal(schema.FormatJSONSchema(), &format); err != nil {
		t.Fatal(err)
	}
	reference, cases := read("../docs/schema-reference.md"), keywordCases()
	for keyword := range format.AnyOf[0].Properties {
		tested := slices.ContainsFunc(cases, func(c fileCase) bool {
			return strings.Contains(c.schema, keyword+":") && isData(c.examples[0].want) && !isData(c.examples[len(c.examples)-1].want)
		})
		if !tested || !strings.Contains(reference, "`"+keyword+"`") {
			t.Errorf("the keyword %s needs a case that passes and one that fails, and a place in the reference", keyword)
		}
	}
	_, codes, _ := strings.Cut(reference, "## Issue codes")
	codes, _, _ = strings.Cut(codes, "Of `mdq check` alone")
	all := read("testdata/keywords.txt")
	for _, code := range regexp.MustCompile("`([a-z]+(?:_[a-z]+)+)`").FindAllStringSubmatch(codes, -1) {
		if !strings.Contains(all, " "+code[1]) && code[1] != "invalid_duration" { // only struct binding has durations
			t.Errorf("no case gives %s", code[1])
		}
	}
	if shipped := read("../docs/schema.json"); strings.TrimSpace(shipped) != string(schema.FormatJSONSchema()) {
		t.Error("docs/schema.json is stale; run: go run ./cmd/mdq check --json-schema >docs/schema.json")
	}
}

func TestMistakes(t *testing.T) {
	for _, c := range strings.Split(read("testdata/mistakes.txt"), "\n=== ")[1:] {
		name, rest, _ := strings.Cut(c, "\n")
		text, want, _ := strings.Cut(rest, "\n=> ")
		_, err := schema.Load(name, []byte(text))
		if _, placed := errors.AsType[*tree.Error](err); !placed || !strings.HasPrefix(err.Error(), strings.TrimSpace(want)) {
			t.Errorf("%s\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestMistakesInGo(t *testing.T) {
	var loop schema.Schema
	loop = schema.Lazy(func() schema.Schema { return loop.Optional().Nullable() })
	for want, s := range map[string]schema.Schema{
		`schema: unknown kind "lisst"`:         schema.Object(schema.Field("a", schema.String().Select("lisst"))),
		`schema: "pattern" does not go with`:   schema.Array(schema.String()).Pattern("a"),
		"schema: the schema refers to itself":  loop,
		`schema: "merge" takes only objects`:   schema.Object().Merge(schema.String()),
		"schema: the bound 3 does not go with": schema.Date().Min(3),
	} {
		if err := s.Check(parse("")); err == nil || !strings.HasPrefix(err.Error(), want) || s.Err() == nil {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSidewaysRecursionIsStopped(t *testing.T) {
	s := domtest.Must(schema.Load("s.yaml", []byte("defs: {a: {fields: {next: {select: '+ *', use: a, optional: true}}}}\nselect: '*[0]'\nuse: a")))
	if err := s.Check(parse(strings.Repeat("x\n\n", 3000))); !errors.Is(err, tree.ErrLimit) {
		t.Errorf("%.200v", err)
	}
}

// Each schema here is the one of that title in testdata/keywords.txt.
func TestGoAndYAMLAgree(t *testing.T) {
	f, text, integer := schema.Field, schema.String(), schema.Integer()
	x, y := schema.Object(f("a", text), f("b", integer)), schema.Object(f("b", text), f("c", text))
	day := func(year int, month time.Month, day int) time.Time {
		return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
	}
	built := map[string]schema.Schema{
		"type: every scalar": schema.Object(f("a", text), f("b", integer), f("c", schema.Number()), f("d", schema.Boolean()),
			f("e", schema.Date()), f("f", schema.DateTime()), f("g", schema.URL()), f("h", schema.Email()), f("i", schema.Any())),
		"layout and decimal": schema.Object(f("d", schema.Date().Layout("DD/MM/YYYY")), f("n", schema.Number().Decimal(","))),
		"pattern, startsWith, endsWith and includes": schema.Object(f("a", text.Pattern(`^\d+$`)), f("b", text.StartsWith("x")),
			f("c", text.EndsWith("y")), f("d", text.Includes("é z"))),
		"min, max, length and nonempty": schema.Object(f("a", text.Min(2).Max(3)), f("b", schema.Number().Min(0.1).Max(1)), f("c", text.Length(2)),
			f("d", schema.Date().NotBefore(day(2024, 1, 1)).NotAfter(day(2024, 12, 31))), f("e", schema.Array(text).Select("item").NonEmpty().Max(1))),
		"optional, default and nullable": schema.Object(f("a", integer.Optional()), f("b", integer.Default("none")), f("c", integer.Nullable()),
			f("s", schema.Object(f("k", text)).Select("## S").Optional()), f("g", schema.Object(f("x", text), f("y", text)).Optional())),
		"fields, caseInsensitive and ordered": schema.Object(f("A", text), f("B", text),
			f("s", text.Select("## S > heading")), f("t", text.Select("## T > heading"))).Ordered().CaseSensitive(),
		"unknown: strict":      schema.Object(f("a", text), f("g", schema.Object(f("b", text))), f("s", schema.Array(text).Select("## S > item"))).Strict(),
		"unknown: passthrough": schema.Object(f("id", integer), f("Name", text.Select("cell:id"))).Select("row").Strip().Passthrough(),
		"catchall":             schema.Object(f("a", text)).Catchall(integer),
		"sequence":             schema.Array(text.Select("heading")).Select("# > ##").Sequence("A", "B", "C"),
		"tuple":                schema.Tuple(text, integer).Select("item"),
		"union":                schema.Object(f("a", schema.Union(schema.Const("MAX"), integer.Max(5), schema.Boolean()))),
		"discriminator": schema.Array(schema.DiscriminatedUnion("kind",
			schema.Object(f("kind", schema.Const("fish")), f("litres", integer)), schema.Object(f("kind", schema.Enum("dog", "wolf"))))).Select("##"),
		"defs, use, merge, partial, pick and omit": schema.Object(f("used", x.Extend(f("c", integer))), f("merged", x.Merge(y).Partial("c")),
			f("picked", x.Pick("a")), f("omitted", x.Omit("a").Partial())),
		"blockOrder": schema.Object().Select("#").BlockOrder(schema.BlockOrder{
			Order: []tree.Kind{tree.KindParagraph, tree.KindImage, tree.KindTable}, Sequence: true, NoRepeats: true, NoUnlisted: true,
		}),
		"enforceReferences": schema.Array(schema.Object(f("id", text))).Select("## A > footnote").EnforceReferences(),
		"message":           schema.Object(f("a", text.Min(3).Message("Say more"))),
	}
	for _, c := range keywordCases() {
		s, ok := built[c.title]
		delete(built, c.title)
		if !ok {
			continue
		}
		loaded := domtest.Must(schema.Load("s.yaml", []byte(c.schema)))
		for _, e := range c.examples {
			if got, want := outcome(s, e.document)+fmt.Sprint(s.Check(parse(e.document))), e.want+fmt.Sprint(loaded.Check(parse(e.document))); got != want {
				t.Errorf("%s:\n  Go: %s\nYAML: %s", c.title, got, want)
			}
		}
	}
	if len(built) > 0 {
		t.Errorf("%d schemas have no case", len(built))
	}
}

func TestSampleSchemas(t *testing.T) {
	for _, c := range []struct{ schema, document, from, to, want string }{
		{"runbook", "runbook", "", "", `"hosts":[{"Host":"db1","Cores":16},`},
		{"runbook", "runbook", "### Detect", "### Notice", "23:1 missing_expected_subsection steps"},
		{"changelog", "CHANGELOG", "", "", `{"version":"1.0.0","date":"2026-01-15","changes":[{"type":"Added","items":["First release."]}]}`},
		{"changelog", "CHANGELOG", "2026-03-02", "2025-03-02", "5:1 refine_failed releases"},
		{"changelog", "CHANGELOG", "### Fixed", "### Mended", "11:1 invalid_enum_value releases[0].changes[1].type"},
		{"pull-request", "pull-request", "", "", "8:1 invalid_literal checklist[1].checked"},
		{"pull-request", "pull-request", "[ ]", "[x]", `{"text":"The changelog has an entry","checked":true}`},
	} {
		path := "../testdata/schemas/" + c.schema + ".yaml"
		s := domtest.Must(schema.Load(path, []byte(read(path))))
		if got := outcome(s, strings.Replace(read("../testdata/"+c.document+".md"), c.from, c.to, 1)); !strings.Contains(got, c.want) {
			t.Errorf("%s with %q: got %s, want %s", c.schema, c.to, got, c.want)
		}
	}
}

func FuzzLoad(f *testing.F) {
	for _, c := range keywordCases() {
		if !strings.Contains(c.schema, "def f") {
			f.Add(c.schema, c.fileName() == "template.md", c.examples[0].document)
		}
	}
	f.Fuzz(func(t *testing.T, text string, isTemplate bool, document string) {
		s, err := schema.Load(map[bool]string{true: "t.md", false: "s.yaml"}[isTemplate], []byte(text))
		if err != nil {
			if _, placed := errors.AsType[*tree.Error](err); !placed {
				t.Errorf("an error with no place: %v", err)
			}
			return
		}
		if described, err := s.JSONSchema(); err != nil || !json.Valid(described) {
			t.Errorf("JSON Schema %s, %v", described, err)
		}
		if doc, err := tree.Parse([]byte(document)); err == nil {
			if value, err := s.Parse(doc); err == nil {
				domtest.Must(json.Marshal(value))
			}
		}
	})
}

func TestASchemaSharesNoMemory(t *testing.T) {
	names, fields, branches := []string{"a", "b"}, []schema.Member{schema.Field("k", schema.String())}, []schema.Schema{schema.String()}
	all := []schema.Schema{schema.Array(schema.String()).Sequence(names...), schema.Object(fields...), schema.Union(branches...)}
	names[0], fields[0], branches[0] = "z", schema.Field("z", schema.String()), schema.Integer()
	for _, s := range all {
		if err := s.Check(parse("- a\n- b\n\nk: v")); err != nil {
			t.Error(err)
		}
	}
}

// BenchmarkSiblingsOfEach should take ten times as long on ten times the items.
func BenchmarkSiblingsOfEach(b *testing.B) {
	s := domtest.Must(schema.Load("s.yaml", []byte("each: {fields: {next: {select: '~ item[0]'}, none: {select: '~ item /x/', optional: true}}}")))
	for _, count := range []int{800, 8000} {
		doc := parse(strings.Repeat("- a\n", count))
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				_ = s.Check(doc)
			}
		})
	}
}
