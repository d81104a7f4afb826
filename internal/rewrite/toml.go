package rewrite

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/sourced"
)

type tomlEditor struct {
	*planner
	front *dom.Node
	body  dom.Span
}

func (t tomlEditor) root(old, wanted *sourced.Value) error {
	if wanted.Shape != sourced.IsObject {
		return errors.New("the data of TOML front matter must be an object")
	}
	return t.table(old, wanted, t.body.Start)
}

// valueSpan returns where a member's value is, if it is written as "key = value". Otherwise the
// member is a table, made by a header or by dotted keys.
func (t tomlEditor) valueSpan(member *sourced.Value) (dom.Span, bool) {
	at := member.KeyOffset + len(member.Key)
	if b := t.byteAt(member.KeyOffset); b == '"' || b == '\'' {
		at = t.quotedEnd(member.KeyOffset, true)
	}
	at = t.skipSpaces(at)
	if t.byteAt(at) != '=' {
		return dom.Span{}, false
	}
	start := t.skipSpaces(at + 1)
	return dom.Span{Start: start, End: t.valueEnd(start)}, true
}

func (t tomlEditor) valueEnd(start int) int {
	switch t.byteAt(start) {
	case '"', '\'':
		return t.quotedEnd(start, true)
	case '[', '{':
		return t.bracketEnd(start, true)
	}
	return t.backOverSpaces(start + max(0, bytes.IndexAny(t.src[start:], "#\n,]}")))
}

// table edits a table's members. New ones go after the last that is there, or else at first.
func (t tomlEditor) table(old, wanted *sourced.Value, first int) error {
	members, lead := wanted.Members(), ""
	for _, member := range old.Elements {
		span, assigned := t.valueSpan(member)
		if assigned {
			first = t.lineEnd(span.End) + 1
			lead = string(t.src[t.lineStart(member.KeyOffset):member.KeyOffset])
		}
		if err := t.member(member, members[member.Key]); err != nil {
			return err
		}
	}
	for _, member := range added(old, wanted) {
		text, err := t.spell(member, member)
		if err != nil {
			return err
		}
		t.splice(t.front, first, first, lead+tomlKey(member.Key)+" = "+text+"\n")
	}
	return nil
}

// member changes a member or, if wanted is nil, removes it.
func (t tomlEditor) member(old, wanted *sourced.Value) error {
	span, assigned := t.valueSpan(old)
	switch {
	case wanted == nil:
		t.remove(old)
	case old.Equal(wanted):
	case assigned && old.Shape == sourced.IsArray && wanted.Shape == sourced.IsArray:
		list := *old
		list.Offset = span.Start
		return t.inlineArray(t.front, &list, wanted, span.End, func(e *sourced.Value) int { return t.valueEnd(e.Offset) }, t.spell)
	case assigned:
		text, err := t.spell(old, wanted)
		t.splice(t.front, span.Start, span.End, text)
		return err
	case old.Shape == sourced.IsObject && wanted.Shape == sourced.IsObject:
		return t.table(old, wanted, t.lineEnd(old.KeyOffset)+1)
	case old.Shape == sourced.IsArray && wanted.Shape == sourced.IsArray && len(old.Elements) == len(wanted.Elements):
		for i, element := range old.Elements {
			if err := t.table(element, wanted.Elements[i], t.lineEnd(element.Offset)+1); err != nil {
				return err
			}
		}
	default:
		return fmt.Errorf("the TOML table %s can have its keys changed, but not its shape or length", phrase.Show(old.Key))
	}
	return nil
}

func (t tomlEditor) remove(member *sourced.Value) {
	if span, assigned := t.valueSpan(member); assigned && member.Key != "" {
		t.deleteLines(t.front, member.KeyOffset, span.End)
		return
	}
	if t.byteAt(t.skipSpaces(t.lineStart(member.Offset))) == '[' {
		t.deleteLines(t.front, member.Offset, member.Offset)
	}
	for _, inner := range member.Elements {
		t.remove(inner)
	}
}

// spell writes a value on one line. A date stays a date, and a string keeps single quotes if it can.
func (t tomlEditor) spell(like, value *sourced.Value) (string, error) {
	text, isText := value.Scalar.(string)
	quote := t.byteAt(like.Offset)
	switch {
	case value.Shape != sourced.IsScalar:
		return t.spellCollection(value)
	case value.Scalar == nil:
		return "", errors.New("TOML has no null; delete the key instead")
	case isText && isDate(text) && quote >= '0' && quote <= '9':
		return text, nil
	case isText && quote == '\'' && !strings.ContainsFunc(text, func(r rune) bool { return r == '\'' || r < ' ' || r == 0x7f }):
		return "'" + text + "'", nil
	}
	return string(data.AppendJSON(nil, value.Scalar)), nil
}

func (t tomlEditor) spellCollection(value *sourced.Value) (string, error) {
	parts := make([]string, len(value.Elements))
	for i, element := range value.Elements {
		var err error
		parts[i], err = t.spell(element, element)
		if err != nil {
			return "", err
		}
		if value.Shape == sourced.IsObject {
			parts[i] = tomlKey(element.Key) + " = " + parts[i]
		}
	}
	if value.Shape == sourced.IsObject {
		return "{" + strings.Join(parts, ", ") + "}", nil
	}
	return "[" + strings.Join(parts, ", ") + "]", nil
}

func tomlKey(key string) string {
	if key == "" || strings.Trim(strings.ToLower(key), "abcdefghijklmnopqrstuvwxyz0123456789_-") != "" {
		return string(data.AppendJSON(nil, key))
	}
	return key
}
