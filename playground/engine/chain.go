package engine

import (
	"slices"
	"unicode/utf8"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

// longestTextTest is in characters. A position reads better than a longer text.
const longestTextTest = 32

// chainTo returns a chain that selects only the target, or nil. It prefers names to positions, which an edit
// can shift. outer has the nodes around the target, from the innermost.
func chainTo(root, target tree.Node, outer []tree.Node) match.Chain {
	selectsOnlyTarget := func(chain match.Chain) bool {
		return slices.Equal(selected(root, chain), []tree.Node{target})
	}
	steps := stepsFor(target)
	if selectsOnlyTarget(match.Chain{steps[0]}) {
		return match.Chain{steps[0]}
	}
	scope := scopeChain(root, outer)
	for _, step := range steps {
		for _, chain := range append([]match.Chain{{step}}, within(scope, step)...) {
			if selectsOnlyTarget(chain) {
				return chain
			}
		}
	}
	for _, scope := range []match.Chain{scope, nil} {
		found := selected(root, descend(scope, steps[0]))
		position := slices.Index(found, target)
		chain := descend(scope, match.At{Node: steps[0], Position: position})
		if position >= 0 && selectsOnlyTarget(chain) {
			return chain
		}
	}
	return nil
}

// scopeChain selects the nearest row or section, as those have names that a reader knows.
func scopeChain(root tree.Node, outer []tree.Node) match.Chain {
	for i, node := range outer {
		if node.Kind() == tree.KindRow || node.Kind() == tree.KindSection {
			return chainTo(root, node, outer[i+1:])
		}
	}
	return nil
}

// within returns the step after ">" and after ">>".
func within(scope match.Chain, step match.Node) []match.Chain {
	if scope == nil {
		return nil
	}
	return []match.Chain{slices.Concat(scope, match.Chain{step}), descend(scope, step)}
}

func descend(scope match.Chain, step match.Node) match.Chain {
	if scope == nil {
		return match.Chain{step}
	}
	return slices.Concat(scope, match.Chain{match.Descendant{Node: step}})
}

// stepsFor returns steps that match the node, the plainest first.
func stepsFor(target tree.Node) []match.Node {
	node := dom.Ref(target).Node()
	var step match.Node = match.OfKind{Kind: target.Kind()}
	switch {
	case node.Kind == dom.Section:
		return []match.Node{match.Text{Node: match.Branch{Level: node.Level()}, Pattern: inAnyCase(node.Title())}}
	case node.Kind == dom.Row:
		firstCell := node.Children()[0]
		value := inAnyCase(firstCell.Text())
		return []match.Node{step, match.Field{Node: step, Name: firstCell.Name(), Op: match.Equal, Value: value}}
	case node.Kind == dom.Heading:
		step = match.Heading{Level: node.Level()}
	case node.Kind == dom.Item && node.HasBox():
		step = match.Task{}
	case hasOwnName(node):
		step = match.Key{Node: step, Pattern: inAnyCase(node.Key())}
	}
	text := target.Text()
	if text == "" || utf8.RuneCountInString(text) > longestTextTest {
		return []match.Node{step}
	}
	return []match.Node{step, match.Text{Node: step, Pattern: inAnyCase(text)}}
}

// hasOwnName says whether the node's key comes from the document, as a label's name, and is no mere form such as "bullet".
func hasOwnName(node *dom.Node) bool {
	key, _ := dom.KeyOfStep(node.Kind.String())
	return key.Choices == nil && node.Key() != ""
}

func inAnyCase(text string) match.Pattern {
	return match.Pattern{Text: fold.Space(text), CaseInsensitive: true}
}

// selected runs the chain from its text, since that is what the user gets.
func selected(root tree.Node, chain match.Chain) []tree.Node {
	compiled, err := query.Compile(chain.String())
	if err != nil {
		return nil
	}
	return slices.Collect(compiled.All(root))
}
