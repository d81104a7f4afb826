package match

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/tree"
)

// NoMatchError says which step of a chain found nothing, and what was there instead.
type NoMatchError struct {
	Chain Chain     // of a union, the one that got furthest
	Step  int       // the index in Chain of the step that failed
	Scope tree.Node // the first place where it was looked for

	// What the step asked for, so far as it said: a kind, a level, and a title or key.
	Kind  tree.Kind
	Level int
	Name  string

	Hint string // what is there instead; may be empty
	Near bool   // the hint is of a near miss: a like name, another level, or a match further in

	Alike tree.Node // the node whose name is like Name, if the hint is of one
}

func (e *NoMatchError) Error() string {
	if e.Step >= len(e.Chain) {
		return "no match: the selector is empty"
	}
	s := flatten(e.Chain[e.Step])
	scope := unwrap(e.Scope)
	message := "no match for " + s.along(unstated).String()
	if len(e.Chain) > 1 {
		message += fmt.Sprintf(" (step %d)", e.Step+1)
	}
	if scope.Kind != dom.Root && scope.Kind != dom.None {
		where := " in "
		if s.axis == next || s.axis == later {
			where = " after "
		}
		message += where + describe(scope)
	}
	if e.Hint != "" {
		message += "; " + e.Hint
	}
	return message
}

func describe(n *dom.Node) string {
	line := n.Doc.Text.Line(n.Start)
	if n.Kind == dom.Section {
		return fmt.Sprintf("section %s at line %d", phrase.Show(n.Title()), line)
	}
	return fmt.Sprintf("the %s at line %d", n.Kind, line)
}

// mostLookedAt bounds the scopes and candidates that a hint is made from.
const mostLookedAt = 500

func (r *Run) explain(c *Compiled, scope *dom.Node) error {
	furthest := &NoMatchError{Scope: wrap(scope)}
	var h hinter
	for i, plans := range c.plans {
		failed, reached := r.failingStep(plans, scope)
		if failed < len(plans) && (furthest.Chain == nil || failed > furthest.Step) {
			furthest = &NoMatchError{Chain: copyOf(c.chains[i]), Step: failed, Scope: wrap(reached[0])}
			h = hinter{run: r, failed: plans[failed], scopes: reached}
		}
	}
	if furthest.Chain == nil {
		return furthest
	}
	s := h.failed.step.along(h.failed.axis)
	furthest.Kind = kindOf(s.kind)
	furthest.Level = s.level
	furthest.Hint, furthest.Near = h.hint(s)
	if h.alike != nil {
		furthest.Alike = wrap(h.alike)
	}
	if hint := s.misplacedHint(h.scopes[0]); hint != "" && !furthest.Near {
		furthest.Hint, furthest.Near = hint, true
	}
	if name := s.name(); name != nil && name.Regexp == nil {
		furthest.Name = name.Text
	}
	return furthest
}

// failingStep returns the index of the first step that finds nothing, and the scopes that it had.
func (r *Run) failingStep(plans []*plan, scope *dom.Node) (int, []*dom.Node) {
	scopes := []*dom.Node{scope}
	for i, p := range plans {
		found := slices.Collect(r.inScopes(p, slices.Values(scopes)))
		if len(found) == 0 {
			return i, scopes
		}
		scopes = found
	}
	return len(plans), scopes
}

// name returns the pattern that names what the step wants.
func (s step) name() *Pattern {
	if s.key != nil && (s.text == nil || s.kind != dom.Section && s.kind != dom.Heading) {
		return s.key
	}
	return s.text
}

// A hinter looks for what is there in place of a step that failed.
type hinter struct {
	run    *Run
	failed *plan
	scopes []*dom.Node
	alike  *dom.Node // what the hint offers
}

// A loosening names a step that asks less than a plan does.
type loosening struct {
	plan *plan
	step string
}

func (h *hinter) sample(s step) []*dom.Node {
	looser := remember(&h.run.loosened, loosening{h.failed, s.String()}, s.compile)
	var found []*dom.Node
	for n := range h.run.inScopes(looser, slices.Values(h.scopes[:min(len(h.scopes), mostLookedAt)])) {
		found = append(found, n)
		if len(found) == mostLookedAt {
			break
		}
	}
	return found
}

// hint loosens the step, one part at a time, until it finds something.
func (h *hinter) hint(s step) (hint string, near bool) {
	scopes := h.scopes
	if s.axis == child || s.axis == unstated && scopes[0].Kind != dom.Root {
		if deeper := h.sample(s.along(descendant)); len(deeper) > 0 {
			return ">> would find " + describe(deeper[0]), true
		}
	}
	for len(s.filters) > 0 {
		dropped := s.filters[len(s.filters)-1]
		s.filters = s.filters[:len(s.filters)-1]
		if found := h.sample(s); len(found) > 0 {
			return filterHint(dropped, found), false
		}
	}
	if found := h.sample(s.atAnyLevel()); s.text != nil && len(found) > 0 {
		return levelHint(found[0]), true
	}
	if text := s.text; text != nil {
		s.text = nil
		if hint := longerHint(text.Text, h.sample(s.atAnyLevel())); hint != "" && !h.hasSlip(text.Text, s) {
			return hint, false
		}
		if found := h.sample(s); len(found) > 0 {
			return h.nearest(text.Text, found, (*dom.Node).Title)
		}
	}
	if key := s.key; key != nil {
		s.key = nil
		if found := h.sample(s); len(found) > 0 {
			return h.nearest(key.Text, found, (*dom.Node).Key)
		}
	}
	if found := h.sample(s.atAnyLevel()); len(found) > 0 {
		return levelHint(found[0]), false
	}
	return cmp.Or(h.elementHint(s), contentHint(s.axis, scopes[0])), false
}

// elementHint points to HTML that is what the step wants, as an <img> for an image.
func (h *hinter) elementHint(s step) string {
	names := s.kind.Elements()
	if s.kind == dom.Section {
		names = dom.Heading.Elements()
	}
	for _, name := range names {
		element := flatten(Descendant{Node: Key{Node: OfKind{Kind: tree.KindElement}, Pattern: Pattern{Text: name, CaseInsensitive: true}}})
		if found := h.sample(element); len(found) > 0 {
			return fmt.Sprintf("line %d has one in HTML, which element:%s selects", found[0].Doc.Text.Line(found[0].Start), name)
		}
	}
	return ""
}

// misplacedHint points to a section of the wanted title that is outside the scope.
func (s step) misplacedHint(scope *dom.Node) (hint string) {
	if scope.Kind != dom.Section || s.kind != dom.Section || s.text == nil || s.text.Regexp != nil {
		return ""
	}
	isWanted, looked := s.text.test(), 0
	scope.Doc.Root.Walk(dom.Anywhere, dom.Section.Set(), func(n *dom.Node) bool {
		if !scope.Covers(n) && isWanted(n.Title()) {
			line := n.Doc.Text.Line(n.Start)
			hint = fmt.Sprintf("line %d has one, but not under %s", line, phrase.Show(scope.Title()))
			if n.Parent.Kind == dom.Section {
				hint = fmt.Sprintf("line %d has one, but under %s", line, phrase.Show(n.Parent.Title()))
			}
		}
		looked++
		return hint == "" && looked < mostLookedAt
	})
	return hint
}

func (s step) atAnyLevel() step {
	s.level = 0
	return s
}

func levelHint(n *dom.Node) string { return fmt.Sprintf("%s has level %d", describe(n), n.Level()) }

func filterHint(dropped Node, found []*dom.Node) string {
	field, ok := dropped.(Field)
	if !ok {
		return fmt.Sprintf("%s keeps none of the %d found", filterString(dropped), len(found))
	}
	var values []string
	for _, n := range found {
		own, _ := fieldValues(n, field.Name)
		for _, value := range own {
			values = append(values, value.Written)
		}
	}
	if len(values) > 0 {
		return fmt.Sprintf("%s is %s", phrase.Show(field.Name), listOf(field.Value.Text, values))
	}
	var names []string
	if found[0].Kind == dom.Row {
		names = found[0].Parent.Columns()
	}
	if located, err := found[0].Data(); err == nil {
		names = located.Keys()
	}
	return "there is no " + phrase.Show(field.Name) + phrase.Suggest(field.Name, names)
}

func (h *hinter) nearest(wanted string, found []*dom.Node, nameOf func(*dom.Node) string) (hint string, near bool) {
	names := namesOf(found, nameOf)
	if hint := phrase.Hint(wanted, names); hint != "" {
		name, _ := phrase.Nearest(wanted, names)
		h.alike = found[slices.Index(names, name)]
		return hint, true
	}
	return "found " + listOf(wanted, names), false
}

func namesOf(found []*dom.Node, nameOf func(*dom.Node) string) []string {
	names := make([]string, len(found))
	for i, n := range found {
		names[i] = fold.Space(nameOf(n))
	}
	return names
}

func (h *hinter) hasSlip(wanted string, s step) bool {
	return phrase.Hint(wanted, namesOf(h.sample(s), (*dom.Node).Title)) != ""
}

// longerHint points to a text that has the wanted words among others, best at its start.
func longerHint(wanted string, found []*dom.Node) string {
	if wanted == "" {
		return ""
	}
	names := namesOf(found, (*dom.Node).Title)
	for _, has := range []func(name, part string) bool{strings.HasPrefix, strings.Contains} {
		i := slices.IndexFunc(names, func(name string) bool { return has(" "+fold.Case(name), " "+fold.Case(wanted)) })
		if i >= 0 {
			pattern := Pattern{Regexp: regexp.MustCompile("(?i)" + regexp.QuoteMeta(strings.ToValidUTF8(phrase.Clip(wanted), "")))}
			line := found[i].Doc.Text.Line(found[i].Start)
			return fmt.Sprintf("line %d has %s; a text must match whole, and %s matches a part", line, phrase.Show(names[i]), pattern)
		}
	}
	return ""
}

// listOf shows the few names that are most like the wanted one.
func listOf(wanted string, names []string) string {
	return strings.Join(phrase.ShowAll(phrase.ByLikeness(wanted, names), 4), ", ")
}

func contentHint(a axis, scope *dom.Node) string {
	var kinds []string
	note := func(n *dom.Node) bool {
		if !slices.Contains(kinds, n.Kind.String()) {
			kinds = append(kinds, n.Kind.String())
		}
		return true
	}
	switch siblings, at := scope.Siblings(); {
	case (a == next || a == later) && at == len(siblings):
		return "nothing follows it"
	case a == next || a == later:
		return "next comes " + describe(siblings[at])
	case scope.Kind == dom.Root && scope.End == 0:
		return "the document is empty"
	case scope.Kind == dom.Root && a != child:
		scope.Walk(dom.Anywhere, dom.Blocks&^dom.Inlines, note)
	default:
		yieldAll(scope.Content(), note)
	}
	if len(kinds) == 0 {
		return ""
	}
	return "it has " + strings.Join(kinds, ", ")
}
