// Package rewrite is the one writer of documents: package edit, and the commands that change files, go through it.
//
// An action plans splices on the source for each match. The result is parsed again and compared with the old
// document; where it would mean something else, the match is planned again with more care, and at last refused.
package rewrite

import (
	"cmp"
	"errors"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/tree"
)

// Matches returns what a selector finds, or the error that says why it finds nothing.
func Matches(scope tree.Node, selector match.Selector) ([]*dom.Node, error) {
	var run match.Run
	var nodes []*dom.Node
	for n, err := range run.All(selector, scope) {
		if err != nil {
			return nil, err
		}
		nodes = append(nodes, dom.Ref(n).Node())
	}
	if len(nodes) == 0 {
		_, err := run.First(selector, scope)
		return nil, err
	}
	return nodes, nil
}

// Apply does the action to each of one document's nodes, which are in order. There must be at least one.
func Apply(nodes []*dom.Node, action Action) (*Result, error) {
	if action.plan == nil && action.passes == nil {
		return nil, errors.New("edit: the zero Action does nothing")
	}
	a := newAttempts(nodes, action)
	if nodes[0].Doc.Foreign {
		if err := a.moveToOwnReading(); err != nil {
			return nil, err
		}
	}
	if action.passes != nil {
		return action.passes(a.matches)
	}
	return a.run()
}

// An Action is what is done to each match. Package edit describes each.
type Action struct {
	// One of these is set.
	plan   func(*planner, *dom.Node) error
	passes func(matches []*dom.Node) (*Result, error)
}

// Set sets a node's text.
func Set(text string) Action {
	return Action{plan: func(p *planner, n *dom.Node) error { return p.setText(n, text) }}
}

// Reword changes only the words of a node's text that differ.
func Reword(text string) Action {
	return Action{plan: func(p *planner, n *dom.Node) error { return p.updateText(n, text) }}
}

// RewordProse is Reword for a paragraph or item that must not become a label.
func RewordProse(text string) Action {
	return Action{plan: func(p *planner, n *dom.Node) error {
		p.isProse = true
		defer func() { p.isProse = false }()
		p.expect(n, labelCount, countLabels(n))
		return p.updateText(n, text)
	}}
}

// SetField is Update for one field.
func SetField(name string, value any) Action {
	return Action{plan: func(p *planner, n *dom.Node) error { return p.update(n, map[string]any{name: value}) }}
}

// Update writes the fields that a function gives, where they differ.
func Update(fields func(*dom.Node) (map[string]any, error)) Action {
	return Action{plan: func(p *planner, n *dom.Node) (err error) {
		wanted, asked := p.updates[n]
		if !asked {
			wanted, err = fields(cmp.Or(p.originals[n], n))
			if err != nil {
				return err
			}
			p.updates[n] = wanted
		}
		return p.update(n, wanted)
	}}
}

// Tick ticks or clears a task's box.
func Tick(checked bool) Action {
	return Action{plan: func(p *planner, n *dom.Node) error { return p.tick(n, checked) }}
}

// Replace puts Markdown in place of the match.
func Replace(markdown string) Action { return withMarkdown(markdown, (*planner).replace) }

// Before puts Markdown before the match.
func Before(markdown string) Action { return withMarkdown(markdown, (*planner).before) }

// After puts Markdown after the match.
func After(markdown string) Action { return withMarkdown(markdown, (*planner).after) }

// Prepend puts Markdown inside the match, at its start.
func Prepend(markdown string) Action { return withMarkdown(markdown, (*planner).prepend) }

// Append puts Markdown inside the match, at its end.
func Append(markdown string) Action { return withMarkdown(markdown, (*planner).append) }

// Delete removes the match.
func Delete() Action { return Action{plan: (*planner).delete} }

func withMarkdown(markdown string, plan func(*planner, *dom.Node, string) error) Action {
	markdown = trimBlankLines(withLF(markdown))
	return Action{plan: func(p *planner, n *dom.Node) error { return plan(p, n, markdown) }}
}
