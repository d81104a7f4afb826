package guard

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/lex"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/jq"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

// A rule is a selector, perhaps with a jq program, and what its results mean.
type rule struct {
	keyword string // forbid, require or unique
	written string
	query   *query.Query
	program *jq.Program
}

func newRule(keyword, pipeline string) (*rule, error) {
	selector, program, piped := lex.Split(pipeline)
	r := &rule{keyword: keyword, written: pipeline}
	var err error
	r.query, err = query.Compile(selector)
	if err == nil && piped {
		r.program, err = jq.Compile(program, jq.Options{})
	}
	return r, err
}

// A result is a match, or what the program made of it.
type result struct {
	docdata.Value
	value any // nil without a program
}

// programTime bounds one call of a program, as in a schema.
const programTime = time.Second

// results leaves out null and false, so that "require" does not take a key that is absent.
func (r *rule) results(run *match.Run, doc *dom.Document) ([]result, error) {
	var all []result
	for found, err := range run.All(r.query, tree.Node(doc.Root.Ref())) {
		if err != nil {
			return nil, err
		}
		n := dom.Ref(found).Node()
		if r.program == nil {
			all = append(all, result{Value: docdata.Value{Node: n}})
		} else {
			all, err = r.appendValues(all, n)
		}
		if err != nil || len(all) > 0 && r.keyword == "require" {
			return all, err
		}
	}
	return all, nil
}

func (r *rule) appendValues(all []result, n *dom.Node) ([]result, error) {
	ctx, cancel := context.WithTimeout(context.Background(), programTime)
	defer cancel()
	running := r.program.Start(n.Doc.Text.Name)
	err := running.OnNode(ctx, n, func(value any) bool {
		if value != nil && value != false {
			all = append(all, result{placeOf(value, cmp.Or(running.NodeOf(value), n)), value})
		}
		return true
	})
	if errors.Is(err, context.DeadlineExceeded) {
		err = source.Limitf("the jq program was stopped after %v", programTime)
	}
	if err == nil || n.Doc.IsFrontMatterError(err) {
		return all, err
	}
	return nil, n.Doc.Text.ErrorAt(n.Start, fmt.Errorf("%s: %s", phrase.ShowName(r.written), err.Error())) // a halt is only an error here
}

// placeOf finds a value in front matter, if one key has it. Any other is at its node.
func placeOf(value any, n *dom.Node) docdata.Value {
	opened, err := docdata.Value{Node: n}.Opened()
	if err == nil && opened.Data != nil {
		holders := slices.DeleteFunc(opened.Members(), func(key docdata.Value) bool { return !data.Equal(key.Data.Value(), value) })
		if len(holders) == 1 {
			return holders[0]
		}
	}
	return docdata.Value{Node: n}
}

func (r result) text() string {
	if r.value == nil {
		return fold.Space(r.Node.Title())
	}
	return data.Text(r.value)
}

func (r *rule) apply(c *Check, run *match.Run, report *Report) ([]issue.Finding, error) {
	doc := report.doc
	results, err := r.results(run, doc)
	if doc.IsFrontMatterError(err) {
		return issue.Findings(issue.Issues{issue.BrokenFrontMatter(doc, nil, err)}), nil
	}
	var found issue.Issues
	switch {
	case err != nil:
		return nil, err
	case r.keyword == "require" && len(results) == 0:
		found = append(found, issue.At(doc, 0, nil, issue.CodeRequired, "Nothing matches "+r.written))
	case r.keyword == "forbid":
		for _, one := range results {
			found = append(found, one.Issue(nil, issue.CodeForbidden, fmt.Sprintf("This %s is forbidden by %s", one.Node.Kind, r.written)))
		}
	case r.keyword == "unique":
		for _, one := range results {
			report.uniques = append(report.uniques, uniqueValue{uniqueKey{c, one.text()}, one.Issue(nil, issue.CodeNotUnique, "")})
		}
	}
	return issue.Findings(found), nil
}

type uniqueKey struct {
	check *Check
	text  string
}

type uniqueValue struct {
	uniqueKey
	at issue.Issue
}

// HasUniques says whether the report waits for Repeats.
func (r *Report) HasUniques() bool { return len(r.uniques) > 0 }

// Repeats adds the values that earlier documents have too. It must be given the reports one at a time, in order.
func (g *Guard) Repeats(r *Report) {
	if g.firsts == nil {
		g.firsts = map[uniqueKey]string{}
	}
	for _, value := range r.uniques {
		first, isRepeat := g.firsts[value.uniqueKey]
		if !isRepeat {
			g.firsts[value.uniqueKey] = fmt.Sprintf("%s:%d", value.at.File, value.at.Line)
			continue
		}
		value.at.Message = fmt.Sprintf("%s is used already, at %s", phrase.Show(value.text), first)
		r.add(value.check, issue.Finding{Issue: value.at})
	}
}

// OnlyUniques returns a guard that shares this one's values, and has no other checks.
func (g *Guard) OnlyUniques() *Guard {
	checks := slices.DeleteFunc(slices.Clone(g.Checks), func(c *Check) bool { return c.rule == nil || c.rule.keyword != "unique" })
	g.firsts = map[uniqueKey]string{}
	return &Guard{Checks: checks, firsts: g.firsts}
}

// Covers says whether any check is for the document.
func (g *Guard) Covers(name string) bool {
	return !g.exclude.match(name) && slices.ContainsFunc(g.Checks, func(c *Check) bool { return c.covers(name) })
}
