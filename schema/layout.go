package schema

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/tree"
)

// BlockOrder is the order of the blocks in a section's own content.
type BlockOrder struct {
	// Order has kinds of block, and may have images and links, which count where they stand. The
	// content never goes back to an earlier kind.
	Order      []tree.Kind
	Sequence   bool // no kind is skipped either
	NoRepeats  bool // no kind comes twice
	NoUnlisted bool // no block is of another kind
}

// orderedKinds are the blocks that a section's own content can have, and images and links.
var orderedKinds = func() (names []string) {
	const never = 1<<dom.FrontMatter | 1<<dom.Heading | 1<<dom.Item | 1<<dom.Other
	for kind := range (dom.Blocks&^never | dom.Image.Set() | dom.Link.Set()).All() {
		names = append(names, kind.String())
	}
	return names
}()

// BlockOrder asks that the blocks of the value's section come in an order.
func (s Schema) BlockOrder(order BlockOrder) Schema {
	order.Order = slices.Clone(order.Order)
	return s.with("blockOrder", func(sp *spec, _ *resolver) error {
		sp.blockOrder = &order
		if len(order.Order) == 0 {
			return errors.New(`"blockOrder" needs an order`)
		}
		for i, kind := range order.Order {
			if !slices.Contains(orderedKinds, string(kind)) {
				return fmt.Errorf("unknown kind %s in the order%s", phrase.Show(string(kind)), phrase.Suggest(string(kind), orderedKinds))
			}
			if slices.Index(order.Order, kind) < i {
				return fmt.Errorf("the order has %s twice", kind)
			}
		}
		return nil
	})
}

// checkLayout checks what a spec asks of a node's blocks, as against its value.
func (r *run) checkLayout(s *spec, v docdata.Value, path *issue.Trail) {
	if s.blockOrder != nil && v.Data == nil {
		r.checkBlockOrder(s.blockOrder, v, path)
	}
	if s.columns != nil {
		r.checkColumns(s.columns, v, path)
	}
}

func (r *run) checkColumns(columns []string, section docdata.Value, path *issue.Trail) {
	first, err := match.Chain{match.Table{}}.First(section.Tree())
	if failed, none := errors.AsType[*match.NoMatchError](err); none {
		r.issues = append(r.issues, issue.Missing(section.Node, path, failed))
		return
	}
	if err != nil {
		r.Err = err
		return
	}
	table := docdata.Of(first).Node
	var present []issue.Name
	for _, name := range table.Columns() {
		present = append(present, issue.Name{Text: name, Offset: table.Start})
	}
	for _, name := range columns {
		if fold.Index(table.Columns(), name) < 0 {
			missing := issue.MissingField(table.Doc, table.Start, path.Key(name), name, present)
			missing.Message = "Missing column " + phrase.Show(name)
			r.issues = append(r.issues, missing)
		}
	}
}

func (r *run) checkBlockOrder(o *BlockOrder, section docdata.Value, path *issue.Trail) {
	reached := -1
	seen := map[dom.Kind]bool{}
	for _, n := range o.content(section.Node) {
		v, kind := docdata.Value{Node: n}, n.Kind
		switch at := slices.Index(o.Order, tree.Kind(kind.String())); {
		case at < 0:
			if o.NoUnlisted && kind != dom.Definition && !isComment(n) {
				r.report(v, path, issue.CodeBlockOrderMismatch, "No %s is allowed here", kind)
			}
		case at < reached:
			r.report(v, path, issue.CodeBlockOrderMismatch, "This %s must come before the %s", kind, o.Order[reached])
		case seen[kind] && o.NoRepeats:
			r.report(v, path, issue.CodeBlockRepeatNotAllowed, "Only one %s is allowed here", kind)
		default:
			if o.Sequence && at > reached+1 {
				r.report(v, path, issue.CodeBlockOrderMismatch, "This %s must come after a %s", kind, o.Order[at-1])
			}
			reached, seen[kind] = at, true
		}
	}
}

func isComment(n *dom.Node) bool {
	return n.Kind == dom.HTML && strings.HasPrefix(n.Text(), "<!--") && n.VisibleText() == ""
}

// content returns a section's own blocks, each followed by the listed images and links in it. A
// paragraph of nothing else counts as those alone.
func (o *BlockOrder) content(section *dom.Node) []*dom.Node {
	var inlines dom.Kinds
	for _, kind := range o.Order {
		if kind == tree.KindImage || kind == tree.KindLink {
			inlines |= dom.KindNamed(string(kind)).Set()
		}
	}
	var content []*dom.Node
	for _, block := range docdata.Content(section) {
		if block.Kind == dom.Section || block.Kind == dom.FrontMatter {
			continue
		}
		inner := block.Collect(dom.Anywhere, inlines)
		if block.Kind != dom.Paragraph || len(inner) == 0 || hasTextBeside(block) {
			content = append(content, block)
		}
		content = append(content, inner...)
	}
	return content
}

func hasTextBeside(paragraph *dom.Node) bool {
	text := strings.Join(strings.Fields(paragraph.Text()), "")
	for _, inline := range paragraph.Children() {
		if inline.Kind == dom.Image || inline.Kind == dom.Link {
			text = strings.TrimPrefix(text, strings.Join(strings.Fields(inline.Text()), ""))
		}
	}
	return text != ""
}

// checkReferences asks that each footnote's mark, in the scope of the selector's last step, have its
// definition among the footnotes that were found.
func (r *run) checkReferences(s *spec, in docdata.Value, footnotes []docdata.Value, path *issue.Trail) {
	var marks match.Union
	for _, chain := range s.selector.Chains {
		marks = append(marks, append(slices.Clone(chain[:len(chain)-1]), match.Descendant{Node: match.OfKind{Kind: tree.KindNoteRef}}))
	}
	defined := map[string]bool{}
	for _, footnote := range footnotes {
		if footnote.Is(dom.Footnote) {
			defined[fold.Case(footnote.Node.ID())] = true
		}
	}
	used, _ := r.selectAll(in, docdata.NewSelector(marks), path)
	for _, mark := range used {
		if id := mark.Node.ID(); !defined[fold.Case(id)] {
			r.report(mark, path, issue.CodeMissingFootnoteDefinition, "Missing the definition of footnote %s", phrase.Show(id))
		}
	}
}
