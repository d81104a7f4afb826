package jq

import (
	"maps"
	"slices"
	"strings"

	"github.com/itchyny/gojq"

	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/query"
)

// variablesUsed returns the names that the options give a value, and that the program has anywhere. The others need
// not be converted for each match.
func variablesUsed(syntax *gojq.Query, options Options) []string {
	names := slices.AppendSeq([]string{"file"}, maps.Keys(options.Variables))
	if options.Records {
		names = append(names, "record")
	}
	slices.Sort(names)
	text := syntax.String()
	var used []string
	for _, name := range slices.Compact(names) {
		if strings.Contains(text, "$"+name) {
			used = append(used, "$"+name)
		}
	}
	return used
}

// variables returns the values for the program's names. The user's own $file or $record comes before ours.
func (r *Run) variables() []any {
	values := make([]any, len(r.program.names))
	for i, name := range r.program.names {
		value, isUsers := r.program.options.Variables[name[1:]]
		switch {
		case isUsers:
		case name == "$file":
			value = r.File
		default:
			value = r.Record
		}
		values[i] = r.order.plain(value)
	}
	return values
}

// Variables gives selectors the variables that a program has, each as text.
func Variables(values map[string]any) []query.Option {
	var options []query.Option
	for name, value := range values {
		options = append(options, query.WithVariable(name, data.Text(value)))
	}
	return options
}
