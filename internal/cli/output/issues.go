package output

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/text/terminal"
	"github.com/mdq/mdq/internal/value/issue"
)

// oneLine keeps a document's words, or a file's name, from starting a line of their own in a log.
func oneLine(text string) string { return terminal.Printable(strings.ReplaceAll(text, "\n", `\n`)) }

// Issue spells an issue as "file:line:column: message [code]" and, on a terminal, shows its place in
// the text under that.
func (s *Style) Issue(found issue.Finding, text *source.Text) string {
	sentence := issue.Sentence(found.Issue)
	if found.IsWarning {
		sentence = "warning: " + sentence
	}
	out := fmt.Sprintf("%s:%s: %s %s", s.Colour.Paint(pathInk, oneLine(found.File)),
		s.Colour.Paint(NumberInk, fmt.Sprintf("%d:%d", found.Line, found.Column)),
		s.Colour.Paint(boldInk, oneLine(sentence)), s.Colour.Paint(faintInk, "["+oneLine(found.Label())+"]"))
	if !s.Terminal || text == nil {
		return out
	}
	offset := text.Offset(found.Line, found.Column)
	const enough = 200
	start := max(offset-enough, 0)
	shown := terminal.Caret(string(text.Bytes[start:min(offset+enough, len(text.Bytes))]), offset-start, "    ")
	return out + "\n" + strings.TrimSuffix(shown, "^") + s.Colour.Paint(errorInk, "^")
}

var (
	messageEscapes  = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", "##[", "## [")
	propertyEscapes = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", "##[", "## [", ":", "%3A", ",", "%2C")
)

// Annotation spells an issue as a workflow command of GitHub Actions.
func Annotation(found issue.Finding) string {
	place := fmt.Sprintf("file=%s,line=%d,col=%d,", propertyEscapes.Replace(filepath.ToSlash(found.File)), found.Line, found.Column)
	message := issue.Sentence(found.Issue)
	if found.File == files.Stdin { // GitHub would pin it to a file of that name, or else to the workflow
		place = ""
		message = fmt.Sprintf("Line %d: %s", found.Line, message)
	}
	return terminal.Printable("::" + found.Level() + " " + place + "title=" + propertyEscapes.Replace(found.Label()) + "::" + messageEscapes.Replace(message))
}
