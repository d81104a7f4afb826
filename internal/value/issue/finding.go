package issue

import (
	"cmp"
	"slices"

	"github.com/mdq/mdq/internal/value/data"
)

// A Finding is an issue as the command reports it.
type Finding struct {
	Issue
	IsWarning bool
	Check     string // the name of the check that found it, if that has one
}

// Findings makes errors of issues.
func Findings(issues Issues) []Finding {
	found := make([]Finding, len(issues))
	for i, one := range issues {
		found[i].Issue = one
	}
	return found
}

// Label returns what stands in a report's brackets.
func (f Finding) Label() string { return cmp.Or(f.Check, f.Code) }

// Level returns "error" or "warning".
func (f Finding) Level() string {
	if f.IsWarning {
		return "warning"
	}
	return "error"
}

// Object returns a finding's JSON.
func (f Finding) Object() *data.Object {
	object := Object(f.Issue)
	if f.Check != "" {
		object.Set("check", f.Check)
	}
	return object
}

// InLineOrder returns findings as a reader meets their places.
func InLineOrder(found []Finding) []Finding {
	return slices.SortedStableFunc(slices.Values(found), func(a, b Finding) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
}
