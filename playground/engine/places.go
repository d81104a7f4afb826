package engine

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

// mostPlaces bounds the work in deeply nested lists and quotes.
const mostPlaces = 8

// Place is a node, with a selector that selects it and nothing else.
type Place struct {
	Selector string `json:"selector"`
	Span
}

// PlacesAt returns the nodes around a cursor, from the innermost outward.
func PlacesAt(document string, cursor int) []Place {
	places := []Place{}
	root, err := tree.Parse([]byte(document))
	if err != nil {
		return places
	}
	offsets := newOffsets(document)
	around := nodesAround(root, offsets, cursor)
	for i, node := range around[:min(len(around), mostPlaces)] {
		chain := chainTo(root, node, around[i+1:])
		if chain != nil {
			places = append(places, Place{Selector: chain.String(), Span: offsets.span(node)})
		}
	}
	return places
}

// anyPlace selects every kind but those that only repeat another node, or that a user cannot see.
var anyPlace = sync.OnceValue(func() *query.Query {
	steps := slices.DeleteFunc(slices.Clone(dom.Steps()), func(step string) bool {
		return slices.Contains([]string{"document", "body", "url", "node", "*"}, step)
	})
	return query.MustCompile(strings.Join(steps, ","))
})

func nodesAround(root tree.Node, offsets offsets, cursor int) []tree.Node {
	var around []tree.Node
	for node, err := range new(match.Run).All(anyPlace(), root) {
		if err != nil {
			break
		}
		span := offsets.span(node)
		if span.Start <= cursor && cursor <= span.End && !isTextOfItem(node) {
			around = append(around, node)
		}
	}
	slices.Reverse(around) // of two nodes of one size, the later is inside
	slices.SortStableFunc(around, func(a, b tree.Node) int { return cmp.Compare(size(a), size(b)) })
	return around
}

// isTextOfItem says whether the node is a paragraph that a user would take for its item.
func isTextOfItem(node tree.Node) bool {
	parent := node.Parent()
	return node.Kind() == tree.KindParagraph && parent.Kind() == tree.KindItem && node.Text() == parent.Text()
}

func size(node tree.Node) int {
	position := node.Position()
	return position.End - position.Start
}
