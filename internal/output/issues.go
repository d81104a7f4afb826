package output

import (
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/data"
	"github.com/mdq/mdq/internal/issue"
	"github.com/mdq/mdq/internal/source"
	"github.com/mdq/mdq/internal/words"
)

// oneLine keeps a document's words, or a file's name, from starting a line of their own in a log.
func oneLine(text string) string { return words.Printable(strings.ReplaceAll(text, "\n", `\n`)) }

// Issue spells an issue as "file:line:column: message [code]" and, on a terminal, shows its place in
// the text under that.
func (s *Style) Issue(found issue.Issue, text *source.Text) string {
	out := fmt.Sprintf("%s:%s: %s %s", s.Colour.Paint(pathInk, oneLine(found.File)),
		s.Colour.Paint(NumberInk, fmt.Sprintf("%d:%d", found.Line, found.Column)),
		s.Colour.Paint(boldInk, oneLine(issue.Sentence(found))), s.Colour.Paint(faintInk, "["+found.Code+"]"))
	if !s.Terminal {
		return out
	}
	offset := text.Offset(found.Line, found.Column)
	const enough = 200
	start := max(offset-enough, 0)
	shown := words.Caret(string(text.Bytes[start:min(offset+enough, len(text.Bytes))]), offset-start, "    ")
	return out + "\n" + strings.TrimSuffix(shown, "^") + s.Colour.Paint(errorInk, "^")
}

var (
	messageEscapes  = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", "##[", "## [")
	propertyEscapes = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", "##[", "## [", ":", "%3A", ",", "%2C")
)

// Annotation spells an issue as a workflow command of GitHub Actions.
func Annotation(found issue.Issue) string {
	place := fmt.Sprintf("file=%s,line=%d,col=%d,", propertyEscapes.Replace(filepath.ToSlash(found.File)), found.Line, found.Column)
	return words.Printable("::error " + place + "title=" + found.Code + "::" + messageEscapes.Replace(issue.Sentence(found)))
}

// SARIF returns a SARIF 2.1.0 log of issues.
func SARIF(issues issue.Issues, version string, successful bool) *data.Object {
	var codes []string
	rules, results := []any{}, []any{}
	for _, found := range issues {
		if !slices.Contains(codes, found.Code) {
			codes, rules = append(codes, found.Code), append(rules, data.Of("id", found.Code))
		}
		results = append(results, data.Of(
			"ruleId", found.Code, "ruleIndex", slices.Index(codes, found.Code), "level", "error",
			"message", data.Of("text", issue.Sentence(found)),
			"locations", []any{data.Of("physicalLocation", data.Of(
				"artifactLocation", data.Of("uri", fileURI(found.File)),
				"region", data.Of("startLine", found.Line, "startColumn", found.Column),
			))},
		))
	}
	return data.Of("$schema", "https://json.schemastore.org/sarif-2.1.0.json", "version", "2.1.0", "runs", []any{data.Of(
		"tool", data.Of("driver", data.Of("name", "mdq", "version", version, "rules", rules)),
		"invocations", []any{data.Of("executionSuccessful", successful)},
		"columnKind", "unicodeCodePoints", "results", results,
	)})
}

func fileURI(path string) string {
	u := url.URL{Path: filepath.ToSlash(filepath.Clean(path))}
	if filepath.IsAbs(path) {
		u.Scheme, u.Path = "file", "/"+strings.TrimPrefix(u.Path, "/")
	}
	return u.String()
}
