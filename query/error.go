package query

import (
	"fmt"

	"github.com/mdq/mdq/internal/text/lex"
	"github.com/mdq/mdq/internal/text/terminal"
)

// SyntaxError is a selector that cannot be compiled.
type SyntaxError struct {
	Selector string
	Offset   int // in bytes
	Message  string
}

// Error gives the message, and under it the selector with a caret at the fault.
func (e *SyntaxError) Error() string {
	return e.Message + "\n" + terminal.Caret(e.Selector, e.Offset, "  ")
}

func errorAt(offset int, format string, args ...any) *SyntaxError {
	return &SyntaxError{Offset: offset, Message: fmt.Sprintf(format, args...)}
}

// expectation says, in a user's words, why the grammar stopped at tokens[at].
func expectation(tokens []lex.Token, at int) string {
	before, found := lex.Comma, lex.Type(0)
	if at > 0 {
		before = tokens[at-1].Type
	}
	if at < len(tokens) {
		found = tokens[at].Type
	}
	switch open := innermost(tokens[:at]); {
	case len(tokens) == 0:
		return "the selector is empty"
	case before == lex.Comma, before == lex.Combinator, before == lex.Function:
		return "expected a step, such as ##, list or link"
	case before == lex.OpenBracket:
		return "expected a position or a field, as in [0] or [url^=http]"
	case before == lex.Operator:
		return "expected a value"
	case open == lex.OpenBracket:
		return `expected "]"`
	case before == lex.Colon:
		return "expected a key or a function after the colon"
	case found == lex.Colon:
		return `unexpected ":"; a key goes right after the kind, and text that has a colon goes in quotes`
	case found == lex.CloseParen:
		return `unexpected ")"; put text that has it in quotes`
	case found == 0:
		return `expected ")"`
	case before == lex.CloseBracket || before == lex.CloseParen:
		return `expected ">", ">>", "+", "~" or "," before the next step; a text test goes before the filters`
	}
	return "a step has only one text; put all of it in quotes"
}

// innermost returns the type of the last bracket or parenthesis that is still open.
func innermost(tokens []lex.Token) lex.Type {
	open := []lex.Type{0}
	for _, t := range tokens {
		if t.Type == lex.OpenBracket || t.Type == lex.Function {
			open = append(open, t.Type)
		} else if (t.Type == lex.CloseBracket || t.Type == lex.CloseParen) && len(open) > 1 {
			open = open[:len(open)-1]
		}
	}
	return open[len(open)-1]
}
