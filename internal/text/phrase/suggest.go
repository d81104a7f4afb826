// Package phrase has the parts that messages are made of: a user's text in quotes, lists of words,
// and the "did you mean" for a slip.
package phrase

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mdq/mdq/internal/text/fold"
)

// Nearest returns the candidate that word is most likely a slip for, if any is close.
func Nearest(word string, candidates []string) (string, bool) {
	ranked := ByLikeness(word, candidates)
	if len(ranked) == 0 {
		return "", false
	}
	a, b := clipped(word), clipped(ranked[0])
	return ranked[0], distanceOfEnds(word, ranked[0]) <= max(1, max(len(a), len(b))/3) || contains(a, b)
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
		scores[candidate] = 2 * distanceOfEnds(word, candidate)
		if sharedStart(word, candidate) == 0 { // a slip is seldom in the first letter
			scores[candidate]++
		}
		if contains(target, clipped(candidate)) {
			scores[candidate] = min(scores[candidate], 3)
		}
		ranked = append(ranked, candidate)
	}
	slices.SortStableFunc(ranked, func(a, b string) int { return cmp.Compare(scores[a], scores[b]) })
	return ranked
}

// didYouMean offers a word in place of another. Of a long one it shows the part where the two differ.
func didYouMean(offered, wanted string) string {
	const lead = 20 // bytes to show before the difference
	same := sharedStart(offered, wanted)
	if Clip(offered) != offered && same > lead {
		from := strings.LastIndexByte(offered[:same-lead], ' ') + 1
		if same-from > 2*lead {
			from = same - lead
		}
		if from > 0 {
			offered = "…" + strings.ToValidUTF8(offered[from:], "")
		}
	}
	return "did you mean " + Show(offered) + "?"
}

// sharedStart returns how many bytes of a are as in b, in any case, before they differ.
func sharedStart(a, b string) int {
	for i, r := range a {
		other, size := utf8.DecodeRuneInString(b)
		if size == 0 || unicode.ToLower(r) != unicode.ToLower(other) {
			return i
		}
		b = b[size:]
	}
	return len(a)
}

// Offers says whether a hint from Hint or Sighting is of this candidate.
func Offers(hint, candidate string) bool {
	shown, err := strconv.Unquote(offeredIn(hint))
	part := strings.Trim(shown, "…")
	return err == nil && (shown == candidate || part != shown && strings.Contains(candidate, part))
}

func offeredIn(hint string) string {
	if _, seen, isSighting := strings.Cut(hint, " has "); isSighting && strings.HasPrefix(hint, "line ") {
		return seen
	}
	return strings.TrimSuffix(strings.TrimPrefix(hint, "did you mean "), "?")
}

// Sighting rewords a hint from Hint for when the slip is the document's, and not the reader's.
func Sighting(hint string, line int) string {
	return fmt.Sprintf("line %d has %s", line, offeredIn(hint))
}

// Hint offers the candidate that word is a slip for, or is empty.
func Hint(word string, candidates []string) string {
	if nearest, ok := Nearest(word, candidates); ok && word != "" {
		return didYouMean(nearest, word)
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
func Clip(text string) string { return clipTo(text, 60) }

// ShowName is Show for a name that the reader may have to type, and so needs whole.
func ShowName(name string) string { return strconv.Quote(clipTo(name, 200)) }

func clipTo(text string, most int) string {
	count := 0
	for i := range text {
		if count == most {
			return text[:i] + "…"
		}
		count++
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

// distanceOfEnds passes over the start that two words share, so that long ones can differ late.
func distanceOfEnds(a, b string) int {
	return distance(clipped(a[sharedStart(a, b):]), clipped(b[sharedStart(b, a):]))
}

func clipped(word string) []rune {
	return []rune(fold.Case(word[:min(len(word), 80)]))
}

func contains(a, b []rune) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	return len(a) >= 3 && 3*len(a) >= len(b) && strings.Contains(string(b), string(a))
}

// distance counts the insertions, deletions, changes and swaps that turn a into b.
func distance(a, b []rune) int {
	older := make([]int, len(b)+1)
	previous := make([]int, len(b)+1)
	current := make([]int, len(b)+1)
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
