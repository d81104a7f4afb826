package frontmatter

import (
	"errors"
	"fmt"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/mdq/mdq/internal/data"
	"github.com/mdq/mdq/internal/source"
)

// TOML reads text.Bytes[start:stop], which begins a line.
func TOML(text *source.Text, start, stop int) (*data.Located, error) {
	// The syntax tree gives order, places and dates as written, and decoding is quadratic in the keys.
	r := tomlReader{text: text, start: start, members: map[tomlMember]*data.Located{}, defined: map[*data.Located]bool{}}
	root := r.read(text.Bytes[start:stop])
	if r.err != nil {
		return nil, r.err
	}
	return root, nil
}

type tomlMember struct {
	table *data.Located
	key   string
}

type tomlReader struct {
	text    *source.Text
	start   int
	members map[tomlMember]*data.Located
	defined map[*data.Located]bool // by a header or a value, as against on the way to one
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

func (r *tomlReader) read(body []byte) *data.Located {
	root := &data.Located{Shape: data.IsObject, Offset: r.start}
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
			if r.defined[table] || table.Shape != data.IsObject {
				r.twice(table.Key, offset)
			}
			r.defined[table] = true
			continue
		}
		if r.defined[table] || table.Shape == data.IsObject && len(table.Elements) > 0 {
			r.twice(table.Key, offset)
		}
		element := &data.Located{Shape: data.IsObject, Offset: offset}
		table.Shape, table.Elements = data.IsArray, append(table.Elements, element)
		table = element
	}
	if fault, ok := errors.AsType[*unstable.ParserError](parser.Error()); ok {
		at := max(0, min(cap(body)-cap(fault.Highlight), len(body)-1))
		r.fail(r.start+at, fmt.Errorf("invalid TOML: %s", fault.Message))
	}
	return root
}

// descend follows a dotted key, making the tables on its way.
func (r *tomlReader) descend(table *data.Located, keyed *unstable.Node, depth int) (*data.Located, int) {
	for keys := keyed.Key(); keys.Next() && r.err == nil; {
		if table.Shape == data.IsArray && len(table.Elements) > 0 {
			table = table.Elements[len(table.Elements)-1]
		}
		at, offset := tomlMember{table, string(keys.Node().Data)}, r.start+int(keys.Node().Raw.Offset)
		if table.Shape != data.IsObject {
			r.twice(table.Key, offset)
		}
		if r.members[at] == nil {
			r.members[at] = &data.Located{Shape: data.IsObject, Key: at.key, KeyOffset: offset, Offset: offset}
			table.Elements = append(table.Elements, r.members[at])
		}
		if table, depth = r.members[at], depth+1; depth > maxNesting {
			r.fail(offset, errTooDeep)
		}
	}
	return table, depth
}

func (r *tomlReader) assign(table *data.Located, pair *unstable.Node, depth int) {
	member, depth := r.descend(table, pair, depth)
	if r.defined[member] || len(member.Elements) > 0 {
		r.twice(member.Key, r.start+int(pair.Value().Next().Raw.Offset))
	}
	r.defined[member] = true
	r.fill(member, pair.Value(), depth)
}

func (r *tomlReader) fill(value *data.Located, node *unstable.Node, depth int) {
	if node.Raw.Length > 0 {
		value.Offset = r.start + int(node.Raw.Offset)
	}
	if depth > maxNesting {
		r.fail(value.Offset, errTooDeep)
		return
	}
	switch node.Kind {
	case unstable.Array:
		value.Shape = data.IsArray
		for children := node.Children(); children.Next(); {
			element := &data.Located{Shape: data.IsObject, Offset: value.Offset}
			r.fill(element, children.Node(), depth+1)
			value.Elements = append(value.Elements, element)
		}
	case unstable.InlineTable:
		for children := node.Children(); children.Next(); {
			r.assign(value, children.Node(), depth)
		}
	default:
		value.Shape, value.Typed = data.IsScalar, true
		value.Written, value.Scalar = string(node.Data), tomlScalar(node)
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
