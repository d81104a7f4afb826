package data

import (
	"math/big"
	"slices"
	"strconv"
)

// Equal says whether two values are the same, whatever the order of their keys and the spelling of
// their numbers.
func Equal(a, b any) bool {
	if text, ok := a.(string); ok {
		other, isText := b.(string)
		return isText && text == other
	}
	return Locate(a, 0).Equal(Locate(b, 0))
}

// Equal is as the function, and ignores places.
func (l *Located) Equal(other *Located) bool {
	switch {
	case l.Shape != other.Shape || len(l.Elements) != len(other.Elements):
		return false
	case l.Shape == IsArray:
		return slices.EqualFunc(l.Elements, other.Elements, (*Located).Equal)
	case l.Shape == IsObject:
		members := other.Members()
		return !slices.ContainsFunc(l.Elements, func(m *Located) bool { return members[m.Key] == nil || !m.Equal(members[m.Key]) })
	}
	a, b := Literal(l.Scalar), Literal(other.Scalar)
	return a == b || sameNumber(a, b)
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

// Members returns an object's elements by key.
func (l *Located) Members() map[string]*Located {
	members := make(map[string]*Located, len(l.Elements))
	for _, member := range l.Elements {
		members[member.Key] = member
	}
	return members
}
