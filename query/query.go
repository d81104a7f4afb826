// Package query compiles selectors, such as
//
//	## "1. META" > list > label:STATUS
//
// to the matcher chains of package match. docs/selectors.md describes the language.
package query

import (
	"cmp"
	"iter"
	"strings"

	"github.com/mdq/mdq/internal/text/guess"
	"github.com/mdq/mdq/internal/text/lex"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/tree"
)

// Query is a compiled selector. It is safe for concurrent use.
type Query struct{ *compiled }

// compiled keeps the embedded field unexported.
type compiled = match.Compiled

// Compile reads a selector. The error is a [*SyntaxError].
func Compile(selector string, options ...Option) (*Query, error) {
	c := compiler{variables: map[string]string{}}
	for _, option := range options {
		if option.apply != nil {
			option.apply(&c)
		}
	}
	var chains match.Union
	syntax, fault := parse(selector)
	if fault == nil {
		chains = c.union(syntax)
		fault = c.err
	}
	if fault != nil {
		fault.Selector = selector
		if advice := guess.Fault(selector, fault.Offset); advice != "" {
			cause, _, _ := strings.Cut(fault.Message, "; ")
			fault.Message = cause + "; " + advice
		}
		return nil, fault
	}
	ready, err := match.Compile(chains)
	if err != nil {
		return nil, &SyntaxError{Selector: selector, Message: err.Error()}
	}
	return &Query{ready}, nil
}

// MustCompile is like [Compile], but panics if the selector is wrong.
func MustCompile(selector string, options ...Option) *Query {
	q, err := Compile(selector, options...)
	if err != nil {
		panic("query: " + err.Error())
	}
	return q
}

// An Option changes how [Compile] reads a selector.
type Option struct{ apply func(*compiler) }

// WithVariable gives $name a value, which is matched as if it were quoted.
func WithVariable(name, value string) Option {
	return Option{func(c *compiler) { c.variables[name] = value }}
}

// Quote spells any text so that, in a selector, it matches exactly that text.
func Quote(text string) string { return lex.Quote(text) }

// All yields the matches in scope, each once and in document order. It works only as far as the loop goes.
// Use a [match.Run] to cancel it, or to learn of broken front matter, at which it ends.
func (q *Query) All(scope tree.Node) iter.Seq[tree.Node] { return q.ready().All(scope) }

// First returns the first match in scope, or a [*match.NoMatchError].
func (q *Query) First(scope tree.Node) (tree.Node, error) { return q.ready().First(scope) }

// String returns a selector that compiles to the same query.
func (q *Query) String() string { return q.ready().String() }

// Chains returns a copy of the matchers that the selector compiled to: a chain for each path between commas.
func (q *Query) Chains() match.Union { return q.ready().Chains() }

// ready lets the zero Query match nothing.
func (q *Query) ready() *match.Compiled { return cmp.Or(q.compiled, &match.Compiled{}) }
