package frontmatter

import (
	"errors"
	"fmt"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/value/sourced"
)

// TOML reads text.Bytes[start:stop], which begins a line.
func TOML(text *source.Text, start, stop int) (*sourced.Value, error) {
	// The syntax tree gives order, places and dates as written, and decoding is quadratic in the keys.
	r := tomlReader{text: text, start: start, members: map[tomlMember]*sourced.Value{}, defined: map[*sourced.Value]bool{}}
	root := r.read(text.Bytes[start:stop])
	if r.err != nil {
		return nil, r.err
	}
	return root, nil
}

type tomlMember struct {
	table *sourced.Value
	key   string
}

type tomlReader struct {
	text    *source.Text
	start   int
	members map[tomlMember]*sourced.Value
	defined map[*sourced.Value]bool // by a header or a value, as against on the way to one
	err     error
}

func (r *tomlReader) fail(offset int, err error) {
	if r.err == nil {
		r.err = r.text.ErrorAt(offset, err)
	}
}

func (r *tomlReader) twice(key string, offset int) {
	r.fail(offset, fmt.Errorf("invalid TOML: the key %q is there twice", key))
}

func (r *tomlReader) read(body []byte) *sourced.Value {
	root := &sourced.Value{Shape: sourced.IsObject, Offset: r.start}
	table, depth := root, 0
	var parser unstable.Parser
	for parser.Reset(body); r.err == nil && parser.NextExpression(); {
		expression := parser.Expression()
		if expression.Kind == unstable.KeyValue {
			r.assign(table, expression, depth)
			continue
		}
		offset := r.start + int(expression.Child().Raw.Offset)
		table, depth = r.descend(root, expression, 0)
		if expression.Kind == unstable.Table {
			if r.defined[table] || table.Shape != sourced.IsObject {
				r.twice(table.Key, offset)
			}
			r.defined[table] = true
			continue
		}
		if r.defined[table] || table.Shape == sourced.IsObject && len(table.Elements) > 0 {
			r.twice(table.Key, offset)
		}
		element := &sourced.Value{Shape: sourced.IsObject, Offset: offset}
		table.Shape, table.Elements = sourced.IsArray, append(table.Elements, element)
		table = element
	}
	if fault, ok := errors.AsType[*unstable.ParserError](parser.Error()); ok {
		at := max(0, min(source.OffsetOf(fault.Highlight, body), len(body)-1))
		r.fail(r.start+at, fmt.Errorf("invalid TOML: %s", fault.Message))
	}
	return root
}

// descend follows a dotted key, making the tables on its way.
func (r *tomlReader) descend(table *sourced.Value, keyed *unstable.Node, depth int) (*sourced.Value, int) {
	for keys := keyed.Key(); keys.Next() && r.err == nil; {
		if table.Shape == sourced.IsArray && len(table.Elements) > 0 {
			table = table.Elements[len(table.Elements)-1]
		}
		at := tomlMember{table, string(keys.Node().Data)}
		offset := r.start + int(keys.Node().Raw.Offset)
		if table.Shape != sourced.IsObject {
			r.twice(table.Key, offset)
		}
		if r.members[at] == nil {
			r.members[at] = &sourced.Value{Shape: sourced.IsObject, Key: at.key, KeyOffset: offset, Offset: offset}
			table.Elements = append(table.Elements, r.members[at])
		}
		table, depth = r.members[at], depth+1
		if depth > maxNesting {
			r.fail(offset, errTooDeep)
		}
	}
	return table, depth
}

func (r *tomlReader) assign(table *sourced.Value, pair *unstable.Node, depth int) {
	member, depth := r.descend(table, pair, depth)
	if r.defined[member] || len(member.Elements) > 0 {
		r.twice(member.Key, r.start+int(pair.Value().Next().Raw.Offset))
	}
	r.defined[member] = true
	r.fill(member, pair.Value(), depth)
}

func (r *tomlReader) fill(value *sourced.Value, node *unstable.Node, depth int) {
	if node.Raw.Length > 0 {
		value.Offset = r.start + int(node.Raw.Offset)
	}
	if depth > maxNesting {
		r.fail(value.Offset, errTooDeep)
		return
	}
	switch node.Kind {
	case unstable.Array:
		value.Shape = sourced.IsArray
		for children := node.Children(); children.Next(); {
			element := &sourced.Value{Shape: sourced.IsObject, Offset: value.Offset}
			r.fill(element, children.Node(), depth+1)
			value.Elements = append(value.Elements, element)
		}
	case unstable.InlineTable:
		for children := node.Children(); children.Next(); {
			r.assign(value, children.Node(), depth)
		}
	default:
		value.Shape, value.Typed = sourced.IsScalar, true
		value.Written = string(node.Data)
		value.Scalar = tomlScalar(node)
	}
}

func tomlScalar(node *unstable.Node) any {
	switch node.Kind {
	case unstable.Bool:
		return string(node.Data) == "true"
	case unstable.Integer, unstable.Float:
		return number(string(node.Data))
	}
	return string(node.Data)
}
