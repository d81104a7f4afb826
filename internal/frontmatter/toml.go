package frontmatter

import (
	"errors"
	"fmt"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/mdq/mdq/internal/data"
	"github.com/mdq/mdq/internal/source"
)

// TOML reads text.Bytes[start:stop], which begins a line.
func TOML(text *source.Text, start, stop int) (*data.Located, error) {
	body := text.Bytes[start:stop]
	// The syntax tree gives order, places and dates as written; decoding finds the faults of meaning.
	r := tomlReader{start: start, members: map[tomlMember]*data.Located{}}
	root := r.read(body)
	if r.tooDeep > 0 {
		return nil, text.ErrorAt(r.tooDeep, errTooDeep)
	}
	if err := toml.Unmarshal(body, &map[string]any{}); err != nil {
		line, _ := text.LineColumn(start)
		if placed, ok := errors.AsType[*toml.DecodeError](err); ok {
			row, _ := placed.Position()
			line += row - 1
		}
		cause := fmt.Errorf("invalid TOML: %s", strings.TrimPrefix(err.Error(), "toml: "))
		return nil, &source.Error{File: text.Name, Line: line, Err: cause}
	}
	return root, nil
}

type tomlMember struct {
	table *data.Located
	key   string
}

type tomlReader struct {
	start   int
	members map[tomlMember]*data.Located
	tooDeep int // the offset of the first value past the limit, or 0
}

func (r *tomlReader) read(body []byte) *data.Located {
	root := &data.Located{Shape: data.IsObject, Offset: r.start}
	table, depth := root, 0
	var parser unstable.Parser
	for parser.Reset(body); r.tooDeep == 0 && parser.NextExpression(); {
		expression := parser.Expression()
		if expression.Kind == unstable.KeyValue {
			r.assign(table, expression, depth)
			continue
		}
		table, depth = r.descend(root, expression, 0)
		if expression.Kind == unstable.ArrayTable {
			element := &data.Located{Shape: data.IsObject, Offset: r.start + int(expression.Child().Raw.Offset)}
			table.Shape, table.Elements = data.IsArray, append(table.Elements, element)
			table = element
		}
	}
	return root
}

// descend follows a dotted key, making the tables on its way.
func (r *tomlReader) descend(table *data.Located, keyed *unstable.Node, depth int) (*data.Located, int) {
	for keys := keyed.Key(); keys.Next() && r.tooDeep == 0; {
		if table.Shape == data.IsArray && len(table.Elements) > 0 {
			table = table.Elements[len(table.Elements)-1]
		}
		at, offset := tomlMember{table, string(keys.Node().Data)}, r.start+int(keys.Node().Raw.Offset)
		if r.members[at] == nil {
			r.members[at] = &data.Located{Shape: data.IsObject, Key: at.key, KeyOffset: offset, Offset: offset}
			table.Elements = append(table.Elements, r.members[at])
		}
		if table, depth = r.members[at], depth+1; depth > maxNesting {
			r.tooDeep = offset
		}
	}
	return table, depth
}

func (r *tomlReader) assign(table *data.Located, pair *unstable.Node, depth int) {
	member, depth := r.descend(table, pair, depth)
	r.fill(member, pair.Value(), depth)
}

func (r *tomlReader) fill(value *data.Located, node *unstable.Node, depth int) {
	if node.Raw.Length > 0 {
		value.Offset = r.start + int(node.Raw.Offset)
	}
	if depth > maxNesting {
		r.tooDeep = value.Offset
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
		value.Shape, value.Written, value.Scalar = data.IsScalar, string(node.Data), tomlScalar(node)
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
