package dom

import (
	"bytes"
	"sync/atomic"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/scan"
	"github.com/mdq/mdq/internal/markdown/source"
)

// A slot holds a piece of the top level, and its blocks once those are needed. One of kind
// scan.Unsure was loaded from the start, and holds one block.
type slot struct {
	scan.Piece
	loaded atomic.Pointer[[]*Node]
}

func (d *Document) appendLoaded(pieces []slot, nodes []*Node) []slot {
	for i, n := range nodes {
		piece := scan.Piece{Start: source.LineStart(d.src, n.Start), Stop: n.End}
		if n.Frame() == nil { // in an indented body a heading is only a heading
			piece.Level = n.level
		}
		pieces = append(pieces, slot{Piece: piece})
		pieces[len(pieces)-1].loaded.Store(new(nodes[i : i+1 : i+1]))
	}
	return pieces
}

// only says whether the piece was loaded from the start with a block of this kind.
func (p *slot) only(kind Kind) bool {
	return p.Kind == scan.Unsure && (*p.loaded.Load())[0].Kind == kind
}

func (p *slot) defines() bool { return p.Kind == scan.Definitions || p.only(Definition) }

// nodes returns the piece's blocks. Goroutines may race to load them; all get the winner's.
func (p *slot) nodes(parent *Node) []*Node {
	if kept := p.loaded.Load(); kept != nil {
		return *kept
	}
	if d := parent.Doc; d.loans != nil && p.Kind != scan.Heading && p.Kind != scan.Definitions {
		return *d.loans.borrow(p, parent)
	}
	return *p.keep(parent)
}

func (p *slot) keep(parent *Node) *[]*Node {
	p.loaded.CompareAndSwap(nil, p.load(parent))
	return p.loaded.Load()
}

func (p *slot) load(parent *Node) *[]*Node {
	d := parent.Doc
	var nodes []*Node
	switch {
	case p.Kind == scan.Paragraph:
		return p.loadScanned(parent, Paragraph)
	case p.Kind == scan.Heading && d.isBareHeading(p):
		return p.loadScanned(parent, Heading)
	case p.Kind == scan.Definitions:
		for at := p.Start; at < p.Stop; {
			end := source.LineEnd(d.src, at)
			nodes = append(nodes, &Node{Doc: d, Parent: parent, Kind: Definition, Start: d.skipSpace(at), End: end, scanned: true})
			at = end + 1
		}
	default:
		blocks, err := dialect.Blocks(&d.page, p.Start, p.Stop)
		if err != nil {
			kept := p.loadScanned(parent, Paragraph)
			(*kept)[0].fail(err)
			return kept
		}
		nodes = d.convertBlocks(childrenOf(blocks), parent, p.Start, p.Stop)
	}
	return &nodes
}

func (p *slot) loadScanned(parent *Node, kind Kind) *[]*Node {
	d := parent.Doc
	// One allocation for the node and its slice: headings are loaded by the ten thousand.
	all := &struct {
		slice []*Node
		array [1]*Node
		node  Node
	}{node: Node{
		Doc: d, Parent: parent, Kind: kind, level: p.Level, scanned: true,
		Start: d.skipSpace(p.Start), End: d.trimEnd(p.Start, p.Stop),
	}}
	all.array[0] = &all.node
	all.slice = all.array[:]
	return &all.slice
}

// isBareHeading says whether the line has neither closing marks nor an id.
func (d *Document) isBareHeading(p *slot) bool {
	last := d.src[d.trimEnd(p.Start, p.Stop)-1]
	return last != '#' && last != '}'
}

// scannedText returns the inline text of a paragraph or heading that was made without goldmark.
func (n *Node) scannedText() (start int, text []byte) {
	start = n.Doc.skipSpace(n.Start + n.Level())
	return start, n.Doc.src[start:n.End]
}

func scannedKinds(kind Kind) ast.NodeKind {
	switch kind {
	case Heading:
		return ast.KindHeading
	case Definition:
		return ast.KindLinkReferenceDefinition
	}
	return ast.KindParagraph
}

// scannedAST makes the node that goldmark's block pass would have made.
func (n *Node) scannedAST() ast.Node {
	var block ast.Node
	switch n.Kind {
	case Heading:
		block = ast.NewHeading(n.Level())
	case Definition:
		label, destination, _ := scan.Definition(n.Source())
		block = ast.NewLinkReferenceDefinition(label, destination, nil)
	default:
		block = ast.NewParagraph()
	}
	block.SetPos(n.Start)
	at, content := n.scannedText()
	lines := make([]text.Segment, 0, bytes.Count(content, []byte{'\n'})+1)
	for line := range bytes.Lines(content) {
		lines = append(lines, text.NewSegment(at+util.TrimLeftSpaceLength(line), at+len(line)))
		at += len(line)
	}
	block.Lines().AppendAll(lines)
	return block
}

// expand parses a block's inlines.
func (n *Node) expand() {
	d := n.Doc
	if n.scanned {
		n.ast = n.scannedAST()
	}
	if n.Kind == Definition {
		return
	}
	if !d.eager && n.failure() == nil {
		n.fail(dialect.Inlines(&d.page, n.ast, d))
	}
	if n.failure() != nil {
		keepAsText(n.ast)
	}
	d.convertInlines(n)
}

// fail notes why goldmark could not parse the block, if err is not nil.
func (n *Node) fail(err error) {
	if err != nil {
		n.derive().failure.Store(new(n.Doc.place(err)))
	}
}

func (n *Node) failure() error {
	derived := n.derived.Load()
	if derived == nil || derived.failure.Load() == nil {
		return nil
	}
	return *derived.failure.Load()
}

// keepAsText gives a block its lines as they are written, so that none of them is lost.
func keepAsText(block ast.Node) {
	block.RemoveChildren(block)
	for i := range block.Lines().Len() {
		block.AppendChild(block, ast.NewRawTextSegment(block.Lines().At(i)))
	}
}
