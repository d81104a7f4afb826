package dialect

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// templatedSize measures a link's destination that has a template in it, such as {{< ref "a.md" >}} or
// {{ site.url }}/b. A site fills those in before it reads the Markdown. It is 0 for any other text.
func templatedSize(text []byte) int {
	const longest = 1024
	text = text[:min(len(text), longest)]
	size, hasTemplate := 0, false
	for size < len(text) && !util.IsSpace(text[size]) && text[size] != ')' && text[size] != '(' {
		template := templateSize(text[size:])
		hasTemplate = hasTemplate || template > 0
		size += max(template, 1)
	}
	if !hasTemplate || text[0] == '<' {
		return 0
	}
	return size
}

// IsTemplated says whether a destination has a template, and is read whole with no angle brackets around it.
func IsTemplated(destination string) bool {
	return destination != "" && templatedSize([]byte(destination)) == len(destination)
}

func templateSize(text []byte) int {
	closing := "}}"
	switch {
	case bytes.HasPrefix(text, []byte("{%")):
		closing = "%}"
	case !bytes.HasPrefix(text, []byte("{{")):
		return 0
	}
	inside, _, closed := bytes.Cut(text[2:], []byte(closing))
	if !closed || bytes.IndexByte(inside, '\n') >= 0 {
		return 0
	}
	return len("{{}}") + len(inside)
}

// maskedReader shows goldmark a plain word in place of a destination.
type maskedReader struct {
	text.Reader
	destination text.Segment
}

func (r maskedReader) PeekLine() ([]byte, text.Segment) {
	line, segment := r.Reader.PeekLine()
	if segment.Start != r.destination.Start {
		return line, segment
	}
	return bytes.Repeat([]byte{'x'}, r.destination.Len()), segment
}

// templatedDefinition reads a line such as `[b]: {{ site.url }}/b "Title"`, or gives nil.
func templatedDefinition(line text.Segment, src []byte) *ast.LinkReferenceDefinition {
	label, rest, found := bytes.Cut(bytes.TrimRight(src[line.Start:line.Stop], lineSpace), []byte("]:"))
	label, opens := bytes.CutPrefix(label, []byte("["))
	if !found || !opens || util.IsBlank(label) || bytes.ContainsAny(label, `[]\`) {
		return nil
	}
	rest = bytes.TrimLeft(rest, " \t")
	size := templatedSize(rest)
	title := bytes.TrimLeft(rest[size:], " \t")
	isQuoted := len(title) > 1 && (title[0] == '"' || title[0] == '\'') && bytes.IndexByte(title[1:], title[0]) == len(title)-2
	if size == 0 || len(title) > 0 && !isQuoted {
		return nil
	}
	definition := ast.NewLinkReferenceDefinition(label, rest[:size], nil)
	if isQuoted {
		definition.Title = title[1 : len(title)-1]
	}
	definition.SetPos(line.Start)
	definition.Lines().Append(line.TrimRightSpace(src))
	return definition
}
