package dialect

import (
	"bytes"
	"cmp"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/markup"
)

type headingParser struct{ parser.BlockParser }

func (p headingParser) Close(node ast.Node, reader text.Reader, pc parser.Context) {
	p.BlockParser.Close(node, reader, pc)
	takeAttributes(node, reader.Source())
}

// takeAttributes takes a closing {#id .class key=value} off a heading's text, and keeps its id. goldmark's own
// syntax for this is not used, because it would also swallow the braces of "impl Trait {}".
func takeAttributes(heading ast.Node, src []byte) {
	lines := heading.Lines()
	if lines.Len() == 0 {
		return
	}
	last := lines.At(lines.Len() - 1)
	line := src[last.Start:last.Stop]
	open := bytes.LastIndexByte(line, '{')
	if open < 0 || bytes.IndexByte(line[open:], '}') != len(line)-1-open || open > 0 && line[open-1] == '\\' {
		return
	}
	// kramdown begins with a colon, and MDX puts the id in a comment: {/* #id */}.
	inside := bytes.TrimSpace(bytes.Trim(line[open:], "{}/*:"))
	id, areAttributes := readAttributes(inside)
	isApart := open > 0 && util.IsSpace(line[open-1])
	leadsWithID := id != "" && inside[0] == '#'
	if !leadsWithID && (!areAttributes || !isApart) {
		return
	}
	if id != "" {
		heading.SetAttributeString("id", []byte(id))
	}
	last.Stop = last.Start + open - util.TrimRightSpaceLength(line[:open])
	if last.IsEmpty() {
		lines.SetSliced(0, lines.Len()-1)
	} else {
		lines.Set(lines.Len()-1, last)
	}
}

// readAttributes says false for the {id} of "GET /users/{id}" and the like.
func readAttributes(inside []byte) (id string, areAttributes bool) {
	if first, _, _ := bytes.Cut(inside, []byte{' '}); len(first) > 1 && first[0] == '#' {
		id = string(first[1:])
	}
	all := markup.Attributes(inside)
	for _, attribute := range all {
		name := attribute.Name
		value, hasValue := attribute.Value(inside).(string)
		switch {
		case name == "":
			return id, false
		case hasValue && name == "id":
			id = value
		case hasValue && leadingName([]byte(name)) == name && attribute.ValueStart == attribute.Start+len(name+"="):
		case !hasValue && len(name) > 1 && name[0] == '#':
			id = cmp.Or(id, name[1:])
		case !hasValue && (name == "-" || name[0] == '.' && leadingName([]byte(name[1:])) != ""):
		default:
			return id, false
		}
	}
	return id, len(all) > 0
}
