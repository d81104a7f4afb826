package frontmatter

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/value/sourced"
)

// findJSON takes an object from a "{" alone on the first line to a "}" alone on a line. It must begin as JSON
// does, since an MDX page may open with an expression.
func findJSON(src []byte) (Block, bool) {
	inside := bytes.TrimLeft(src[len("{"):], " \t\r\n")
	if len(inside) == 0 || inside[0] != '"' && inside[0] != '}' {
		return Block{}, false
	}
	var first Block
	at, depth := 0, 0
	for line := range bytes.Lines(src) {
		mark := bytes.TrimRight(line, " \t\r\n")
		if at == 0 && len(mark) > len("{") {
			return Block{}, false
		}
		depth += bracesOpenedBy(line)
		if string(mark) == "}" {
			block := Block{Format: "json", BodyStop: at + len(mark), End: at + len(mark), ContentFrom: at + len(line)}
			if depth <= 0 {
				return block, true
			}
			first = cmp.Or(first, block)
		}
		at += len(line)
	}
	return first, first.Format != "" // it is broken, and reading it will say where
}

// bracesOpenedBy counts those outside strings.
func bracesOpenedBy(line []byte) (count int) {
	inString := false
	for i := 0; i < len(line); i++ {
		switch b := line[i]; {
		case b == '\\':
			i++
		case b == '"':
			inString = !inString
		case b == '{' && !inString:
			count++
		case b == '}' && !inString:
			count--
		}
	}
	return count
}

// JSON reads text.Bytes[start:stop].
func JSON(text *source.Text, start, stop int) (*sourced.Value, error) {
	body := text.Bytes[start:stop]
	if fault, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(body, new(json.RawMessage))); ok {
		if strings.Contains(fault.Error(), "max depth") {
			return nil, text.ErrorAt(start, errTooDeep)
		}
		return nil, text.ErrorAt(start+max(int(fault.Offset)-1, 0), fmt.Errorf("invalid JSON: %w", fault))
	}
	r := jsonReader{text: text, start: start, decoder: json.NewDecoder(bytes.NewReader(body))}
	r.decoder.UseNumber()
	return r.read(0)
}

// A jsonReader is given only valid JSON.
type jsonReader struct {
	text    *source.Text
	start   int
	decoder *json.Decoder
}

// next returns the next token, and where it begins.
func (r *jsonReader) next() (token json.Token, offset int) {
	rest := r.text.Bytes[r.start+int(r.decoder.InputOffset()):]
	offset = len(r.text.Bytes) - len(bytes.TrimLeft(rest, " \t\r\n,:"))
	token, _ = r.decoder.Token()
	return token, offset
}

func (r *jsonReader) read(depth int) (*sourced.Value, error) {
	token, offset := r.next()
	opening, isCollection := token.(json.Delim)
	if !isCollection {
		value := sourced.At(token, offset)
		value.Typed = true
		return value, nil
	}
	if depth > maxNesting {
		return nil, r.text.ErrorAt(offset, errTooDeep)
	}
	collection := &sourced.Value{Shape: sourced.IsArray, Offset: offset}
	if opening == '{' {
		collection.Shape = sourced.IsObject
	}
	seen := map[json.Token]bool{}
	for r.decoder.More() {
		key, keyOffset := json.Token(""), 0
		if opening == '{' {
			key, keyOffset = r.next()
			if seen[key] {
				return nil, r.text.ErrorAt(keyOffset, fmt.Errorf("invalid JSON: the key %q is there twice", key))
			}
			seen[key] = true
		}
		element, err := r.read(depth + 1)
		if err != nil {
			return nil, err
		}
		element.Key, element.KeyOffset = key.(string), keyOffset
		collection.Elements = append(collection.Elements, element)
	}
	r.next()
	return collection, nil
}
