package schema

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/sourced"
	"github.com/mdq/mdq/match"
)

// A title is a heading of a template, whose {name} parts match any text.
type title struct {
	section  *dom.Node
	pattern  match.Pattern
	captures []string
	words    []string // before each capture, and after the last
	fixed    string   // the key of the other words; empty if there are none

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
		t.words = append(t.words, before)
		t.captures = append(t.captures, strings.Trim(name, "{ "))
		text = strings.TrimPrefix(after, strings.Repeat("}", strings.Count(name, "{")))
	}
	t.fixed = fold.Key(fixed + " " + text + mark)
	t.words = append(t.words, text)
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
	return s.selecting(matcher).set("select", func(sp *spec) { sp.display, sp.title = t.shown(), t.filledWith })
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

func (s Schema) viewing(read reader) Schema {
	return s.set("as", func(sp *spec) { sp.view = textView(read) })
}

func (s Schema) onSameNode() Schema { return s.set("select", func(sp *spec) { sp.inPlace = true }) }

// capture reads the ith {name} from a section's title.
func (t title) capture(i int) Schema {
	return Schema{}.viewing(func(section *dom.Node) (string, *docdata.Origin) {
		origin := &docdata.Origin{Node: section.Heading()}
		whole, start, end := t.find(section.Title(), i)
		if start < 0 {
			return section.Title(), origin
		}
		origin.Title = func(title, part string) string {
			whole, start, end := t.find(title, i)
			return whole[:max(start, 0)] + part + whole[end:]
		}
		return whole[start:end], origin
	})
}

// find returns where in a title its ith {name} is. start is negative if it has none.
func (t title) find(title string, i int) (whole string, start, end int) {
	whole = fold.Space(title)
	if t.captures != nil && t.pattern.Regexp != nil {
		if groups := t.pattern.Regexp.FindStringSubmatchIndex(whole); groups != nil {
			return whole, groups[2*i+2], groups[2*i+3]
		}
	}
	return whole, -1, len(whole)
}

// filledWith returns the title of a new section that has some data. It is empty if the data does not say.
func (t title) filledWith(value any) string {
	if t.takesAny {
		return ""
	}
	filled := t.words[0]
	for i, name := range t.captures {
		part := sourced.At(value, 0).Member(name)
		if part == nil {
			return ""
		}
		filled += part.Written + t.words[i+1]
	}
	return filled
}
