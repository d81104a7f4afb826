package scalar

import (
	"math/big"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/mdq/mdq/internal/text/fold"
)

var (
	durationTerm = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^([\d.,]+) ?([a-zµμ]+)\.?,? ?(?:and )?`)
	})
	isoDuration = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^p((?:[\d.,]+[ymwd])*)(?:t((?:[\d.,]+[hms])+))?$`)
	})
)

// Duration reads 1h30m, 10 min, "2 days, 4 hours", 1:30:00 and ISO 8601's PT1H30M. A day is 24 hours.
func Duration(text string) (time.Duration, error) {
	fault := &Error{Text: text, Type: "a duration", Reason: "write it as 1h30m or 90 minutes"}
	rest, negative := strings.CutPrefix(strings.ToLower(fold.Space(text)), "-")
	if m := isoDuration().FindStringSubmatch(rest); m != nil {
		rest = strings.Replace(m[1], "m", "months", 1) + m[2]
	}
	switch clock := strings.Split(rest, ":"); {
	case rest == "0":
		return 0, nil
	case rest == "" || len(rest) > maxNumberSize:
		return 0, fault
	case len(clock) == 2 && isDigits(clock[0]) && isDigits(clock[1]):
		fault.Ambiguous = true
		fault.Reason = "it could be hours and minutes, or minutes and seconds"
		return 0, fault
	case len(clock) == 3:
		rest = clock[0] + "h" + clock[1] + "m" + clock[2] + "s"
	}
	total := new(big.Rat)
	for rest != "" {
		m := durationTerm().FindStringSubmatch(rest)
		if m == nil {
			return 0, fault
		}
		count, err := Number(m[1], "")
		if err != nil {
			return 0, err
		}
		unit := durationUnit(m[2])
		if unit == 0 {
			if strings.HasPrefix(m[2], "mo") || strings.HasPrefix(m[2], "y") {
				fault.Ambiguous = true
				fault.Reason = "months and years differ in length"
			}
			return 0, fault
		}
		total.Add(total, new(big.Rat).Mul(Exact(count), big.NewRat(int64(unit), 1)))
		rest = rest[len(m[0]):]
	}
	nanos := new(big.Int).Quo(total.Num(), total.Denom())
	if negative {
		nanos.Neg(nanos)
	}
	if !nanos.IsInt64() {
		fault.Reason = "it is longer than 292 years"
		return 0, fault
	}
	return time.Duration(nanos.Int64()), nil
}

func durationUnit(name string) time.Duration {
	switch name {
	case "ns", "nanosecond", "nanoseconds":
		return time.Nanosecond
	case "us", "µs", "μs", "microsecond", "microseconds":
		return time.Microsecond
	case "ms", "millisecond", "milliseconds":
		return time.Millisecond
	case "s", "sec", "secs", "second", "seconds":
		return time.Second
	case "m", "min", "mins", "minute", "minutes":
		return time.Minute
	case "h", "hr", "hrs", "hour", "hours":
		return time.Hour
	case "d", "day", "days":
		return 24 * time.Hour
	case "w", "wk", "wks", "week", "weeks":
		return 7 * 24 * time.Hour
	}
	return 0
}
