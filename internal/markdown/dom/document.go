// Package dom is the document model behind tree.Node: goldmark's nodes with real sections, exact
// ranges and plain text, parsed as late as possible.
//
// Parse only scans, and cuts the text into pieces. goldmark parses a piece's blocks when a walk enters
// it, and a block's inlines when they are asked for. A caller's AST, or a full parse, becomes pieces
// that are loaded already; from there on the two are the same.
//
// What is particular to a kind of node is in its description; kind.go has the table.
package dom

import (
	"cmp"
	"errors"
	"slices"
	"sync"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"

	"github.com/mdq/mdq/internal/value/sourced"

	extast "github.com/yuin/goldmark/extension/ast"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/frontmatter"
	"github.com/mdq/mdq/internal/markdown/source"
)

// DefaultMaxSize is the size of the largest file that is read unless the caller allows more.
const DefaultMaxSize = 256 << 20

// Options say how bytes are parsed.
type Options struct {
	Name       string
	Encoding   string
	MaxSize    int64               // 0 is DefaultMaxSize
	Extensions []goldmark.Extender // with any, all is parsed at once
	Parallel   bool                // scan and parse on all cores; with Consume, a large file keeps only the nodes in use
	Consume    bool                // the bytes may be overwritten; the document cannot then be edited
	Memory     *Memory             // may be nil
	Links      Links               // nil for a document that stands alone
}

// CheckSize refuses a file that is larger than the options allow.
func (o Options) CheckSize(size int64) error {
	if limit := cmp.Or(o.MaxSize, DefaultMaxSize); size > limit {
		return &source.Error{File: o.Name, Err: source.WithSetting(source.MaxSize, source.Limitf("larger than %d bytes", limit))}
	}
	return nil
}

// Document is what the nodes of one file share.
type Document struct {
	Text    *source.Text
	Options Options
	Root    *Node
	Foreign bool // it is a caller's tree, which may read the text otherwise than we do

	src    []byte
	eager  bool
	pieces []slot
	loans  *loans // nil if every piece is kept
	page   dialect.Page
	front  frontmatter.Block

	astOnce          sync.Once
	ast              ast.Node
	dataOnce         sync.Once
	data             *sourced.Value
	dataErr          error
	definitionsOnce  sync.Once
	definitions      map[string]definitionPlace
	footnotes        map[string]*Node
	indexesOnce      sync.Once
	indexes          *[kindCount]index
	closingNamesOnce sync.Once
	closingNames     map[string]bool // of all that looks like a closing tag
	pairedTagsOnce   sync.Once
	pairedTags       map[int]bool
	slugsOnce        sync.Once
	slugs            map[*Node]string
}

// Parse decodes and scans raw, and enforces the limits, so that nothing fails later.
func Parse(raw []byte, options Options) (*Document, error) {
	if err := options.CheckSize(int64(len(raw))); err != nil {
		return nil, err
	}
	decode := source.Decode
	if options.Consume {
		decode = source.Consume
	}
	text, err := decode(options.Name, raw, options.Encoding)
	if err != nil {
		return nil, err
	}
	d := newDocument(text, options)
	d.loans = loansFor(d)
	if err := d.scan(); err != nil {
		return nil, d.place(err)
	}
	if len(options.Extensions) == 0 {
		return d, nil
	}
	root, err := dialect.Full(&d.page, options.Extensions)
	if err != nil {
		return nil, d.place(err)
	}
	d = newDocument(text, options)
	d.adopt(root)
	return d, nil
}

// FromAST wraps a finished goldmark tree, and does not change it.
func FromAST(root ast.Node, src []byte) *Document {
	d := newDocument(source.Verbatim("", src), Options{})
	d.Foreign = true
	d.adopt(root)
	return d
}

func newDocument(text *source.Text, options Options) *Document {
	d := &Document{Text: text, Options: options, src: text.Bytes}
	if front, ok := frontmatter.Find(d.src); ok {
		d.front = front
	}
	d.page = dialect.Page{Src: d.src, From: d.front.ContentFrom}
	return d
}

func (d *Document) adopt(root ast.Node) {
	d.eager = true
	d.astOnce.Do(func() { d.ast = root })
	var blocks []ast.Node
	switch {
	case root == nil || root.Type() == ast.TypeInline:
	case root.Type() == ast.TypeDocument:
		blocks = childrenOf(root)
	default:
		blocks = []ast.Node{root}
	}
	// goldmark's footnote extension gathers definitions at the end; they go back to where they were written.
	if i := slices.IndexFunc(blocks, func(b ast.Node) bool { return b.Kind() == extast.KindFootnoteList }); i >= 0 {
		blocks = slices.Replace(blocks, i, i+1, childrenOf(blocks[i])...)
		slices.SortStableFunc(blocks, func(a, b ast.Node) int { return cmp.Compare(a.Pos(), b.Pos()) })
	}
	nodes := d.convertBlocks(blocks, nil, 0, len(d.src))
	if len(nodes) == 0 || nodes[0].Start >= d.front.ContentFrom {
		d.addFrontMatter()
	}
	d.pieces = d.appendLoaded(d.pieces, nodes)
	d.buildOutline(&Memory{})
}

func childrenOf(parent ast.Node) []ast.Node {
	children := make([]ast.Node, 0, parent.ChildCount())
	for child := parent.FirstChild(); child != nil; child = child.NextSibling() {
		children = append(children, child)
	}
	return children
}

// fullAST parses the whole text again: the trees of the pieces have no common root. It is nil if goldmark fails.
func (d *Document) fullAST() ast.Node {
	d.astOnce.Do(func() {
		if root, err := dialect.Full(&d.page, nil); err == nil {
			d.ast = root
		}
	})
	return d.ast
}

// ReadByGoldmark returns how many bytes goldmark has been given so far, as blocks and as inlines.
func (d *Document) ReadByGoldmark() (blocks, inlines int64) { return d.page.Parsed() }

// place gives a parse error its file and line.
func (d *Document) place(err error) error {
	if failed, ok := errors.AsType[*dialect.Error](err); ok {
		return d.Text.ErrorAt(failed.Offset, failed.Err)
	}
	return err
}

// slice is src[start:stop], cut to fit: a caller's AST may hold any numbers.
func (d *Document) slice(start, stop int) []byte {
	stop = max(0, min(stop, len(d.src)))
	return d.src[max(0, min(start, stop)):stop]
}
