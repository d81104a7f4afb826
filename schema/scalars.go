package schema

import (
	"encoding/json"
	"math/big"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/scalar"
	"github.com/mdq/mdq/internal/value/sourced"
)

// A reading is a value as a type reads it. measure is what min and max bound, if that is not its length.
type reading struct {
	value   any
	measure *big.Rat
}

func (s *spec) read(typeName string, v docdata.Value) (reading, *docdata.Fault) {
	switch typeName {
	case "integer":
		n, fault := v.Integer(s.decimal)
		if fault != nil {
			return reading{}, fault
		}
		if small := int(n.Int64()); n.IsInt64() && int64(small) == n.Int64() {
			return reading{small, new(big.Rat).SetInt(n)}, nil
		}
		return reading{json.Number(n.String()), new(big.Rat).SetInt(n)}, nil
	case "number":
		number, fault := v.Number(s.decimal)
		return reading{number, scalar.Exact(number)}, fault
	case "boolean":
		value, fault := v.Bool()
		return reading{value: value}, fault
	case "date":
		moment, fault := v.Time(s.layout)
		day := time.Date(moment.Year(), moment.Month(), moment.Day(), 0, 0, 0, 0, time.UTC)
		return reading{day.Format(time.DateOnly), big.NewRat(day.Unix(), 1)}, fault
	case "datetime":
		moment, fault := v.Time(s.layout)
		return reading{moment.ISO(), big.NewRat(moment.Unix(), 1)}, fault
	case "url":
		_, written, fault := v.URL()
		return reading{value: strings.TrimSpace(written)}, fault
	case "email":
		address, fault := v.Email()
		return reading{value: address}, fault
	}
	text, fault := v.Text()
	return reading{value: text}, fault
}

// choice returns the const or enum value that v equals. Each is compared as its own type reads v.
func (s *spec) choice(v docdata.Value) (any, bool) {
	for _, choice := range s.choices {
		typeName := "number"
		switch choice.(type) {
		case nil:
			if v.IsBlank() {
				return nil, true
			}
			continue
		case string:
			typeName = "string"
		case bool:
			typeName = "boolean"
		}
		if s.typeName != "" && s.typeName != "any" {
			typeName = s.typeName
		}
		got, fault := s.read(typeName, v)
		want, wantFault := (&spec{}).read(typeName, v.With(choice))
		if fault == nil && wantFault == nil && same(got, want) {
			return want.value, true
		}
	}
	return nil, false
}

func same(a, b reading) bool {
	if a.measure != nil {
		return a.measure.Cmp(b.measure) == 0
	}
	return fold.Space(data.Text(a.value)) == fold.Space(data.Text(b.value))
}

func (r *run) scalar(s *spec, v docdata.Value, path *issue.Trail) *sourced.Value {
	typeName := s.scalarType()
	if typeName == "any" && s.choices == nil {
		return new(*plain(v).Data) // a copy: its key is about to be set, and front matter is shared
	}
	var got reading
	if typeName != "" && typeName != "any" {
		var fault *docdata.Fault
		got, fault = s.read(typeName, v)
		if fault != nil {
			r.reject(fault, v, path)
			r.issues[len(r.issues)-1].Hint = ambiguityHint(fault)
			return nil
		}
	}
	if s.choices != nil {
		var ok bool
		got.value, ok = s.choice(v)
		if !ok {
			r.reportChoice(s, v, path)
			return nil
		}
	}
	text := data.Text(got.value)
	r.checkText(s, text, v, path)
	if got.measure != nil {
		r.checkBounds(s, got.measure, v, path, issue.CodeValueTooSmall, "be", text, "")
	} else if s.min != nil || s.max != nil {
		length := min(utf8.RuneCountInString(fold.NFC(text)), utf8.RuneCountInString(text)) // NFC takes a few letters apart
		r.checkCount(s, length, v, path, issue.CodeStringTooShort, "character")
	}
	return v.With(got.value).Data
}

func ambiguityHint(fault *docdata.Fault) string {
	switch cause, ok := fault.Err.(*scalar.Error); { //nolint:errorlint // the reader's own error, never wrapped
	case ok && cause.Ambiguous && fault.Code == issue.CodeInvalidDate:
		return "write it as " + cause.Plainly + `, or give the schema a "layout"`
	case ok && cause.Ambiguous && fault.Code == issue.CodeInvalidNumber:
		return `leave the separator out, or give the schema a "decimal"`
	}
	return ""
}

func showAll(values []any) string {
	shown := make([]string, len(values))
	for i, value := range values {
		shown[i] = show(value)
	}
	return phrase.Or(shown)
}

func (r *run) reportChoice(s *spec, v docdata.Value, path *issue.Trail) {
	code := issue.CodeInvalidLiteral
	if s.has("enum") {
		code = issue.CodeInvalidEnumValue
	}
	r.reportNoneOf(s.choices, v, path, code)
}

func (r *run) reportNoneOf(choices []any, v docdata.Value, path *issue.Trail, code string) {
	got := plain(v).Data.Value()
	r.report(v, path, code, "%s must be %s, not %s", path.Subject(), showAll(choices), show(got))
	texts := make([]string, len(choices))
	for i, choice := range choices {
		texts[i] = data.Text(choice)
	}
	if len(choices) > 1 && len(data.Text(got)) > 2 {
		r.issues[len(r.issues)-1].Hint = phrase.Hint(data.Text(got), texts)
	}
}

func (r *run) checkText(s *spec, text string, v docdata.Value, path *issue.Trail) {
	if s.pattern == nil && s.startsWith+s.endsWith+s.includes == "" {
		return
	}
	require := func(holds bool, verb, what string) {
		if !holds {
			r.report(v, path, issue.CodePatternMismatch, "%s must %s %s, but is %s", path.Subject(), verb, what, phrase.Show(text))
		}
	}
	normal := fold.Space(text)
	if s.pattern != nil {
		require(s.pattern.MatchString(text) || s.pattern.MatchString(normal), "match", "/"+s.pattern.String()+"/")
	}
	for _, test := range []struct {
		verb, part string
		holds      func(text, part string) bool
	}{{"start with", s.startsWith, strings.HasPrefix}, {"end with", s.endsWith, strings.HasSuffix}, {"include", s.includes, strings.Contains}} {
		require(test.holds(text, test.part) || test.holds(normal, fold.NFC(test.part)), test.verb, phrase.Show(test.part))
	}
}

func (r *run) checkCount(s *spec, count int, v docdata.Value, path *issue.Trail, tooFew, unit string) {
	r.checkBounds(s, big.NewRat(int64(count), 1), v, path, tooFew, "have", data.Text(count), unit)
}

func (r *run) checkBounds(s *spec, measure *big.Rat, v docdata.Value, path *issue.Trail, tooSmall, verb, got, unit string) {
	report := func(code, relation string, b *bound) {
		limit := b.written
		if s.min == s.max {
			relation = "exactly"
		}
		if unit != "" {
			limit = phrase.Count(b.written, unit)
		}
		r.report(v, path, code, "%s must %s %s %s, not %s", path.Subject(), verb, relation, limit, got)
	}
	if s.min != nil && measure.Cmp(s.min.value) < 0 {
		report(tooSmall, "at least", s.min)
	}
	if s.max != nil && measure.Cmp(s.max.value) > 0 {
		report(issue.CodeValueTooBig, "at most", s.max)
	}
}
