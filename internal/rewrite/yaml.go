package rewrite

import (
	"bytes"
	"slices"
	"strings"
	"time"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/sourced"
	"github.com/mdq/mdq/internal/value/yamltext"
)

type yamlEditor struct {
	*planner
	front *dom.Node
	body  dom.Span
}

// A slot is where a value of a block mapping or sequence is written.
type slot struct {
	start  int // of its key or dash
	after  int // past the colon or dash
	end    int // of its last line that is neither blank nor a comment of what follows
	column int
}

func (y yamlEditor) root(old, wanted *sourced.Value) error {
	switch {
	case y.byteAt(old.Offset) == '{' || y.byteAt(old.Offset) == '[':
		return y.flow(old, wanted)
	case old.Shape == wanted.Shape && old.Shape != sourced.IsScalar:
		return y.block(old, wanted, y.body.End)
	}
	text, err := yamltext.Block(wanted.Value())
	y.splice(y.front, y.body.Start, y.body.End, string(text))
	return err
}

// block edits a mapping or sequence in block style, which ends before limit.
func (y yamlEditor) block(old, wanted *sourced.Value, limit int) error {
	own := slices.DeleteFunc(slices.Clone(old.Elements), func(member *sourced.Value) bool {
		return old.Shape == sourced.IsObject && !y.isWrittenHere(member, old)
	})
	slots := y.slots(old.Shape, own, limit)
	if old.Shape == sourced.IsArray {
		return y.sequence(own, wanted.Elements, slots)
	}
	members := wanted.Members()
	for i, member := range own {
		if members[member.Key] == nil {
			y.remove(slots[i])
		} else if err := y.value(member, members[member.Key], slots[i]); err != nil {
			return err
		}
	}
	// A key that was merged in from elsewhere is overridden here.
	written := &sourced.Value{Elements: own}
	inherited := old.Members()
	fresh := slices.DeleteFunc(added(written, wanted), func(m *sourced.Value) bool { return inherited[m.Key] != nil && m.Equal(inherited[m.Key]) })
	end := slot{end: limit - 1}
	if len(slots) > 0 {
		end = slots[len(slots)-1]
	}
	return y.insert(&sourced.Value{Shape: sourced.IsObject, Elements: fresh}, y.lineEnd(end.end)+1, end.column)
}

func (y yamlEditor) isWrittenHere(member, object *sourced.Value) bool {
	column := func(offset int) int { return offset - y.lineStart(offset) }
	return y.byteAt(member.KeyOffset) != '*' && (y.byteAt(object.Offset) == '&' || column(member.KeyOffset) == column(object.Offset))
}

func (y yamlEditor) slots(shape sourced.Shape, elements []*sourced.Value, limit int) []slot {
	slots := make([]slot, len(elements))
	for i, element := range slices.Backward(elements) {
		s := &slots[i]
		if shape == sourced.IsArray {
			s.start = max(bytes.LastIndexByte(y.src[:element.Offset], '-'), 0)
			s.after = s.start + 1
		} else {
			s.start = element.KeyOffset
			keyEnd := s.start + len(element.Key)
			if y.isQuote(s.start) {
				keyEnd = y.quotedEnd(s.start, false)
			}
			s.after = min(y.skipSpaces(keyEnd)+len(":"), limit)
		}
		s.column, s.end = s.start-y.lineStart(s.start), y.lineEnd(s.start)
		isText := y.byteAt(element.Offset) == '|' || y.byteAt(element.Offset) == '>'
		for at := s.end + 1; at < limit; at = y.lineEnd(at) + 1 {
			first := y.skipSpaces(at)
			if b := y.byteAt(first); b != '\n' && (b != '#' || isText && first-at > s.column) && !bytes.HasPrefix(y.src[first:], []byte("<<:")) {
				s.end = y.lineEnd(at)
			}
		}
		limit = y.lineStart(s.start)
	}
	return slots
}

func (y yamlEditor) isQuote(offset int) bool {
	return y.byteAt(offset) == '"' || y.byteAt(offset) == '\''
}

// remove deletes a slot. The first key of a map in a list shares its line with the dash, which stays.
func (y yamlEditor) remove(s slot) {
	if y.backOverSpaces(s.start) > y.lineStart(s.start) {
		y.splice(y.front, y.backOverSpaces(s.start), s.end, "")
	} else {
		y.deleteLines(y.front, s.start, s.end)
	}
}

// sequence keeps the elements that stay, and changes others in place where as many come as go.
func (y yamlEditor) sequence(old, wanted []*sourced.Value, slots []slot) error {
	next := 0
	for i, element := range old {
		kept := slices.IndexFunc(wanted[next:min(next+16, len(wanted))], element.Equal)
		changed := kept < 0 && next < len(wanted) && !slices.ContainsFunc(old[i+1:min(i+16, len(old))], wanted[next].Equal)
		var err error
		switch {
		case kept >= 0:
			err = y.insertElements(wanted[next:next+kept], old, slots, y.lineStart(slots[i].start))
			next += kept + 1
		case changed:
			err = y.value(element, wanted[next], slots[i])
			next++
		default:
			y.remove(slots[i])
		}
		if err != nil {
			return err
		}
	}
	return y.insertElements(wanted[next:], old, slots, slots[len(slots)-1].end+1)
}

// insertElements copies the lines of any that has only moved, with their style and comments.
func (y yamlEditor) insertElements(elements, old []*sourced.Value, slots []slot, at int) error {
	const mostCompared = 1000
	for _, element := range elements {
		i := slices.IndexFunc(old[:min(len(old), mostCompared)], element.Equal)
		if i >= 0 && y.care == plain && y.backOverSpaces(slots[i].start) == y.lineStart(slots[i].start) {
			y.splice(y.front, at, at, string(y.src[y.lineStart(slots[i].start):slots[i].end+1]))
		} else if err := y.insert(&sourced.Value{Shape: sourced.IsArray, Elements: []*sourced.Value{element}}, at, slots[0].column); err != nil {
			return err
		}
	}
	return nil
}

// insert adds the elements of a collection as lines.
func (y yamlEditor) insert(collection *sourced.Value, at, column int) error {
	if len(collection.Elements) == 0 {
		return nil
	}
	text, err := yamltext.Block(collection.Value())
	m := margin(strings.Repeat(" ", column))
	y.splice(y.front, at, at, string(m)+m.indent(strings.TrimSuffix(string(text), "\n"))+"\n")
	return err
}

func (y yamlEditor) value(old, wanted *sourced.Value, s slot) error {
	if old.Equal(wanted) {
		return nil
	}
	switch first := y.byteAt(old.Offset); {
	case first == '[' || first == '{':
		return y.flow(old, wanted)
	case old.Shape == wanted.Shape && len(wanted.Elements) > 0 && first != '*':
		return y.block(old, wanted, s.end+1)
	case old.Shape == sourced.IsScalar && len(wanted.Elements) == 0 && old.Written == "" && !y.isQuote(old.Offset) && s.end == y.lineEnd(s.after):
		text, err := y.scalar(old, wanted, false)
		y.splice(y.front, s.after, s.after, " "+text)
		return err
	case old.Shape == sourced.IsScalar && y.scalarEnd(old) > old.Offset:
		text, err := y.scalar(old, wanted, false)
		y.splice(y.front, old.Offset, y.scalarEnd(old), text)
		return err
	}
	// The library's spelling of "k: value" has just what belongs after a colon.
	text, err := yamltext.Block(data.Of("k", wanted.Value()))
	y.splice(y.front, s.after, s.end, margin(strings.Repeat(" ", s.column)).indent(strings.TrimSuffix(strings.TrimPrefix(string(text), "k:"), "\n")))
	return err
}

// scalarEnd returns the end of a quoted scalar, or of a plain one on one line; or else its start.
func (y yamlEditor) scalarEnd(old *sourced.Value) int {
	if y.isQuote(old.Offset) {
		return y.quotedEnd(old.Offset, false)
	}
	if bytes.HasPrefix(y.src[old.Offset:], []byte(old.Written)) {
		return old.Offset + len(old.Written)
	}
	return old.Offset
}

// scalar spells a value on one line, with the quotes that the old one had.
func (y yamlEditor) scalar(old, wanted *sourced.Value, inFlow bool) (string, error) {
	text, isText := wanted.Scalar.(string)
	switch quote := y.byteAt(old.Offset); {
	case isText && quote == '"':
		return string(data.AppendJSON(nil, text)), nil
	case isText && quote == '\'' && !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r >= 0x7f && r < 0xa0 }):
		return "'" + strings.ReplaceAll(text, "'", "''") + "'", nil
	case isText && isDate(text):
		return text, nil
	case inFlow:
		list, err := yamltext.Flow([]any{wanted.Value()})
		return strings.TrimSuffix(strings.TrimPrefix(string(list), "["), "]"), err
	}
	spelled, err := yamltext.Flow(wanted.Value())
	return string(spelled), err
}

// isDate is true of the text that front matter's dates are read as.
func isDate(text string) bool {
	return slices.ContainsFunc([]string{time.DateOnly, time.RFC3339, "2006-01-02T15:04:05"}, func(layout string) bool {
		_, err := time.Parse(layout, text)
		return err == nil
	})
}

// flow edits [a, b] or {a: b}. Elements that stay keep their spelling.
func (y yamlEditor) flow(old, wanted *sourced.Value) error {
	if old.Shape != sourced.IsArray || wanted.Shape != sourced.IsArray {
		text, err := yamltext.Flow(wanted.Value())
		y.splice(y.front, old.Offset, y.bracketEnd(old.Offset, false), string(text))
		return err
	}
	return y.inlineArray(y.front, old, wanted, y.bracketEnd(old.Offset, false), func(element *sourced.Value) int {
		if element.Shape != sourced.IsScalar {
			return y.bracketEnd(element.Offset, false)
		}
		return y.scalarEnd(element)
	}, func(like, element *sourced.Value) (string, error) { return y.scalar(like, element, true) })
}
