package scalar

import (
	"slices"
	"strings"
	"time"
)

// SpellBool writes a boolean with the pair of words, and in the case, of an old one.
func SpellBool(value bool, like string) string {
	words := [2]string{"false", "true"}
	for _, pair := range [][2]string{{"no", "yes"}, {"off", "on"}, {"0", "1"}} {
		if slices.Contains(pair[:], strings.ToLower(like)) {
			words = pair
		}
	}
	word := words[0]
	if value {
		word = words[1]
	}
	switch _, err := Bool(like); {
	case err != nil || like == strings.ToLower(like):
		return word
	case like == strings.ToUpper(like):
		return strings.ToUpper(word)
	}
	return strings.ToUpper(word[:1]) + word[1:]
}

var dateLayouts = []string{
	time.DateOnly, "2 January 2006", "January 2, 2006", "2 Jan 2006", "Jan 2, 2006", "02.01.2006", "2.1.2006", "2006/01/02", "2006/1/2", "2006年1月2日",
	"2006-01-02 15:04", time.DateTime, "2006-01-02T15:04", "2006-01-02 15:04 -07:00",
}

// SpellTime writes a date in ISO 8601 by a layout, or as an old one is written. If neither can hold it, it stays.
func SpellTime(iso, like, layout string) string {
	wanted, err := Time(iso, "")
	if err != nil {
		return iso
	}
	layouts := slices.DeleteFunc(slices.Clone(dateLayouts), func(candidate string) bool {
		old, err := time.Parse(candidate, like)
		return err != nil || old.Format(candidate) != like
	})
	if layout != "" {
		layouts = append(layouts, layoutWords().Replace(strings.NewReplacer("MMMM", "MMMM", "MMM", "MMM", "MM", "01", "DD", "02").Replace(layout)))
	}
	for _, candidate := range layouts {
		spelled := wanted.Format(candidate)
		if again, err := Time(spelled, layout); err == nil && again.Equal(wanted.Time) {
			return spelled
		}
	}
	return iso
}
