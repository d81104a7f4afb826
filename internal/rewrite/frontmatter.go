package rewrite

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/frontmatter"
	"github.com/mdq/mdq/internal/value/sourced"
)

// setData changes only the values that differ, so comments, order and blank lines stay.
func (p *planner) setData(front *dom.Node, value any) error {
	old, err := front.Data()
	if err != nil {
		return err
	}
	p.expect(front, "data", value)
	body := dom.Span{Start: p.lineEnd(front.Start) + 1, End: p.lineStart(front.End)}
	switch format, _ := front.Field("format"); format {
	case "toml":
		return tomlEditor{p, front, body}.root(old, sourced.At(value, 0))
	case "json":
		return jsonEditor{p, front}.root(old, sourced.At(value, 0))
	}
	return yamlEditor{p, front, body}.root(old, sourced.At(value, 0))
}

// isFrontMatterAt says whether Markdown opens with front matter, and only blank lines lie above its place.
func (p *planner) isFrontMatterAt(markdown string, offset int) bool {
	_, found := frontmatter.Find([]byte(markdown))
	return found && len(bytes.TrimSpace(p.src[:offset])) == 0
}

// addFrontMatter writes on the very first line, since anywhere else the marks are rules.
func (p *planner) addFrontMatter(markdown string) error {
	if p.doc.FrontMatter() != nil {
		return errors.New("the document has front matter already; replace it, or update its data")
	}
	if p.byteAt(0) != '\n' {
		markdown += "\n"
	}
	p.splice(p.doc.Root, 0, 0, markdown+"\n")
	return nil
}

// added returns the members of wanted that old lacks.
func added(old, wanted *sourced.Value) []*sourced.Value {
	had := old.Members()
	return slices.DeleteFunc(slices.Clone(wanted.Elements), func(member *sourced.Value) bool { return had[member.Key] != nil })
}

// quotedEnd returns the end of the string whose quote is at start. In YAML a single quote is doubled
// to escape it; in TOML a string may have three.
func (p *planner) quotedEnd(start int, toml bool) int {
	quote, size := p.src[start], 1
	isRun := func(at, count int) bool { return count == 1 || p.byteAt(at+1) == quote && p.byteAt(at+2) == quote }
	if toml && isRun(start, 3) {
		size = 3
	}
	for at := start + size; at < len(p.src); at++ {
		switch b := p.src[at]; {
		case b == '\\' && quote == '"', b == '\'' && quote == '\'' && !toml && p.byteAt(at+1) == '\'':
			at++
		case b == quote && isRun(at, size) && (size == 1 || p.byteAt(at+size) != quote):
			return at + size
		}
	}
	return len(p.src)
}

// bracketEnd returns the end of the list or map whose bracket is at start.
func (p *planner) bracketEnd(start int, toml bool) int {
	depth := 0
	for at := start; at < len(p.src); at++ {
		switch b, before := p.src[at], p.byteAt(at-1); {
		case b == '[' || b == '{':
			depth++
		case b == ']' || b == '}':
			depth--
			if depth == 0 {
				return at + 1
			}
		case (b == '"' || b == '\'') && slices.Contains([]byte(" \t\n[{,:=."), before):
			at = p.quotedEnd(at, toml) - 1
		case b == '#' && (toml || before <= ' '):
			at = p.lineEnd(at)
		}
	}
	return len(p.src)
}

// deleteLines removes the lines from that of start to that of end.
func (p *planner) deleteLines(front *dom.Node, start, end int) {
	p.splice(front, p.lineStart(start), p.lineEnd(end)+1, "")
}

// inlineArray edits a list in brackets, which ends at end. Where the old list begins the new one, or is
// as long, it adds or changes single elements and so keeps the layout; otherwise it writes one line.
func (p *planner) inlineArray(front *dom.Node, old, wanted *sourced.Value, end int,
	endOf func(*sourced.Value) int, spell func(like, element *sourced.Value) (string, error),
) error {
	like, count := old, len(old.Elements)
	inPlace := count > 0 && count <= len(wanted.Elements) && p.care < cautious
	texts := make([]string, len(wanted.Elements))
	for i, element := range wanted.Elements {
		if i < count {
			like = old.Elements[i]
		}
		var err error
		texts[i], err = spell(like, element)
		if err != nil {
			return err
		}
		if inPlace && i < count && !like.Equal(element) {
			p.splice(front, like.Offset, endOf(like), texts[i])
		}
	}
	if !inPlace {
		p.splice(front, old.Offset, end, "["+strings.Join(texts, ", ")+"]")
		return nil
	}
	separator := ", "
	if margin := p.src[p.lineStart(like.Offset):like.Offset]; isPrefix(margin) {
		separator = ",\n" + string(margin)
	}
	for _, text := range texts[count:] {
		p.splice(front, endOf(like), endOf(like), separator+text)
	}
	return nil
}
