package lex

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Quote spells text as a quoted string.
func Quote(text string) string { return strconv.Quote(text) }

// IsBare says whether text can stand without quotes, as a key, a text test or a field's value.
func IsBare(text string) bool {
	return text != "" && wordsSize(text) == len(text) && text == strings.Join(strings.Fields(text), " ") &&
		utf8.ValidString(text) && !strings.ContainsAny(text[:1], "=+~") &&
		!strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) })
}

// IsBareField says whether a field's name can stand without quotes.
func IsBareField(name string) bool {
	letters := strings.NewReplacer(".", "", "-", "").Replace(name)
	return nameAt(letters) == letters && strings.Trim(letters, "0123456789") != ""
}

// Slashed spells a regular expression between slashes.
func Slashed(pattern string) string {
	pattern, caseless := strings.CutPrefix(pattern, "(?i)")
	out := []byte{'/'}
	for i := 0; i < len(pattern); i++ {
		if pattern[i] == '\\' && i+1 < len(pattern) {
			out = append(out, '\\')
			i++
		} else if pattern[i] == '/' {
			out = append(out, '\\')
		}
		out = append(out, pattern[i])
	}
	if caseless {
		return string(out) + "/i"
	}
	return string(out) + "/"
}

// unquote reads the quoted string that text begins with; size is 0 if it never closes. The escapes
// are Go's. An unknown one keeps its backslash, so that "\.md$" can be a regular expression.
func unquote(text string) (value string, size int) {
	var out []byte
	for rest := text[1:]; rest != ""; {
		switch {
		case rest[0] == text[0]:
			return string(out), len(text) - len(rest) + 1
		case strings.HasPrefix(rest, `\"`), strings.HasPrefix(rest, `\'`):
			out, rest = append(out, rest[1]), rest[2:]
			continue
		case rest[0] == '\\':
			if r, multibyte, tail, err := strconv.UnquoteChar(rest, 0); err == nil {
				rest = tail
				if multibyte {
					out = utf8.AppendRune(out, r)
				} else {
					out = append(out, byte(r))
				}
				continue
			}
		}
		out, rest = append(out, rest[0]), rest[1:]
	}
	return "", 0
}
