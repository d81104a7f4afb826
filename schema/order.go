package schema

import (
	"slices"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
)

// A placed is a value that must come after those before it in a list.
type placed struct {
	docdata.Value
	name      string
	path      *issue.Trail
	isSection bool
}

// checkOrder reports the fewest values that would have to move: those outside the longest run that is
// in order. Of two that are swapped, it is the one that comes late.
func (r *run) checkOrder(values []placed, sectionCode string) {
	run := make([]int, len(values))
	next := make([]int, len(values)) // the longest run that begins at each
	best := len(values)
	for i := range slices.Backward(values) {
		run[i], next[i] = 1, len(values)
		for j := len(values) - 1; j > i; j-- {
			if values[j].Offset() >= values[i].Offset() && run[j]+1 > run[i] {
				run[i], next[i] = run[j]+1, j
			}
		}
		if best == len(values) || run[i] > run[best] {
			best = i
		}
	}
	var last *placed
	for i, v := range values {
		if i == best {
			last, best = &values[i], next[i]
			continue
		}
		code := issue.CodeFieldOrderMismatch
		relation := "after"
		other := last
		if v.isSection {
			code = sectionCode
		}
		if best < len(values) && values[best].Offset() < v.Offset() {
			relation, other = "before", &values[best]
		}
		if other != nil {
			r.report(v.Value, v.path, code, "%s must come %s %s", v.shown(), relation, other.shown())
		}
	}
}

func (p placed) shown() string {
	if p.Is(dom.Section, dom.Label) {
		return phrase.Show(p.Name())
	}
	return phrase.Show(p.name)
}

func (r *run) checkSequence(names []string, parts []docdata.Value, whole docdata.Value, path *issue.Trail) {
	if len(names) == 0 {
		return
	}
	isSection := len(parts) == 0 || !parts[0].Is(dom.Label, dom.Cell)
	if len(parts) > 0 && parts[0].Is(dom.Section) {
		whole = docdata.Value{Node: parts[0].Node.Parent}
	}
	present := make([]string, len(parts))
	offered := docdata.PlacedNames(parts)
	for i, part := range parts {
		present[i] = part.Name()
		if present[i] == "" && part.Data != nil {
			present[i] = part.Data.Written
			offered[i] = issue.Name{Text: present[i], Offset: part.Offset()}
		}
	}
	var order []placed
	used := map[int]bool{}
	for _, name := range names {
		i := firstUnused(present, used, name)
		if i >= 0 {
			order = append(order, placed{parts[i], name, path.Index(i), isSection})
			used[i] = true
			continue
		}
		missing := issue.MissingField(whole.Node.Doc, whole.Offset(), path, name, offered)
		if isSection {
			missing.Code = issue.CodeMissingExpectedSubsection
			missing.Message = "Missing subsection " + phrase.ShowName(name)
		}
		r.issues = append(r.issues, missing)
	}
	r.checkOrder(order, issue.CodeSubsectionOrderMismatch)
}

func firstUnused(names []string, used map[int]bool, name string) int {
	folded := fold.Case(name)
	for i, other := range names {
		if !used[i] && fold.Equals(other, folded) {
			return i
		}
	}
	return -1
}
