package frontmatter

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/sourced"
)

const (
	// maxAliased bounds the values and bytes of text that YAML aliases add by repeating others.
	maxAliasedValues, maxAliasedBytes = 100_000, 16 << 20
	maxNesting                        = 200
)

// YAML reads text.Bytes[start:stop], which begins a line. Text with no value in it is an empty object.
func YAML(text *source.Text, start, stop int) (*sourced.Value, error) {
	r := yamlReader{text: text, start: start, cursor: cursor{text: text.Bytes[:stop], lines: []int{start}}}
	document, err := parseYAML(text.Bytes[start:stop])
	if err != nil {
		return nil, r.syntaxError(err)
	}
	if len(document.Content) == 0 {
		return &sourced.Value{Shape: sourced.IsObject, Offset: start}, nil
	}
	return r.read(document.Content[0], 0)
}

// standIn is a private-use character.
const standIn = "\ue000"

// parseYAML also reads {label: Why?}. The library takes any "?" between braces for a mark, so on a second
// try it is shown another character in place of each that follows a word.
func parseYAML(text []byte) (*yaml.Node, error) {
	document, err := parseOneDocument(text)
	if err == nil || bytes.IndexByte(text, '?') < 0 || bytes.Contains(text, []byte(standIn)) {
		return document, err
	}
	var masked []byte
	for i, b := range text {
		if b == '?' && i > 0 && strings.IndexByte(" \t\n[{,", text[i-1]) < 0 {
			masked = append(masked, standIn...)
		} else {
			masked = append(masked, b)
		}
	}
	document, err = parseOneDocument(masked)
	if err == nil {
		unmask(document)
	}
	return document, err
}

func unmask(node *yaml.Node) {
	node.Value = strings.ReplaceAll(node.Value, standIn, "?")
	for _, inner := range node.Content {
		unmask(inner)
	}
}

// parseOneDocument refuses a second. The library alone would stop after the first value, and so drop the
// keys below an indented one.
func parseOneDocument(text []byte) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	var first yaml.Node
	err := decoder.Decode(&first)
	for err == nil {
		var next yaml.Node
		err = decoder.Decode(&next)
		if err == nil && next.Content[0].ShortTag() != "!!null" {
			return nil, errors.New("a second document begins here, and only one is read")
		}
	}
	if errors.Is(err, io.EOF) {
		return &first, nil
	}
	return nil, err
}

type yamlReader struct {
	text   *source.Text
	start  int
	cursor cursor
	// alias is the offset of the outermost alias being expanded, or 0.
	alias                       int
	aliasedValues, aliasedBytes int
}

// syntaxError finds the line by the shortest start of the text that has the same fault. The library's
// own line is missing, or is that of what it was in the middle of.
func (r *yamlReader) syntaxError(err error) error {
	text, cause := r.cursor.text, causeOf(err)
	if strings.Contains(cause, "max depth") {
		return r.text.ErrorAt(r.start, errTooDeep)
	}
	var ends []int
	for at := r.start; at < len(text); at = ends[len(ends)-1] {
		ends = append(ends, min(source.LineEnd(text, at)+1, len(text)))
	}
	// The fault is no earlier than the line before the library's, and most often right there.
	line, step := 0, 1
	_, _ = fmt.Sscanf(err.Error(), "yaml: line %d", &line)
	line = max(0, min(line-2, len(ends)-1))
	fails := func(i int) bool {
		_, err := parseYAML(text[r.start:ends[min(line+i, len(ends)-1)]])
		return err != nil && causeOf(err) == cause
	}
	for line+step < len(ends) && !fails(step) {
		step *= 4
	}
	line = min(line+sort.Search(step, fails), len(ends)-1)
	return r.text.ErrorAt(ends[line]-1, fmt.Errorf("invalid YAML: %s", cause))
}

// causeOf takes the cause out of "yaml: line 3: cause".
func causeOf(err error) string {
	cause := strings.TrimPrefix(err.Error(), "yaml: ")
	if strings.HasPrefix(cause, "line ") {
		_, cause, _ = strings.Cut(cause, ": ")
	}
	if strings.Contains(cause, "expected <document start>") {
		return "this line is outside the value that begins above it; check the indent of the first key"
	}
	return cause
}

var errTooDeep = source.Limitf("data is nested more than %d deep", maxNesting)

func (r *yamlReader) place(node *yaml.Node) int {
	if r.alias > 0 {
		return r.alias
	}
	return r.cursor.offset(node.Line, node.Column)
}

func (r *yamlReader) read(node *yaml.Node, depth int) (*sourced.Value, error) {
	value := &sourced.Value{Offset: r.place(node)}
	if r.alias > 0 {
		r.aliasedValues, r.aliasedBytes = r.aliasedValues+1, r.aliasedBytes+len(node.Value)
		if r.aliasedValues > maxAliasedValues || r.aliasedBytes > maxAliasedBytes {
			return nil, r.text.ErrorAt(r.alias, source.Limitf(
				"YAML aliases expand to more than %d values or %d MiB", maxAliasedValues, maxAliasedBytes>>20))
		}
	}
	if depth > maxNesting {
		return nil, r.text.ErrorAt(value.Offset, errTooDeep)
	}
	switch node.Kind {
	case yaml.AliasNode:
		defer func(outer int) { r.alias = outer }(r.alias)
		r.alias = value.Offset
		return r.read(node.Alias, depth)
	case yaml.SequenceNode:
		value.Shape = sourced.IsArray
		for _, child := range node.Content {
			element, err := r.read(child, depth+1)
			if err != nil {
				return nil, err
			}
			value.Elements = append(value.Elements, element)
		}
	case yaml.MappingNode:
		value.Shape = sourced.IsObject
		return value, r.readMembers(value, node.Content, depth+1)
	default:
		scalar, fits := yamlScalar(node)
		if !fits {
			return nil, r.text.ErrorAt(value.Offset, fmt.Errorf("invalid YAML: %s is not a %s", phrase.Show(node.Value), node.ShortTag()))
		}
		value.Scalar = scalar
		value.Written = node.Value
		value.Typed = true
	}
	return value, nil
}

func (r *yamlReader) readMembers(object *sourced.Value, pairs []*yaml.Node, depth int) error {
	seen := map[string]bool{}
	var merged []*sourced.Value
	for i := 0; i+1 < len(pairs); i += 2 {
		key, err := r.read(pairs[i], depth)
		if err != nil {
			return err
		}
		member, err := r.read(pairs[i+1], depth)
		switch {
		case err != nil:
			return err
		case key.Shape != sourced.IsScalar:
			return r.text.ErrorAt(key.Offset, errors.New("invalid YAML: a key must be a single value; quote text that begins with { or ["))
		case pairs[i].ShortTag() == "!!merge" && member.Shape == sourced.IsArray:
			merged = append(merged, member.Elements...)
		case pairs[i].ShortTag() == "!!merge" && member.Shape == sourced.IsObject:
			merged = append(merged, member)
		case seen[key.Written]:
			return r.text.ErrorAt(key.Offset, fmt.Errorf("invalid YAML: the key %q is there twice", key.Written))
		default:
			seen[key.Written] = true
			member.Key, member.KeyOffset = key.Written, key.Offset
			object.Elements = append(object.Elements, member)
		}
	}
	for _, base := range merged {
		for _, member := range base.Elements {
			if base.Shape == sourced.IsObject && !seen[member.Key] {
				seen[member.Key] = true
				object.Elements = append(object.Elements, member)
			}
		}
	}
	return nil
}

// yamlScalar says false for a value that does not fit the tag written before it.
func yamlScalar(node *yaml.Node) (value any, fits bool) {
	word := strings.ToLower(node.Value)
	switch node.ShortTag() {
	case "!!null":
		return nil, word == "" || word == "~" || word == "null"
	case "!!bool":
		isTrue := slices.Contains([]string{"true", "yes", "y", "on"}, word)
		return isTrue, isTrue || slices.Contains([]string{"false", "no", "n", "off"}, word)
	case "!!int", "!!float":
		value = number(node.Value)
		_, isNumber := value.(json.Number)
		isTagged := node.Style&yaml.TaggedStyle != 0
		return value, isNumber || !isTagged || strings.HasSuffix(word, ".inf") || word == ".nan"
	}
	return node.Value, true
}

// number keeps a number exact, and as written where JSON allows. Leading zeros do not make it octal.
// What JSON cannot hold, such as infinity, stays text.
func number(written string) any {
	digits := strings.TrimPrefix(strings.ReplaceAll(written, "_", ""), "+")
	if digits != "" && strings.Trim(digits, "0123456789.eE+-") == "" && json.Valid([]byte(digits)) {
		return json.Number(digits)
	}
	for _, base := range []int{10, 0} {
		if integer, ok := new(big.Int).SetString(digits, base); ok {
			return json.Number(integer.String())
		}
	}
	if float, err := strconv.ParseFloat(digits, 64); err == nil && !math.IsInf(float, 0) && !math.IsNaN(float) {
		return json.Number(data.Literal(float))
	}
	return written
}

// cursor turns the library's lines and columns into offsets. It is quick for places that come in order.
type cursor struct {
	text                 []byte
	lines                []int
	line, column, cached int
}

func (c *cursor) offset(line, column int) int {
	line = max(line, 1)
	for len(c.lines) < line {
		last := c.lines[len(c.lines)-1]
		i := bytes.IndexAny(c.text[last:], "\n\u0085\u2028\u2029") // YAML's line breaks
		if i < 0 {
			return len(c.text)
		}
		_, size := utf8.DecodeRune(c.text[last+i:])
		c.lines = append(c.lines, last+i+size)
	}
	if line != c.line || column < c.column {
		c.line, c.column, c.cached = line, 1, c.lines[line-1]
	}
	for ; c.column < column; c.column++ {
		_, size := utf8.DecodeRune(c.text[c.cached:])
		c.cached += size
	}
	return c.cached
}
