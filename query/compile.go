package query

import (
	"cmp"
	"errors"
	"maps"
	"regexp"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
	"golang.org/x/text/unicode/norm"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/guess"
	"github.com/mdq/mdq/internal/text/lex"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/tree"
)

// compiler turns syntax into matchers. It keeps the first fault, and goes on with what it has.
type compiler struct {
	variables map[string]string
	err       *SyntaxError
}

func (c *compiler) fail(at lexer.Token, format string, args ...any) {
	if c.err == nil {
		c.err = errorAt(at.Pos.Offset, format, args...)
	}
}

func written(t lexer.Token) bool { return t.Type != 0 }

func (c *compiler) union(s *querySyntax) match.Union {
	union := make(match.Union, len(s.Paths))
	for i, path := range s.Paths {
		for j, step := range path.Steps {
			union[i] = append(union[i], combine(step.Combinator.Value, c.step(step), j == 0))
		}
	}
	return union
}

func combine(combinator string, node match.Node, first bool) match.Node {
	switch {
	case combinator == ">>":
		return match.Descendant{Node: node}
	case combinator == "+":
		return match.Next{Node: node}
	case combinator == "~":
		return match.Later{Node: node}
	case combinator == ">" && first:
		return match.Child{Node: node}
	}
	return node
}

func (c *compiler) step(s stepSyntax) match.Node {
	word, level := c.kind(s.Kind)
	node := baseMatcher(word, level)
	if written(s.Key) {
		node = c.withKey(node, word, s.Key)
	}
	if written(s.Text) {
		c.refuseClass(s)
		node = withText(node, c.pattern(s.Text))
	}
	for _, filter := range s.Filters {
		node = c.filter(node, word, filter)
		if filter.Function.Value == "until" {
			word = string(tree.KindRange)
		}
	}
	return node
}

// refuseClass catches code.python, which would compare the code with ".python". Only the kinds are refused
// whose text is never such a word.
func (c *compiler) refuseClass(s stepSyntax) {
	class, isDotted := strings.CutPrefix(s.Text.Value, ".")
	isGlued := s.Text.Pos.Offset == s.Kind.Pos.Offset+len(s.Kind.Value) && lex.Type(s.Text.Type) == lex.Words
	if !isDotted || !isGlued {
		return
	}
	switch kind := s.Kind.Value; kind {
	case "code", "quote", "container", "list", "task":
		c.fail(s.Text, "a key follows a colon, as in %s:%s", kind, class)
	case "frontmatter":
		c.fail(s.Text, "frontmatter has no classes")
	}
}

// kind returns the plain name of a step's kind, and the level that "##" or "h2" gives.
func (c *compiler) kind(t lexer.Token) (word string, level int) {
	word = t.Value
	switch {
	case word == "#?":
		return "section", 0
	case word[0] == '#':
		if len(word) > 6 {
			c.fail(t, "a section has a level from # to ######")
		}
		return "section", len(word)
	case word != "*" && dom.KindOfStep(word) == dom.None:
		c.fail(t, "unknown kind %s%s", phrase.Show(word), suggestKind(word))
	case word != "heading" && dom.KindOfStep(word) == dom.Heading: // h1 to h6
		return "heading", int(word[len("h")] - '0')
	}
	return word, 0
}

func suggestKind(word string) string {
	if advice := guess.Kind(word); advice != "" {
		return "; " + advice
	}
	if _, near := phrase.Nearest(word, dom.Steps()); near {
		return phrase.Suggest(word, dom.Steps())
	}
	return `; a title goes after "#?" or "##", and the kinds are in "mdq help selectors"`
}

func baseMatcher(word string, level int) match.Node {
	switch word {
	case "*":
		return match.AnyNode{}
	case "section":
		return match.Branch{Level: level}
	case "heading":
		return match.Heading{Level: level}
	case "list":
		return match.List{}
	case "task":
		return match.Task{}
	case "table":
		return match.Table{}
	case "tag":
		return match.Tag{}
	case "label":
		return match.Label{}
	}
	return match.OfKind{Kind: tree.Kind(word)}
}

func (c *compiler) withKey(node match.Node, word string, t lexer.Token) match.Node {
	key := c.pattern(t)
	described, takesKey := dom.KeyOfStep(word)
	choices := described.Choices
	known := key.Regexp != nil || choices == nil || slices.Contains(choices, key.Text) ||
		key.CaseInsensitive && fold.Index(choices, key.Text) >= 0
	switch first, _, _ := strings.Cut(key.Text, " "); {
	case !takesKey && slices.Contains(functions, first):
		c.fail(t, "%s needs an argument in parentheses", first)
	case !takesKey && word == "item":
		c.fail(t, "item takes no key; a task does, as in task:open")
	case !takesKey:
		c.fail(t, "%s takes no key; to test its text, leave out the colon", word)
	case !known && first != key.Text && slices.Contains(choices, first):
		c.fail(t, "unknown key %s for %s; a text after a key goes in quotes", phrase.Show(key.Text), word)
	case !known:
		c.fail(t, "unknown key %s for %s%s", phrase.Show(key.Text), word, phrase.Suggest(key.Text, choices))
	}
	if word == "label" && key.CaseInsensitive && key.Text != "" {
		return match.Label{Name: []byte(key.Text)}
	}
	return match.Key{Node: node, Pattern: key}
}

func withText(node match.Node, text match.Pattern) match.Node {
	if text.Text != "" {
		switch m := node.(type) {
		case match.Branch:
			return match.Branch{Level: m.Level, Name: []byte(text.Text), CaseInsensitive: text.CaseInsensitive}
		case match.Heading:
			return match.Heading{Level: m.Level, Name: []byte(text.Text), CaseInsensitive: text.CaseInsensitive}
		}
	}
	return match.Text{Node: node, Pattern: text}
}

func (c *compiler) pattern(t lexer.Token) match.Pattern {
	switch lex.Type(t.Type) {
	case lex.Words:
		return match.Pattern{Text: strings.Join(strings.Fields(t.Value), " "), CaseInsensitive: true}
	case lex.Caseless:
		return match.Pattern{Text: t.Value, CaseInsensitive: true}
	case lex.Regexp:
		return match.Pattern{Regexp: c.regexp(t, t.Value)}
	case lex.Variable:
		value, ok := c.variables[t.Value]
		if !ok {
			c.fail(t, "the variable $%s has no value%s", t.Value, phrase.Suggest(t.Value, slices.Sorted(maps.Keys(c.variables))))
		}
		return match.Pattern{Text: value}
	}
	return match.Pattern{Text: t.Value}
}

func (c *compiler) regexp(at lexer.Token, pattern string) *regexp.Regexp {
	re, err := regexp.Compile(norm.NFC.String(pattern))
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		c.fail(at, "invalid regex: %s: %s", fault.Code, phrase.Show(fault.Expr))
	}
	return re
}

var functions = []string{"has", "not", "child", "until"}

func (c *compiler) filter(node match.Node, word string, f filterSyntax) match.Node {
	switch {
	case written(f.Function):
		return c.function(node, f)
	case written(f.Field):
		return c.field(node, word, f)
	case !written(f.Colon):
		return match.At{Node: node, Position: c.integer(f.From)}
	case written(f.To) && c.integer(f.To) == 0:
		return match.Slice{Node: node, From: 1, To: 1} // nothing; in a Slice, 0 would be the end
	}
	return match.Slice{Node: node, From: c.integer(f.From), To: c.integer(f.To)}
}

func (c *compiler) integer(t lexer.Token) int {
	n, err := strconv.Atoi(t.Value)
	if written(t) && err != nil {
		c.fail(t, "expected a whole number")
	}
	return n
}

func (c *compiler) function(node match.Node, f filterSyntax) match.Node {
	name := f.Function.Value
	only := f.Argument.Paths[0].Steps[0]
	if !slices.Contains(functions, name) {
		c.fail(f.Function, "unknown function %s%s", phrase.Show(name), phrase.Suggest(name, functions))
	}
	if name == "has" {
		return match.Has{Node: node, Any: c.union(f.Argument)}
	}
	if len(f.Argument.Paths) > 1 || len(f.Argument.Paths[0].Steps) > 1 || written(only.Combinator) {
		c.fail(f.Function, ":%s takes one step, with no combinator or comma", name)
	}
	switch name {
	case "not":
		return match.Not{Node: node, Other: c.step(only)}
	case "until":
		return match.Until{Node: node, End: c.step(only)}
	}
	index := c.integer(only.Kind)
	if index < 0 || written(only.Key) || written(only.Text) || len(only.Filters) > 0 {
		c.fail(only.Kind, ":child takes a number from 0; to count from the end, use [-1]")
	}
	return match.Index{Node: node, Index: index}
}

var operators = []string{"=", "!=", "^=", "$=", "*=", "~=", "<", "<=", ">", ">="}

func (c *compiler) field(node match.Node, word string, f filterSyntax) match.Node {
	field := match.Field{Node: node, Name: f.Field.Value, Op: match.Op(f.Operator.Value)}
	if fields := fieldsOf(word); fields != nil && !slices.Contains(fields, field.Name) {
		meant := cmp.Or(guess.Field(field.Name, fields), field.Name)
		c.fail(f.Field, "unknown field %s for %s%s", phrase.Show(field.Name), word, phrase.Suggest(meant, fields))
	}
	if !written(f.Operator) {
		return field
	}
	if !slices.Contains(operators, f.Operator.Value) {
		c.fail(f.Operator, "unknown operator %q; expected %s", f.Operator.Value, phrase.Or(operators))
	}
	field.Value = c.pattern(f.Value)
	switch takesRegexp := field.Op == match.Equal || field.Op == match.NotEqual || field.Op == match.Search; {
	case field.Value.Regexp != nil && !takesRegexp:
		c.fail(f.Value, "%s takes no regex; put text that begins with / in quotes", field.Op)
	case field.Value.Regexp == nil && field.Op == match.Search:
		c.regexp(f.Value, field.Value.Text)
	}
	return field
}

// fieldsOf returns the fields that a step can test, or nil if the document names them.
func fieldsOf(word string) []string {
	kind := cmp.Or(dom.KindOfStep(word), dom.KindNamed(word))
	switch {
	case kind.HasOpenFields():
		return nil
	case word != "*" && kind != dom.Other:
		return kind.Fields()
	}
	var fields []string
	for each := range dom.Written.All() {
		fields = append(fields, each.Fields()...)
	}
	return fields
}
