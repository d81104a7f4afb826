// Package lex cuts a selector into tokens, and spells text so that it is read back as one token.
//
// What a character means depends on where it stands ("+" in "## C++"), so the lexer is written by hand.
package lex

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Type is the sort of a token.
type Type int

// The types of token.
const (
	Kind       Type = iota + 1 // list, ##, *; also the number of :child
	Combinator                 // > >> + ~
	Comma
	Colon
	Function     // ":has(", whose Value is "has"
	CloseParen   // )
	OpenBracket  // [
	CloseBracket // ]
	Integer
	Operator
	Words    // bare; Value has the spaces between them
	Exact    // quoted; Value is unescaped
	Caseless // quoted, with i
	Regexp   // Value is for regexp.Compile
	Variable // Value is the name
)

// Names has the name of each type in the grammar.
var Names = [...]string{
	Kind: "Kind", Combinator: "Combinator", Comma: "Comma", Colon: "Colon", Function: "Function", CloseParen: "CloseParen",
	OpenBracket: "OpenBracket", CloseBracket: "CloseBracket", Integer: "Integer", Operator: "Operator", Words: "Words", Exact: "Exact",
	Caseless: "Caseless", Regexp: "Regexp", Variable: "Variable",
}

// Token is one part of a selector.
type Token struct {
	Type   Type
	Value  string
	Offset int
}

// Error is a selector that cannot be cut into tokens.
type Error struct {
	Offset  int
	Message string
}

func (e *Error) Error() string { return e.Message }

// notInWords are the characters that end bare words.
const notInWords = `>|,[]():"`

type lexer struct {
	input  string
	at     int
	depth  int // of parentheses
	tokens []Token
}

// Tokens reads a selector up to the "|" that starts a jq program, and returns the offset where it stopped.
func Tokens(selector string) (tokens []Token, end int, err *Error) {
	l := &lexer{input: selector}
	for {
		spaced := l.skipSpace()
		if l.at == len(l.input) || l.input[l.at] == '|' && l.depth == 0 {
			return l.tokens, l.at, nil
		}
		if err := l.next(spaced); err != nil {
			return nil, len(selector), err
		}
	}
}

// Split parts a selector from the jq program after it. A selector that cannot be read is returned whole.
func Split(pipeline string) (selector, program string, hasProgram bool) {
	if _, end, _ := Tokens(pipeline); end < len(pipeline) {
		return pipeline[:end], pipeline[end+1:], true
	}
	return pipeline, "", false
}

func (l *lexer) rest() string { return l.input[l.at:] }

func (l *lexer) skipSpace() bool {
	before := l.at
	l.at = len(l.input) - len(strings.TrimLeftFunc(l.rest(), unicode.IsSpace))
	return l.at > before
}

func (l *lexer) emit(t Type, value string, size int) {
	l.tokens = append(l.tokens, Token{t, value, l.at})
	l.at += size
}

func (l *lexer) take(t Type, size int) { l.emit(t, l.rest()[:size], size) }

func (l *lexer) last() Type {
	if len(l.tokens) == 0 {
		return Comma
	}
	return l.tokens[len(l.tokens)-1].Type
}

func (l *lexer) errorf(format string, args ...any) *Error {
	return &Error{l.at, fmt.Sprintf(format, args...)}
}

func (l *lexer) next(spaced bool) *Error {
	rest, last := l.rest(), l.last()
	startsStep := last == Comma || last == Combinator || last == Function
	switch c := rest[0]; {
	case strings.HasPrefix(rest, ">>"):
		l.take(Combinator, 2)
	case c == '>', (c == '+' || c == '~') && (startsStep || wordSize(rest) == 1 || !spaced && last != Colon):
		l.take(Combinator, 1)
	case c == ',':
		l.take(Comma, 1)
	case c == ')':
		l.depth--
		l.take(CloseParen, 1)
	case c == '[':
		return l.brackets()
	case c == ':':
		if name := nameAt(rest[1:]); name != "" && strings.HasPrefix(rest[1+len(name):], "(") {
			l.depth++
			l.emit(Function, name, len(name)+len(":("))
		} else {
			l.take(Colon, 1)
		}
	case c == '|':
		return l.errorf("a jq program cannot start inside parentheses")
	case c == '(' || c == ']':
		return l.errorf("unexpected %q; put text that has it in quotes", string(c))
	case last == Function && c == '-':
		l.take(Kind, 1+len(nameAt(rest[1:])))
	case startsStep && kindSize(rest) > 0:
		l.take(Kind, kindSize(rest))
	default:
		return l.text(wordsSize)
	}
	return nil
}

func nameAt(text string) string {
	end := strings.IndexFunc(text, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if end < 0 {
		return text
	}
	return text[:end]
}

func kindSize(text string) int {
	switch {
	case text[0] == '*':
		return 1
	case strings.HasPrefix(text, "#?"):
		return 2
	case text[0] == '#':
		return len(text) - len(strings.TrimLeft(text, "#"))
	}
	return len(nameAt(text))
}

func wordSize(text string) int {
	end := strings.IndexFunc(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(notInWords, r) })
	if end < 0 {
		return len(text)
	}
	return end
}

// wordsSize measures a run of bare words.
func wordsSize(text string) int {
	size := 0
	for {
		rest := strings.TrimLeftFunc(text[size:], unicode.IsSpace)
		word := rest[:wordSize(rest)]
		if word == "" || word == "+" || word == "~" || strings.ContainsAny(word[:1], `'/$`) {
			return size
		}
		size = len(text) - len(rest) + len(word)
	}
}

// text reads a quoted string, a regex, a variable, or bare text as long as bareSize says.
func (l *lexer) text(bareSize func(string) int) *Error {
	rest := l.rest()
	switch rest[0] {
	case '"', '\'':
		return l.quoted()
	case '/':
		return l.regexp()
	case '$':
		name := nameAt(rest[1:])
		if name == "" {
			return l.errorf("a variable needs a name; put text that begins with $ in quotes")
		}
		l.emit(Variable, name, 1+len(name))
		return nil
	}
	size := bareSize(rest)
	if size == 0 {
		r, _ := utf8.DecodeRuneInString(rest)
		return l.errorf("unexpected %q", string(r))
	}
	l.take(Words, size)
	return nil
}

func (l *lexer) quoted() *Error {
	value, size := unquote(l.rest())
	switch {
	case size == 0:
		return l.errorf("this quote is never closed")
	case nameAt(l.rest()[size:]) == "i":
		l.emit(Caseless, value, size+1)
	default:
		l.emit(Exact, value, size)
	}
	return nil
}

func (l *lexer) regexp() *Error {
	rest, inClass := l.rest(), false
	for i := 1; i < len(rest); i++ {
		switch rest[i] {
		case '\\':
			i++
		case '[', ']':
			inClass = rest[i] == '['
		case '/':
			if inClass {
				continue
			}
			pattern, flags := rest[1:i], nameAt(rest[i+1:])
			if strings.Trim(flags, "ims") != "" {
				l.at += i + 1
				return l.errorf("unknown regex flags %q; put text that has a / at the start of a word in quotes", flags)
			}
			if flags != "" {
				pattern = "(?" + flags + ")" + pattern
			}
			l.emit(Regexp, pattern, i+1+len(flags))
			return nil
		}
	}
	return l.errorf("this regex is never closed; put text that has a / at the start of a word in quotes")
}

// brackets reads a filter from its "[" to its "]".
func (l *lexer) brackets() *Error {
	l.take(OpenBracket, 1)
	inside, _, _ := strings.Cut(l.rest(), "]")
	positional := strings.Trim(inside, "0123456789-: ") == ""
	for {
		l.skipSpace()
		rest := l.rest()
		var err *Error
		switch {
		case rest == "":
			return nil
		case rest[0] == ']':
			l.take(CloseBracket, 1)
			return nil
		case positional && rest[0] == ':':
			l.take(Colon, 1)
		case positional:
			l.take(Integer, len(rest)-len(strings.TrimLeft(rest, "0123456789-")))
		case l.last() == Operator:
			err = l.text(valueSize)
		case operatorSize(rest) > 0:
			l.take(Operator, operatorSize(rest))
		default:
			err = l.text(fieldSize)
		}
		if err != nil {
			return err
		}
	}
}

func operatorSize(text string) int {
	switch {
	case len(text) > 1 && text[1] == '=' && strings.ContainsAny(text[:1], "!^$*~<>=|"):
		return 2
	case strings.ContainsAny(text[:1], "=<>"):
		return 1
	}
	return 0
}

func fieldSize(text string) int {
	size := 0
	for size < len(text) && !strings.ContainsAny(text[size:size+1], `[]"`) && operatorSize(text[size:]) == 0 {
		size++
	}
	return len(strings.TrimRightFunc(text[:size], unicode.IsSpace))
}

// valueSize lets a bare value have any punctuation, so [url^=https://] needs no quotes.
func valueSize(text string) int {
	if end := strings.IndexAny(text, `[]"`); end >= 0 {
		text = text[:end]
	}
	return len(strings.TrimRightFunc(text, unicode.IsSpace))
}
