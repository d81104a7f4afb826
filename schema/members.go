package schema

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mdq/mdq/internal/text/phrase"
)

// Extend adds fields to an object, or replaces those of the same name.
func (s Schema) Extend(fields ...Member) Schema {
	fields = slices.Clone(fields)
	return s.shaped(objectShape, func(sp *spec, r *resolver) {
		added := make([]field, len(fields))
		for i, m := range fields {
			added[i] = field{key: m.key, name: m.name, spec: r.inner(m.schema), ownOnly: m.ownOnly}
		}
		sp.addFields(added)
	})
}

// addFields replaces only fields that were there before: two new ones with one key are a collision to report.
func (s *spec) addFields(added []field) {
	before := s.keys()
	for _, f := range added {
		if i := slices.Index(before, f.key); i >= 0 {
			s.fields[i] = f
		} else {
			s.fields = append(s.fields, f)
		}
	}
}

// Merge adds the fields of other objects, and takes what they say of unknown keys. Later ones win.
func (s Schema) Merge(others ...Schema) Schema {
	others = slices.Clone(others)
	return s.Extend().with("merge", func(sp *spec, r *resolver) error {
		for _, other := range others {
			built, err := r.build(other.def)
			if err != nil {
				return err
			}
			if built.shape != objectShape {
				return errors.New(`"merge" takes only objects`)
			}
			sp.addFields(built.fields)
			if built.unknown != "" || built.catchall != nil {
				sp.unknown, sp.catchall = built.unknown, built.catchall
			}
		}
		return nil
	})
}

// withFields is with for a keyword that names fields.
func (s Schema) withFields(keyword string, names []string, change func(sp *spec, named func(field) bool)) Schema {
	names = slices.Clone(names)
	return s.with(keyword, func(sp *spec, _ *resolver) error {
		for _, name := range names {
			if !slices.Contains(sp.keys(), name) {
				return fmt.Errorf("%q names %s, which is not a field%s", keyword, phrase.Show(name), phrase.Suggest(name, sp.keys()))
			}
		}
		change(sp, func(f field) bool { return slices.Contains(names, f.key) })
		return nil
	})
}

// Pick keeps only these fields of an object.
func (s Schema) Pick(names ...string) Schema {
	return s.withFields("pick", names, func(sp *spec, named func(field) bool) {
		sp.fields = slices.DeleteFunc(sp.fields, func(f field) bool { return !named(f) })
	})
}

// Omit drops these fields of an object.
func (s Schema) Omit(names ...string) Schema {
	return s.withFields("omit", names, func(sp *spec, named func(field) bool) {
		sp.fields = slices.DeleteFunc(sp.fields, named)
	})
}

// Partial makes these fields of an object optional or, with no names, all.
func (s Schema) Partial(names ...string) Schema {
	return s.withFields("partial", names, func(sp *spec, named func(field) bool) {
		for i, f := range sp.fields {
			sp.fields[i].optional = f.optional || len(names) == 0 || named(f)
		}
	})
}

// The values of the keyword "unknown".
const strip, strict, passthrough = "strip", "strict", "passthrough"

// Strip leaves out the labels, columns and keys that an object has no field for. It is the default.
func (s Schema) Strip() Schema { return s.onUnknown(strip) }

// Strict reports the labels, columns, keys and subsections that an object has no field for.
func (s Schema) Strict() Schema { return s.onUnknown(strict) }

// Passthrough keeps the labels, columns and keys that an object has no field for, as they are.
func (s Schema) Passthrough() Schema { return s.onUnknown(passthrough) }

func (s Schema) onUnknown(mode string) Schema {
	return s.set("unknown", func(sp *spec) { sp.unknown, sp.catchall = mode, nil })
}

// Catchall is the schema of the labels, columns and keys that an object has no field for.
func (s Schema) Catchall(rest Schema) Schema {
	return s.with("catchall", func(sp *spec, r *resolver) error { sp.catchall = r.inner(rest); return nil })
}

// CaseSensitive makes an object look its fields up by their exact names.
func (s Schema) CaseSensitive() Schema {
	return s.set("caseInsensitive", func(sp *spec) { sp.caseSensitive = true })
}

// Ordered asks that an object's fields come in the document in the order of the schema.
func (s Schema) Ordered() Schema { return s.set("ordered", func(sp *spec) { sp.ordered = true }) }
