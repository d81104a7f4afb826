package rewrite

import (
	"fmt"
	"slices"

	"github.com/mdq/mdq/internal/markdown/dom"
)

// care is how defensively a match is edited. It rises only when the result would read differently.
type care uint8

const (
	plain    care = iota // as a person would write it
	guarded              // every mark that could be markup is escaped
	cautious             // all punctuation is escaped, and blocks are set apart
)

// singleRetries bounds the tries that raise the care of only the matches at fault. Each parses the result.
const singleRetries = 4

// attempts plans an edit again, with more care, until the result passes or no more care can be taken.
type attempts struct {
	matches   []*dom.Node
	action    Action
	least     care // of every match
	raised    map[*dom.Node]care
	updates   map[*dom.Node]map[string]any // so that a caller's function is asked once
	originals map[*dom.Node]*dom.Node      // for a caller's own tree, the match behind each of ours
}

func newAttempts(matches []*dom.Node, action Action) *attempts {
	return &attempts{matches: matches, action: action, raised: map[*dom.Node]care{}, updates: map[*dom.Node]map[string]any{}}
}

func (a *attempts) careOf(match *dom.Node) care { return max(a.least, a.raised[match]) }

func (a *attempts) run() (*Result, error) {
	var refused *planner
	var refusal error
	for try := 0; ; try++ {
		p := newPlanner(a)
		if err := p.planAll(); err != nil {
			return nil, err
		}
		if refused == nil || !slices.Equal(p.splices, refused.splices) {
			assembled, err := p.assemble()
			if err != nil {
				return nil, err
			}
			result := &Result{Bytes: assembled, Old: p.doc, New: p.doc, changed: p.changed}
			refused, refusal = p, p.verify(result)
			if refusal == nil {
				return result, nil
			}
		}
		raised := a.raise(refused.blamed)
		if raised && try < singleRetries {
			continue
		}
		if a.least == cautious {
			return nil, refusal
		}
		a.least++
	}
}

// raise says whether any of the matches could be given more care.
func (a *attempts) raise(matches []*dom.Node) (raised bool) {
	for _, match := range slices.Compact(slices.Clone(matches)) {
		if a.careOf(match) < cautious {
			a.raised[match] = a.careOf(match) + 1
			raised = true
		}
	}
	return raised
}

// moveToOwnReading parses a caller's source, and finds the matches again there. The result of an edit can
// only be parsed by us, and must be compared with the like.
func (a *attempts) moveToOwnReading() error {
	foreign := a.matches[0].Doc.Text
	own, err := dom.Parse(foreign.Raw, dom.Options{MaxSize: int64(len(foreign.Raw)) + 1})
	if err != nil {
		return err
	}
	a.originals = map[*dom.Node]*dom.Node{}
	for i, original := range a.matches {
		twin := own.Twin(original)
		if err := original.Doubt(); err != nil {
			return foreign.ErrorAt(original.Start, err)
		}
		if twin == nil {
			return foreign.ErrorAt(original.Start, fmt.Errorf("edit refused: mdq reads no %s here", original.Kind))
		}
		a.matches[i], a.originals[twin] = twin, original
	}
	return nil
}
