package schema

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/match"
)

// A title is a heading of a template, whose {name} parts match any text.
type title struct {
	section  *dom.Node
	pattern  match.Pattern
	captures []string
	fixed    string // the key of the other words; empty if there are none

	isOptional bool // by a mark such as "(optional)", which a document may leave out
	takesAny   bool
}

func readTitle(section *dom.Node) title {
	text := fold.Space(section.Title())
	t := title{section: section, pattern: match.Pattern{Text: text, CaseInsensitive: true}}
	mark := endsInMark().FindString(text)
	if mark == text {
		mark = ""
	}
	text = strings.TrimSuffix(text, mark)
	expression, fixed := "", ""
	for {
		before, rest, _ := strings.Cut(text, "{")
		name, after, closed := strings.Cut(rest, "}")
		if !closed || fold.Key(name) == "" {
			break
		}
		expression = expression + regexp.QuoteMeta(before) + "(.+?)"
		fixed = fixed + " " + before
		t.captures = append(t.captures, strings.Trim(name, "{ "))
		text = strings.TrimPrefix(after, strings.Repeat("}", strings.Count(name, "{")))
	}
	t.fixed = fold.Key(fixed + " " + text + mark)
	t.isOptional = mark != ""
	t.takesAny = t.captures == nil && takesAnyTitle(section)
	expression += regexp.QuoteMeta(text)
	switch {
	case t.takesAny:
		expression, t.fixed = ".*", ""
	case t.isOptional:
		expression += optionalMark + "?"
	case t.captures == nil:
		return t
	}
	t.pattern.Regexp, _ = regexp.Compile("(?i)^" + expression + "$") // nil only for a title too long to be one
	return t
}

func (t title) matcher() match.Node {
	return match.Text{Node: match.Branch{Level: t.section.Level()}, Pattern: t.pattern}
}

func (s Schema) selecting(chain ...match.Node) Schema {
	return s.set("select", func(sp *spec) { sp.selector = docdata.NewSelector(match.Union{chain}) })
}

func (s Schema) selectingSection(t title, matcher match.Node) Schema {
	if t.pattern.Regexp == nil {
		return s.selecting(matcher)
	}
	return s.selecting(matcher).set("select", func(sp *spec) { sp.display = t.shown() })
}

// shown names the heading in a message.
func (t title) shown() string {
	if t.isOpen() && t.fixed == "" && t.section.Level() == 1 {
		return anyTitle
	}
	return cmp.Or(t.section.Title(), t.section.Heading().Markdown())
}

const anyTitle = "#"

// isOpen says whether the title has a part that a document fills in.
func (t title) isOpen() bool { return t.captures != nil || t.takesAny }

// yieldsTo says whether a section that fits both titles is the other's.
func (t title) yieldsTo(other title) bool {
	return t.isOpen() && other.section != t.section && (!other.isOpen() || len(other.fixed) > len(t.fixed))
}

func (s Schema) viewing(text func(*dom.Node) string) Schema {
	return s.set("as", func(sp *spec) { sp.view = textView(text) })
}

func (s Schema) onSameNode() Schema { return s.set("select", func(sp *spec) { sp.inPlace = true }) }

// capture reads the ith {name} from a section's title.
func (t title) capture(i int) Schema {
	return Schema{}.viewing(func(section *dom.Node) string {
		if t.captures != nil && t.pattern.Regexp != nil {
			if groups := t.pattern.Regexp.FindStringSubmatch(fold.Space(section.Title())); groups != nil {
				return groups[i+1]
			}
		}
		return section.Title()
	})
}
