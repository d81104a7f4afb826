package schema

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/sourced"
)

// GitHub turns a filled issue form into Markdown with a "###" for each field. The form is then its schema.

func isIssueForm(root *sourced.Value) bool {
	body := root.Member("body")
	return body != nil && body.Shape == sourced.IsArray
}

// An answer is where one field of a form is: from its heading to that of the next field.
type answer struct {
	titles []string // of all the form's fields, folded
	index  int
	// options are a dropdown's. GitHub writes "None" if none was chosen.
	options []string
}

func (l *loader) issueForm(body *sourced.Value) Schema {
	inputs := slices.DeleteFunc(slices.Clone(body.Elements), func(input *sourced.Value) bool { return textAt(input, "type") == "markdown" })
	titles := make([]string, len(inputs))
	fields := make([]Member, len(inputs))
	for i, input := range inputs {
		attributes := cmp.Or(input.Member("attributes"), &sourced.Value{})
		label := asRendered(textAt(attributes, "label"))
		if label == "" {
			l.fail(input.Offset, `a field of an issue form needs a "type", and a "label" under "attributes"`)
		}
		titles[i] = fold.Case(label)
		s, options := l.formField(input, attributes)
		if !isSet(input.Member("validations"), "required") {
			s = s.Optional()
		}
		at := &answer{titles, i, options}
		s = s.set("select", func(sp *spec) { sp.answer = at })
		fields[i] = Member{key: cmp.Or(textAt(input, "id"), docdata.Key(label)), name: label, schema: s}
	}
	return Object(fields...)
}

func textAt(object *sourced.Value, key string) string {
	return cmp.Or(object.Member(key), &sourced.Value{}).Written
}

func isSet(object *sourced.Value, key string) bool {
	return object != nil && textAt(object, key) == "true"
}

// asRendered returns the text of a form's words, which GitHub writes into Markdown as they are.
func asRendered(words string) string {
	doc, err := dom.Parse([]byte("# "+fold.Space(words)), dom.Options{})
	if err != nil {
		return words
	}
	return fold.Space(doc.Root.Text())
}

func (l *loader) formField(input, attributes *sourced.Value) (s Schema, options []string) {
	given := cmp.Or(attributes.Member("options"), &sourced.Value{}).Elements
	switch textAt(input, "type") {
	case "dropdown":
		for _, option := range given {
			options = append(options, asRendered(l.scalar(option)))
		}
		s = s.oneOf("enum", data.Strings(options))
		if isSet(attributes, "multiple") {
			s = Array(s).Preprocess(func(chosen any) (any, error) { return splitChoices(data.Text(chosen), options), nil })
		}
	case "checkboxes":
		var required []string
		for _, option := range given {
			if isSet(option, "required") {
				required = append(required, asRendered(textAt(option, "label")))
			}
		}
		s = tasks().set("each", func(sp *spec) { sp.mustTick = required })
	}
	return s, options
}

// splitChoices cuts at the commas, but not at those in an option.
func splitChoices(text string, options []string) []any {
	var chosen []any
	for parts := strings.Split(text, ", "); len(parts) > 0; {
		size := min(len(parts), 16)
		for size > 1 && !slices.Contains(options, strings.Join(parts[:size], ", ")) {
			size--
		}
		chosen = append(chosen, strings.Join(parts[:size], ", "))
		parts = parts[size:]
	}
	return chosen
}

// find returns the answer, or nil. twin is a second heading of the field within it, which makes its start a guess.
func (a *answer) find(root *dom.Node) (found, twin *dom.Node) {
	headings := slices.DeleteFunc(root.Collect(dom.Anywhere, dom.Heading.Set()), func(n *dom.Node) bool {
		return n.Level() != 3 || !n.OpensSection()
	})
	var own *dom.Node
	for i, title := range a.titles {
		isIt := func(n *dom.Node) bool { return fold.Equals(n.Text(), title) }
		at := slices.IndexFunc(headings, isIt)
		switch {
		case at < 0:
			continue
		case i > a.index && own != nil:
			return dom.Between(own, headings[at]), a.twinAmong(headings[:at])
		case i == a.index:
			own = headings[at]
		}
		headings = headings[at+1:]
	}
	if own == nil {
		return nil, nil
	}
	return dom.After(own), a.twinAmong(headings)
}

func (a *answer) twinAmong(headings []*dom.Node) *dom.Node {
	i := slices.IndexFunc(headings, func(n *dom.Node) bool { return fold.Equals(n.Text(), a.titles[a.index]) })
	if i < 0 || a.index == 0 { // nothing comes before the first field that could have held its heading
		return nil
	}
	return headings[i]
}

func (r *run) answered(f field, in docdata.Value, path *issue.Trail) *sourced.Value {
	a := f.spec.answer
	found, twin := a.find(in.Node)
	if found == nil {
		missing := func() issue.Issue {
			return in.Issue(path, issue.CodeMissingSection, "Missing section "+phrase.ShowName(f.name))
		}
		if len(f.spec.mustTick) > 0 {
			r.issues = append(r.issues, missing())
			return nil
		}
		return r.absent(f, in.Offset(), missing)
	}
	if twin != nil {
		r.report(docdata.Value{Node: twin}, path, issue.CodeDuplicateSection, "The heading %s is there twice, so one was typed into an answer", phrase.Show(f.name))
	}
	v := docdata.Value{Node: found}
	isNone := a.options != nil && found.Text() == "None" && !slices.Contains(a.options, "None")
	if (found.Start == found.End || v.IsUnanswered() || isNone) && len(f.spec.mustTick) == 0 {
		return r.absent(f, v.Offset(), func() issue.Issue {
			return v.Issue(path, issue.CodeMissingField, phrase.ShowName(f.name)+" has no answer")
		})
	}
	if len(f.spec.mustTick) > 0 && v.IsUnanswered() {
		r.checkTicks(f.spec, v, path)
		return nil
	}
	return r.present(f, v, path)
}

func (r *run) checkTicks(s *spec, v docdata.Value, path *issue.Trail) {
	for _, text := range s.mustTick {
		at, isTicked := v, false
		for _, item := range v.Own(dom.Item) {
			if fold.Space(item.Node.Text()) == text {
				_, isTicked = item.Node.Task()
				at = item
			}
		}
		if !isTicked {
			r.report(at, path, issue.CodeInvalidLiteral, "%s must be ticked", phrase.Show(text))
		}
	}
}
