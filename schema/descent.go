package schema

import "strings"

// A visit is a spec applied to Markdown or to data. A group of fields descends only into data.
type visit struct {
	spec   *spec
	onData bool
}

// checkDescent refuses a schema that can come back to itself on the same value.
func checkDescent(root *spec) error {
	const entered, left = 1, 2
	state := map[visit]int{}
	pending := []visit{{root, false}}
	var enter func(v visit) error
	enter = func(v visit) error {
		if state[v] == entered {
			return v.spec.place.fault(errNoDescent)
		}
		if state[v] == left {
			return nil
		}
		state[v] = entered
		inPlace, below := v.next()
		for _, next := range inPlace {
			if err := enter(next); err != nil {
				return err
			}
		}
		state[v] = left
		pending = append(pending, below...)
		return nil
	}
	for ; len(pending) > 0; pending = pending[1:] {
		if err := enter(pending[0]); err != nil {
			return err
		}
	}
	return nil
}

// next returns the specs that are applied to the same value, and those applied to a part of it.
func (v visit) next() (inPlace, below []visit) {
	s, onData := v.spec, v.onData
	if s.selector != nil {
		onData = strings.Contains(s.selector.String(), "frontmatter")
	}
	onData = onData || s.view.makesData || s.preprocess != nil
	add := func(inner *spec, stays, onData bool) {
		switch {
		case inner == nil:
		case inner.selector == nil && stays, inner.selector.String() == "document":
			inPlace = append(inPlace, visit{inner, onData})
		default:
			below = append(below, visit{inner, onData})
		}
	}
	for _, branch := range s.branches {
		add(branch, true, onData)
	}
	add(s.pipeline, len(s.transform) == 0, true)
	for _, f := range s.fields {
		add(f.spec, !onData && f.spec.locatesItself(0), onData)
	}
	add(s.each, s.selector != nil || s.split != "", onData)
	for _, inner := range append([]*spec{s.catchall, s.key, s.value}, s.tuple...) {
		add(inner, false, onData)
	}
	return inPlace, below
}

// maxUnionDepth bounds a look into unions within unions. One that is its own branch is refused, but
// only after such a look.
const maxUnionDepth = 4

// locatesItself says whether a field on Markdown stays on the current node, rather than being looked
// up by its name.
func (s *spec) locatesItself(depth int) bool {
	if s.inPlace || s.isGroup() {
		return true
	}
	if s.shape != unionShape || s.view.apply != nil || s.preprocess != nil || depth == maxUnionDepth {
		return false
	}
	for _, branch := range s.branches {
		if branch.selector == nil && !branch.locatesItself(depth+1) {
			return false
		}
	}
	return true
}
