package schema

import (
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/mdq/mdq/extract"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/sourced"
)

// shape is the keyword that says what a value is made of.
type shape string

const (
	scalarShape shape = ""
	objectShape shape = "fields"
	arrayShape  shape = "each"
	tupleShape  shape = "tuple"
	recordShape shape = "record"
	unionShape  shape = "union"
)

// A spec is a schema ready to run, with its fields in the order of the work.
type spec struct {
	place    place
	keywords map[string]place // those that were given

	selector   *docdata.Selector
	display    string                 // how a template spells what the selector finds
	title      func(value any) string // that of a template's new section
	view       view
	inPlace    bool // read from the enclosing object's node, not looked up by name
	optional   bool
	nullable   bool
	fallback   *sourced.Value
	preprocess []*hook

	shape                          shape
	typeName                       string
	layout, decimal                string
	choices                        []any // of const or enum
	pattern                        *regexp.Regexp
	startsWith, endsWith, includes string
	min, max                       *bound

	fields        []field
	caseSensitive bool
	ordered       bool
	unknown       string
	catchall      *spec

	each     *spec
	within   *docdata.Selector // a template's array is these matches in its section
	required string            // how the template spells them, if there must be one
	tuple    []*spec
	split    string
	sequence []string

	key, value *spec
	separator  string

	branches      []*spec
	discriminator string
	choose        func(any) int

	filled   bool // if the keyword was given; otherwise the value around it decides
	sample   sample
	answer   *answer  // in place of a selector
	mustTick []string // the tasks, by their text

	blockOrder        *BlockOrder
	enforceReferences bool
	columns           []string // that a template's table must have

	refine      []*hook
	transform   []*hook
	pipeline    *spec
	message     string
	description string
	rewrite     func(extract.Issue) string
}

// A field is one key of an object.
type field struct {
	key      string
	name     string // what is looked up
	spec     *spec
	optional bool // by partial
	ownOnly  bool // in a document, not a label deep in its sections
}

// A bound is a min or a max.
type bound struct {
	value   *big.Rat // for a date, seconds since 1970
	written string
	isDate  bool
}

func (s *spec) has(keyword string) bool {
	_, given := s.keywords[keyword]
	return given
}

// scalarType returns the type that a scalar is read as, or "" if that is each choice's own.
func (s *spec) scalarType() string {
	switch {
	case s.typeName != "" || s.choices != nil:
		return s.typeName
	case s.view.makesData:
		return "any"
	}
	return "string"
}

// sort names what kind of value the spec describes, as the keyword table does.
func (s *spec) sort() string {
	if s.shape != scalarShape {
		return string(s.shape)
	}
	if s.scalarType() == "" {
		return "string"
	}
	return s.scalarType()
}

// check finds the keywords that do not go together.
func (s *spec) check() error {
	for _, k := range keywords() {
		at, given := s.keywords[k.name]
		if given && k.fits != "" && !slices.Contains(strings.Fields(k.fits), s.sort()) {
			return at.faultf("%q does not go with %s", k.name, s.describe())
		}
	}
	isDate := s.typeName == "date" || s.typeName == "datetime"
	for _, b := range []*bound{s.min, s.max} {
		switch isCount := !isDate && s.typeName != "integer" && s.typeName != "number"; {
		case b == nil:
		case b.isDate != isDate:
			return s.boundPlace(b).faultf("the bound %s does not go with %s", b.written, s.describe())
		case isCount && (!b.value.IsInt() || b.value.Sign() < 0):
			return s.boundPlace(b).faultf("a length must be a whole number from 0, not %s", b.written)
		}
	}
	switch {
	case s.min != nil && s.max != nil && s.min.value.Cmp(s.max.value) > 0:
		return s.boundPlace(s.max).faultf("min %s is more than max %s", s.min.written, s.max.written)
	case s.shape == unionShape && len(s.branches) == 0:
		return s.keywords["union"].faultf("a union needs at least one branch")
	case s.enforceReferences && s.selector == nil:
		return s.keywords["enforceReferences"].faultf(`"enforceReferences" needs a "select" on footnotes`)
	case s.discriminator != "":
		return s.checkDiscriminator()
	}
	return nil
}

func (s *spec) boundPlace(b *bound) place {
	if b == s.min && s.has("min") {
		return s.keywords["min"]
	}
	if s.has("max") {
		return s.keywords["max"]
	}
	return s.place
}

func (s *spec) describe() string {
	if s.shape != scalarShape {
		return phrase.Show(string(s.shape))
	}
	return "the type " + s.sort()
}

func (s *spec) checkDiscriminator() error {
	for i, branch := range s.branches {
		if tag := branch.field(s.discriminator); tag == nil || tag.spec.choices == nil {
			return s.keywords["discriminator"].faultf(
				"branch %d of the union needs a field %s with a const or an enum", i+1, phrase.Show(s.discriminator))
		}
	}
	return nil
}

func (s *spec) field(key string) *field {
	if i := fold.Index(s.keys(), key); i >= 0 {
		return &s.fields[i]
	}
	return nil
}

func (s *spec) keys() []string {
	keys := make([]string, len(s.fields))
	for i, f := range s.fields {
		keys[i] = f.key
	}
	return keys
}

// isGroup says whether the spec is only a group of fields, which on Markdown stays on the current node.
func (s *spec) isGroup() bool {
	return s.shape == objectShape && s.selector == nil && s.view.apply == nil && s.preprocess == nil
}
