package jq

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/data"
)

// Only the fields that a program reads are built, and it gives what it would give with all of them.
func TestFieldsRead(t *testing.T) {
	doc, err := dom.Parse([]byte("# A\n\n[b](/c)"), dom.Options{})
	if err != nil {
		t.Fatal(err)
	}
	const all = "all"
	for text, want := range map[string]string{
		`.title | length`:                        "title",
		`select(.level < 2) | {title, n: .line}`: "level line title",
		`"\(.file):\(.line)", [.path[.level]]`:   "file level line path",
		`(., select(.slug)).text`:                "slug text",
		`.level as $l | .title * $l`:             "level title",
		`find("link").url`:                       "end file kind start",
		`.`:                                      all,
		`[.] | .[0].slug`:                        all,
		`. as $n | $n.slug`:                      all,
		`.["slug"], ."level", .["a" + "b"]`:      all,
		`.["slug"], ."level"`:                    "level slug",
		`if .level then .slug else .title end`:   "level slug title",
		`try .slug catch .title`:                 "slug",
		`keys`:                                   all,
		`@json`:                                  all,
		`.title = 1`:                             all,
		`select(has("slug")) | .title`:           all,
		`(.nope // .).slug`:                      all,
		`if .level then .slug else . end`:        all,
		`def select(f): .slug; select(1)`:        all,
		`{"slug"}`:                               "slug",
	} {
		p, err := Compile(text, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(slices.Sorted(slices.Values(p.fields.names)), " "); p.fields.all != (want == all) || !p.fields.all && got != want {
			t.Errorf("%s reads %q (all: %v), want %s", text, got, p.fields.all, want)
		}
		results := func() (out string) {
			if err := p.Start("").OnNode(context.Background(), doc.Root.Subsections()[0], func(v any) bool { out += data.Text(v); return true }); err != nil {
				t.Errorf("%s: %v", text, err)
			}
			return out
		}
		sparing := results()
		p.fields.all = true
		if sparing != results() {
			t.Errorf("%s gives %s, and with all fields %s", text, sparing, results())
		}
	}
}
