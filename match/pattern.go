package match

import (
	"regexp"
	"strings"

	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/lex"
)

// Pattern is a test of text. Text is compared whole, in NFC and with each run of white space as one
// space. Regexp, if set, is searched for instead.
type Pattern struct {
	Text            string
	CaseInsensitive bool
	Regexp          *regexp.Regexp
}

// String returns the pattern as a selector has it.
func (p Pattern) String() string {
	if p.Regexp == nil && p.CaseInsensitive && lex.IsBare(p.Text) {
		return p.Text
	}
	return p.delimited()
}

func (p Pattern) delimited() string {
	switch {
	case p.Regexp != nil:
		return lex.Slashed(p.Regexp.String())
	case p.CaseInsensitive:
		return lex.Quote(p.Text) + "i"
	}
	return lex.Quote(p.Text)
}

// prepare brings text into the form in which the pattern compares it.
func (p Pattern) prepare(text string) string {
	if p.CaseInsensitive {
		return fold.Case(text)
	}
	return fold.Space(text)
}

func (p Pattern) test() func(string) bool {
	if re := p.Regexp; re != nil {
		// The text as it is comes first, so that an expression can look for lines in code.
		return func(text string) bool {
			if re.MatchString(text) {
				return true
			}
			normal := fold.Space(text)
			return normal != text && re.MatchString(normal)
		}
	}
	want := p.prepare(p.Text)
	if p.CaseInsensitive {
		return func(text string) bool { return fold.Equals(text, want) }
	}
	return func(text string) bool { return fold.Space(text) == want }
}

// tagTest also takes the tags below a name: "a" matches a/b.
func (p Pattern) tagTest() func(string) bool {
	if p.Regexp != nil {
		return p.test()
	}
	want := p.prepare(strings.TrimPrefix(p.Text, "#")) + "/"
	return func(name string) bool { return strings.HasPrefix(p.prepare(name)+"/", want) }
}
