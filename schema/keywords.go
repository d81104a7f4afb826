package schema

import (
	"slices"
	"sync"

	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/scalar"
	"github.com/mdq/mdq/internal/value/sourced"
	"github.com/mdq/mdq/tree"
)

// A keyword is one row of the file format. The loader, the check of what goes together and the
// format's JSON Schema all read this table.
type keyword struct {
	name  string
	takes string // the JSON Schema of its value
	fits  string // the types and shapes that it goes with; empty for all
	help  string
	load  loadFunc
}

// A loadFunc adds the keyword, whose value is v, to s. object has all the keywords.
type loadFunc func(l *loader, s Schema, v, object *sourced.Value) Schema

const (
	takesText    = `{"type": "string"}`
	takesFlag    = `{"type": "boolean"}`
	takesTexts   = `{"type": ["string", "array"], "items": {"type": ["string", "number"]}}`
	takesLiteral = `{"type": ["string", "number", "boolean", "null"]}`
	takesBound   = `{"type": ["number", "string"]}`
	takesSchema  = `{"$ref": "#"}`
	takesSchemas = `{"type": "array", "items": {"$ref": "#"}}`
	takesNamed   = `{"type": "object", "additionalProperties": {"$ref": "#"}}`

	scalars = "string integer number boolean date datetime url email any"
	texts   = "string integer number date datetime url email"
	counted = "string url email each record"
)

// keywords are in the order in which they are applied.
var keywords func() []keyword

func init() { keywords = sync.OnceValue(keywordTable) } // the table's functions read the table

func keywordTable() []keyword {
	return []keyword{
		{"$schema", takesText, "", "Where an editor finds this format's JSON Schema.", nil},
		{"defs", takesNamed, "", "Named schemas, for use and merge. They may be recursive.", loadDefs},
		{"use", takesText, "", "Starts from the schema of that name under defs.", loadUse},
		{"description", takesText, "", "A note for people. It goes into the JSON Schema of the data.", byText(Schema.Describe)},
		{"select", takesText, "", "The selector that says where the value is.", byText(Schema.Select)},
		{"as", enumOf(viewNames...), "", "What of the node becomes the value.", byText(func(s Schema, name string) Schema { return s.As(View(name)) })},
		{"type", enumOf(typeNames...), scalars, "What the text is read as.", byText(Schema.ofType)},
		{"layout", takesText, "date datetime", "How dates such as 03/04/2024 are meant: DD/MM/YYYY.", byText(Schema.Layout)},
		{"decimal", enumOf(".", ","), "integer number", "The decimal mark.", byText(Schema.Decimal)},
		{"const", takesLiteral, scalars, "The one value allowed.", loadChoices},
		{"enum", `{"type": "array", "minItems": 1, "items": ` + takesLiteral + `}`, scalars, "The values allowed.", loadChoices},
		{"pattern", takesText, texts, "An RE2 expression that the text must have a match of.", byText(Schema.Pattern)},
		{"startsWith", takesBound, texts, "How the text must begin.", byText(Schema.StartsWith)},
		{"endsWith", takesBound, texts, "How the text must end.", byText(Schema.EndsWith)},
		{"includes", takesBound, texts, "What the text must have in it.", byText(Schema.Includes)},
		{"min", takesBound, texts + " each record", "The least value, characters or elements.", loadBound},
		{"max", takesBound, texts + " each record", "The most value, characters or elements.", loadBound},
		{"length", `{"type": "integer", "minimum": 0}`, counted, "The exact number of characters or elements.", loadBound},
		{"nonempty", takesFlag, counted, "At least one character or element.", whenTrue(Schema.NonEmpty)},
		{"optional", takesFlag, "", "The value is left out when it is absent.", byFlag(func(sp *spec, on bool) { sp.optional = on })},
		{"default", `{}`, "", "The value when it is absent.", func(_ *loader, s Schema, v, _ *sourced.Value) Schema { return s.Default(v.Value()) }},
		{"nullable", takesFlag, "", "An empty or null value is null.", byFlag(func(sp *spec, on bool) { sp.nullable = on })},
		{"merge", takesTexts, "fields", "Takes the fields of these objects under defs.", loadMerge},
		{"fields", takesNamed, "fields", "The fields of an object.", loadFields},
		{"pick", takesTexts, "fields", "Keeps only these fields, and those written beside it.", loadPick},
		{"omit", takesTexts, "fields", "Drops these fields.", byTexts(Schema.Omit)},
		{"partial", `{"type": ["boolean", "array"], "items": {"type": "string"}}`, "fields", "Makes all fields optional, or these.", loadPartial},
		{"caseInsensitive", takesFlag, "fields", "Fields are looked up in any case. True by default.", byFlag(func(sp *spec, on bool) { sp.caseSensitive = !on })},
		{"ordered", takesFlag, "fields", "The fields must come in this order.", byFlag(func(sp *spec, on bool) { sp.ordered = on })},
		{"unknown", enumOf(strip, strict, passthrough), "fields", "What becomes of labels, columns and keys that have no field.", loadUnknown},
		{"catchall", takesSchema, "fields", "The schema of labels, columns and keys that have no field.", bySchema(Schema.Catchall)},
		{"each", takesSchema, "each", "The schema of an array's elements.", bySchema(Schema.ofEach)},
		{"tuple", takesSchemas, "tuple", "One schema for each position.", bySchemas(Schema.ofTuple)},
		{"record", takesRecord, "record", "A map from labels, data, or texts such as email=3.", loadRecord},
		{"split", takesText, "each tuple record", "Cuts text into elements at this separator.", byText(Schema.Split)},
		{"sequence", takesTexts, "each tuple record", "Titles or names that must come in this order.", loadSequence},
		{"union", takesSchemas, "union", "The first of these branches that passes.", bySchemas(Schema.ofUnion)},
		{"discriminator", takesText, "union", "The field whose const picks the branch.", byText(Schema.discriminatedBy)},
		{"blockOrder", takesBlockOrder(), "", "The order of the kinds of block in a section's own content.", loadBlockOrder},
		{"enforceReferences", takesFlag, "", "Each [^id] in the scope of the selected footnotes has its definition there.", whenTrue(Schema.EnforceReferences)},
		{"filled", takesFlag, "", "No required section in the value is empty, only comments, or still its template's text.", byFlag(func(sp *spec, on bool) { sp.filled = on })},
		{"preprocess", takesTexts, "", "A jq program that changes the value before it is checked.", loadHooks},
		{"refine", takesTexts, "", "A jq program that must be true of the value.", loadHooks},
		{"transform", takesTexts, "", "A jq program that changes the checked value.", loadHooks},
		{"pipeline", takesSchema, "", "A second schema, applied to the result.", bySchema(Schema.Pipeline)},
		{"message", takesText, "", "Replaces the messages of this value's issues.", byText(Schema.Message)},
	}
}

func keywordNames() []string {
	var names []string
	for _, k := range keywords() {
		names = append(names, k.name)
	}
	return names
}

func byText(add func(Schema, string) Schema) loadFunc {
	return func(l *loader, s Schema, v, _ *sourced.Value) Schema { return add(s, l.scalar(v)) }
}

func byTexts(add func(Schema, ...string) Schema) loadFunc {
	return func(l *loader, s Schema, v, _ *sourced.Value) Schema { return add(s, l.texts(v)...) }
}

func bySchema(add func(Schema, Schema) Schema) loadFunc {
	return func(l *loader, s Schema, v, _ *sourced.Value) Schema { return add(s, l.schema(v)) }
}

func bySchemas(add func(Schema, []Schema) Schema) loadFunc {
	return func(l *loader, s Schema, v, _ *sourced.Value) Schema { return add(s, l.schemas(v)) }
}

// byFlag can also turn off what a "use" brought.
func byFlag(set func(*spec, bool)) loadFunc {
	return func(l *loader, s Schema, v, _ *sourced.Value) Schema {
		on := l.flag(v)
		return s.set(v.Key, func(sp *spec) { set(sp, on) })
	}
}

func whenTrue(add func(Schema) Schema) loadFunc {
	return func(l *loader, s Schema, v, _ *sourced.Value) Schema {
		if l.flag(v) {
			return add(s)
		}
		return s
	}
}

func loadDefs(l *loader, s Schema, v, _ *sourced.Value) Schema {
	for _, member := range l.members(v) {
		l.defs[member.Key] = &Schema{}
	}
	for _, member := range l.members(v) {
		*l.defs[member.Key] = l.schema(member)
		l.all = append(l.all, *l.defs[member.Key])
	}
	return s
}

func loadUse(l *loader, s Schema, v, _ *sourced.Value) Schema {
	if s.def != nil {
		l.fail(v.KeyOffset, `"use" cannot stand here, where the template gives the shape`)
	}
	return l.use(v)
}

func loadChoices(l *loader, s Schema, v, _ *sourced.Value) Schema {
	values := []*sourced.Value{v}
	if v.Key == "enum" && l.expect(v, v.Shape == sourced.IsArray, "a list") {
		values = v.Elements
	}
	choices := []any{}
	for _, value := range values {
		l.expect(value, value.Shape == sourced.IsScalar, "text, a number, true, false or null")
		choices = append(choices, value.Scalar)
	}
	return s.oneOf(v.Key, choices)
}

func loadBound(l *loader, s Schema, v, _ *sourced.Value) Schema {
	b := numberBound(l.scalar(v))
	if moment, err := scalar.Time(v.Written, ""); b.value == nil && err == nil {
		b = dateBound(moment.Time)
	}
	return s.bounded(v.Key, b)
}

func loadMerge(l *loader, s Schema, v, _ *sourced.Value) Schema {
	var others []Schema
	for _, name := range l.list(v) {
		others = append(others, l.use(name))
	}
	return s.Merge(others...)
}

func loadFields(l *loader, s Schema, v, _ *sourced.Value) Schema {
	var fields []Member
	for _, member := range l.members(v) {
		fields = append(fields, Field(member.Key, l.schema(member)))
	}
	return s.Extend(fields...)
}

func loadPick(l *loader, s Schema, v, object *sourced.Value) Schema {
	names := l.texts(v)
	if own := object.Member("fields"); own != nil && (object.Member("use") != nil || object.Member("merge") != nil) {
		names = slices.Concat(names, own.Keys())
	}
	return s.Pick(names...)
}

func loadPartial(l *loader, s Schema, v, object *sourced.Value) Schema {
	if v.Shape == sourced.IsArray && len(v.Elements) > 0 {
		return s.Partial(l.texts(v)...)
	}
	return whenTrue(func(s Schema) Schema { return s.Partial() })(l, s, v, object)
}

func loadUnknown(l *loader, s Schema, v, _ *sourced.Value) Schema {
	return s.onUnknown(l.word(v, strip, strict, passthrough))
}

const takesRecord = `{"type": "object", "additionalProperties": false,
	"properties": {"key": {"$ref": "#"}, "value": {"$ref": "#"}, "separator": {"type": "string"}}}`

func loadRecord(l *loader, s Schema, v, _ *sourced.Value) Schema {
	if l.members(v) != nil {
		l.onlyKeys(v, "keyword of a record", "key", "value", "separator")
	}
	var key, value Schema
	if given := v.Member("key"); given != nil {
		key = l.schema(given)
	}
	if given := v.Member("value"); given != nil {
		value = l.schema(given)
	}
	s = s.ofRecord(key, value)
	if v.Member("separator") != nil {
		return s.Separator(l.scalar(v.Member("separator")))
	}
	return s
}

// loadSequence makes an array of texts if nothing else gives the shape.
func loadSequence(l *loader, s Schema, v, _ *sourced.Value) Schema {
	return s.Sequence(l.texts(v)...).with("sequence", func(sp *spec, r *resolver) error {
		if sp.shape == scalarShape {
			sp.shape = arrayShape
			sp.each = r.inner(Schema{})
		}
		return nil
	})
}

func takesBlockOrder() string {
	return `{"type": "object", "additionalProperties": false, "required": ["order"], "properties": {
		"order": {"type": "array", "items": ` + enumOf(orderedKinds...) + `}, "mode": ` + enumOf("relative", "sequence") + `,
		"allowRepeats": {"type": "boolean"}, "allowUnlisted": {"type": "boolean"}}}`
}

func loadBlockOrder(l *loader, s Schema, v, _ *sourced.Value) Schema {
	var order BlockOrder
	for _, member := range l.members(v) {
		switch member.Key {
		case "order":
			for _, kind := range l.texts(member) {
				order.Order = append(order.Order, tree.Kind(kind))
			}
		case "mode":
			order.Sequence = l.word(member, "relative", "sequence") == "sequence"
		case "allowRepeats":
			order.NoRepeats = !l.flag(member)
		case "allowUnlisted":
			order.NoUnlisted = !l.flag(member)
		default:
			l.onlyKeys(v, "keyword of a block order", "order", "mode", "allowRepeats", "allowUnlisted")
		}
	}
	return s.BlockOrder(order)
}

func loadHooks(l *loader, s Schema, v, _ *sourced.Value) Schema {
	for _, program := range l.list(v) {
		h, err := jqHook(l.scalar(program), v.Key == "refine")
		if err != nil {
			l.fail(program.Offset, "%w", err)
		}
		s = s.withHook(v.Key, h)
	}
	return s
}

func enumOf(words ...string) string { return `{"enum": ` + data.Text(data.Strings(words)) + `}` }
