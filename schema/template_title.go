package schema

import (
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
}

func readTitle(section *dom.Node) title {
	text := fold.Space(section.Title())
	t := title{section: section, pattern: match.Pattern{Text: text, CaseInsensitive: true}}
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
	t.fixed = fold.Key(fixed + " " + text)
	if t.captures != nil {
		t.pattern.Regexp, _ = regexp.Compile("(?i)^" + expression + regexp.QuoteMeta(text) + "$") // nil only for a title too long to be one
	}
	return t
}

func (t title) matcher() match.Node {
	return match.Text{Node: match.Branch{Level: t.section.Level()}, Pattern: t.pattern}
}

func (s Schema) selecting(chain ...match.Node) Schema {
	return s.set("select", func(sp *spec) { sp.selector = docdata.NewSelector(match.Union{chain}) })
}

func (s Schema) selectingSection(t title, matcher match.Node) Schema {
	if t.captures == nil {
		return s.selecting(matcher)
	}
	return s.selecting(matcher).set("select", func(sp *spec) { sp.display = t.section.Title() })
}

func (s Schema) viewing(text func(*dom.Node) string) Schema {
	return s.set("as", func(sp *spec) { sp.view = textView(text) })
}

func (s Schema) onSameNode() Schema { return s.set("select", func(sp *spec) { sp.inPlace = true }) }

// capture reads the ith {name} from a section's title.
func (t title) capture(i int) Schema {
	return Schema{}.viewing(func(section *dom.Node) string {
		if t.pattern.Regexp != nil {
			if groups := t.pattern.Regexp.FindStringSubmatch(fold.Space(section.Title())); groups != nil {
				return groups[i+1]
			}
		}
		return section.Title()
	})
}
