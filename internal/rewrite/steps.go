package rewrite

import (
	"slices"

	"github.com/mdq/mdq/internal/markdown/dom"
)

// A Step is an action on one node.
type Step struct {
	Node   *dom.Node
	Action Action
}

func inOrder(steps []Step) []Step {
	return slices.SortedStableFunc(slices.Values(steps), func(a, b Step) int { return dom.Compare(a.Node, b.Node) })
}

// ApplyEach does steps on one document as one edit. There must be at least one.
func ApplyEach(steps []Step) (*Result, error) {
	var nodes []*dom.Node
	actions := map[*dom.Node][]Action{}
	for _, step := range inOrder(steps) {
		if actions[step.Node] == nil {
			nodes = append(nodes, step.Node)
		}
		actions[step.Node] = append(actions[step.Node], step.Action)
	}
	return Apply(nodes, Action{plan: func(p *planner, n *dom.Node) error {
		for _, action := range actions[n] {
			if err := action.plan(p, n); err != nil {
				return err
			}
		}
		return nil
	}})
}

// planSteps does steps as a part of the current match's action.
func (p *planner) planSteps(steps []Step) error {
	for _, step := range inOrder(steps) {
		if err := step.Action.plan(p, step.Node); err != nil {
			return err
		}
	}
	return nil
}

// Passes is an action that edits several times over, each time on the result of the last.
func Passes(run func(matches []*dom.Node) (*Result, error)) Action { return Action{passes: run} }

// captured returns the text that a span would have after a plan, and takes the plan back.
func (p *planner) captured(span dom.Span, plan func() error) (string, error) {
	splices, expected := len(p.splices), len(p.expected)
	err := plan()
	inside := p.splices[splices:]
	p.splices = p.splices[:splices]
	p.expected = p.expected[:expected]
	p.reworded = nil
	slices.SortFunc(inside, compareSplices)
	return p.spliced(span, inside), err
}

// spliced applies splices, which are in order, to a span.
func (p *planner) spliced(span dom.Span, splices []splice) string {
	var out []byte
	at := span.Start
	for _, s := range splices {
		out = append(append(out, p.src[at:max(at, s.Start)]...), s.text...)
		at = max(at, s.End)
	}
	return string(append(out, p.src[min(at, span.End):span.End]...))
}
