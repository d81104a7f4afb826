// Package scalar reads text as a number, boolean, date, duration, URL or mail address.
//
// It takes what people really type, and never guesses: text with two readings is an error that gives
// both. Selectors, struct binding and schemas all read values here.
package scalar

import (
	"fmt"
	"net/url"
	"strings"
	"unicode"

	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/phrase"
)

// Error says why text is not a value of some type.
type Error struct {
	Text      string
	Type      string // with its article: "a number"
	Reason    string // may be empty
	Ambiguous bool
	Plainly   string // an ambiguous date's two readings, as they could be written
}

func (e *Error) Error() string {
	switch {
	case e.Ambiguous:
		return fmt.Sprintf("%s is ambiguous as %s: %s", phrase.Show(e.Text), e.Type, e.Reason)
	case e.Reason != "":
		return fmt.Sprintf("%s is not %s: %s", phrase.Show(e.Text), e.Type, e.Reason)
	}
	return fmt.Sprintf("%s is not %s", phrase.Show(e.Text), e.Type)
}

// Bool reads true/false, yes/no, on/off and 1/0, in any case.
func Bool(text string) (bool, error) {
	switch fold.Case(text) {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	}
	return false, &Error{Text: text, Type: "a boolean", Reason: "write true or false, yes or no, on or off, 1 or 0"}
}

// URL reads an absolute URL.
func URL(text string) (*url.URL, error) {
	trimmed := strings.TrimSpace(text)
	u, err := url.Parse(trimmed)
	switch {
	case err != nil || strings.ContainsFunc(trimmed, unicode.IsSpace):
		return nil, &Error{Text: text, Type: "a URL"}
	case u.Scheme == "" || u.Host == "" && !needsNoHost(u):
		return nil, &Error{Text: text, Type: "a URL", Reason: "it needs a scheme and a host, as in https://example.com"}
	}
	return u, nil
}

// Destination reads where a link leads, which may be relative.
func Destination(text string) (*url.URL, error) {
	u, err := url.Parse(text)
	if err != nil || text == "" {
		return nil, &Error{Text: text, Type: "a URL"}
	}
	return u, nil
}

func needsNoHost(u *url.URL) bool {
	switch u.Scheme {
	case "mailto", "urn", "tel", "sms", "data", "doi", "geo", "xmpp", "news":
		return u.Opaque != ""
	}
	return u.Scheme == "file" && u.Path != ""
}

// Email reads a mail address.
func Email(text string) (string, error) {
	address := strings.TrimPrefix(strings.TrimSpace(text), "mailto:")
	local, domain, _ := strings.Cut(address, "@")
	if !isDotted(local, "!#$%&'*+-/=?^_`{|}~") || !isDotted(domain, "-") || !strings.Contains(domain, ".") {
		return "", &Error{Text: text, Type: "a mail address"}
	}
	return address, nil
}

// isDotted says whether text is runs of letters, digits and marks, with single dots between them.
func isDotted(text, marks string) bool {
	for part := range strings.SplitSeq(text, ".") {
		foreign := strings.ContainsFunc(part, func(r rune) bool {
			return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) && !strings.ContainsRune(marks, r)
		})
		if part == "" || foreign {
			return false
		}
	}
	return true
}

func isDigits(text string) bool {
	return text != "" && strings.Trim(text, "0123456789") == ""
}
