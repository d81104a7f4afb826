package guard

import (
	"bytes"
	"math"
	"slices"
	"sort"
	"strings"
	"unicode"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/issue"
)

// A silence is a comment such as <!-- mdq-ignore no-todo -->, with the lines that it holds for.
type silence struct {
	names               []string // none is all
	firstLine, lastLine int
}

func (s silence) silences(c *Check, found issue.Finding) bool {
	isNamed := func(name string) bool {
		return name == c.name || name == found.Code || name == "links" && c.ignores != nil
	}
	return len(s.names) == 0 || slices.ContainsFunc(s.names, isNamed)
}

// silencesAt returns those that hold for a line.
func (r *Report) silencesAt(line int) []silence {
	var holding []silence
	for _, s := range r.silences() {
		if s.firstLine <= line && line <= s.lastLine {
			holding = append(holding, s)
		}
	}
	return holding
}

// commentMarks are those of HTML, MDX and Obsidian.
var commentMarks = [][2]string{{"<!--", "-->"}, {"{/*", "*/}"}, {"%%", "%%"}}

func silencesIn(doc *dom.Document) []silence {
	const directive, longest = "mdq-ignore", 1000
	var all []silence
	var blocks []*dom.Node
	src := doc.Text.Bytes
	for at := 0; ; {
		before, after, found := bytes.Cut(src[at:], []byte(directive))
		if !found {
			return all
		}
		at += len(before) + len(directive)
		before = bytes.TrimRight(before, " \t\n")
		i := slices.IndexFunc(commentMarks, func(marks [2]string) bool { return bytes.HasSuffix(before, []byte(marks[0])) })
		if i < 0 {
			continue
		}
		words, _, closed := strings.Cut(string(after[:min(len(after), longest)]), commentMarks[i][1])
		around := doc.Around(dom.Span{Start: at - 1, End: at})
		words, isForFile := strings.CutPrefix(words, "-file")
		if !closed || around.Kind == dom.Code || around.Kind == dom.CodeSpan || words != "" && words[0] > ' ' {
			continue
		}
		s := silence{strings.FieldsFunc(words, func(r rune) bool { return r == ',' || unicode.IsSpace(r) }), 1, math.MaxInt}
		if !isForFile {
			if blocks == nil {
				blocks = doc.Root.Collect(dom.Anywhere, dom.Blocks&^dom.Section.Set()|dom.Container.Set())
			}
			span := silencedBy(around, at, blocks)
			s.firstLine = doc.Text.Line(span.Start)
			s.lastLine = doc.Text.Line(span.End)
		}
		all = append(all, s)
	}
}

// silencedBy returns the block that has the comment among its text or, if it stands alone, the next that is no comment.
func silencedBy(around *dom.Node, offset int, blocks []*dom.Node) dom.Span {
	for around.Inline {
		around = around.Parent
	}
	if !isOnlyComments(around) {
		return dom.Span{Start: around.Start, End: around.End}
	}
	for _, block := range blocks[sort.Search(len(blocks), func(i int) bool { return blocks[i].Start > offset }):] {
		if !block.Inline && !isOnlyComments(block) {
			return dom.Span{Start: block.Start, End: block.End}
		}
	}
	return dom.Span{Start: offset, End: offset}
}

func isOnlyComments(block *dom.Node) bool {
	source := bytes.TrimSpace(block.Source())
	isComment := func(marks [2]string) bool {
		return bytes.HasPrefix(source, []byte(marks[0])) && bytes.HasSuffix(source, []byte(marks[1]))
	}
	return slices.ContainsFunc(commentMarks, isComment) && block.VisibleText() == ""
}
