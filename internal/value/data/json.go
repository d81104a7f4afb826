package data

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"
)

// JSON says how values are written.
type JSON struct {
	Indent bool
	// KeyStyle, StringStyle and LiteralStyle are terminal escapes; each is ended by EndStyle.
	KeyStyle, StringStyle, LiteralStyle, EndStyle string
}

// AppendJSON writes a value on one line.
func AppendJSON(dst []byte, value any) []byte { return (&JSON{}).Append(dst, value) }

// Append writes a value.
func (j *JSON) Append(dst []byte, value any) []byte { return j.appendValue(dst, value, 0) }

func (j *JSON) appendValue(dst []byte, value any, depth int) []byte {
	switch v := value.(type) {
	case map[string]any:
		return j.appendValue(dst, Sorted(v), depth)
	case *Object:
		dst = append(dst, '{')
		for i, key := range v.keys {
			dst = j.startElement(dst, i, depth+1)
			dst = append(appendString(append(dst, j.KeyStyle...), key), j.EndStyle...)
			dst = append(dst, ':')
			if j.Indent {
				dst = append(dst, ' ')
			}
			dst = j.appendValue(dst, v.values[key], depth+1)
		}
		return j.close(dst, v.Len(), depth, '}')
	case []any:
		dst = append(dst, '[')
		for i, element := range v {
			dst = j.appendValue(j.startElement(dst, i, depth+1), element, depth+1)
		}
		return j.close(dst, len(v), depth, ']')
	case string:
		return append(appendString(append(dst, j.StringStyle...), v), j.EndStyle...)
	}
	return append(append(append(dst, j.LiteralStyle...), Literal(value)...), j.EndStyle...)
}

func (j *JSON) startElement(dst []byte, index, depth int) []byte {
	if index > 0 {
		dst = append(dst, ',')
	}
	if j.Indent {
		dst = append(append(dst, '\n'), strings.Repeat("  ", depth)...)
	}
	return dst
}

func (j *JSON) close(dst []byte, elements, depth int, bracket byte) []byte {
	if elements > 0 {
		dst = j.startElement(dst, 0, depth)
	}
	return append(dst, bracket)
}

// Literal spells null, a boolean or a number as JSON does.
func Literal(value any) string {
	switch v := value.(type) {
	case nil:
		return "null"
	case bool:
		return strconv.FormatBool(v)
	case int:
		return strconv.Itoa(v)
	case json.Number:
		return string(v)
	case *big.Int:
		return v.String()
	case float64:
		if math.IsNaN(v) {
			return "null"
		}
		value = max(-math.MaxFloat64, min(v, math.MaxFloat64))
	}
	spelled, err := json.Marshal(value)
	if err != nil {
		return string(appendString(nil, fmt.Sprint(value)))
	}
	return string(spelled)
}

// Text returns a string as it is, and any other value as JSON.
func Text(value any) string {
	if text, ok := value.(string); ok {
		return text
	}
	return string(AppendJSON(nil, value))
}

// appendString also escapes DEL and the C1 controls, so that JSON is safe to show on a terminal.
func appendString(dst []byte, s string) []byte {
	dst = append(dst, '"')
	copied := 0
	for i, r := range s {
		if r >= ' ' && r < 0x7f && r != '"' && r != '\\' || r >= 0xa0 && r != utf8.RuneError {
			continue
		}
		_, size := utf8.DecodeRuneInString(s[i:])
		dst = append(dst, s[copied:i]...)
		copied = i + size
		switch r {
		case '"', '\\':
			dst = append(dst, '\\', byte(r))
		case '\n':
			dst = append(dst, `\n`...)
		case '\t':
			dst = append(dst, `\t`...)
		default:
			dst = fmt.Appendf(dst, `\u%04x`, r)
		}
	}
	return append(append(dst, s[copied:]...), '"')
}
