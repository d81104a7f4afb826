package bind

import (
	"cmp"
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"reflect"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/tree"
)

func (b *binding) noteFound(v docdata.Value, path *issue.Trail) {
	b.Note(path, func(p *docdata.Place) { p.Found = v })
}

func (f *field) noteSought(b *binding, in docdata.Value, found []docdata.Value, path *issue.Trail) {
	b.Note(path, func(p *docdata.Place) {
		p.Scope, p.Selector, p.Name = in, f.selector, cmp.Or(f.nodeField, nameFor(f.name, in))
		p.Type, p.Layout, p.Decimal = f.sort, f.layout, f.decimal
		if len(found) > 0 && (f.fillSlice != nil || f.fillMap != nil) {
			p.Found, _ = found[0].Opened()
		}
	})
}

// nameFor spells the Go name StartDate as a new label would be, "Start date", or as a key, "start_date".
func nameFor(goName string, in docdata.Value) string {
	var words []rune
	for i, r := range []rune(goName) {
		if i > 0 && unicode.IsUpper(r) && unicode.IsLower(words[len(words)-1]) {
			words = append(words, ' ')
		}
		words = append(words, r)
	}
	first, rest, _ := strings.Cut(string(words), " ")
	if in.Data != nil {
		return docdata.Key(string(words))
	}
	return strings.TrimSpace(first + " " + strings.ToLower(rest))
}

func sortOf(t reflect.Type) string {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	switch t {
	case reflect.TypeFor[time.Time]():
		return "datetime"
	case reflect.TypeFor[url.URL]():
		return "url"
	}
	return ""
}

func notingLeaf(set setter, r reading) setter {
	return func(b *binding, v docdata.Value, target reflect.Value, path *issue.Trail) {
		issues := len(b.issues)
		set(b, v, target, path)
		if b.Places == nil {
			return
		}
		b.Note(path, func(p *docdata.Place) {
			p.Found = v
			p.Type = sortOf(target.Type())
			p.Layout = r.layout
			p.Decimal = r.decimal
			if projected, err := v.Project(); target.Kind() == reflect.Interface && err == nil {
				p.Mirror(docdata.Value{Node: v.Node, Data: projected})
			} else if len(b.issues) == issues {
				p.Read, p.IsComputed = leafData(target)
				p.IsRead = true
			}
		})
	}
}

// leafData returns a leaf as data. It is computed if the type has no text that it would be read from again.
func leafData(v reflect.Value) (value any, isComputed bool) {
	addressable := reflect.New(v.Type())
	addressable.Elem().Set(v)
	switch leaf := addressable.Interface().(type) {
	case *tree.Node:
		return leaf.Text(), true
	case *time.Time:
		return timeText(*leaf), false
	case *time.Duration:
		return durationText(*leaf), false
	case *url.URL:
		return leaf.String(), false
	case unmarshaler:
		return describe(v), true
	case encoding.TextMarshaler:
		if text, err := leaf.MarshalText(); err == nil {
			return string(text), false
		}
	}
	switch _, readsText := addressable.Interface().(encoding.TextUnmarshaler); {
	case v.Kind() == reflect.String:
		return v.String(), false
	case readsText:
		return describe(v), true
	case v.Kind() == reflect.Bool:
		return v.Bool(), false
	case v.Kind() == reflect.Slice:
		return string(v.Bytes()), false
	case v.CanInt():
		return json.Number(strconv.FormatInt(v.Int(), 10)), false
	case v.CanUint():
		return json.Number(strconv.FormatUint(v.Uint(), 10)), false
	case v.CanFloat():
		return json.Number(strconv.FormatFloat(v.Float(), 'f', -1, v.Type().Bits())), false
	}
	return v.Interface(), false
}

// describe is the same for equal values, which is all that is asked of one that cannot be written.
func describe(v reflect.Value) string {
	if text, err := json.Marshal(v.Interface()); err == nil && string(text) != "{}" {
		return string(text)
	}
	return fmt.Sprintf("%+v", v.Interface())
}

func timeText(t time.Time) string {
	if _, offset := t.Zone(); offset == 0 && t.Equal(t.Truncate(24*time.Hour)) {
		return t.Format(time.DateOnly)
	}
	return t.Format(time.RFC3339Nano)
}

// durationText writes 1h and 5m, where Go writes 1h0m0s and 5m0s.
func durationText(d time.Duration) string {
	text := d.String()
	if before, found := strings.CutSuffix(text, "m0s"); found {
		text = before + "m"
	}
	if before, found := strings.CutSuffix(text, "h0m"); found {
		text = before + "h"
	}
	return text
}

// DataOf returns what target points to as data, with the keys that its places have.
func DataOf(target any) (any, error) {
	pointer := reflect.ValueOf(target)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return nil, fmt.Errorf("the value must be a pointer that is not nil, not %T", target)
	}
	return dataOf(pointer.Elem(), 0)
}

func dataOf(v reflect.Value, depth int) (any, error) {
	const deepest = 2000
	switch {
	case depth > deepest:
		return nil, errors.New("the value refers to itself")
	case leafSetter(v.Type(), reading{}) != nil:
		value, _ := leafData(v)
		return value, nil
	case v.Kind() == reflect.Pointer && v.IsNil():
		return nil, nil
	case v.Kind() == reflect.Pointer:
		return dataOf(v.Elem(), depth+1)
	case v.Kind() == reflect.Slice:
		elements := make([]any, v.Len())
		for i := range elements {
			var err error
			elements[i], err = dataOf(v.Index(i), depth+1)
			if err != nil {
				return nil, err
			}
		}
		return elements, nil
	case v.Kind() == reflect.Map:
		members := map[string]any{}
		for key, member := range v.Seq2() {
			name, _ := leafData(key)
			var err error
			members[data.Text(name)], err = dataOf(member, depth+1)
			if err != nil {
				return nil, err
			}
		}
		return data.Sorted(members), nil
	case v.Kind() == reflect.Struct:
		object := &data.Object{}
		return object, addFields(object, v, depth)
	}
	return nil, fmt.Errorf("the type %s cannot be bound", v.Type())
}

func addFields(object *data.Object, v reflect.Value, depth int) error {
	for declared, member := range v.Fields() {
		inner := reflect.Indirect(member)
		isEmbedded := declared.Anonymous && inner.Kind() == reflect.Struct && leafSetter(inner.Type(), reading{}) == nil && declared.Tag.Get("mdq") == ""
		var err error
		switch {
		case declared.Tag.Get("mdq") == "-" || !declared.IsExported() && !isEmbedded || declared.Anonymous && !inner.IsValid():
		case isEmbedded:
			err = addFields(object, inner, depth+1)
		default:
			var value any
			value, err = dataOf(member, depth+1)
			object.Set(declared.Name, value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
