package schema

import (
	"context"
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/frontmatter"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/sourced"
)

const draft = "https://json-schema.org/draft/2020-12/schema"

// JSONSchema returns the JSON Schema of the data that the schema extracts. What a transform gives can
// be anything, unless a pipeline describes it.
func (s Schema) JSONSchema() (json.RawMessage, error) {
	root, err := s.compile()
	if err != nil {
		return nil, err
	}
	e := exporter{uses: map[*spec]int{}, names: map[*spec]string{}, defs: &data.Object{}}
	e.count(root)
	body := e.value(root)
	if root.mayGiveNothing(0) {
		body = anyOf(body, data.Of("type", "null"))
	}
	document := data.Of("$schema", draft)
	for key, value := range body.All() {
		document.Set(key, value)
	}
	if e.defs.Len() > 0 {
		document.Set("$defs", e.defs)
	}
	return (&data.JSON{Indent: true}).Append(nil, document), nil
}

// An exporter puts the specs that have parts and are used more than once under $defs.
type exporter struct {
	uses  map[*spec]int
	names map[*spec]string
	defs  *data.Object
}

func (s *spec) inner() []*spec {
	inner := append([]*spec{s.each, s.value, s.catchall, s.pipeline}, s.tuple...)
	for _, f := range s.fields {
		inner = append(inner, f.spec)
	}
	return append(inner, s.branches...)
}

func (e *exporter) count(s *spec) {
	e.uses[s]++
	if s != nil && e.uses[s] == 1 {
		for _, inner := range s.inner() {
			e.count(inner)
		}
	}
}

func (e *exporter) value(s *spec) *data.Object {
	if e.uses[s] < 2 || s.shape == scalarShape && s.pipeline == nil {
		return e.inline(s)
	}
	if e.names[s] == "" {
		e.names[s] = "value" + strconv.Itoa(len(e.names)+1)
		e.defs.Set(e.names[s], e.inline(s))
	}
	return data.Of("$ref", "#/$defs/"+e.names[s])
}

func anyOf(branches ...any) *data.Object { return data.Of("anyOf", branches) }

func (e *exporter) inline(s *spec) *data.Object {
	var described *data.Object
	switch {
	case s.pipeline != nil:
		described = e.value(s.pipeline)
	case len(s.transform) > 0:
		described = &data.Object{}
	default:
		described = e.shape(s)
	}
	if s.nullable {
		described = anyOf(described, data.Of("type", "null"))
	}
	if s.fallback != nil {
		if !s.givesUnchanged(s.fallback.Value()) {
			described = anyOf(described, data.Of("const", s.fallback.Value()))
		}
		described.Set("default", s.fallback.Value())
	}
	if s.description != "" {
		described.Set("description", s.description)
	}
	return described
}

// givesUnchanged says whether a value is one that the spec could give. A default need not be.
func (s *spec) givesUnchanged(value any) bool {
	if value == nil { // also what validate gives for a value that it leaves out
		return s.nullable
	}
	alone := *s
	alone.selector, alone.fallback = nil, nil
	matched, err := validate(context.Background(), &alone, docdata.Value{Node: dom.Ref{}.Node(), Data: sourced.At(value, 0)}, true, nil)
	return err == nil && string(data.AppendJSON(nil, matched.Value())) == string(data.AppendJSON(nil, value))
}

func (e *exporter) values(specs []*spec, orNull func(*spec) bool) []any {
	values := make([]any, len(specs))
	for i, s := range specs {
		values[i] = e.value(s)
		if orNull(s) {
			values[i] = anyOf(values[i], data.Of("type", "null"))
		}
	}
	return values
}

func (e *exporter) shape(s *spec) *data.Object {
	switch s.shape {
	case objectShape:
		return e.object(s)
	case arrayShape:
		return withBounds(data.Of("type", "array", "items", e.value(s.each)), s, "minItems", "maxItems", !s.each.mayGiveNothing(0))
	case tupleShape:
		tuple := data.Of("type", "array", "minItems", len(s.tuple), "maxItems", len(s.tuple))
		if len(s.tuple) > 0 {
			tuple.Set("prefixItems", e.values(s.tuple, func(s *spec) bool { return s.mayGiveNothing(0) }))
		}
		return tuple
	case recordShape:
		record := data.Of("type", "object", "additionalProperties", e.value(s.value))
		return withBounds(record, s, "minProperties", "maxProperties", !s.value.mayGiveNothing(0) && !s.key.mayGiveNothing(0))
	case unionShape:
		return anyOf(e.values(s.branches, func(*spec) bool { return false })...)
	}
	return scalarSchema(s)
}

// mayGiveNothing says whether the spec can pass and still leave its value out.
func (s *spec) mayGiveNothing(depth int) bool {
	for _, inner := range append([]*spec{s.pipeline}, s.branches...) {
		if inner != nil && (depth == maxUnionDepth || inner.mayGiveNothing(depth+1)) {
			return true
		}
	}
	return s.optional && s.fallback == nil
}

func (e *exporter) object(s *spec) *data.Object {
	var rest any = s.unknown == passthrough
	if s.catchall != nil {
		rest = e.value(s.catchall)
	}
	properties, required := &data.Object{}, []any{}
	for _, f := range s.fields {
		var described any = e.value(f.spec)
		earlier, repeated := properties.Get(f.key)
		mayLack := f.spec.mayGiveNothing(0) || f.optional && f.spec.fallback == nil
		switch {
		case repeated:
			described = anyOf(earlier, described)
		case !mayLack:
			required = append(required, f.key)
		case rest != false && (f.spec.selector != nil || f.spec.locatesItself(0) || f.key != f.name):
			described = anyOf(described, rest) // a label of that name, which the field did not take
		}
		properties.Set(f.key, described)
	}
	return data.Of("type", "object", "properties", properties, "required", required, "additionalProperties", rest)
}

func withBounds(described *data.Object, s *spec, least, most string, minHolds bool) *data.Object {
	for key, b := range []*bound{s.min, s.max} {
		if b != nil && !b.isDate && (minHolds || key == 1) {
			digits, _ := b.value.FloatPrec()
			described.Set([]string{least, most}[key], json.Number(b.value.FloatString(digits)))
		}
	}
	return described
}

func scalarSchema(s *spec) *data.Object {
	if s.choices != nil {
		return choiceSchema(s)
	}
	switch typeName := s.scalarType(); typeName {
	case "any":
		return &data.Object{}
	case "boolean":
		return data.Of("type", typeName)
	case "integer", "number":
		return withBounds(data.Of("type", typeName), s, "minimum", "maximum", true)
	case "date":
		return data.Of("type", "string", "format", "date")
	case "datetime": // the format "date-time" would demand a zone
		return data.Of("type", "string", "pattern", `^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?$`)
	}
	text := withBounds(data.Of("type", "string"), &spec{min: s.min}, "minLength", "", true)
	if s.max != nil {
		short := withBounds(&data.Object{}, &spec{max: s.max}, "", "maxLength", true)
		text.Set("anyOf", []any{short, data.Of("pattern", mayNotBeNFC)})
	}
	if s.pattern != nil && isPortable(s.pattern) {
		text.Set("pattern", s.pattern.String()+"|"+mayNotBeNormal)
	}
	return text
}

// Text is given as it was written, but measured in NFC and also matched with its white space made single
// spaces. JSON Schema can do neither, so its tests let through the texts in which that could matter.
const (
	composing      = "\u0300-\u036f\u0653-\u0655\u093c\u0958-\u095f\u09bc-\u09df\u0a33-\u0a5e\u0b3e-\u0b5d\u0bbe\u0bd7\u0c56\u0cc2-\u0cd6\u0d3e\u0d57\u0dca-\u0ddf\u0f43-\u0fb9\u102e\u1161-\u11c2\u1b35\u2adc\u3099\u309a\ufb1d-\ufb4e"
	mayNotBeNFC    = "[" + composing + "]"
	mayNotBeNormal = "^ | $|  |[\t-\r\u0085\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u2126\u212a\u212b\u3000" + composing + "]"
)

// choiceSchema lists the choices as the spec's type gives them.
func choiceSchema(s *spec) *data.Object {
	given := []any{}
	for _, choice := range s.choices {
		alone := spec{typeName: s.typeName, choices: []any{choice}}
		value, ok := alone.choice(docdata.Value{Node: dom.Ref{}.Node(), Data: sourced.At(choice, 0)})
		if ok && !slices.ContainsFunc(given, func(other any) bool { return data.Equal(other, value) }) {
			given = append(given, value)
		}
	}
	if len(given) == 1 {
		return data.Of("const", given[0])
	}
	return data.Of("enum", given)
}

// isPortable says whether an expression means the same in JavaScript, whose dialect JSON Schema uses.
func isPortable(pattern *regexp.Regexp) bool {
	expression := strings.ReplaceAll(pattern.String(), "(?:", "(")
	for _, only := range []string{"(?", `\A`, `\z`, `\Q`, `\C`, `\p`, `\P`, `\x{`, "[:"} {
		if strings.Contains(expression, only) {
			return false
		}
	}
	return true
}

// FormatJSONSchema returns the JSON Schema of schema files, for editors.
func FormatJSONSchema() json.RawMessage {
	properties := &data.Object{}
	for _, k := range keywords() {
		takes, _ := frontmatter.YAML(source.Verbatim("", []byte(k.takes)), 0, len(k.takes)) // constant JSON
		property := takes.Value().(*data.Object)
		property.Set("description", k.help)
		properties.Set(k.name, property)
	}
	format := data.Of("$schema", draft, "title", "mdq schema", "anyOf", []any{
		data.Of("type", "object", "properties", properties, "additionalProperties", false),
		data.Of("enum", append(data.Strings(typeNames), nil)),
	})
	return (&data.JSON{Indent: true}).Append(nil, format)
}
