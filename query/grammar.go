package query

import (
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/mdq/mdq/internal/text/lex"
)

// The lexer gives a Kind token only where a step can begin, so no step runs into the next.

type querySyntax struct {
	Paths []pathSyntax `parser:"@@ (Comma @@)*"`
}

type pathSyntax struct {
	Steps []stepSyntax `parser:"@@+"`
}

type stepSyntax struct {
	Combinator lexer.Token    `parser:"@Combinator?"`
	Kind       lexer.Token    `parser:"@Kind"`
	Key        lexer.Token    `parser:"(Colon @(Words | Exact | Caseless | Regexp | Variable))?"`
	Text       lexer.Token    `parser:"@(Words | Exact | Caseless | Regexp | Variable)?"`
	Filters    []filterSyntax `parser:"@@*"`
}

type filterSyntax struct {
	Function lexer.Token  `parser:"  @Function"`
	Argument *querySyntax `parser:"  @@ CloseParen"`
	Field    lexer.Token  `parser:"| OpenBracket ( @(Words | Exact)"`
	Operator lexer.Token  `parser:"         (@Operator"`
	Value    lexer.Token  `parser:"          @(Words | Exact | Caseless | Regexp | Variable))?"`
	From     lexer.Token  `parser:"       | (@Integer?"`
	Colon    lexer.Token  `parser:"          (@Colon"`
	To       lexer.Token  `parser:"           @Integer?)?)! ) CloseBracket"`
}

// tokenTypes tells participle the names of package lex's tokens.
type tokenTypes struct{}

func (tokenTypes) Symbols() map[string]lexer.TokenType {
	symbols := map[string]lexer.TokenType{"EOF": lexer.EOF}
	for t, name := range lex.Names {
		symbols[name] = lexer.TokenType(t)
	}
	return symbols
}

func (tokenTypes) Lex(string, io.Reader) (lexer.Lexer, error) {
	return nil, errors.New("selectors are parsed from tokens")
}

var grammar = sync.OnceValue(func() *participle.Parser[querySyntax] {
	return participle.MustBuild[querySyntax](participle.Lexer(tokenTypes{}), participle.UseLookahead(0))
})

type tokenStream struct {
	tokens []lex.Token
	end    int
}

func (s *tokenStream) Next() (lexer.Token, error) {
	if len(s.tokens) == 0 {
		return lexer.EOFToken(lexer.Position{Offset: s.end}), nil
	}
	t := s.tokens[0]
	s.tokens = s.tokens[1:]
	return lexer.Token{Type: lexer.TokenType(t.Type), Value: t.Value, Pos: lexer.Position{Offset: t.Offset}}, nil
}

// The limits on a selector.
const maxSize, maxParts, maxNesting = 1 << 20, 4096, 32

func parse(selector string) (*querySyntax, *SyntaxError) {
	if len(selector) > maxSize {
		return nil, errorAt(0, "the selector is past the limit of %d bytes", maxSize)
	}
	tokens, end, lexErr := lex.Tokens(selector)
	if lexErr != nil {
		return nil, errorAt(lexErr.Offset, "%s", lexErr.Message)
	}
	if end < len(selector) {
		return nil, errorAt(end, "only the mdq command runs a jq program; put text that has a | in quotes")
	}
	if err := checkLimits(tokens); err != nil {
		return nil, err
	}
	stream, err := lexer.Upgrade(&tokenStream{tokens, end})
	if err == nil {
		var syntax *querySyntax
		syntax, err = grammar().ParseFromLexer(stream)
		if err == nil {
			return syntax, nil
		}
	}
	offset := end
	if placed, ok := errors.AsType[participle.Error](err); ok {
		offset = placed.Position().Offset
	}
	at := slices.IndexFunc(tokens, func(t lex.Token) bool { return t.Offset >= offset })
	if at < 0 {
		at = len(tokens)
	}
	return nil, errorAt(offset, "%s", expectation(tokens, at))
}

func checkLimits(tokens []lex.Token) *SyntaxError {
	depth := 0
	for i, t := range tokens {
		switch t.Type {
		case lex.Function:
			depth++
		case lex.CloseParen:
			depth--
		}
		if depth > maxNesting || i == maxParts {
			return errorAt(t.Offset, "the selector is past the limit of %d parts, nested %d deep", maxParts, maxNesting)
		}
	}
	return nil
}
