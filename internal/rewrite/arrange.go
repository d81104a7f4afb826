package rewrite

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/align"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/sourced"
)

// An Arrangement is a new order for some nodes of one kind.
type Arrangement struct {
	Nodes []*dom.Node // in order
	// Sources has, for each that there will be, its index in Nodes, or align.New.
	Sources []int
	// Fresh returns the Markdown of the new ones from start up to stop.
	Fresh func(start, stop int) string

	// change, if set, plans the changes inside a node that stays.
	change func(p *planner, index int, n *dom.Node) error
}

// Steps deletes those that go, puts those that stay into each other's places, and adds the new beside them.
// There must be at least one node.
func (a Arrangement) Steps() []Step {
	slots := slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(a.Sources), func(from int) bool { return from == align.New })))
	var steps []Step
	for i, n := range a.Nodes {
		if _, stays := slices.BinarySearch(slots, i); !stays {
			steps = append(steps, Step{n, Delete()})
		}
	}
	if len(slots) == 0 && len(a.Sources) > 0 {
		steps[0].Action = Replace(a.Fresh(0, len(a.Sources)))
		return steps
	}
	filled := 0
	for index := 0; index < len(a.Sources); {
		start := index
		for index < len(a.Sources) && a.Sources[index] == align.New {
			index++
		}
		switch {
		case index == start:
			steps = append(steps, Step{a.Nodes[slots[filled]], a.fill(index)})
			index, filled = index+1, filled+1
		case filled == 0:
			steps = append(steps, Step{a.Nodes[slots[0]], Before(a.Fresh(start, index))})
		default:
			steps = append(steps, Step{a.Nodes[slots[filled-1]], After(a.Fresh(start, index))})
		}
	}
	return steps
}

// fill puts a node that stays into the place of the match.
func (a Arrangement) fill(index int) Action {
	n := a.Nodes[a.Sources[index]]
	return Action{plan: func(p *planner, slot *dom.Node) error {
		change := func() error {
			if a.change == nil {
				return nil
			}
			return a.change(p, index, n)
		}
		if slot == n {
			return change()
		}
		if n.Kind == dom.Row && n.Parent != slot.Parent {
			return errors.New("a row cannot move to another table")
		}
		text, err := p.captured(dom.Span{Start: n.Start, End: p.endWithSpaces(n)}, change)
		p.splice(slot.Parent, slot.Start, p.endWithSpaces(slot), p.refit(text, n, slot))
		return err
	}}
}

// endWithSpaces takes in the spaces that end a block's last line, which would mean something after code.
func (p *planner) endWithSpaces(n *dom.Node) int {
	return len(p.src) - len(bytes.TrimLeft(p.src[n.End:], " \t"))
}

// refit gives a block's text the margin, and an item's the marker, of another place.
func (p *planner) refit(text string, from, to *dom.Node) string {
	old := string(marginOf(from))
	wanted := string(marginOf(to))
	if from.Kind == dom.Item {
		was := markerOf(from).String()
		is := markerOf(to).String()
		text = is + text[len(was):]
		old += strings.Repeat(" ", len(was))
		wanted += strings.Repeat(" ", len(is))
	}
	if old == wanted {
		return text
	}
	return strings.ReplaceAll(text, "\n"+old, "\n"+wanted)
}

// setItems moves whole items, with their sublists.
func (p *planner) setItems(list *dom.Node, value any) error {
	texts, err := textsOf("items", value)
	if err != nil {
		return err
	}
	if len(texts) > 0 {
		p.expect(list, "items", data.Strings(texts))
	}
	old, _ := list.Field("items")
	return p.planSteps(Arrangement{
		Nodes: list.Children(), Sources: align.Sources(old.([]any), data.Strings(texts)),
		Fresh: func(start, stop int) string {
			var items []string
			for _, text := range texts[start:stop] {
				items = append(items, "- "+BoxLike(list.Children()[0])+p.escape(text, list, true))
			}
			return strings.Join(items, "\n")
		},
		change: func(p *planner, index int, item *dom.Node) error {
			if item.Text() == texts[index] {
				return nil
			}
			return p.updateText(item, texts[index])
		},
	}.Steps())
}

// BoxLike returns the empty box that a new item needs beside a task.
func BoxLike(item *dom.Node) string {
	if item.HasBox() {
		return "[ ] "
	}
	return ""
}

func textsOf(name string, value any) ([]string, error) {
	array := sourced.At(value, 0)
	if array.Shape != sourced.IsArray {
		return nil, fmt.Errorf("%s must be an array, not %s", phrase.Show(name), phrase.Clip(data.Text(value)))
	}
	texts := make([]string, len(array.Elements))
	for i, element := range array.Elements {
		var err error
		texts[i], err = textOf(fmt.Sprintf("%s[%d]", name, i), element.Value())
		if err != nil {
			return nil, err
		}
	}
	return texts, nil
}
