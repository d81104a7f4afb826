package dom

import (
	"iter"
	"math/bits"

	"github.com/yuin/goldmark/ast"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/scan"
)

// Kind is what a node is.
type Kind uint8

// The kinds. Each is described in a file of its own, kind_NAME.go. Other is any goldmark node that has no kind here, a table's header among them.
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
	Container
	Element
	Region
	URL
	Marker // of a frame; it is not among its parent's children
	Other
	Run // of plain text; made only for a walk that asks for it
	kindCount
)

// A description is all that there is to know of a kind. Selectors, the prefilter, output, edits, completion
// and help read it. Only the name and the class are needed: what is left out has a default that is safe.
type description struct {
	name  string
	class class

	// steps are the words that begin a step for the kind, if not only its name, and help is how the help
	// page lists them.
	steps []string
	help  string
	key   Key

	fields []field
	// moreFields says what else a filter may name, when the document gives the names.
	moreFields string
	// writable are the fields that an update can change, in the order of their places.
	writable []string

	// syntax has the parsers of a construct that goldmark lacks.
	syntax []dialect.Syntax
	// opens is how a line begins that may open such a block, so that the scan leaves it to goldmark.
	opens string
	// forms are the goldmark nodes that the kind is made from.
	forms []form
	// needs says whether unparsed text could hold the kind. It may err only towards yes, which is the default.
	needs func(d *Document, text []byte) bool

	// find returns, in any order, all the nodes of a kind that no walk meets. It is called once for a document.
	find func(d *Document) ([]*Node, error)
	// elements are HTML's names for the same thing, which the kind does not select.
	elements []string

	// text writes a block's part in the text of what holds it. By default that is the text of its children.
	text func(w *textWriter, n *Node)
	// ownText writes the node's own text, if that is another.
	ownText func(w *textWriter, n *Node)
	// prefix returns what the node adds to the start of each line inside it.
	prefix func(n *Node) string

	look Look
}

// A class says where a kind's nodes stand. A kind may have several.
type class uint16

const (
	isBlock     class = 1 << iota
	isInline          // in the text of a block
	isPart            // smaller than a block, but no inline
	outlined          // found from the headings alone
	onDemand          // only repeats its neighbours, so it is made for a step that names it
	inText            // no inline, but found in the text of a paragraph
	ofInlines         // its children are inlines
	ofBlocks          // its children are blocks, and more can be put among them
	asWritten         // its text is its source
	lineByLine        // matches are printed with no blank line between them
	ownIndented       // its later lines are indented as its first is
	unnamed           // no step selects it
	paired            // made by two markers
)

// A Key is what the text after a kind's colon is compared with.
type Key struct {
	About   string   // for the help page, if there are no Choices or they need no list
	Choices []string // nil if any text will do
	Step    string   // the one step that takes the key, if not all of the kind's do
	Of      func(n *Node) string
}

// A field is one member of a node's JSON.
type field struct {
	name string
	get  func(n *Node) any // a value of package data, absent, or an error
}

// absent is the value of a field that a node of its kind may lack.
type absent struct{}

// getter makes a field's function of a method.
func getter[T any](method func(*Node) T) func(*Node) any {
	return func(n *Node) any { return method(n) }
}

// A form is one sort of goldmark node, with how its range and its text are worked out.
type form struct {
	kind     Kind
	goldmark ast.NodeKind
	accepts  func(ast.Node) bool // nil: all of that sort

	// start and end place a block. end is given the end of the block's own lines, and the start of the line
	// on which the next block is; it also converts the blocks inside. Both may be nil.
	start func(d *Document, block ast.Node) int
	end   func(n *Node, linesEnd, bound int) int

	// place sets the range of an inline that lies between at and bound, and converts those inside.
	place func(n *Node, at, bound int)
	// write writes an inline's text. Without it there is none.
	write func(w *textWriter, inline ast.Node)

	// render writes HTML, for the nodes that goldmark's renderer does not know.
	render func(src []byte, node ast.Node, entering bool) string
}

// Look is a kind's colour on a terminal, by its role.
type Look uint8

// The looks.
const (
	LooksPlain Look = iota
	LooksFaint
	LooksHeading
	LooksLiteral
	LooksLink
	LooksMark
	LooksBold
	LooksItalic
	LooksStruck
)

var (
	descriptions [kindCount]description
	formsOf      [][]*form // by goldmark's kind
)

// Sets of kinds, by class. HTML, Math and Other are both blocks and inlines.
var (
	Blocks  Kinds
	Inlines Kinds
	// Parts are smaller than a block, but not inlines.
	Parts Kinds
	// Written is every kind but those made on demand.
	Written Kinds

	// Pairs are made by two markers. They are see-through: what lies in one is also its parent's.
	Pairs Kinds

	outlineKinds, textKinds, indexedKinds Kinds
)

// describe enters a kind in the table. Each kind's file calls it once, from init.
func describe(kind Kind, d description) {
	descriptions[kind] = d
	Blocks |= kind.setIf(kind.is(isBlock))
	Inlines |= kind.setIf(kind.is(isInline))
	Parts |= kind.setIf(kind.is(isPart))
	Written |= kind.setIf(!kind.is(onDemand))
	Pairs |= kind.setIf(kind.is(paired))
	indexedKinds |= kind.setIf(d.find != nil)
	outlineKinds |= kind.setIf(kind.is(outlined))
	textKinds |= kind.setIf(kind.is(isInline | inText))
	for i := range d.forms {
		f := &d.forms[i]
		f.kind = kind
		for len(formsOf) <= int(f.goldmark) {
			formsOf = append(formsOf, nil)
		}
		formsOf[f.goldmark] = append(formsOf[f.goldmark], f)
	}
	for _, syntax := range d.syntax {
		dialect.Add(syntax)
		if syntax.Inline != nil && !kind.is(asWritten) {
			markAsMarkup(syntax.Inline.Trigger())
		}
	}
	if d.opens != "" {
		scan.Distrust(d.opens)
	}
}

// formOf returns how a goldmark node is read.
func formOf(node ast.Node) *form {
	if sort := int(node.Kind()); sort < len(formsOf) {
		for _, f := range formsOf[sort] {
			if f.accepts == nil || f.accepts(node) {
				return f
			}
		}
	}
	return foreignForm(node)
}

func (k Kind) is(c class) bool { return descriptions[k].class&c != 0 }

// String returns the kind's name in selectors and JSON.
func (k Kind) String() string { return descriptions[k].name }

// KindNamed returns the kind of that name, or None.
func KindNamed(name string) Kind {
	for k := range kindCount {
		if k.String() == name {
			return k
		}
	}
	return None
}

// Writable returns the fields that an update can change, in the order of their places.
func (k Kind) Writable() []string { return descriptions[k].writable }

// HasOpenFields says whether a filter may name fields that the document gives, as a row's columns.
func (k Kind) HasOpenFields() bool { return descriptions[k].moreFields != "" }

// HoldsBlocks says whether blocks can be put inside.
func (k Kind) HoldsBlocks() bool { return k.is(ofBlocks) }

// HoldsInlines says whether the kind is a block or cell of running text.
func (k Kind) HoldsInlines() bool { return k.is(ofInlines) }

// IsAsWritten says whether the kind's text is its source.
func (k Kind) IsAsWritten() bool { return k.is(asWritten) }

// IsLineByLine says whether matches are printed with no blank line between them.
func (k Kind) IsLineByLine() bool { return k.is(lineByLine) }

// Elements returns HTML's names for the same thing.
func (k Kind) Elements() []string { return descriptions[k].elements }

// Look returns the kind's colour.
func (k Kind) Look() Look { return descriptions[k].look }

// Key returns what the text after the colon in a step is compared with.
func (n *Node) Key() string {
	if of := descriptions[n.Kind].key.Of; of != nil {
		return of(n)
	}
	return ""
}

// Kinds is a set of kinds.
type Kinds uint64

// Set returns the set of this kind alone.
func (k Kind) Set() Kinds { return 1 << k }

func (k Kind) setIf(member bool) Kinds {
	if member {
		return k.Set()
	}
	return 0
}

// Has says whether the kind is in the set.
func (s Kinds) Has(k Kind) bool { return s&(1<<k) != 0 }

// All yields the kinds in the set.
func (s Kinds) All() iter.Seq[Kind] {
	return func(yield func(Kind) bool) {
		for rest := s; rest != 0; rest &= rest - 1 {
			if !yield(Kind(bits.TrailingZeros64(uint64(rest)))) {
				return
			}
		}
	}
}
