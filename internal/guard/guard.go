// Package guard runs a repository's checks on its documents: schemas, rules written as selectors, and links.
//
// It reads them from .mdq.yaml, applies all that cover a document to its one parse, and then drops the findings that
// a comment silences or a baseline has.
package guard

import (
	"errors"
	"slices"
	"sync"

	"github.com/mdq/mdq/internal/links"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/schema"
	"github.com/mdq/mdq/tree"
)

// A Guard is all the checks of a run. It is safe for concurrent use, but for Repeats.
type Guard struct {
	Checks []*Check

	// Dir is the absolute folder that globs start at, and BaselinePath the one that the configuration names.
	Dir, BaselinePath string
	Site              string
	exclude           globs
	text              *source.Text // of the configuration

	firsts map[uniqueKey]string // where each unique value was first met
}

// A Check is one rule for some documents.
type Check struct {
	name, message string
	isWarning     bool
	files         globs
	exclude       globs
	offset        int // of its files in the configuration
	// isSilenceable is false for a schema that a flag names: the document may be a stranger's, as a pull request's body.
	isSilenceable bool

	// One of these is set.
	schema  *schema.Schema
	rule    *rule
	ignores func(url string) bool // of links

	template string // the schema's file, which is not checked against itself
}

// SchemaCheck holds every document to a schema.
func SchemaCheck(s schema.Schema) *Check { return &Check{schema: &s} }

// LinkCheck reports every document's broken links.
func LinkCheck() *Check {
	return &Check{ignores: func(string) bool { return false }, isSilenceable: true}
}

func (c *Check) covers(name string) bool {
	return (c.files == nil || c.files.match(name)) && !c.exclude.match(name) && (c.template == "" || c.template != name)
}

// A Report is what the checks say of one document.
type Report struct {
	Findings []issue.Finding
	// Data is what the schemas extract: one value, or an array if there are several.
	Data any

	doc      *dom.Document
	uniques  []uniqueValue
	silences func() []silence
}

// Run applies the checks that cover a document, whose name is its path from Dir. Repeats must follow.
func (g *Guard) Run(doc *dom.Document, name string, needsData bool) (*Report, error) {
	r := &Report{doc: doc, silences: sync.OnceValue(func() []silence { return silencesIn(doc) })}
	var values []any
	var run match.Run
	reported := map[string]bool{} // by an earlier check
	for _, c := range g.Checks {
		if !c.covers(name) {
			continue
		}
		var found []issue.Finding
		var err error
		switch {
		case c.schema != nil:
			var value any
			value, found, err = validate(*c.schema, doc, needsData)
			values = append(values, value)
		case c.rule != nil:
			found, err = c.rule.apply(c, &run, r)
		default:
			found, err = links.Check(doc, c.ignores)
		}
		if err != nil {
			return nil, err
		}
		first := len(r.Findings)
		for _, one := range found {
			if len(reported) == 0 || !reported[c.name+one.Error()] {
				r.add(c, one)
			}
		}
		for _, one := range r.Findings[first:] {
			reported[c.name+one.Error()] = true
		}
	}
	if len(values) == 1 {
		r.Data = values[0]
	} else if len(values) > 1 {
		r.Data = values
	}
	return r, nil
}

func (r *Report) add(c *Check, found issue.Finding) {
	found.Check = c.name
	found.IsWarning = found.IsWarning || c.isWarning
	if c.message != "" && found.Code != issue.CodeInvalidFrontMatter {
		if found.Code != issue.CodeForbidden && found.Code != issue.CodeRequired { // its own words name the place or the value
			found.Hint = issue.Sentence(found.Issue)
		}
		found.Message = c.message
	}
	if !c.isSilenceable || !slices.ContainsFunc(r.silencesAt(found.Line), func(s silence) bool { return s.silences(c, found) }) {
		r.Findings = append(r.Findings, found)
	}
}

func validate(s schema.Schema, doc *dom.Document, needsData bool) (value any, found []issue.Finding, err error) {
	root := tree.Node(doc.Root.Ref())
	if needsData {
		value, err = s.Parse(root)
	} else {
		err = s.Check(root)
	}
	if issues, ok := errors.AsType[issue.Issues](err); ok {
		return nil, issue.Findings(issues), nil
	}
	return value, nil, err
}
