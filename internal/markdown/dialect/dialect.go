// Package dialect configures goldmark for mdq's Markdown, one file for each construct that it corrects
// or guards. A kind of node that goldmark lacks brings its own parsers, through Add.
//
// The same parsers run in two ways: all at once (Full), or the blocks of one piece of the text
// (Blocks) and later the inlines of one block (Inlines).
package dialect

import (
	"slices"
	"sync"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// The priorities are goldmark's own, so that a user's extension lands where its author meant it to.
func blockOptions() []parser.Option {
	block := func(p parser.BlockParser, priority int) util.PrioritizedValue {
		return util.Prioritized(positioned{p}, priority)
	}
	return []parser.Option{
		parser.WithBlockParsers(
			block(headingParser{parser.NewSetextHeadingParser()}, 100),
			block(ruleParser{parser.NewThematicBreakParser()}, 200),
			block(parser.NewListParser(), 300),
			block(nestingGuard{itemParser{parser.NewListItemParser()}}, 400),
			block(nestingGuard{dedentParser{}}, 450),
			util.Prioritized(parser.NewCodeBlockParser(), 500),
			block(headingParser{parser.NewATXHeadingParser()}, 600),
			block(parser.NewFencedCodeBlockParser(), 700),
			block(nestingGuard{parser.NewBlockquoteParser()}, 800),
			block(asideParser{}, 850),
			block(nestingGuard{pairParser{}}, 860),
			block(nestingGuard{admonitionParser{}}, 870),
			block(nestingGuard{definitionParser{}}, 880),
			block(htmlParser{parser.NewHTMLBlockParser()}, 900),
			block(nestingGuard{footnoteParser{extension.NewFootnoteBlockParser()}}, 998),
			util.Prioritized(tableParser{}, 998),
			util.Prioritized(freshParagraphParser{parser.NewParagraphParser()}, 999),
			util.Prioritized(parser.NewParagraphParser(), 1000),
		),
		addedBlockParsers(),
		parser.WithParagraphTransformers(util.Prioritized(definitionTransformer{}, 100)),
	}
}

func inlineOptions(bareURLTriggers string, extensions *parser.Config) []parser.Option {
	return []parser.Option{addedInlineParsers(extensions), parser.WithInlineParsers(
		util.Prioritized(taskParser{}, 0),
		util.Prioritized(codeSpanGuard{parser.NewCodeSpanParser()}, 100),
		util.Prioritized(wikiLinkParser{}, 199),
		util.Prioritized(linkGuard{parser.NewLinkParser()}, 200),
		util.Prioritized(parser.NewAutoLinkParser(), 300),
		util.Prioritized(parser.NewRawHTMLParser(), 400),
		util.Prioritized(delimiterGuard{parser.NewEmphasisParser()}, 500),
		util.Prioritized(delimiterGuard{extension.NewStrikethroughParser()}, 500),
		util.Prioritized(bareURLParser{bareURLTriggers}, 999),
		util.Prioritized(mailParser{}, 999),
	)}
}

// newFullParser returns the dialect with what a caller's extensions have configured, which may be nothing.
func newFullParser(extensions *optionRecorder) parser.Parser {
	return parser.NewParser(slices.Concat(blockOptions(), inlineOptions(atSchemeOrWWW, extensions.config()), extensions.options)...)
}

var plainFullParser = sync.OnceValue(func() parser.Parser { return newFullParser(&optionRecorder{}) })

// Full parses a page, blocks and inlines, with the caller's extensions added.
func Full(page *Page, extensions []goldmark.Extender) (root ast.Node, err error) {
	c := &context{Context: parser.NewContext(), page: page, at: page.From}
	defer c.catch(&err)
	p := plainFullParser()
	if len(extensions) > 0 {
		recorder := &optionRecorder{}
		markdown := goldmark.New(goldmark.WithParser(recorder), goldmark.WithExtensions(extensions...))
		recorder.Parser = newFullParser(recorder)
		p = markdown.Parser()
	}
	reader := text.NewReader(page.Src)
	seek(reader, page.From)
	root = p.Parse(reader, parser.WithContext(c))
	checkInlineNesting(root, 0)
	return root, nil
}

// seek puts the reader on the line that begins at offset.
func seek(reader text.Reader, offset int) {
	reader.SetPosition(-1, text.NewSegment(offset, offset))
	reader.AdvanceLine()
}

// positioned corrects a block's Pos, which goldmark overshoots by the unused part of a tab.
type positioned struct{ parser.BlockParser }

func (p positioned) Open(parent ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	_, before := reader.Position()
	node, state := p.BlockParser.Open(parent, reader, pc)
	if node != nil && before.Padding > 0 {
		pc.SetBlockOffset(pc.BlockOffset() - before.Padding)
	}
	return node, state
}
