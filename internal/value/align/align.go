// Package align works out which elements of a changed array are the old ones, so that those can keep their markup.
package align

import (
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/value/data"
)

// New is the source of an element that has none.
const New = -1

// Sources returns, for each element of a new array, the index of the old one that it is, or New.
//
// Equal elements are paired first. Then those that share most of their words or members, or an object's first
// member, which is most often its name. Last, what is left between the same neighbours, if as many go as come.
func Sources(old, wanted []any) []int {
	a := aligner{old: old, wanted: wanted, sources: slices.Repeat([]int{New}, len(wanted)), isTaken: make([]bool, len(old))}
	a.pairEqual()
	a.pairAlike()
	a.pairInPlace()
	return a.sources
}

type aligner struct {
	old, wanted []any
	sources     []int
	isTaken     []bool
}

func (a *aligner) pair(from, to int) { a.sources[to], a.isTaken[from] = from, true }

// keyOf is the same for values that read the same from Markdown, whatever their types and the order of their keys.
func keyOf(value any) string {
	switch value := value.(type) {
	case *data.Object, map[string]any:
		return strings.Join(slices.Sorted(slices.Values(traitsOf(value))), "\x00")
	case nil:
		return ""
	}
	return data.Text(value)
}

func traitsOf(value any) []string {
	var traits []string
	switch value := value.(type) {
	case map[string]any:
		return traitsOf(data.Sorted(value))
	case *data.Object:
		for key, member := range value.All() {
			if text := keyOf(member); text != "" {
				traits = append(traits, key+"\x01"+text)
			}
		}
		return traits
	}
	return strings.Fields(strings.ToLower(keyOf(value)))
}

func keysOf(values []any) []string {
	keys := make([]string, len(values))
	for i, value := range values {
		keys[i] = keyOf(value)
	}
	return keys
}

func (a *aligner) pairEqual() {
	old, wanted := keysOf(a.old), keysOf(a.wanted)
	start := 0
	for ; start < min(len(old), len(wanted)) && old[start] == wanted[start]; start++ {
		a.pair(start, start)
	}
	for from, to := len(old)-1, len(wanted)-1; min(from, to) >= start && old[from] == wanted[to]; from, to = from-1, to-1 {
		a.pair(from, to)
	}
	waiting := map[string][]int{}
	for from, key := range old {
		if len(old) == len(wanted) && key == wanted[from] {
			a.pair(from, from)
		} else if !a.isTaken[from] {
			waiting[key] = append(waiting[key], from)
		}
	}
	for to, key := range wanted {
		if queue := waiting[key]; a.sources[to] == New && len(queue) > 0 {
			a.pair(queue[0], to)
			waiting[key] = queue[1:]
		}
	}
}

func (a *aligner) pairAlike() {
	const shared = -2
	owners := map[string]int{} // of the traits that only one has
	for from, value := range a.old {
		if a.isTaken[from] {
			continue
		}
		for _, trait := range traitsOf(value) {
			if owner, known := owners[trait]; known && owner != from {
				owners[trait] = shared
			} else {
				owners[trait] = from
			}
		}
	}
	for to, value := range a.wanted {
		if a.sources[to] != New || len(owners) == 0 {
			continue
		}
		traits := traitsOf(value)
		for _, trait := range traits {
			if from, known := owners[trait]; known && from != shared && !a.isTaken[from] && a.areAlike(a.old[from], traits) {
				a.pair(from, to)
				break
			}
		}
	}
}

func (a *aligner) areAlike(old any, traits []string) bool {
	own := traitsOf(old)
	has := make(map[string]bool, len(own))
	for _, trait := range own {
		has[trait] = true
	}
	common := 0
	for _, trait := range traits {
		if has[trait] {
			common++
		}
	}
	most := max(len(own), len(traits))
	if _, isObject := old.(*data.Object); isObject {
		return 2*common > most || slices.Contains(traits, own[0])
	}
	return 2*common >= most
}

func (a *aligner) pairInPlace() {
	for to := 0; to < len(a.wanted); to++ {
		if a.sources[to] != New {
			continue
		}
		first, from := to, 0
		if to > 0 {
			from = a.sources[to-1] + 1
		}
		for to < len(a.wanted) && a.sources[to] == New {
			to++
		}
		gone := 0
		for from+gone < len(a.old) && !a.isTaken[from+gone] {
			gone++
		}
		for i := 0; gone == to-first && i < gone; i++ {
			a.pair(from+i, first+i)
		}
	}
}

// IsIdentity says whether sources leave so many old elements as they are.
func IsIdentity(sources []int, count int) bool {
	for to, from := range sources {
		if from != to {
			return false
		}
	}
	return len(sources) == count
}
