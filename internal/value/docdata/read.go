package docdata

import (
	"encoding/json"
	"errors"
	"math/big"
	"net/url"
	"time"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/scalar"
	"github.com/mdq/mdq/internal/value/sourced"
)

// Fault is why a value is not of a type.
type Fault struct {
	Code string
	Err  error
}

// Issue reports the fault at the value.
func (f *Fault) Issue(v Value, path *issue.Trail) issue.Issue {
	message := f.Err.Error()
	if path != nil {
		message = path.Subject() + ": " + message
	}
	return v.Issue(path, f.Code, message)
}

// Issue returns an issue at the value.
func (v Value) Issue(path *issue.Trail, code, message string) issue.Issue {
	return issue.Over(v.Node.Doc, dom.Span{Start: v.Offset(), End: v.end()}, path, code, message)
}

// Mismatch says that the value is not of the wanted type, which is given with its article.
func (v Value) Mismatch(wanted string) *Fault {
	return &Fault{issue.CodeInvalidType, errors.New("expected " + wanted + ", found " + v.describe())}
}

// CheckObject returns a fault if the value is data that cannot have members. Any node can have them.
func (v Value) CheckObject() *Fault {
	if v.Data != nil && v.Data.Shape != sourced.IsObject {
		return v.Mismatch("an object")
	}
	return nil
}

func (v Value) describe() string {
	switch {
	case v.Is(dom.Label, dom.Cell, dom.Paragraph, dom.Heading):
		return "text"
	case v.Is(dom.Item, dom.Image, dom.Emphasis):
		return "an " + v.Node.Kind.String()
	case v.Data == nil:
		return "a " + v.Node.Kind.String()
	case v.Data.Shape == sourced.IsArray:
		return "a list"
	case v.Data.Shape == sourced.IsObject:
		return "an object"
	}
	switch v.Data.Scalar.(type) {
	case nil:
		return "null"
	case bool:
		return "a boolean"
	case string:
		return "text"
	}
	return "a number"
}

// Text reads a node's text, or a string, number or date of data as it was written.
func (v Value) Text() (string, *Fault) { return v.textAs("text") }

func (v Value) textAs(wanted string) (string, *Fault) {
	if v.Data == nil {
		return v.Node.Text(), nil
	}
	if _, isBool := v.Data.Scalar.(bool); isBool || v.Data.Scalar == nil {
		return "", v.Mismatch(wanted)
	}
	return v.Data.Written, nil
}

func read[T any](v Value, wanted, code string, parse func(string) (T, error)) (value T, fault *Fault) {
	text, fault := v.textAs(wanted)
	if fault != nil {
		return value, fault
	}
	value, err := parse(text)
	if err != nil {
		return value, &Fault{code, err}
	}
	return value, nil
}

// typedNumber returns the value as text that has one reading, and that reading's decimal mark, if it
// is a number of data.
func (v Value) typedNumber(decimal string) (Value, string) {
	if v.Data != nil {
		switch v.Data.Scalar.(type) {
		case json.Number, int, float64, *big.Int:
			return v.With(data.Literal(v.Data.Scalar)), "."
		}
	}
	return v, decimal
}

// Number reads a number. decimal is as for scalar.Number.
func (v Value) Number(decimal string) (json.Number, *Fault) {
	v, decimal = v.typedNumber(decimal)
	return read(v, "a number", issue.CodeInvalidNumber, func(text string) (json.Number, error) { return scalar.Number(text, decimal) })
}

// Integer reads a whole number.
func (v Value) Integer(decimal string) (*big.Int, *Fault) {
	v, decimal = v.typedNumber(decimal)
	return read(v, "an integer", issue.CodeInvalidNumber, func(text string) (*big.Int, error) { return scalar.Integer(text, decimal) })
}

// Bool reads a boolean, or a task's box.
func (v Value) Bool() (bool, *Fault) {
	if v.Data != nil {
		if value, ok := v.Data.Scalar.(bool); ok {
			return value, nil
		}
	} else if isTask, checked := v.Node.Task(); isTask {
		return checked, nil
	}
	return read(v, "a boolean", issue.CodeInvalidBoolean, scalar.Bool)
}

// Time reads a date. layout is as for scalar.Time.
func (v Value) Time(layout string) (scalar.Moment, *Fault) {
	return read(v, "a date", issue.CodeInvalidDate, func(text string) (scalar.Moment, error) { return scalar.Time(text, layout) })
}

// Duration reads a length of time.
func (v Value) Duration() (time.Duration, *Fault) {
	return read(v, "a duration", issue.CodeInvalidDuration, scalar.Duration)
}

// URL reads an absolute URL from text, or the destination of a link or of the one link in the value.
// It also returns the URL as it was written.
func (v Value) URL() (u *url.URL, written string, fault *Fault) {
	parse := func(text string) (*url.URL, error) { written = text; return scalar.URL(text) }
	links := v.links()
	if len(links) == 1 {
		v = v.With(links[0].Node.URL())
		parse = func(text string) (*url.URL, error) { written = text; return scalar.Destination(text) }
	}
	u, fault = read(v, "a URL", issue.CodeInvalidURL, parse)
	if fault != nil && len(links) > 1 {
		fault.Err = &scalar.Error{Text: written, Type: "a URL", Ambiguous: true, Reason: "it has several links"}
	}
	return u, written, fault
}

func (v Value) links() []Value {
	switch {
	case v.Data != nil:
		return nil
	case v.Is(dom.Link, dom.Image, dom.Definition):
		return []Value{v}
	}
	if links := v.within(dom.Own, dom.Link); len(links) > 0 {
		return links
	}
	return v.within(dom.Own, dom.Image)
}

// Email reads a mail address from text, or from a mailto: link.
func (v Value) Email() (string, *Fault) {
	if links := v.links(); len(links) == 1 {
		if address, err := scalar.Email(links[0].Node.URL()); err == nil {
			return address, nil
		}
	}
	return read(v, "a mail address", issue.CodeInvalidEmail, scalar.Email)
}
