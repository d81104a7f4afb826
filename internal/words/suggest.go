package words

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Nearest returns the candidate that word is most likely a slip for, if any is close.
func Nearest(word string, candidates []string) (string, bool) {
	ranked := ByLikeness(word, candidates)
	if len(ranked) == 0 {
		return "", false
	}
	a, b := clipped(word), clipped(ranked[0])
	return ranked[0], distance(a, b) <= max(1, max(len(a), len(b))/3) || contains(a, b)
}

// ByLikeness returns the distinct candidates, those most like word first.
func ByLikeness(word string, candidates []string) []string {
	target := clipped(word)
	scores := map[string]int{}
	var ranked []string
	for _, candidate := range candidates {
		if _, seen := scores[candidate]; seen {
			continue
		}
		other := clipped(candidate)
		scores[candidate] = 2 * distance(target, other)
		if contains(target, other) {
			scores[candidate] = min(scores[candidate], 3)
		}
		ranked = append(ranked, candidate)
	}
	slices.SortStableFunc(ranked, func(a, b string) int { return cmp.Compare(scores[a], scores[b]) })
	return ranked
}

// DidYouMean offers a word.
func DidYouMean(word string) string { return "did you mean " + Show(word) + "?" }

// Hint offers the candidate that word is a slip for, or is empty.
func Hint(word string, candidates []string) string {
	if nearest, ok := Nearest(word, candidates); ok && word != "" {
		return DidYouMean(nearest)
	}
	return ""
}

// Suggest returns `; did you mean "x"?`, or the valid words when none is near.
func Suggest(word string, valid []string) string {
	if hint := Hint(word, valid); hint != "" {
		return "; " + hint
	}
	if len(valid) == 0 {
		return ""
	}
	const most = 8
	if len(valid) > most {
		valid = ByLikeness(word, valid)
	}
	return "; expected " + Or(ShowAll(valid, most))
}

// Or joins words as "a, b or c".
func Or(words []string) string { return Join(words, "or") }

// Join puts commas between words, and the conjunction before the last.
func Join(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " " + conjunction + " " + words[len(words)-1]
}

// Show quotes a user's text for a message: on one line, with no control characters, and not too long.
func Show(text string) string { return strconv.Quote(Clip(text)) }

// Clip cuts a text that is too long for a message.
func Clip(text string) string {
	const most = 60
	count := 0
	for i := range text {
		if count++; count > most {
			return text[:i] + "…"
		}
	}
	return text
}

// ShowAll shows the first few texts, and then "others" if there are more.
func ShowAll(texts []string, most int) []string {
	var shown []string
	for _, text := range texts[:min(len(texts), most)] {
		shown = append(shown, Show(text))
	}
	if len(texts) > most {
		shown = append(shown, "others")
	}
	return shown
}

func clipped(word string) []rune {
	return []rune(Fold(word[:min(len(word), 80)]))
}

func contains(a, b []rune) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	return len(a) >= 3 && 3*len(a) >= len(b) && strings.Contains(string(b), string(a))
}

// distance counts the insertions, deletions, changes and swaps that turn a into b.
func distance(a, b []rune) int {
	older, previous, current := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range current {
		current[j] = j
	}
	for i := range a {
		older, previous, current = previous, current, older
		current[0] = i + 1
		for j := range b {
			change := previous[j]
			if a[i] != b[j] {
				change++
			}
			current[j+1] = min(change, previous[j+1]+1, current[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				current[j+1] = min(current[j+1], older[j-1]+1)
			}
		}
	}
	return current[len(b)]
}

// Count writes "1 file" or "2 files".
func Count[N int | string](number N, unit string) string {
	if written := fmt.Sprint(number); written != "1" {
		return written + " " + unit + "s"
	}
	return "1 " + unit
}
