package infer

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/sourced"
)

// frontMatter leaves alone the documents whose front matter is a template, where that lets more of them pass.
func (in inference) frontMatter(roots []docdata.Value) *Field {
	isUnreadable := func(front docdata.Value) bool {
		opened, err := front.Opened()
		return err != nil || opened.CheckObject() != nil
	}
	for _, selector := range []string{"frontmatter", `frontmatter:not(frontmatter /\{\{|<%/)`} {
		f, fronts := in.selected("frontmatter", selector, roots)
		if f == nil || !in.reaches(len(roots)-count(fronts, isUnreadable), len(roots)) {
			continue
		}
		fronts = slices.DeleteFunc(fronts, isUnreadable)
		for i := range fronts {
			fronts[i], _ = fronts[i].Opened()
		}
		in.describeObject(f, fronts, 0)
		if f.Fields != nil {
			return f
		}
	}
	return nil
}

func (in inference) describeObject(f *Field, objects []docdata.Value, depth int) {
	spellings := map[string]string{}
	for _, object := range objects {
		for _, key := range object.Data.Keys() {
			f.IsExact = f.IsExact || cmp.Or(spellings[fold.Case(key)], key) != key
			spellings[fold.Case(key)] = key
		}
	}
	for _, n := range in.commonNames(objects, fold.Space, docdata.Value.Members) {
		var values []docdata.Value
		for _, object := range objects {
			if member := object.Data.Member(n.spelling()); member != nil {
				values = append(values, docdata.Value{Node: object.Node, Data: member})
			}
		}
		values = slices.DeleteFunc(values, docdata.Value.IsNull)
		key := in.counted(n.spelling(), n.scopes, len(objects))
		key.IsOptional = !in.reaches(len(values), len(objects))
		in.describe(key, values, depth+1)
		f.Fields = append(f.Fields, key)
	}
}

func hasShape(shape sourced.Shape) func(docdata.Value) bool {
	return func(v docdata.Value) bool { return v.Data != nil && v.Data.Shape == shape }
}

// describe gives a field the narrowest type that enough of its values have.
func (in inference) describe(f *Field, values []docdata.Value, depth int) {
	const deepest = 3
	mostly := func(holds func(docdata.Value) bool) bool {
		return len(values) > 0 && in.reaches(count(values, holds), len(values))
	}
	only := func(shape sourced.Shape) []docdata.Value {
		return slices.DeleteFunc(slices.Clone(values), func(v docdata.Value) bool { return !hasShape(shape)(v) })
	}
	f.Type = "any"
	switch {
	case depth < deepest && mostly(hasShape(sourced.IsObject)):
		in.describeObject(f, only(sourced.IsObject), depth)
	case depth < deepest && mostly(hasShape(sourced.IsArray)):
		var elements []docdata.Value
		for _, array := range only(sourced.IsArray) {
			more, _ := array.Elements()
			elements = append(elements, more...)
		}
		f.Each = &Field{}
		in.describe(f.Each, elements, deepest)
		f.Each.Choices = nil // tags and the like are open sets
	default:
		if i := slices.IndexFunc(types, func(t valueType) bool { return mostly(t.fits) }); i >= 0 {
			f.Type = types[i].name
		}
	}
	if f.Type == "string" {
		f.Choices = in.choices(values)
	}
}

type valueType struct {
	name string
	fits func(docdata.Value) bool
}

// types are in the order in which they are tried.
var types = []valueType{
	{"integer", func(v docdata.Value) bool {
		_, fault := v.Integer("")
		return fault == nil && mayBeNumber(v)
	}},
	{"number", func(v docdata.Value) bool {
		_, fault := v.Number("")
		return fault == nil && mayBeNumber(v)
	}},
	{"boolean", func(v docdata.Value) bool {
		_, fault := v.Bool()
		return fault == nil
	}},
	{"date", func(v docdata.Value) bool { return isTime(v) && !strings.Contains(textOf(v), ":") }},
	{"datetime", isTime},
	{"url", func(v docdata.Value) bool {
		_, _, fault := v.URL()
		return fault == nil
	}},
	{"string", func(v docdata.Value) bool {
		_, fault := v.Text()
		return fault == nil
	}},
}

func textOf(v docdata.Value) string {
	text, _ := v.Text()
	return fold.Space(text)
}

func isTime(v docdata.Value) bool {
	_, fault := v.Time("")
	return fault == nil
}

// mayBeNumber is false of text that a number would change, as the id 007 or the version 1.10, or that Go's would not hold.
func mayBeNumber(v docdata.Value) bool {
	const mostDigits = 15
	text := textOf(v)
	if len(text) > mostDigits || strings.ContainsAny(text, "eE") {
		return false
	}
	if v.Data != nil {
		_, isQuoted := v.Data.Scalar.(string)
		return !isQuoted
	}
	return (len(text) < 2 || text[0] != '0' || text[1] == '.') && (!strings.Contains(text, ".") || !strings.HasSuffix(text, "0"))
}

// choices returns a few short words that enough of the values are, each used several times on average; or nil.
func (in inference) choices(values []docdata.Value) []string {
	const most, longest, leastValues, uses = 8, 30, 5, 3
	counts := map[string]int{}
	for _, v := range values {
		counts[textOf(v)]++
	}
	var choices []string
	covered := 0
	byUse := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	for _, text := range byUse {
		if text != "" && len(text) <= longest && (counts[text] > 1 || in.share == 100) {
			choices = append(choices, text)
			covered += counts[text]
		}
	}
	if len(values) < leastValues || len(choices) > most || len(choices)*uses > len(values) || !in.reaches(covered, len(values)) {
		return nil
	}
	return choices
}
