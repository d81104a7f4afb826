package data

import (
	"maps"
	"math/big"
	"slices"
	"strconv"
)

// Equal says whether two values are the same, whatever the order of their keys and the spelling of
// their numbers.
func Equal(a, b any) bool {
	b = standard(b)
	switch a := standard(a).(type) {
	case string:
		return a == b
	case []any:
		other, isArray := b.([]any)
		return isArray && slices.EqualFunc(a, other, Equal)
	case *Object:
		other, isObject := b.(*Object)
		return isObject && maps.EqualFunc(a.values, other.values, Equal)
	}
	switch b.(type) {
	case string, []any, *Object:
		return false
	}
	return Literal(a) == Literal(b) || sameNumber(Literal(a), Literal(b))
}

// standard converts the collections that Go callers and jq give to this package's.
func standard(value any) any {
	switch v := value.(type) {
	case map[string]any:
		return &Object{values: v}
	case []string:
		return Strings(v)
	}
	return value
}

// sameNumber compares integers exactly, and others as the floats that jq makes of them.
func sameNumber(a, b string) bool {
	x, xIsInteger := new(big.Int).SetString(a, 10)
	y, yIsInteger := new(big.Int).SetString(b, 10)
	if xIsInteger && yIsInteger {
		return x.Cmp(y) == 0
	}
	f, fErr := strconv.ParseFloat(a, 64)
	g, gErr := strconv.ParseFloat(b, 64)
	return fErr == nil && gErr == nil && f == g
}
