package dialect

import (
	"bytes"
	"slices"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/util"
)

// Syntax is a block parser or an inline parser that a kind of node adds to the dialect.
type Syntax struct {
	Block    parser.BlockParser
	Inline   parser.InlineParser
	Priority int // as goldmark counts it: the lowest is tried first

	// Openings are all the ways in which Inline's text begins, if they say more than its triggers do.
	Openings []string

	// YieldsTo is the kind that Inline makes, if a caller's extension may make one of the same name. Such an
	// extension then reads the syntax alone.
	YieldsTo ast.NodeKind
}

var added []Syntax

// Add extends the dialect. It is for init functions: the parsers are put together on first use.
func Add(syntax Syntax) { added = append(added, syntax) }

func (s Syntax) inlineOpenings() (all [][]byte) {
	for _, opening := range s.Openings {
		all = append(all, []byte(opening))
	}
	if all == nil && s.Inline != nil {
		all = slices.Collect(slices.Chunk(s.Inline.Trigger(), 1))
	}
	return all
}

func addedBlockParsers() parser.Option {
	var parsers []util.PrioritizedValue
	for _, syntax := range added {
		if syntax.Block != nil {
			parsers = append(parsers, util.Prioritized(positioned{syntax.Block}, syntax.Priority))
		}
	}
	return parser.WithBlockParsers(parsers...)
}

func addedInlineParsers(extensions *parser.Config) parser.Option {
	var parsers []util.PrioritizedValue
	for _, syntax := range added {
		if syntax.Inline != nil && !syntax.isTakenOver(extensions) {
			parsers = append(parsers, util.Prioritized(syntax.Inline, syntax.Priority))
		}
	}
	return parser.WithInlineParsers(parsers...)
}

func (s Syntax) isTakenOver(extensions *parser.Config) bool {
	sharesTrigger := func(other util.PrioritizedValue) bool {
		inline, ok := other.Value.(parser.InlineParser)
		return ok && bytes.ContainsAny(inline.Trigger(), string(s.Inline.Trigger()))
	}
	return s.YieldsTo != 0 && slices.ContainsFunc(extensions.InlineParsers, sharesTrigger) && hasNamesake(s.YieldsTo)
}

// hasNamesake says whether the program has another kind of the same name. goldmark numbers its kinds in
// order, and says that there are no more only by a panic.
func hasNamesake(kind ast.NodeKind) (found bool) {
	defer func() { _ = recover() }()
	for other := ast.NodeKind(1); !found; other++ {
		found = other != kind && other.String() == kind.String()
	}
	return true
}

// optionRecorder stands in for the parser while a caller's extensions configure it, so that the real one
// can be made to suit them.
type optionRecorder struct {
	parser.Parser
	options []parser.Option
}

func (r *optionRecorder) AddOptions(options ...parser.Option) {
	r.options = append(r.options, options...)
}

func (r *optionRecorder) config() *parser.Config {
	config := parser.NewConfig()
	for _, option := range r.options {
		option.SetParserOption(config)
	}
	return config
}
