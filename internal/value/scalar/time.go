package scalar

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/text/width"

	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/phrase"
)

// Moment is a date, with the parts of a time that were written. With no zone it is in UTC.
type Moment struct {
	time.Time
	HasZone bool
}

// ISO writes the date and time as in ISO 8601, with a zone only if one was given.
func (m Moment) ISO() string {
	if m.HasZone {
		return m.Format(time.RFC3339Nano)
	}
	return m.Format("2006-01-02T15:04:05.999999999")
}

var (
	clockPattern = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?:t|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([ap]\.?m\.?)?` +
			` ?(z|utc|gmt)?(?:([+-])(\d\d?):?(\d\d)?)?$`)
	})
	datePattern = sync.OnceValue(func() *regexp.Regexp {
		const part, gap = `(\d+|[a-z]+)(?:st|nd|rd|th)?`, `(\.? of |[.,]? |[-/.年月])`
		return regexp.MustCompile(`^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?` + part + gap + part + gap + `(\d+)[.日]?$`)
	})
	layoutWords = sync.OnceValue(func() *strings.Replacer {
		return strings.NewReplacer("YYYY", "2006", "YY", "06", "MMMM", "January", "MMM", "Jan", "MM", "1", "DD", "2",
			"HH", "15", "mm", "04", "ss", "05")
	})
)

// Time reads a date, with or without a time of day. layout, if not empty, is tried first; it is
// written as DD/MM/YYYY or as in Go's time package.
func Time(text, layout string) (Moment, error) {
	normal := fold.Space(text)
	if layout != "" {
		goLayout := layoutWords().Replace(layout)
		if t, err := time.Parse(goLayout, normal); err == nil {
			return Moment{t, strings.Contains(goLayout, "07") || strings.Contains(goLayout, "MST")}, nil
		}
	}
	if t, err := time.Parse("20060102T150405Z0700", normal); err == nil {
		return Moment{t, true}, nil
	}
	date := strings.NewReplacer("‐", "-", "‑", "-", "–", "-").Replace(strings.ToLower(width.Narrow.String(normal)))
	clock := clockPattern().FindStringSubmatch(date)
	if clock != nil {
		date = strings.TrimSuffix(date, clock[0])
	}
	day, fault := readDate(date, layout)
	if fault != nil {
		fault.Text, fault.Type = text, "a date"
		return Moment{}, fault
	}
	if clock == nil {
		return Moment{Time: day}, nil
	}
	moment, ok := addClock(day, clock)
	if !ok {
		return Moment{}, &Error{Text: text, Type: "a date", Reason: "there is no such time of day"}
	}
	return moment, nil
}

// CheckLayout returns an error if layout does not have a year, a month and a day.
func CheckLayout(layout string) error {
	goLayout := layoutWords().Replace(layout)
	sample := time.Date(2031, time.November, 23, 0, 0, 0, 0, time.UTC)
	if t, err := time.Parse(goLayout, sample.Format(goLayout)); err != nil || !t.Equal(sample) {
		return fmt.Errorf("the layout %s needs a year, a month and a day, as in DD/MM/YYYY", phrase.Show(layout))
	}
	return nil
}

func readDate(date, layout string) (time.Time, *Error) {
	if len(date) == len("20060102") && isDigits(date) {
		return calendarDay(date[:4], date[4:6], date[6:])
	}
	m := datePattern().FindStringSubmatch(date)
	if m == nil {
		return time.Time{}, &Error{Reason: "write it as 2024-03-05 or 5 March 2024"}
	}
	first, gap, second, third := m[1], m[2], m[3], m[5]
	switch {
	case len(first) == 4 && isDigits(first):
		return calendarDay(first, second, third)
	case len(third) != 4:
		return time.Time{}, &Error{Reason: "the year needs four digits"}
	case !isDigits(first):
		return calendarDay(third, first, second)
	case !isDigits(second):
		return calendarDay(third, second, first)
	case layout != "":
		return time.Time{}, &Error{Reason: "it does not fit the layout " + layout}
	case gap[0] == '.': // those who write dots put the day first
		return calendarDay(third, second, first)
	}
	dayFirst, dayFault := calendarDay(third, second, first)
	monthFirst, monthFault := calendarDay(third, first, second)
	if dayFault != nil {
		return monthFirst, monthFault
	}
	if monthFault == nil && !dayFirst.Equal(monthFirst) {
		const long = "2 January 2006"
		return time.Time{}, &Error{
			Ambiguous: true, Reason: "it could be " + dayFirst.Format(long) + " or " + monthFirst.Format(long),
			Plainly: dayFirst.Format(time.DateOnly) + " or " + monthFirst.Format(time.DateOnly),
		}
	}
	return dayFirst, nil
}

func calendarDay(year, month, day string) (time.Time, *Error) {
	m := atoi(month)
	for candidate := time.January; candidate <= time.December && len(month) >= 3; candidate++ {
		if strings.HasPrefix(strings.ToLower(candidate.String()), month) {
			m = int(candidate)
		}
	}
	t := time.Date(atoi(year), time.Month(m), atoi(day), 0, 0, 0, 0, time.UTC)
	if int(t.Month()) != m || t.Day() != atoi(day) || t.Year() != atoi(year) {
		return time.Time{}, &Error{Reason: "there is no such day"}
	}
	return t, nil
}

// addClock takes the groups of clockPattern.
func addClock(day time.Time, m []string) (Moment, bool) {
	hour := atoi(m[1])
	minute := atoi(m[2])
	second := atoi(m[3])
	nanos := atoi((m[4] + "000000000")[:9])
	half := m[5]
	zoneName := m[6]
	sign := m[7]
	zoneHours := atoi(m[8])
	zoneMinutes := atoi(m[9])
	if hour > 23 || minute > 59 || second > 59 || zoneHours > 14 || zoneMinutes > 59 || half != "" && (hour == 0 || hour > 12) {
		return Moment{}, false
	}
	if half != "" {
		hour %= 12
		if half[0] == 'p' {
			hour += 12
		}
	}
	zone := time.UTC
	if offset := atoi(sign+"1") * (zoneHours*3600 + zoneMinutes*60); offset != 0 {
		zone = time.FixedZone("", offset)
	}
	t := time.Date(day.Year(), day.Month(), day.Day(), hour, minute, second, nanos, zone)
	return Moment{t, zoneName != "" || sign != ""}, true
}

// atoi gives 0 for what is not a number.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
