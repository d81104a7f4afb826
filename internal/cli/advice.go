package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/guess"
	"github.com/mdq/mdq/internal/text/lex"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/query"
)

// advise says once, at the end, what a selector or program that did nothing useful was likely meant to be.
func (s *selection) advise() {
	var advice []string
	switch {
	case s.quiet:
	case !s.matched && !s.withoutMatch && !s.failed:
		advice = append(advice, guess.Miss(s.selector, dom.Steps()))
	case s.matched && s.program != nil:
		kinds := kindsSelected(s.selector)
		for _, name := range s.program.FieldsRead(s.slurp) {
			advice = append(advice, fieldAdvice(name, kinds))
		}
	}
	s.flush()
	for _, one := range advice {
		if one != "" {
			s.complain(errors.New(one))
		}
	}
}

// kindsSelected returns the kinds that a selector's matches can have, or nil if its words do not tell.
func kindsSelected(selector string) (kinds []dom.Kind) {
	tokens, _, _ := lex.Tokens(selector)
	depth, last := 0, dom.None
	for _, t := range append(tokens, lex.Token{Type: lex.Comma}) {
		switch {
		case t.Type == lex.Function && t.Value == "until" && depth == 0:
			return nil
		case t.Type == lex.Function:
			depth++
		case t.Type == lex.CloseParen:
			depth--
		case depth > 0:
		case t.Type == lex.Kind && t.Value[0] == '#':
			last = dom.Section
		case t.Type == lex.Kind:
			last = dom.KindOfStep(t.Value)
		case t.Type == lex.Comma:
			kinds = append(kinds, last)
		}
	}
	if slices.Contains(kinds, dom.None) {
		return nil
	}
	return kinds
}

func fieldAdvice(name string, kinds []dom.Kind) string {
	has := func(kind dom.Kind) bool { return slices.Contains(kind.Fields(), name) }
	if len(kinds) == 0 || slices.ContainsFunc(kinds, has) {
		return ""
	}
	kind := kinds[0]
	fault := fmt.Sprintf("%s has no field %s, so it is null", kind, phrase.Show(name))
	if path := guess.Path(kind.String(), name, kind.Fields()); path != "" {
		return fault + "; write " + path
	}
	return fault + "; it has " + strings.Join(kind.Fields(), ", ")
}

// withProgramAdvice knows a field without its dot, and a step where the Rust mdq would have it.
func withProgramAdvice(err error, selector, program string) error {
	selector = strings.TrimSpace(selector)
	program = strings.TrimSpace(program)
	if kinds := kindsSelected(selector); len(kinds) > 0 && slices.Contains(kinds[0].Fields(), program) {
		return fmt.Errorf("%w\na field begins with a dot: %s | .%s", err, selector, program)
	}
	if _, fault := query.Compile(program); fault == nil {
		return fmt.Errorf("%w\n| starts a jq program; to look inside a match, write %s >> %s", err, selector, program)
	}
	if strings.Contains(err.Error(), "$record") {
		return fmt.Errorf("%w\n$record needs --json-input, and cannot be used with --slurp", err)
	}
	if advice := guess.Fault(program, 0); strings.HasPrefix(advice, guess.RustForm) {
		return fmt.Errorf("%w\n%s, after >>", err, advice)
	}
	return err
}
