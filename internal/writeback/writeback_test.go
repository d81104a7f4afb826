package writeback_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/aymanbagabas/go-udiff"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/mdq/mdq/edit"
	"github.com/mdq/mdq/extract"
	"github.com/mdq/mdq/internal/cli"
	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

func update(document, schemaName, schemaText, program string) (result string, stderr string) {
	args := []string{"update", program}
	if schemaName != "" {
		args = append(args, "--schema", schemaName)
		_ = os.WriteFile(schemaName, []byte(schemaText), 0o600) // if it fails, so does the command
	}
	var out, errs bytes.Buffer
	cli.Run(args, strings.NewReader(document), &out, &errs)
	return out.String(), errs.String()
}

// changes gives the lines that differ, each group after its line number; or "! " and the error.
func changes(old, result, stderr string) string {
	if stderr != "" {
		_, cause, _ := strings.Cut(strings.TrimPrefix(stderr, "mdq: "), " ")
		return "! " + cause
	}
	diff := domtest.Must(udiff.ToUnified("", "", old, udiff.Lines(old, result), 0))
	var out strings.Builder
	for line := range strings.Lines(diff) {
		if place, isPlace := strings.CutPrefix(line, "@@ -"); isPlace {
			line = "@" + place[:strings.IndexAny(place, ", ")] + "\n"
		}
		if line != "--- \n" && line != "+++ \n" {
			out.WriteString(line)
		}
	}
	return out.String()
}

func TestCases(t *testing.T) {
	file := string(domtest.Must(os.ReadFile("testdata/cases.txt")))
	t.Chdir(t.TempDir())
	for _, c := range strings.Split(file, "\n=== ")[1:] {
		title, rest, _ := strings.Cut(c, "\n")
		runs := strings.Split(rest, "\n$ ")
		document, schema, _ := strings.Cut(runs[0], "\n--- ")
		schemaName, schemaText, _ := strings.Cut(schema, "\n")
		document += "\n"
		for _, run := range append(runs[1:], ".") {
			program, want, _ := strings.Cut(run, "\n")
			result, stderr := update(document, schemaName, schemaText, program)
			got := changes(document, result, stderr)
			if diff := cmp.Diff(strings.TrimSuffix(want, "\n"), strings.TrimSuffix(got, "\n")); diff != "" {
				t.Errorf("%s: %s (-want +got):\n%s", title, program, diff)
			}
		}
	}
}

// In the runbook, each line that has KEEP is no value of the data, or is one that the tests leave alone.
const runbook = `---
owner: ann # KEEP
tags: [a, b]
---
# Ledger

<!-- KEEP -->
- **Status:** open
- Due: 5 March 2027
- Kept: *KEEP*  this

## Hosts

KEEP __this__ prose.

| Host | Cores |
|------|------:|
| db1  |    16 |
| db2  |     8 |

## Checks

* [ ] one
* [x] two

## Steps

### Detect

Takes: 5

### Recover

Takes: 20

## End

KEEP
`

type (
	Runbook struct {
		Title  string `mdq:"h1"`
		Status string
		Due    time.Time
		Pager  *bool `mdq:"label:Pager"`
		Tags   []string
		Hosts  []Host  `mdq:"## Hosts > row"`
		Checks []Check `mdq:"## Checks > task"`
		Steps  []Step  `mdq:"## Steps > ###"`
		Notes  *string `mdq:"## Notes > body"`
	}
	Host struct {
		Host  string
		Cores int
	}
	Check struct {
		Text    string
		Checked bool
	}
	Step struct {
		Name  string `mdq:"heading"`
		Takes int
	}
)

const runbookSchema = `fields:
  Title: {select: h1}
  Status: string
  Due: date
  Pager: {select: 'label:Pager', type: boolean, optional: true}
  Tags: {each: string}
  Hosts: {select: '## Hosts > row', each: {fields: {Host: string, Cores: integer}}}
  Checks: {select: '## Checks > task', each: {fields: {Text: string, Checked: boolean}}}
  Steps: {select: '## Steps > ###', each: {fields: {Name: {select: heading}, Takes: integer}}}
  Notes: {select: '## Notes > body', optional: true}
`

// words is any text that Markdown can hold: not empty, and with its white space evened out.
func words(random *rand.Rand) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(domtest.Text(random), "\x00", "")+" w"), " ")
}

func shuffled[T any](random *rand.Rand, old []T, fresh func() T) []T {
	all := slices.Clone(old)
	for range random.IntN(4) {
		switch at := random.IntN(len(all) + 1); {
		case at == len(all) || random.IntN(3) == 0:
			all = slices.Insert(all, at, fresh())
		case random.IntN(3) == 0:
			all = slices.Delete(all, at, at+1)
		case random.IntN(2) == 0:
			all[at] = fresh()
		default:
			all[0], all[at] = all[at], all[0]
		}
	}
	return append([]T{}, all...)
}

func changed(random *rand.Rand, r Runbook) Runbook {
	for range 1 + random.IntN(4) {
		switch random.IntN(9) {
		case 0:
			r.Title = words(random)
		case 1:
			r.Status = words(random)
		case 2:
			r.Due = r.Due.AddDate(0, 0, random.IntN(999))
		case 3:
			r.Pager = []*bool{nil, new(true), new(false)}[random.IntN(3)]
		case 4:
			r.Tags = shuffled(random, r.Tags, func() string { return words(random) })
		case 5:
			r.Hosts = shuffled(random, r.Hosts, func() Host { return Host{words(random), random.IntN(200)} })
		case 6:
			r.Checks = shuffled(random, r.Checks, func() Check { return Check{words(random), random.IntN(2) == 0} })
		case 7:
			r.Steps = shuffled(random, r.Steps, func() Step { return Step{words(random), random.IntN(99)} })
		default:
			r.Notes = []*string{nil, new(words(random)), new(words(random) + "\n\n" + words(random))}[random.IntN(3)]
		}
	}
	return r
}

// holdsLaws writes three changes in a row, each to the result of the last.
func holdsLaws(t *testing.T, write func(document string, r Runbook) (string, error)) {
	random := rand.New(rand.NewPCG(15, 15))
	kept := regexp.MustCompile(`.*KEEP.*`)
	for range 60 {
		document := runbook
		for range 3 {
			var old, got Runbook
			if err := extract.Unmarshal([]byte(document), &old); err != nil {
				t.Fatal(err)
			}
			if same, err := write(document, old); same != document {
				t.Fatalf("writing back what was read: %v\n%s", err, cmp.Diff(document, same))
			}
			wanted := changed(random, old)
			result, err := write(document, wanted)
			if err == nil {
				err = extract.Unmarshal([]byte(result), &got)
			}
			if diff := cmp.Diff(wanted, got, cmpopts.EquateEmpty()); err != nil || diff != "" {
				t.Fatalf("%v\n%s\n%s", err, cmp.Diff(old, wanted), document)
			}
			if diff := cmp.Diff(kept.FindAllString(runbook, -1), kept.FindAllString(result, -1)); diff != "" {
				t.Fatalf("other bytes changed:\n%s", diff)
			}
			document = result
		}
	}
}

func TestAStructReadsBackAsItWasWritten(t *testing.T) {
	holdsLaws(t, func(document string, r Runbook) (string, error) {
		result, err := edit.Apply(domtest.Parse(t, document), query.MustCompile("document"), edit.From(&r))
		return string(result), err
	})
}

func TestASchemasDataReadsBackAsItWasWritten(t *testing.T) {
	t.Chdir(t.TempDir())
	holdsLaws(t, func(document string, r Runbook) (string, error) {
		program := string(domtest.Must(json.Marshal(r))) + " | .Due |= .[:10] | (.Tags, .Hosts, .Checks, .Steps) |= . // []"
		result, stderr := update(document, "s.yaml", runbookSchema, program)
		if stderr != "" {
			return "", errors.New(stderr)
		}
		return result, nil
	})
}

func TestWhatCannotBeWrittenIsNamed(t *testing.T) {
	doc := domtest.Parse(t, "# A\n\n## B\n\n## C\n")
	for want, value := range map[string]any{
		"Node: this value is computed": &struct {
			Node tree.Node `mdq:"h1"`
		}{},
		"Code: no match for code": &struct {
			Code string `mdq:"code"`
		}{"x"},
		"needs a title": &struct {
			Parts []struct{ Owner *string } `mdq:"##"`
		}{make([]struct{ Owner *string }, 3)},
		"must be a pointer": Runbook{},
	} {
		if _, err := edit.Apply(doc, query.MustCompile("document"), edit.From(value)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAValueIsWrittenToItsMatch(t *testing.T) {
	got, err := edit.Apply(domtest.Parse(t, runbook), query.MustCompile("### Recover"), edit.From(&Step{"Heal", 3}))
	if want := strings.Replace(runbook, "Recover\n\nTakes: 20", "Heal\n\nTakes: 3", 1); string(got) != want {
		t.Errorf("%v\n%s", err, got)
	}
}
