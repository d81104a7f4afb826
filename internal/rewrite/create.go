package rewrite

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/tree"
)

// Create makes what a selector names and the document lacks, step by step. What is there already stays.
func Create(doc *dom.Document, selector match.Selector) (*Result, error) {
	result := Unchanged(doc)
	lastStep := -1
	for {
		_, err := Matches(tree.Node(result.New.Root.Ref()), selector)
		failed, isMissing := errors.AsType[*match.NoMatchError](err)
		if !isMissing {
			return result, err
		}
		step, ok := Making(failed, "")
		if !ok || failed.Step <= lastStep {
			cause := fmt.Errorf("%s; only a section by its title, a label, front matter or a region can be created", failed.Error())
			return nil, doc.Text.ErrorAt(min(dom.Ref(failed.Scope).Node().Start, doc.Root.End), cause)
		}
		made, err := ApplyEach([]Step{step})
		if err != nil {
			return nil, err
		}
		result = result.Then(made)
		lastStep = failed.Step
	}
}

// plainStep says what a step names, if it has nothing but that, a combinator that goes inward, and perhaps [0].
func plainStep(step match.Node) (kind dom.Kind, name string, ok bool) {
	switch m := step.(type) {
	case match.Child:
		return plainStep(m.Node)
	case match.Descendant:
		return plainStep(m.Node)
	case match.At:
		kind, name, ok = plainStep(m.Node)
		return kind, name, ok && (m.Position == 0 || m.Position == -1)
	case match.Text:
		kind, name, ok = plainStep(m.Node)
		return kind, m.Pattern.Text, ok && kind == dom.Section && name == "" && m.Pattern.Regexp == nil
	case match.Key:
		kind, name, ok = plainStep(m.Node)
		return kind, m.Pattern.Text, ok && kind != dom.Section && name == "" && m.Pattern.Regexp == nil
	case match.Branch:
		return dom.Section, string(m.Name), true
	case match.Label:
		return dom.Label, string(m.Name), true
	case match.List:
		return dom.List, "", true
	case match.OfKind:
		return dom.KindNamed(string(m.Kind)), "", true
	}
	return dom.None, "", false
}

var regionName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\pL\pN][\pL\pN_.-]*$`) })

// Wanted returns what the step that failed names, if it names it plainly. A list is made by its first label.
func Wanted(failed *match.NoMatchError) (kind dom.Kind, name string, ok bool) {
	kind, name, ok = plainStep(failed.Chain[failed.Step])
	if kind == dom.List && failed.Step+1 < len(failed.Chain) {
		kind, name, ok = plainStep(failed.Chain[failed.Step+1])
		ok = ok && kind == dom.Label
	}
	switch kind {
	case dom.Section, dom.Label:
		return kind, name, ok && name != ""
	case dom.Region:
		return kind, name, ok && regionName().MatchString(name)
	}
	return kind, name, ok && kind == dom.FrontMatter
}

// Making returns the step that makes what is Wanted. value is the Markdown of a label's.
func Making(failed *match.NoMatchError, value string) (Step, bool) {
	scope := dom.Ref(failed.Scope).Node()
	switch kind, name, ok := Wanted(failed); {
	case !ok:
		return Step{}, false
	case kind == dom.Section:
		return AddSections(scope, failed.Level, Escape(name, InHeading)), true
	case kind == dom.Label:
		return AddLabels(scope, []NewLabel{{name, value}}), true
	case kind == dom.Region:
		return Step{scope, Append("<!-- " + name + " -->\n<!-- /" + name + " -->")}, true
	}
	return AddFrontMatter(scope.Doc), true
}

// AddFrontMatter returns the step that gives a document empty front matter.
func AddFrontMatter(doc *dom.Document) Step { return Step{doc.Root, Prepend("---\n---")} }

// SubsectionLevel returns the level of a scope's subsections, or the one that they would have.
func SubsectionLevel(scope *dom.Node) int {
	if subsections := (docdata.Value{Node: scope}).Sections(); len(subsections) > 0 {
		return subsections[len(subsections)-1].Node.Level()
	}
	if scope.Kind == dom.Body {
		scope = scope.Parent
	}
	return min(max(scope.Level(), 1)+1, 6)
}

// Headings returns the Markdown of empty sections.
func Headings(level int, titles ...string) string {
	marks := strings.Repeat("#", level) + " "
	return marks + strings.Join(titles, "\n\n"+marks)
}

// AddSections returns the step that adds sections at the end of a scope. A level of 0 is that of its subsections.
func AddSections(scope *dom.Node, level int, titles ...string) Step {
	markdown := Headings(cmp.Or(level, SubsectionLevel(scope)), titles...)
	if subsections := scope.Subsections(); len(subsections) > 0 && scope.Kind != dom.Root {
		return Step{lastOf(subsections), After(markdown)}
	}
	return Step{scope, Append(markdown)}
}

// A NewLabel has a name, and a value as Markdown.
type NewLabel struct{ Name, Value string }

// AddLabels returns the step that adds labels after a scope's first group of them, and in its style; or else as a
// list at its start.
func AddLabels(scope *dom.Node, labels []NewLabel) Step {
	like := lastOfFirstLabels(scope)
	var lines []string
	for _, label := range labels {
		lines = append(lines, label.spelledLike(like))
	}
	asItems := "- " + strings.Join(lines, "\n- ")
	switch {
	case like == nil && scope.Kind == dom.List:
		return Step{scope, Append(asItems)}
	case like == nil && scope.Kind == dom.Label:
		return AddItems(scope, asItems)
	case like == nil:
		return Step{cmp.Or(docdata.Main(scope), scope), Prepend(asItems)}
	case like.IsBracketed():
		return Step{like, After(" " + strings.Join(lines, " "))}
	case like.IsTerm():
		return Step{like, After(strings.Join(lines, "\n\n"))}
	case isWholeItem(like):
		holder, _, _ := like.LabelParts()
		return Step{holder.Parent, After(asItems)}
	}
	return Step{like, After(strings.Join(lines, "\n"))}
}

// AddItems returns the step that adds a list to a scope, or under a label.
func AddItems(scope *dom.Node, list string) Step {
	if scope.Kind != dom.Label {
		return Step{cmp.Or(docdata.Main(scope), scope), Append(list)}
	}
	holder, _, block := scope.LabelParts()
	return Step{cmp.Or(block, holder), After(list)}
}

// lastOfFirstLabels passes over a lone plain one in a paragraph if there are others, since it is likely a sentence.
func lastOfFirstLabels(scope *dom.Node) *dom.Node {
	var last, group *dom.Node
	count := 0
	for _, member := range (docdata.Value{Node: scope}).Members() {
		if !member.Is(dom.Label) {
			continue
		}
		holder, _, _ := member.Node.LabelParts()
		around := holder
		if holder.Parent.Kind == dom.Item && holder.Parent != scope {
			around = holder.Parent.Parent
		}
		switch {
		case around.Kind == dom.List && (holder.Parent.HasBox() || group != nil && group != around && group.Covers(around)):
			continue
		case around == group || member.Node.IsTerm() && last != nil && last.IsTerm():
			count++
		case group != nil && (group.Kind == dom.List || count > 1):
			return last
		default:
			group, count = around, 1
		}
		last = member.Node
	}
	return last
}

// blankValue stands in where a label with nothing after it would take the next block, or be none.
const blankValue = "&#32;"

func (l NewLabel) spelledLike(like *dom.Node) string {
	name := Escape(l.Name, InProse)
	if like == nil {
		return strings.TrimSpace(name + ": " + l.Value)
	}
	_, span, _ := like.LabelParts()
	written := string(like.Doc.Text.Bytes[span.Start:span.End])
	bare := strings.Trim(written, "*_:： ")
	before, after, _ := strings.Cut(written, bare)
	if strings.Trim(before, "*_") == "" && !strings.Contains(after, before) { // the bold holds the value too
		after = strings.TrimRight(after, "*_") + before
	}
	switch {
	case like.IsBracketed():
		brackets := like.Doc.Text.Bytes[like.Brackets().Start:like.Brackets().End]
		return string(brackets[:1]) + name + ":: " + l.Value + string(brackets[len(brackets)-1:])
	case like.IsTerm():
		return name + "\n: " + cmp.Or(l.Value, blankValue)
	case isWholeItem(like):
		return strings.TrimSpace(before + name + after + " " + l.Value)
	}
	return before + name + after + " " + cmp.Or(l.Value, blankValue)
}

// LabelLike returns the Markdown of a label in another's style. The value is Markdown.
func LabelLike(like *dom.Node, name, value string) string {
	spelled := NewLabel{name, value}.spelledLike(like)
	if isWholeItem(like) {
		return "- " + spelled
	}
	return spelled
}
