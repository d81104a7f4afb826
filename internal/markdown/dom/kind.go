package dom

import (
	"iter"
	"slices"
)

// Kind is what a node is.
type Kind uint8

// The kinds. Other is any goldmark node that has no kind here, a table's header among them.
const (
	None Kind = iota
	Root
	FrontMatter
	Section
	Heading
	Body
	Range
	Paragraph
	List
	Item
	Label
	Table
	Row
	Cell
	Code
	Quote
	Footnote
	Definition
	Rule
	HTML
	Math
	Link
	Image
	Tag
	NoteRef
	Strong
	Emphasis
	Strike
	CodeSpan
	Other
	Run // of plain text; made only for a walk that asks for it
	kindCount
)

var kindInfo = [kindCount]struct {
	name   string
	fields []string
}{
	Root:        {name: "document"},
	FrontMatter: {"frontmatter", []string{"format", "data"}},
	Section:     {"section", []string{"title", "level", "slug"}},
	Heading:     {"heading", []string{"level", "slug"}},
	Body:        {name: "body"},
	Range:       {name: "range"},
	Paragraph:   {name: "paragraph"},
	List:        {"list", []string{"ordered", "items"}},
	Item:        {"item", []string{"depth", "checked"}},
	Label:       {"label", []string{"name"}},
	Table:       {"table", []string{"columns", "rows"}},
	Row:         {"row", []string{"cells"}},
	Cell:        {"cell", []string{"name"}},
	Code:        {"code", []string{"lang", "info"}},
	Quote:       {"quote", []string{"alert"}},
	Footnote:    {"footnote", []string{"id"}},
	Definition:  {"definition", []string{"id", "url", "title"}},
	Rule:        {name: "rule"},
	HTML:        {name: "html"},
	Math:        {name: "math"},
	Link:        {"link", []string{"url", "title", "form"}},
	Image:       {"image", []string{"url", "title", "alt"}},
	Tag:         {"tag", []string{"name"}},
	NoteRef:     {"noteref", []string{"id"}},
	Strong:      {name: "strong"},
	Emphasis:    {name: "emphasis"},
	Strike:      {name: "strike"},
	CodeSpan:    {name: "codespan"},
	Other:       {name: "node"},
	Run:         {name: "node"},
}

// String returns the kind's name in selectors and JSON.
func (k Kind) String() string { return kindInfo[k].name }

// KindNamed returns the kind of that name, or None.
func KindNamed(name string) Kind {
	for k := range kindCount {
		if kindInfo[k].name == name {
			return k
		}
	}
	return None
}

// OwnFields returns the names of the fields that only some kinds have.
func (k Kind) OwnFields() []string { return kindInfo[k].fields }

// Fields returns the names of all the kind's fields, in the order of its JSON.
func (k Kind) Fields() []string {
	return slices.Concat([]string{"kind"}, kindInfo[k].fields,
		[]string{"text", "markdown", "file", "line", "column", "endLine", "start", "end", "path"})
}

// Kinds is a set of kinds.
type Kinds uint64

// Sets of kinds. HTML, Math and Other are both blocks and inlines.
const (
	Blocks Kinds = 1<<FrontMatter | 1<<Heading | 1<<Paragraph | 1<<List | 1<<Item | 1<<Table | 1<<Code | 1<<Quote |
		1<<Footnote | 1<<Definition | 1<<Rule | 1<<HTML | 1<<Math | 1<<Other
	Inlines Kinds = 1<<HTML | 1<<Math | 1<<Link | 1<<Image | 1<<Tag | 1<<NoteRef | 1<<Strong | 1<<Emphasis |
		1<<Strike | 1<<CodeSpan | 1<<Other | 1<<Run
	// Parts are smaller than a block, but not inlines.
	Parts Kinds = 1<<Item | 1<<Row | 1<<Cell | 1<<Label
	// Written is every kind but those made on demand that only repeat their neighbours.
	Written = (Blocks | Inlines | Parts | 1<<Section | 1<<Root) &^ (1 << Run)
)

// Set returns the set of this kind alone.
func (k Kind) Set() Kinds { return 1 << k }

// Has says whether the kind is in the set.
func (s Kinds) Has(k Kind) bool { return s&(1<<k) != 0 }

// All yields the kinds in the set.
func (s Kinds) All() iter.Seq[Kind] {
	return func(yield func(Kind) bool) {
		for k := range kindCount {
			if s.Has(k) && !yield(k) {
				return
			}
		}
	}
}
