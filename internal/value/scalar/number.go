package scalar

import (
	"encoding/json"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/phrase"
)

// These keep exact arithmetic on a number quick.
const maxExponent, maxNumberSize = 400, 1000

// Number reads a number exactly. decimal is the decimal mark, "." or ",", or empty if it is not known.
func Number(text, decimal string) (json.Number, error) {
	sign, body, exponent, ok := splitNumber(text)
	if !ok {
		return "", &Error{Text: text, Type: "a number"}
	}
	if decimal == "" {
		if isAmbiguous(body) {
			return "", &Error{Text: text, Type: "a number", Ambiguous: true, Reason: fmt.Sprintf(
				"it could be %s or %s", strings.Replace(body, ",", "", 1), strings.Replace(body, ",", ".", 1))}
		}
		decimal = decimalMark(body)
	}
	whole, fraction, hasFraction := strings.Cut(body, decimal)
	digits, ok := ungroup(whole)
	if whole == "" && hasFraction {
		digits, ok = "0", true
	}
	if !ok || hasFraction && !isDigits(fraction) {
		return "", &Error{Text: text, Type: "a number"}
	}
	digits = strings.TrimLeft(digits, "0")
	if digits == "" {
		digits = "0"
	}
	if hasFraction {
		digits += "." + fraction
	}
	return json.Number(sign + digits + exponent), nil
}

// Integer reads a whole number exactly. Here 1,234 has one reading.
func Integer(text, decimal string) (*big.Int, error) {
	if _, body, _, ok := splitNumber(text); ok && decimal == "" {
		if isAmbiguous(body) {
			decimal = "."
		} else if strings.HasSuffix(body, ".000") && isAmbiguous(strings.Replace(body, ".", ",", 1)) {
			return nil, &Error{Text: text, Type: "an integer", Ambiguous: true, Reason: fmt.Sprintf(
				"it could be %s or %s", strings.TrimSuffix(body, ".000"), strings.Replace(body, ".", "", 1))}
		}
	}
	number, err := Number(text, decimal)
	if err != nil || !Exact(number).IsInt() {
		return nil, &Error{Text: text, Type: "an integer"}
	}
	return Exact(number).Num(), nil
}

// CheckDecimal returns an error unless mark is a decimal mark.
func CheckDecimal(mark string) error {
	if mark != "." && mark != "," {
		return fmt.Errorf(`the decimal mark is "." or ",", not %s`, phrase.Show(mark))
	}
	return nil
}

// Exact returns the value of a number that Number gave.
func Exact(number json.Number) *big.Rat {
	value, _ := new(big.Rat).SetString(string(number))
	return value
}

func splitNumber(text string) (sign, body, exponent string, ok bool) {
	if len(text) > maxNumberSize {
		return "", "", "", false
	}
	body = strings.ToLower(width.Narrow.String(fold.Space(text)))
	for _, mark := range []string{"+", "-", "−", "–"} {
		if rest, signed := strings.CutPrefix(body, mark); signed {
			body = rest
			if mark != "+" {
				sign = "-"
			}
			break
		}
	}
	body, power, scaled := strings.Cut(body, "e")
	if scaled {
		n, err := strconv.Atoi(power)
		if err != nil || n > maxExponent || n < -maxExponent {
			return "", "", "", false
		}
		exponent = "e" + strconv.Itoa(n)
	}
	return sign, body, exponent, body != ""
}

// isAmbiguous is true of 1,234: a thousand and more, or one and a fraction.
func isAmbiguous(body string) bool {
	whole, rest, _ := strings.Cut(body, ",")
	return isDigits(whole) && len(whole) <= 3 && whole[0] != '0' && isDigits(rest) && len(rest) == 3
}

// decimalMark is the last of "." and ",", unless that one repeats and so groups thousands.
func decimalMark(body string) string {
	comma := strings.LastIndexByte(body, ',') > strings.LastIndexByte(body, '.')
	if comma && strings.Count(body, ",") == 1 || !comma && strings.Count(body, ".") > 1 {
		return ","
	}
	return "."
}

// ungroup takes the separators out of 1,234,567, 1 000, 1'000, 1_0 and the Indian 12,34,567.
func ungroup(whole string) (string, bool) {
	rest := strings.TrimLeft(whole, "0123456789")
	if rest == "" {
		return whole, whole != ""
	}
	separator := string([]rune(rest)[0])
	if !strings.ContainsAny(separator, ",. _'’") {
		return "", false
	}
	groups := strings.Split(whole, separator)
	for i, group := range groups {
		fits := len(group) == 3
		if i == 0 {
			fits = len(group) <= 3 && !strings.HasPrefix(group, "0")
		} else if i < len(groups)-1 && separator == "," {
			fits = fits || len(group) == 2
		}
		if !isDigits(group) || !fits && separator != "_" {
			return "", false
		}
	}
	return strings.Join(groups, ""), true
}
