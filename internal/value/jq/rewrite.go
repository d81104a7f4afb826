package jq

import (
	_ "embed"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/itchyny/gojq"
)

//go:embed order.jq
var orderDefinitions string

// keepingOrder rewrites a program, in place, so that it tells a keyOrder of each object that it makes, and
// asks it how to go through one.
func keepingOrder(program *gojq.Query) (*gojq.Query, error) {
	var parts []any
	inspect(reflect.ValueOf(program), func(part any) { parts = append(parts, part) })
	for _, part := range slices.Backward(parts) { // inner parts first
		switch part := part.(type) {
		case *gojq.Query:
			rewriteOperator(part)
		case *gojq.Term:
			rewriteObject(part)
			rewriteIteration(part)
		}
	}
	whole, err := gojq.Parse(definitionsFor(program) + ".")
	if err != nil {
		return nil, err
	}
	whole.Imports, program.Imports = program.Imports, nil
	whole.Term = &gojq.Term{Type: gojq.TermTypeQuery, Query: program}
	return whole, nil
}

func call(name string, args ...*gojq.Query) *gojq.Query {
	return &gojq.Query{Term: &gojq.Term{Type: gojq.TermTypeFunc, Func: &gojq.Func{Name: name, Args: args}}}
}

func pipe(left, right *gojq.Query) *gojq.Query {
	return &gojq.Query{Left: left, Op: gojq.OpPipe, Right: right}
}

func rewriteOperator(q *gojq.Query) {
	var rewritten *gojq.Query
	switch q.Op {
	case gojq.OpAdd:
		if mayBeObject(q.Left) && mayBeObject(q.Right) {
			rewritten = call("_mdq_plus", q.Left, q.Right)
		}
	case gojq.OpMul:
		if mayBeObject(q.Left) && mayBeObject(q.Right) {
			rewritten = call("_mdq_times", q.Left, q.Right)
		}
	case gojq.OpUpdateAdd:
		rewritten = call("_mdq_add_to", q.Left, q.Right)
	case gojq.OpUpdateMul:
		rewritten = call("_mdq_multiply", q.Left, q.Right)
	case gojq.OpAssign, gojq.OpModify, gojq.OpUpdateSub, gojq.OpUpdateDiv, gojq.OpUpdateMod, gojq.OpUpdateAlt:
		rewritten = call("_mdq_update", q.Left, &gojq.Query{Left: q.Left, Op: q.Op, Right: q.Right})
	}
	if rewritten != nil {
		q.Term, q.Left, q.Op, q.Right = rewritten.Term, nil, 0, nil
	}
}

func mayBeObject(q *gojq.Query) bool {
	t := q.Term
	return t == nil || len(t.SuffixList) > 0 || t.Type != gojq.TermTypeNumber && t.Type != gojq.TermTypeString && t.Type != gojq.TermTypeArray
}

// rewriteObject gives {b: 1, a: 2} its order. If a key is computed, the members are added up one by one.
func rewriteObject(t *gojq.Term) {
	if t.Type != gojq.TermTypeObject || len(t.Object.KeyVals) < 2 {
		return
	}
	object := func(members ...*gojq.ObjectKeyVal) *gojq.Query {
		return &gojq.Query{Term: &gojq.Term{Type: gojq.TermTypeObject, Object: &gojq.Object{KeyVals: members}}}
	}
	members := t.Object.KeyVals
	rewritten := object(members[0])
	if keys := constantKeys(members); keys != nil {
		rewritten = pipe(object(members...), call("_mdq_order", keys))
	} else {
		for _, member := range members[1:] {
			rewritten = call("_mdq_members", rewritten, object(member))
		}
	}
	*t = gojq.Term{Type: gojq.TermTypeQuery, Query: rewritten, SuffixList: t.SuffixList}
}

// constantKeys returns the array of the members' keys, or nil if one is computed.
func constantKeys(members []*gojq.ObjectKeyVal) *gojq.Query {
	var list *gojq.Query
	for _, member := range members {
		key, isConstant := constantKey(member)
		if !isConstant {
			return nil
		}
		element := &gojq.Query{Term: &gojq.Term{Type: gojq.TermTypeString, Str: &gojq.String{Str: key}}}
		if list != nil {
			element = &gojq.Query{Left: list, Op: gojq.OpComma, Right: element}
		}
		list = element
	}
	return &gojq.Query{Term: &gojq.Term{Type: gojq.TermTypeArray, Array: &gojq.Array{Query: list}}}
}

func constantKey(member *gojq.ObjectKeyVal) (key string, isConstant bool) {
	if member.KeyString != nil {
		return member.KeyString.Str, member.KeyString.Queries == nil
	}
	name, isVariable := strings.CutPrefix(member.Key, "$")
	return name, name != "" && (!isVariable || member.Val == nil)
}

// rewriteIteration makes a[].b into (a | _mdq_each).b.
func rewriteIteration(t *gojq.Term) {
	for {
		at := slices.IndexFunc(t.SuffixList, func(s *gojq.Suffix) bool { return s.Iter })
		if at < 0 {
			return
		}
		before := *t
		each := call("_mdq_each")
		after := t.SuffixList[at+1:]
		before.SuffixList = t.SuffixList[:at:at]
		if len(after) > 0 && after[0].Optional {
			each.Term.SuffixList, after = after[:1:1], after[1:]
		}
		*t = gojq.Term{Type: gojq.TermTypeQuery, Query: pipe(&gojq.Query{Term: &before}, each), SuffixList: after}
	}
}

// definitionsFor returns the lines of order.jq that a program calls, itself or through others.
func definitionsFor(program *gojq.Query) string {
	called := map[string]bool{}
	inspect(reflect.ValueOf(program), func(part any) {
		switch part := part.(type) {
		case *gojq.Func:
			called[part.Name] = true
		case *gojq.String:
			called["tostring"] = called["tostring"] || part.Queries != nil
		case *gojq.Term:
			called["recurse"] = called["recurse"] || part.Type == gojq.TermTypeRecurse
			called["tostring"] = called["tostring"] || part.Format == "@text" || part.Format == "@json" // which needs tojson
		}
	})
	var needed []string
	for _, line := range slices.Backward(strings.Split(orderDefinitions, "\n")) {
		if !strings.HasPrefix(line, "def ") {
			continue
		}
		name := line[len("def "):strings.IndexAny(line, "(:")]
		if !called[name] {
			continue
		}
		needed = append(needed, line)
		for word := range strings.FieldsFuncSeq(line, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) }) {
			called[word] = true
		}
	}
	slices.Reverse(needed)
	return strings.Join(needed, "\n")
}
