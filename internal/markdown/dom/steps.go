package dom

import (
	"cmp"
	"slices"
	"strings"
)

// Steps returns the words that can begin a step, beside "#" to "######", "#?" and "*".
func Steps() []string {
	var steps []string
	for k := None + 1; k < kindCount; k++ {
		steps = append(steps, k.steps()...)
	}
	return steps
}

func (k Kind) steps() []string {
	if k.is(unnamed) {
		return nil
	}
	return append([]string{k.String()}, descriptions[k].steps...)
}

// KindOfStep returns the kind that a word selects, or None.
func KindOfStep(word string) Kind {
	for k := None + 1; k < kindCount; k++ {
		if !k.is(unnamed) && (k.String() == word || slices.Contains(descriptions[k].steps, word)) {
			return k
		}
	}
	return None
}

// KeyOfStep returns the key that a step takes after a colon, if it takes one.
func KeyOfStep(word string) (key Key, takesKey bool) {
	kind := KindOfStep(word)
	key = descriptions[kind].key
	if key.Of == nil || word != cmp.Or(key.Step, kind.String()) {
		return Key{}, false
	}
	return key, true
}

// A HelpRow is a kind's line on the help page.
type HelpRow struct{ Steps, Key, Fields string }

// HelpRows returns a row for each kind that a step selects.
func HelpRows() []HelpRow {
	var rows []HelpRow
	for k := None + 1; k < kindCount; k++ {
		d := &descriptions[k]
		row := HelpRow{
			Steps:  cmp.Or(d.help, strings.Join(k.steps(), ", ")),
			Key:    cmp.Or(d.key.About, strings.Join(d.key.Choices, " ")),
			Fields: strings.Join(k.OwnFields(), " "),
		}
		if d.moreFields != "" {
			row.Fields += ", and " + d.moreFields
		}
		if row.Steps != "" {
			rows = append(rows, row)
		}
	}
	return rows
}
