package schema

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
)

// People put marks in a template for each other. These are the ones that are understood.

func lazily(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

const (
	optionalWords = `(?:optional|(?:if|where|when|as) (?:applicable|any|needed|relevant|necessary|appropriate|required|available|known))`
	optionalMark  = `(?: ?[(\[]` + optionalWords + `(?:[ ,;:][^()\[\]]*)?[)\]]|(?::| [-–—]) optional)`
)

var (
	endsInMark    = lazily(`(?i)` + optionalMark + `$`)
	callsOptional = lazily(`(?i)^\W*(?:optional(?: section| element| part)?(?:[.:,;)\]]| [-–—(]|$)|` + optionalWords + `\W*$)` +
		`|\b(?:this|section|these)(?: \w+)? (?:is|are) (?:an? |entirely |completely )?optional\b` +
		`|\b(?:delete|remove|omit|skip|drop|leave out)(?: this| the)?(?: whole| entire)? (?:section|part|heading) (?:if|when|unless)\b` +
		`|^\W*(?:delete|remove|omit|skip)(?: this)? if\b` +
		`|\b(?:this|section) (?:can|may) be (?:omitted|removed|deleted|skipped|left out)\b`)
	placeholder = lazily("^`?" + `(?:<[^<>]+>|\[[^\[\]]+\]|\{.+\})` + "`?$")
	blankRun    = lazily(`(?:^|[^\pL])(?:N{3,}|X{3,}|Y{4}|n{4,}|x{4,})(?:$|[^\pL])`)
)

func commentText(comment *dom.Node) string {
	return fold.Space(strings.TrimSuffix(strings.TrimPrefix(comment.Markdown(), "<!--"), "-->"))
}

// optionalHeadings returns the starts of the headings that a comment calls optional.
func optionalHeadings(doc *dom.Document) map[int]bool {
	optional := map[int]bool{}
	blocks := doc.Root.Collect(dom.Anywhere, dom.Blocks&^dom.Section.Set())
	for i, block := range blocks {
		if block.Kind != dom.HTML {
			continue
		}
		says := slices.ContainsFunc(block.Comments(), func(comment *dom.Node) bool {
			text := commentText(comment)
			return !strings.HasPrefix(text, "mdq:") && callsOptional().MatchString(text)
		})
		if heading := headingMeantBy(blocks, i); says && heading != nil {
			optional[heading.Start] = true
		}
	}
	return optional
}

// headingMeantBy returns the heading on whose line, just above or just under which the ith block stands, or nil.
// Between two it is the one that it touches, or else the upper.
func headingMeantBy(blocks []*dom.Node, i int) *dom.Node {
	comment := blocks[i]
	if comment.Inline {
		return comment.Enclosing(dom.Heading)
	}
	neighbour := func(step int) (block *dom.Node, touches bool) {
		const mostComments = 8
		for at := i + step; at >= 0 && at < len(blocks) && (at-i)*step <= mostComments; at += step {
			if block := blocks[at]; !block.Inline && !isComment(block) {
				text := comment.Doc.Text
				return block, text.Line(max(block.Start, comment.Start))-text.Line(min(block.End, comment.End)) <= 1
			}
		}
		return comment, false
	}
	above, touchesAbove := neighbour(-1)
	below, touchesBelow := neighbour(1)
	switch {
	case below.Kind == dom.Heading && (above.Kind != dom.Heading || touchesBelow && !touchesAbove):
		return below
	case above.Kind == dom.Heading:
		return above
	}
	return nil
}

// takesAnyTitle is true of a title that is only a comment, and of a "#" title that is a placeholder.
func takesAnyTitle(section *dom.Node) bool {
	span := section.Heading().TextSpan()
	written := string(section.Doc.Text.Bytes[span.Start:span.End])
	title := strings.TrimSpace(section.Title())
	if title == "" {
		return strings.HasPrefix(written, "<")
	}
	bare, _, _ := strings.Cut(written, "<!--")
	return section.Level() == 1 && (placeholder().MatchString(strings.TrimSpace(bare)) || blankRun().MatchString(title))
}

// isSample is true of a label whose name is a placeholder or a link.
func isSample(label *dom.Node) bool {
	holder, name, _ := label.LabelParts()
	inName := func(n *dom.Node) bool { return n.Start >= name.Start && n.End < name.End && n.Text() == label.Name() }
	written := strings.Trim(string(label.Doc.Text.Bytes[name.Start:name.End]), "*_: ")
	return placeholder().MatchString(written) || slices.ContainsFunc(holder.Collect(dom.Anywhere, dom.Link.Set()), inName)
}

// frontKeysOf returns the keys that a filled document must have too. Front matter that is not YAML, or whose
// comment calls it optional, is only guidance.
func frontKeysOf(doc *dom.Document) []string {
	front := doc.FrontMatter()
	if front == nil {
		return nil
	}
	located, err := front.Data()
	if err != nil {
		return nil
	}
	keys := located.Keys()
	for line := range strings.Lines(front.Text()) {
		before, comment, _ := strings.Cut(line, "#")
		key, _, _ := strings.Cut(before, ":")
		if !callsOptional().MatchString(strings.TrimSpace(comment)) {
			continue
		}
		if strings.TrimSpace(before) == "" {
			return nil
		}
		keys = slices.DeleteFunc(keys, func(other string) bool { return other == key })
	}
	return keys
}
