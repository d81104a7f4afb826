package jq

import (
	"reflect"
	"slices"
	"strings"

	"github.com/itchyny/gojq"
)

// A fieldSet is what a program reads of its input, so that the other fields need not be built. Any
// construct that is not understood here reads all.
type fieldSet struct {
	names []string
	all   bool
	finds bool // the program calls find or root
}

func fieldsRead(q *gojq.Query) fieldSet {
	s := newFieldSet(q)
	s.consume(q)
	return s
}

// fieldsReadOfEach is for a program whose input is an array of nodes.
func fieldsReadOfEach(q *gojq.Query) fieldSet {
	s, first := newFieldSet(q), q
	for first.Op == gojq.OpPipe && len(first.Patterns) == 0 {
		first = first.Left
	}
	switch t := first.Term; {
	case s.all || t == nil || t.Func == nil || len(t.SuffixList) > 0:
		s.all = true
	case t.Func.Name == "map" && len(t.Func.Args) == 1:
		s.consume(t.Func.Args[0])
	case t.Func.Name != "length":
		s.all = true
	}
	return s
}

// fieldsReadOfRoot understands "root | f" and "root.name". Building all of a document for each match would be slow.
func fieldsReadOfRoot(q *gojq.Query) fieldSet {
	s := newFieldSet(q)
	unfollowed := 0
	inspect(reflect.ValueOf(q), func(part any) {
		switch part := part.(type) {
		case *gojq.Query:
			if part.Op == gojq.OpPipe && len(part.Patterns) == 0 && isRoot(part.Left.Term) && len(part.Left.Term.SuffixList) == 0 {
				s.consume(part.Right)
				unfollowed--
			}
		case *gojq.Term:
			if isRoot(part) && len(part.SuffixList) > 0 && part.SuffixList[0].Index != nil {
				s.add(keyIn(part.SuffixList[0].Index))
			} else if isRoot(part) {
				unfollowed++
			}
		}
	})
	s.all = s.all || unfollowed > 0
	return s
}

func isRoot(t *gojq.Term) bool { return t != nil && t.Func != nil && t.Func.Name == "root" }

func newFieldSet(q *gojq.Query) fieldSet {
	var s fieldSet
	inspect(reflect.ValueOf(q), func(part any) {
		switch part := part.(type) {
		case *gojq.Func:
			s.finds = s.finds || part.Name == "find" || part.Name == "root"
		case *gojq.FuncDef: // it could redefine select
			s.all = true
		}
	})
	if s.finds {
		s.names = slices.Clone(keyFields)
	}
	return s
}

// add notes a field. "" stands for one whose name is computed.
func (s *fieldSet) add(name string) {
	if name == "" {
		s.all = true
	} else if !slices.Contains(s.names, name) {
		s.names = append(s.names, name)
	}
}

// consume notes what the queries read, when their results go where they cannot be followed.
func (s *fieldSet) consume(queries ...*gojq.Query) {
	for _, q := range queries {
		if q != nil && s.follow(q) {
			s.all = true
		}
	}
}

// follow notes what q reads, and says whether it can yield its input itself.
func (s *fieldSet) follow(q *gojq.Query) (passesInput bool) {
	if q.Term != nil {
		return s.followTerm(q.Term)
	}
	switch q.Op {
	case gojq.OpPipe:
		if len(q.Patterns) == 0 {
			return s.follow(q.Left) && s.follow(q.Right)
		}
		s.all = s.all || slices.ContainsFunc(q.Patterns, func(p *gojq.Pattern) bool { return p.Name == "" })
		s.consume(q.Left)
		return s.follow(q.Right)
	case gojq.OpComma:
		left := s.follow(q.Left)
		right := s.follow(q.Right)
		return left || right
	case gojq.OpAdd, gojq.OpSub, gojq.OpMul, gojq.OpDiv, gojq.OpMod, gojq.OpEq, gojq.OpNe, gojq.OpGt, gojq.OpLt,
		gojq.OpGe, gojq.OpLe, gojq.OpAnd, gojq.OpOr, gojq.OpAlt:
		s.consume(q.Left, q.Right)
	default:
		s.all = true
	}
	return false
}

func (s *fieldSet) followTerm(t *gojq.Term) (passesInput bool) {
	switch t.Type {
	case gojq.TermTypeIdentity:
		passesInput = true
	case gojq.TermTypeNull, gojq.TermTypeTrue, gojq.TermTypeFalse, gojq.TermTypeNumber:
	case gojq.TermTypeIndex:
		s.add(keyIn(t.Index))
	case gojq.TermTypeIf:
		passesInput = s.followIf(t.If)
	case gojq.TermTypeTry:
		passesInput = s.follow(t.Try.Body) // what catches reads the error, not the input
	case gojq.TermTypeQuery:
		passesInput = s.follow(t.Query)
	case gojq.TermTypeArray:
		s.consume(t.Array.Query)
	case gojq.TermTypeString:
		s.consume(t.Str.Queries...)
	case gojq.TermTypeObject:
		s.followObject(t.Object)
	case gojq.TermTypeFunc:
		name := t.Func.Name
		s.consume(t.Func.Args...)
		passesInput = name == "select"
		s.all = s.all || !slices.Contains([]string{"select", "find", "root", "empty"}, name) && !strings.HasPrefix(name, "$")
	default:
		s.all = true
	}
	for _, suffix := range t.SuffixList {
		switch index := suffix.Index; {
		case passesInput && index != nil:
			s.add(keyIn(index))
		case passesInput, index != nil && index.Str != nil && len(index.Str.Queries) > 0:
			s.all = true
		case index != nil:
			s.consume(index.Start, index.End)
		}
		passesInput = false
	}
	return passesInput
}

func (s *fieldSet) followObject(object *gojq.Object) {
	for _, member := range object.KeyVals {
		s.consume(member.KeyQuery, member.Val)
		if member.KeyString != nil {
			s.consume(member.KeyString.Queries...)
		}
		if member.Val == nil { // {title} is {title: .title}
			key, isConstant := constantKey(member)
			s.all = s.all || !isConstant
			s.add(key)
		}
	}
}

func (s *fieldSet) followIf(choice *gojq.If) (passesInput bool) {
	passesInput = choice.Else == nil || s.follow(choice.Else)
	for _, branch := range append([]*gojq.IfElif{{Cond: choice.Cond, Then: choice.Then}}, choice.Elif...) {
		s.consume(branch.Cond)
		passesInput = s.follow(branch.Then) || passesInput
	}
	return passesInput
}

func onlyField(q *gojq.Query) string {
	if t := q.Term; t != nil && t.Type == gojq.TermTypeIndex && len(t.SuffixList) == 0 && len(q.FuncDefs)+len(q.Imports) == 0 {
		return t.Index.Name
	}
	return ""
}

// calls says whether a program calls any of the functions.
func calls(q *gojq.Query, names ...string) (found bool) {
	inspect(reflect.ValueOf(q), func(part any) {
		f, isCall := part.(*gojq.Func)
		found = found || isCall && slices.Contains(names, f.Name)
	})
	return found
}

// keyIn returns the key of .name, ."name" or .["name"], or "" for any other index.
func keyIn(index *gojq.Index) string {
	text := index.Str
	if start := index.Start; start != nil && !index.IsSlice && start.Term != nil && len(start.Term.SuffixList) == 0 && start.Term.Type == gojq.TermTypeString {
		text = start.Term.Str
	}
	if text != nil && text.Queries == nil {
		return text.Str
	}
	return index.Name
}

// inspect visits every pointer in a syntax tree, in the order written. gojq has no walker.
func inspect(v reflect.Value, visit func(any)) {
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() {
			visit(v.Interface())
			inspect(v.Elem(), visit)
		}
	case reflect.Struct:
		for i := range v.NumField() {
			inspect(v.Field(i), visit)
		}
	case reflect.Slice:
		for i := range v.Len() {
			inspect(v.Index(i), visit)
		}
	}
}
