package extract_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/mdq/mdq/edit"
	"github.com/mdq/mdq/extract"
	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/schema"
	"github.com/mdq/mdq/tree"
)

func TestAFilterOnBrokenFrontMatterIsAnError(t *testing.T) {
	doc := domtest.Parse(t, "---\ndraft: [\n---\n- [ ] a\n")
	published := query.MustCompile("document:has(frontmatter[draft!=true]) >> task")
	var bound struct {
		Tasks []string `mdq:"document:not(document:has(frontmatter[draft])) >> task"`
	}
	var composer extract.Composer
	extract.Define(&composer, published, extract.Text)

	_, first := published.First(doc)
	_, all := extract.FindAll(doc, published, extract.Text)
	_, applied := edit.Apply(doc, published, edit.Check())
	_, composed := composer.Compose(doc)
	checked := schema.Array(schema.String()).Select(published.String()).Check(doc)
	for name, err := range map[string]error{
		"First": first, "FindAll": all, "Apply": applied, "Compose": composed, "Check": checked, "Bind": extract.Bind(doc, &bound),
	} {
		if placed, ok := errors.AsType[*tree.Error](err); !ok || placed.Line != 2 {
			t.Errorf("%s: %v", name, err)
		}
	}

	// The error was those runs', and is not the document's.
	rename := edit.Update(func(tree.Node) (map[string]any, error) { return map[string]any{"text": "b"}, nil })
	if got, err := edit.Apply(doc, query.MustCompile("task"), rename); !bytes.HasSuffix(got, []byte("] b\n")) {
		t.Errorf("an unrelated edit gives %q, %v", got, err)
	}
}

type followed struct {
	Next *followed `mdq:"+ paragraph"`
}

type branching struct {
	Later []branching `mdq:"~ paragraph"`
}

func TestBindingHasLimits(t *testing.T) {
	first := func(count int) tree.Node {
		return domtest.Must(query.MustCompile("paragraph").First(domtest.Parse(t, strings.Repeat("a\n\n", count))))
	}
	if err := extract.Bind(first(1000), &followed{}); err != nil {
		t.Error(err)
	}
	_, decoded := extract.FindAll(first(3000).Parent(), query.MustCompile("paragraph"), extract.Into[followed])
	for _, err := range []error{extract.Bind(first(3000), &followed{}), extract.Bind(first(40), &branching{}), decoded} {
		if !errors.Is(err, tree.ErrLimit) {
			t.Errorf("%.200v", err)
		}
	}
}

func TestFindAllKeepsADecodersError(t *testing.T) {
	_, err := extract.FindAll(domtest.Parse(t, "a"), query.MustCompile("paragraph"), func(tree.Node) (int, error) { return 0, io.EOF })
	if _, areIssues := errors.AsType[extract.Issues](err); !areIssues || !errors.Is(err, io.EOF) {
		t.Error(err)
	}
}

// cancelling calls its function when it is bound.
type cancelling func()

func (cancel cancelling) UnmarshalText([]byte) error {
	cancel()
	return nil
}

func TestWorkCanBeCancelledMidway(t *testing.T) {
	doc := domtest.Parse(t, strings.Repeat("- a\n", 1000))
	for name, work := range map[string]func(context.Context, func()) error{
		"query": func(ctx context.Context, cancel func()) error {
			for _, err := range match.NewRun(ctx).All(query.MustCompile("item"), doc) {
				cancel()
				if err != nil {
					return err
				}
			}
			return nil
		},
		"binding": func(ctx context.Context, cancel func()) error {
			return extract.BindContext(ctx, doc, &struct {
				First cancelling `mdq:"item"`
				Rest  []string   `mdq:"item"`
			}{First: cancel})
		},
		"check": func(ctx context.Context, cancel func()) error {
			return schema.Array(schema.String().Refine(func(any) error { cancel(); return nil })).CheckContext(ctx, doc)
		},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		if err := work(ctx, cancel); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
