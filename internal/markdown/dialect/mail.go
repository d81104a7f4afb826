package dialect

import (
	"bytes"
	"strings"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// mailParser links bare mail addresses. It waits until a block is parsed, since only then is it known
// which underscores are emphasis and which belong to an address.
type mailParser struct{}

func (mailParser) Trigger() []byte { return nil }

func (mailParser) Parse(ast.Node, text.Reader, parser.Context) ast.Node { return nil }

func (mailParser) CloseBlock(block ast.Node, reader text.Reader, _ parser.Context) {
	lines, src := block.Lines(), reader.Source()
	if lines.Len() > 0 && bytes.IndexByte(src[lines.At(0).Start:lines.At(lines.Len()-1).Stop], '@') >= 0 {
		linkAddresses(block, src, 0)
	}
}

func linkAddresses(parent ast.Node, src []byte, depth int) {
	for child := parent.FirstChild(); child != nil && depth <= MaxNesting; child = child.NextSibling() {
		switch inline := child.(type) {
		case *ast.Text:
			joinFollowingText(inline)
			splitAtAddresses(inline, src)
		case *ast.Emphasis, *extast.Strikethrough:
			linkAddresses(inline, src, depth+1)
		}
	}
}

// joinFollowingText mends the cuts that goldmark leaves where a mark turned out to be text.
func joinFollowingText(run *ast.Text) {
	for !run.SoftLineBreak() && !run.HardLineBreak() {
		next, isText := run.NextSibling().(*ast.Text)
		if !isText || next.Segment.Start != run.Segment.Stop {
			return
		}
		run.Segment.Stop = next.Segment.Stop
		run.SetSoftLineBreak(next.SoftLineBreak())
		run.SetHardLineBreak(next.HardLineBreak())
		run.Parent().RemoveChild(run.Parent(), next)
	}
}

// splitAtAddresses puts each address, and the text before it, in front of what is left of the run.
func splitAtAddresses(run *ast.Text, src []byte) {
	parent := run.Parent()
	for {
		offset := run.Segment.Start
		found, ok := firstAddress(src[offset:run.Segment.Stop])
		if !ok {
			return
		}
		if found.start > 0 {
			parent.InsertBefore(parent, run, ast.NewTextSegment(text.NewSegment(offset, offset+found.start)))
		}
		sort := ast.AutoLinkEmail
		if found.scheme != "" {
			sort = ast.AutoLinkURL
		}
		parent.InsertBefore(parent, run, newAutoLink(sort, offset+found.start, offset+found.stop))
		run.Segment.Start = offset + found.stop
	}
}

type address struct {
	start, stop int
	scheme      string // "mailto:" or "xmpp:", if it is written
}

func firstAddress(text []byte) (address, bool) {
	for at, b := range text {
		if b != '@' {
			continue
		}
		found := localPart(text[:at])
		size := domainSize(text[at+1:], found.scheme == "xmpp:")
		if found.start < at && size > 0 {
			found.stop = at + 1 + size
			return found, true
		}
	}
	return address{}, false
}

// localPart finds the start of the address whose "@" comes right after text.
func localPart(text []byte) address {
	start := len(text)
	for start > 0 && isAddressByte(text, start-1, ".+-_") {
		start--
	}
	for _, scheme := range []string{"mailto:", "xmpp:"} {
		before, found := bytes.CutSuffix(text[:start], []byte(scheme))
		if found && bytes.IndexByte(text[start:], '\\') < 0 && (len(before) == 0 || !util.IsAlphaNumeric(before[len(before)-1])) {
			return address{start: len(before), scheme: scheme}
		}
	}
	return address{start: start}
}

// isAddressByte is true of letters, digits and the marks, and of the backslash that escapes a mark.
func isAddressByte(text []byte, at int, marks string) bool {
	if text[at] == '\\' && at+1 < len(text) {
		return strings.IndexByte(marks, text[at+1]) >= 0
	}
	return util.IsAlphaNumeric(text[at]) || strings.IndexByte(marks, text[at]) >= 0
}

// domainSize measures what follows an "@", or gives 0. A domain has a dot and ends in a letter, so the
// version in pkg@1.2.3 is none.
func domainSize(text []byte, withResource bool) int {
	marks := "-_"
	if withResource {
		marks += "/"
	}
	size, hasDot := 0, false
	for ; size < len(text); size++ {
		if text[size] == '@' {
			return 0
		}
		if text[size] == '.' && size+1 < len(text) && util.IsAlphaNumeric(text[size+1]) {
			hasDot = true
		} else if !isAddressByte(text, size, marks) {
			break
		}
	}
	if !hasDot || !isASCIILetter(text[size-1]) {
		return 0
	}
	return size
}
