package rewrite

import (
	"bytes"
	"errors"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/sourced"
)

type jsonEditor struct {
	*planner
	front *dom.Node
}

func (j jsonEditor) root(old, wanted *sourced.Value) error {
	if wanted.Shape != sourced.IsObject {
		return errors.New("the data of JSON front matter must be an object")
	}
	return j.object(old, wanted)
}

func (j jsonEditor) endOf(value *sourced.Value) int {
	switch j.byteAt(value.Offset) {
	case '"':
		return j.quotedEnd(value.Offset, false)
	case '[', '{':
		return j.bracketEnd(value.Offset, false)
	}
	return value.Offset + max(0, bytes.IndexAny(j.src[value.Offset:], " \t\n,]}"))
}

func (j jsonEditor) value(old, wanted *sourced.Value) error {
	switch {
	case old.Equal(wanted):
	case old.Shape == sourced.IsObject && wanted.Shape == sourced.IsObject && len(old.Elements) > 0:
		return j.object(old, wanted)
	case old.Shape == sourced.IsArray && wanted.Shape == sourced.IsArray && len(old.Elements) == len(wanted.Elements):
		for i, element := range old.Elements {
			if err := j.value(element, wanted.Elements[i]); err != nil {
				return err
			}
		}
	case old.Shape == sourced.IsArray && wanted.Shape == sourced.IsArray:
		return j.inlineArray(j.front, old, wanted, j.endOf(old), j.endOf, spellJSON)
	default:
		j.splice(j.front, old.Offset, j.endOf(old), string(data.AppendJSON(nil, wanted.Value())))
	}
	return nil
}

func spellJSON(_, value *sourced.Value) (string, error) {
	return string(data.AppendJSON(nil, value.Value())), nil
}

// object takes each member that goes with the comma before it or, while none has stayed, with the one after.
func (j jsonEditor) object(old, wanted *sourced.Value) error {
	members := wanted.Members()
	end, comma := old.Offset+len("{"), ""
	for i, member := range old.Elements {
		from := end
		end = j.endOf(member)
		switch {
		case members[member.Key] != nil:
			comma = ","
			if err := j.value(member, members[member.Key]); err != nil {
				return err
			}
		case comma == "" && i+1 < len(old.Elements):
			end += bytes.IndexByte(j.src[end:], ',') + len(",")
			j.splice(j.front, from, end, "")
		default:
			j.splice(j.front, from, end, "")
		}
	}
	gap := "\n  "
	if len(old.Elements) > 0 {
		gap = j.gapBefore(old.Elements[len(old.Elements)-1].KeyOffset)
	}
	for _, member := range added(old, wanted) {
		text := data.AppendJSON(append(data.AppendJSON(nil, member.Key), ": "...), member.Value())
		j.splice(j.front, end, end, comma+gap+string(text))
		comma = ","
	}
	return nil
}

// gapBefore returns a line break and the indent if the offset begins a line, and otherwise a space.
func (j jsonEditor) gapBefore(offset int) string {
	if indent := j.src[j.lineStart(offset):offset]; isPrefix(indent) {
		return "\n" + string(indent)
	}
	return " "
}
