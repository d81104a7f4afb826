// Package infer finds what a set of documents have in common, and writes it as a schema or as a Go struct.
//
// Names are gathered from the documents' own structure, but each is then counted with the selector that the
// result will have. So a schema asks no more than was counted.
package infer

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

const (
	// optionalShare is the percentage of all documents that must have a thing for it to be in the schema at all.
	optionalShare = 20
	// sectionDepth keeps the schema to a size that someone would read.
	sectionDepth = 2
)

// A Field is one thing that the documents have.
type Field struct {
	Key      string
	Selector string // empty if the key is looked up by name
	// ByName says that a schema needs no selector for it, though a struct does.
	ByName     bool
	IsOptional bool
	Count, Of  int // how many have it, of how many could

	Type    string   // as a schema names it, if there are no Fields or Each
	Choices []string // of a string
	Fields  []*Field
	Each    *Field
	// IsExact says that two of its keys differ only in case.
	IsExact bool
}

type inference struct {
	share     int // the percentage that makes a thing required
	documents int
}

// Fields returns what the documents have in common.
func Fields(docs []*dom.Document, share int) []*Field {
	in := inference{share, len(docs)}
	roots := make([]docdata.Value, len(docs))
	for i, doc := range docs {
		roots[i] = docdata.Value{Node: doc.Root}
	}
	var fields []*Field
	if title, _ := in.selected("title", "h1", roots); title != nil && in.isCommon(count(roots, hasMain)) {
		fields = append(fields, title)
	}
	if front := in.frontMatter(roots); front != nil {
		fields = append(fields, front)
	}
	return withDistinctKeys(append(fields, in.content(roots, 0)...))
}

func hasMain(root docdata.Value) bool { return docdata.Main(root.Node) != nil }

func count[T any](all []T, holds func(T) bool) (n int) {
	for _, one := range all {
		if holds(one) {
			n++
		}
	}
	return n
}

func (in inference) isCommon(count int) bool { return count*100 >= optionalShare*in.documents }

func (in inference) reaches(count, of int) bool { return count*100 >= in.share*of }

// counted returns a field that so many have, or nil if they are too few.
func (in inference) counted(key string, count, of int) *Field {
	if count == 0 || !in.isCommon(count) {
		return nil
	}
	return &Field{Key: key, Count: count, Of: of, IsOptional: !in.reaches(count, of), Type: "string"}
}

// selected runs the very selector that the schema will have, and returns the first match in each scope that has one.
func (in inference) selected(key, selector string, scopes []docdata.Value) (*Field, []docdata.Value) {
	q, err := query.Compile(selector)
	if err != nil { // a title too long for a selector
		return nil, nil
	}
	var found []docdata.Value
	repeats := false
	for _, scope := range scopes {
		matches := slices.Collect(q.All(scope.Tree()))
		repeats = repeats || len(matches) > 1
		if len(matches) > 0 && !docdata.Of(matches[0]).IsBlank() {
			found = append(found, docdata.Of(matches[0]))
		}
	}
	f := in.counted(key, len(found), len(scopes))
	if f != nil {
		f.Selector = selector
		if repeats {
			f.Selector += "[0]"
		}
	}
	return f, found
}

// content infers the labels, table and sections of documents, or of their sections of one title.
func (in inference) content(scopes []docdata.Value, depth int) []*Field {
	fields := in.labels(scopes)
	if table := in.table(scopes); table != nil {
		fields = append(fields, table)
	}
	if depth < sectionDepth {
		fields = append(fields, in.sections(scopes, depth)...)
	}
	return fields
}

// A name is a title, label or key, with how it is used.
type name struct {
	spellings map[string]int
	levels    map[int]int
	scopes    int
	place     float64 // the sum of how far down its scopes it is
}

func (n *name) spelling() string {
	return slices.MaxFunc(slices.Sorted(maps.Keys(n.spellings)), func(a, b string) int { return n.spellings[a] - n.spellings[b] })
}

// commonNames returns the names that enough scopes have, in their usual order.
func (in inference) commonNames(scopes []docdata.Value, keyOf func(string) string, members func(docdata.Value) []docdata.Value) []*name {
	byKey := map[string]*name{}
	for _, scope := range scopes {
		seen := map[string]bool{}
		all := members(scope)
		for i, member := range all {
			key := keyOf(member.Name())
			if seen[key] || strings.TrimSpace(key) == "" {
				continue
			}
			seen[key] = true
			n := cmp.Or(byKey[key], &name{spellings: map[string]int{}, levels: map[int]int{}})
			n.spellings[member.Name()]++
			n.levels[member.Node.Level()]++
			n.scopes++
			n.place += (float64(i) + 0.5) / float64(len(all))
			byKey[key] = n
		}
	}
	names := slices.DeleteFunc(slices.Collect(maps.Values(byKey)), func(n *name) bool { return !in.isCommon(n.scopes) })
	slices.SortFunc(names, func(a, b *name) int {
		return cmp.Or(cmp.Compare(a.place/float64(a.scopes), b.place/float64(b.scopes)), cmp.Compare(a.spelling(), b.spelling()))
	})
	return names
}

func patternOf(text string) match.Pattern {
	return match.Pattern{Text: fold.Space(text), CaseInsensitive: true}
}

// openingLabels are those of a scope's first block, past any front matter and comments.
func openingLabels(scope docdata.Value) []docdata.Value {
	for _, block := range docdata.Content(scope.Node) {
		switch block.Kind {
		case dom.List, dom.Paragraph:
			return slices.DeleteFunc(docdata.Value{Node: block}.Members(), func(label docdata.Value) bool {
				holder, _, _ := label.Node.LabelParts()
				return holder.Parent.HasBox() || holder.Parent.Kind == dom.Item && holder.Parent.Parent != block
			})
		case dom.FrontMatter, dom.HTML, dom.Definition:
		default:
			return nil
		}
	}
	return nil
}

func (in inference) labels(scopes []docdata.Value) []*Field {
	var fields []*Field
	for _, n := range in.commonNames(scopes, fold.Case, openingLabels) {
		selector := match.Key{Node: match.OfKind{Kind: tree.KindLabel}, Pattern: patternOf(n.spelling())}.String()
		f, values := in.selected(n.spelling(), selector, scopes)
		if f == nil {
			continue
		}
		// By its name, a label that a document lacks would be looked for in its front matter.
		f.ByName = f.Selector == selector && !slices.ContainsFunc(scopes, func(scope docdata.Value) bool {
			keys, err := scope.FrontMatterKeys()
			return err != nil || fold.Index(docdata.Names(keys), f.Key) >= 0
		})
		in.describe(f, values, 0)
		fields = append(fields, f)
	}
	return fields
}

func (in inference) sections(scopes []docdata.Value, depth int) []*Field {
	var fields []*Field
	for _, n := range in.commonNames(scopes, fold.Case, docdata.Value.Sections) {
		level := slices.MaxFunc(slices.Sorted(maps.Keys(n.levels)), func(a, b int) int { return n.levels[a] - n.levels[b] })
		if !in.reaches(n.levels[level], n.scopes) {
			level = 0 // any
		}
		selector := match.Text{Node: match.Branch{Level: level}, Pattern: patternOf(n.spelling())}.String()
		f, sections := in.selected(docdata.Key(n.spelling()), selector, scopes)
		if f == nil {
			continue
		}
		f.Fields = withDistinctKeys(in.content(sections, depth+1))
		if f.Fields == nil {
			f.Selector += " > body"
			f.IsOptional = f.IsOptional || !in.reaches(len(sections)-count(sections, docdata.Value.IsUnanswered), len(scopes))
		}
		fields = append(fields, f)
	}
	return fields
}

// table infers the columns of each scope's first table. A document's is one that lies in no section but its main one.
func (in inference) table(scopes []docdata.Value) *Field {
	hasOwn := func(scope docdata.Value) bool {
		return slices.ContainsFunc(docdata.Content(scope.Node), func(n *dom.Node) bool { return n.Kind == dom.Table })
	}
	f, tables := in.selected("rows", "table[0]", scopes)
	if f == nil || !in.isCommon(count(scopes, hasOwn)) {
		return nil
	}
	firstRow := func(table docdata.Value) []docdata.Value {
		if rows := table.Own(dom.Row); len(rows) > 0 {
			return rows[0].Members()
		}
		return nil
	}
	f.Selector, f.Each = "table[0] > row", &Field{}
	for _, n := range in.commonNames(tables, fold.Case, firstRow) {
		column := in.counted(n.spelling(), n.scopes, len(tables))
		var cells []docdata.Value
		for _, table := range tables {
			for _, row := range table.Own(dom.Row) {
				named := docdata.Named(row.Members(), func(name string) bool { return fold.Equals(name, fold.Case(column.Key)) })
				if len(named) > 1 { // columns that differ only in case
					f.Each.IsExact, column.IsOptional = true, true
				}
				cells = append(cells, named...)
			}
		}
		filled := slices.DeleteFunc(slices.Clone(cells), docdata.Value.IsBlank)
		in.describe(column, filled, 0)
		column.IsOptional = column.IsOptional || len(filled) < len(cells) && (column.Type != "string" || column.Choices != nil)
		f.Each.Fields = append(f.Each.Fields, column)
	}
	if f.Each.Fields == nil {
		return nil
	}
	return f
}

// withDistinctKeys numbers the keys that repeat. Such a field can no longer be found by its name.
func withDistinctKeys(fields []*Field) []*Field {
	taken := map[string]bool{}
	for _, f := range fields {
		base := f.Key
		for n := 2; taken[f.Key]; n++ {
			f.Key = fmt.Sprint(base, "_", n)
			f.ByName = false
		}
		taken[f.Key] = true
	}
	return fields
}
