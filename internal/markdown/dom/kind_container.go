package dom

import (
	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/source"
)

var nameKey = Key{About: "name", Of: pairName}

func init() {
	describe(Container, description{
		name: "container", class: onDemand | paired | ofBlocks | ownIndented, key: nameKey, find: findContainers,
		fields:   []field{{"name", getter(pairName)}, {"title", func(n *Node) any { return n.overlay.pair.title }}},
		writable: []string{"text"},
	})
}

func findContainers(d *Document) ([]*Node, error) {
	var found []*Node
	openers := map[*dialect.Frame]*Node{}
	_, err := d.Root.searchBlocks(Marker.Set()|Other.Set(), func(n *Node) bool {
		whole := mark{Span{n.Start, n.End}, n}
		if aside, isAside := n.ast.(*dialect.Aside); isAside && aside.Name != "" {
			opening, closing := whole, whole
			opening.End = d.lineEnd(n.Start)
			closing.Start = source.LineStart(d.src, n.End)
			found = append(found, newPair(Container, &pair{opening: opening, closing: closing, name: aside.Name, title: aside.Title}))
		}
		switch {
		case n.Kind != Marker || n.asFrame().Sort == dialect.Definition:
		case n.IsOpener():
			openers[n.asFrame()] = n
		default:
			frame := n.asFrame()
			opener := openers[frame]
			opening := mark{Span{opener.Start, opener.End}, opener}
			found = append(found, newPair(Container, &pair{opening: opening, closing: whole, name: frame.Name, title: frame.Title}))
		}
		return true
	})
	return found, err
}
