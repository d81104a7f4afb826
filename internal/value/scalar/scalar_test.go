package scalar_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/mdq/mdq/internal/value/scalar"
)

const ambiguous, invalid = "(ambiguous)", "(invalid)"

func check[T any](t *testing.T, read func(string) (T, error), cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		value, err := read(text)
		got := fmt.Sprint(value)
		if fault, ok := errors.AsType[*scalar.Error](err); ok {
			got = map[bool]string{true: ambiguous, false: invalid}[fault.Ambiguous]
		}
		if got != want {
			t.Errorf("%q: got %s (%v), want %s", text, got, err, want)
		}
	}
}

func TestNumber(t *testing.T) {
	withMark := func(mark string) func(string) (fmt.Stringer, error) {
		return func(text string) (fmt.Stringer, error) { return scalar.Number(text, mark) }
	}
	check(t, withMark(""), map[string]string{
		"-7": "-7", "−7": "-7", "+7": "7", " 007 ": "7", "1e3": "1e3", "1.50": "1.50", ".5": "0.5", "1_000": "1000", "1 000": "1000",
		"1\u202f000,5": "1000.5", "1'000": "1000", "1,234.5": "1234.5", "1.234,5": "1234.5", "3,5": "3.5", "0,125": "0.125",
		"1,234,567": "1234567", "1.234.567": "1234567", "12,34,567": "1234567", "1.234": "1.234", "１２": "12",
		"12345678901234567890.1": "12345678901234567890.1",
		"1,234":                  ambiguous, "": invalid, "-": invalid, "1 2": invalid, "1,2,3": invalid, "1.2.3": invalid, "1.": invalid, "0x10": invalid,
		"NaN": invalid, "1e999999999": invalid, "$5": invalid, "5%": invalid, "1.234,5.6": invalid,
	})
	check(t, withMark(","), map[string]string{"1,234": "1.234", "1.234": "1234", "1.5": invalid})
	check(t, withMark("."), map[string]string{"1,234": "1234", "3,5": invalid})
}

func TestInteger(t *testing.T) {
	check(t, func(text string) (fmt.Stringer, error) { return scalar.Integer(text, "") }, map[string]string{
		"1,234": "1234", "1e3": "1000", "2.0": "2", "9007199254740993": "9007199254740993",
		"1.000": ambiguous, "1.234": invalid, "3,5": invalid, "many": invalid,
	})
}

func TestBool(t *testing.T) {
	check(t, scalar.Bool, map[string]string{"Yes": "true", "ON": "true", "1": "true", "false": "false", "No": "false", "maybe": invalid, "": invalid})
}

func TestTime(t *testing.T) {
	withLayout := func(layout string) func(string) (string, error) {
		return func(text string) (string, error) {
			moment, err := scalar.Time(text, layout)
			return moment.ISO(), err
		}
	}
	const day = "2024-03-05T00:00:00"
	check(t, withLayout(""), map[string]string{
		"2024-03-05": day, "2024/3/5": day, "20240305": day, "5 March 2024": day, "Mar 5, 2024": day, "Tuesday, March 5th, 2024": day,
		"5th of March 2024": day, "05-Mar-2024": day, "05.03.2024": day, "5. 3. 2024": day, "2024年3月5日": day, "2024‑03‑05": day,
		"25/03/2024": "2024-03-25T00:00:00", "03/25/2024": "2024-03-25T00:00:00", "3/3/2024": "2024-03-03T00:00:00", "Sept. 1, 2024": "2024-09-01T00:00:00",
		"2024-03-05T10:30:00Z": "2024-03-05T10:30:00Z", "2024-03-05 10:30:00.5 -0530": "2024-03-05T10:30:00.5-05:30",
		"Mar 5, 2024 at 12:15 am": "2024-03-05T00:15:00", "5 March 2024, 3:04 PM UTC": "2024-03-05T15:04:00Z",
		"03/04/2024": ambiguous, "3-4-2024": ambiguous,
		"2023-02-29": invalid, "2024-13-01": invalid, "5/3/24": invalid, "5 Smarch 2024": invalid, "2024-03-05 25:00": invalid,
		"2024-03-05 10:00 CST": invalid, "March 2024": invalid, "": invalid,
	})
	for _, layout := range []string{"DD/MM/YYYY", "02/01/2006"} {
		check(t, withLayout(layout), map[string]string{"05/03/2024": day, "2024-03-05": day, "03/25/2024": invalid})
	}
	if scalar.CheckLayout("MM/YYYY") == nil || scalar.CheckLayout("MM/DD/YY") != nil {
		t.Error("a layout needs just a year, a month and a day")
	}
}

func TestDuration(t *testing.T) {
	check(t, scalar.Duration, map[string]string{
		"1h30m": "1h30m0s", "10 min": "10m0s", "1.5 hours": "1h30m0s", "2 days, 4 hrs and 1 sec": "52h0m1s", "1w": "168h0m0s", "-250ms": "-250ms",
		"PT1H30M": "1h30m0s", "P1D": "24h0m0s", "1:30:00": "1h30m0s", "0": "0s",
		"1:30": ambiguous, "3 months": ambiguous, "P1M": ambiguous, "10": invalid, "soon": invalid, "": invalid, "P": invalid, "999999 weeks": invalid,
	})
}

func TestURLAndEmail(t *testing.T) {
	check(t, scalar.URL, map[string]string{
		"https://a.test/b?c#d": "https://a.test/b?c#d", "mailto:a@b.test": "mailto:a@b.test",
		"/docs": invalid, "a.test": invalid, "localhost:80": invalid, "https://": invalid, "https://a.test/b c": invalid, "javascript:alert(1)": invalid,
	})
	check(t, scalar.Email, map[string]string{
		"a.b+c@d.test": "a.b+c@d.test", "mailto:é@d.test": "é@d.test", "a@b": invalid, "a b@c.test": invalid, "a..b@c.test": invalid, "@c.test": invalid,
	})
}
