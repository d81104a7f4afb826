package schema

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/frontmatter"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/sourced"
)

// Load reads a schema from a file's bytes, in any encoding that a document may have. If the name ends
// as a Markdown file's does, it is a template; otherwise YAML or JSON, which may be an issue form of GitHub's. A mistake in it is a
// [*tree.Error] with the line.
func Load(name string, src []byte) (Schema, error) {
	read := loadYAML
	if files.IsMarkdown(name) {
		read = loadTemplate
	}
	s, err := read(name, src)
	if err == nil {
		err = s.Err()
	}
	return s, err
}

func loadYAML(name string, src []byte) (Schema, error) {
	if err := (dom.Options{Name: name}).CheckSize(int64(len(src))); err != nil {
		return Schema{}, err
	}
	text, err := source.Decode(name, src, "")
	if err != nil {
		return Schema{}, err
	}
	root, err := frontmatter.YAML(text, 0, len(text.Bytes))
	if err != nil {
		return Schema{}, err
	}
	if root.Shape == sourced.IsObject && len(root.Elements) == 0 {
		return Schema{}, text.ErrorAt(0, errors.New(`the schema is empty; most begin with "fields"`))
	}
	l := &loader{text: text, defs: map[string]*Schema{}}
	if isIssueForm(root) {
		return l.finish(l.issueForm(root.Member("body")))
	}
	return l.finish(l.schema(root))
}

// A loader reads keywords into calls of the builder. It keeps the first fault, and goes on with what it has.
type loader struct {
	text *source.Text
	defs map[string]*Schema
	all  []Schema // every definition, used or not
	err  error
}

// finish has the unused definitions resolved with the schema, so that their mistakes are found too.
func (l *loader) finish(s Schema) (Schema, error) {
	return s.with("defs", func(_ *spec, r *resolver) error { r.inners(l.all); return nil }).at(place{l.text, 0}), l.err
}

func (l *loader) fail(offset int, format string, args ...any) {
	if l.err == nil {
		l.err = l.text.ErrorAt(offset, fmt.Errorf(format, args...))
	}
}

func (l *loader) schema(v *sourced.Value) Schema {
	switch {
	case v.Shape == sourced.IsObject:
		return l.apply(Schema{}, v)
	case v.Shape == sourced.IsArray:
		l.fail(v.Offset, `expected keywords or a type, not a list; did you mean "enum" or "union"?`)
	case v.Scalar != nil:
		return Schema{}.ofType(v.Written).at(place{l.text, v.Offset})
	}
	return Schema{}
}

// apply adds an object's keywords to a schema, in the order of the keyword table.
func (l *loader) apply(s Schema, object *sourced.Value) Schema {
	l.onlyKeys(object, "keyword", keywordNames()...)
	if object.Member("defs") != nil {
		outer := l.defs
		l.defs = maps.Clone(outer)
		defer func() { l.defs = outer }()
	}
	for _, k := range keywords() {
		if v := object.Member(k.name); v != nil && k.load != nil {
			before := s.def
			s = k.load(l, s, v, object)
			for def := s.def; def != before && def != nil && def.place.text == nil; def = def.base() {
				def.place = (place{l.text, v.KeyOffset})
				if def.change == nil {
					break // a "use": what it names has places of its own
				}
			}
		}
	}
	return s
}

func (l *loader) onlyKeys(object *sourced.Value, what string, known ...string) {
	for _, member := range object.Elements {
		if !slices.Contains(known, member.Key) {
			l.fail(member.KeyOffset, "unknown %s %s%s", what, phrase.Show(member.Key), suggestKeyword(member.Key, known))
		}
	}
}

// suggestKeyword also knows what JSON Schema and Zod call our keywords.
func suggestKeyword(word string, known []string) string {
	ours := map[string]string{
		"properties": "fields", "items": "each", "required": "optional", "minimum": "min", "maximum": "max",
		"minLength": "min", "maxLength": "max", "minItems": "min", "maxItems": "max", "oneOf": "union", "anyOf": "union",
		"additionalProperties": "unknown", "strict": "unknown", "$ref": "use", "$defs": "defs", "regex": "pattern",
		"literal": "const", "selector": "select", "format": "type",
	}[word]
	if slices.Contains(known, ours) {
		word = ours
	} else if _, near := phrase.Nearest(word, known); !near && len(known) > 8 {
		return "; the nearest is " + phrase.Show(phrase.ByLikeness(word, known)[0]) + `, and the names of fields go under "fields"`
	}
	return phrase.Suggest(word, known)
}

func (l *loader) expect(v *sourced.Value, holds bool, what string) bool {
	if !holds && v.Key != "" {
		l.fail(v.KeyOffset, "%s takes %s", phrase.Show(v.Key), what)
	} else if !holds {
		l.fail(v.Offset, "expected %s", what)
	}
	return holds
}

func (l *loader) scalar(v *sourced.Value) string {
	if v.Shape == sourced.IsScalar && v.Scalar == nil && v.Key == "select" {
		l.fail(v.KeyOffset, `"select" is empty; YAML reads # as a comment, so put the selector in quotes`)
	}
	l.expect(v, v.Shape == sourced.IsScalar && v.Scalar != nil, "text")
	return v.Written
}

func (l *loader) flag(v *sourced.Value) bool {
	value, ok := v.Scalar.(bool)
	l.expect(v, ok, "true or false")
	return value
}

func (l *loader) word(v *sourced.Value, choices ...string) string {
	word := l.scalar(v)
	if !slices.Contains(choices, word) {
		l.fail(v.Offset, "unknown value %s for %s%s", phrase.Show(word), phrase.Show(v.Key), phrase.Suggest(word, choices))
	}
	return word
}

// list takes one value for a list of one.
func (l *loader) list(v *sourced.Value) []*sourced.Value {
	if v.Shape == sourced.IsArray {
		return v.Elements
	}
	l.expect(v, v.Shape == sourced.IsScalar && v.Scalar != nil, "a list")
	return []*sourced.Value{v}
}

func (l *loader) texts(v *sourced.Value) []string {
	var texts []string
	for _, element := range l.list(v) {
		texts = append(texts, l.scalar(element))
	}
	return texts
}

func (l *loader) schemas(v *sourced.Value) []Schema {
	var schemas []Schema
	if l.expect(v, v.Shape == sourced.IsArray, "a list of schemas") {
		for _, element := range v.Elements {
			schemas = append(schemas, l.schema(element))
		}
	}
	return schemas
}

func (l *loader) members(v *sourced.Value) []*sourced.Value {
	if !l.expect(v, v.Shape == sourced.IsObject, "keys and values") {
		return nil
	}
	return v.Elements
}

// use returns the schema of that name under "defs", which may not have been read yet.
func (l *loader) use(v *sourced.Value) Schema {
	name := l.scalar(v)
	def := l.defs[name]
	if def == nil {
		l.fail(v.Offset, `nothing under "defs" is named %s%s`, phrase.Show(name), phrase.Suggest(name, slices.Sorted(maps.Keys(l.defs))))
		return Schema{}
	}
	return Lazy(func() Schema { return *def }).at(place{l.text, v.Offset})
}
