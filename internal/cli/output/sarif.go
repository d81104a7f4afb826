package output

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/issue"
)

// MaxResults is the most that GitHub's code scanning takes in one run.
const MaxResults = 25_000

// SARIF gathers a SARIF 2.1.0 log. Its zero value is empty.
type SARIF struct {
	codes          []string
	rules, results []any
	fingerprints   map[string]int
	LeftOut        int // results past MaxResults
}

// A Result is a finding with a digest of its line, by which it is known again after lines have moved.
type Result struct {
	issue.Finding
	digest string
}

// NewResult keeps nothing of the text.
func NewResult(found issue.Finding, text *source.Text) Result {
	const enough = 1000
	rest := text.Bytes[text.Offset(found.Line, 1):]
	line, _, _ := bytes.Cut(rest[:min(len(rest), enough)], []byte{'\n'})
	digest := sha256.Sum256(fmt.Appendf(nil, "%s\x00%s\x00%s", found.File, found.Code, bytes.TrimSpace(line)))
	return Result{found, hex.EncodeToString(digest[:8])}
}

// In a SARIF message, {0} stands for an argument.
var braceEscapes = strings.NewReplacer("{", "{{", "}", "}}")

// Add adds a result, if there is room.
func (s *SARIF) Add(found Result) {
	if len(s.results) == MaxResults {
		s.LeftOut++
		return
	}
	rule := found.Label()
	if !slices.Contains(s.codes, rule) {
		s.codes, s.rules = append(s.codes, rule), append(s.rules, sarifRule(rule, found.Code))
	}
	if s.fingerprints == nil {
		s.fingerprints = map[string]int{}
	}
	s.fingerprints[found.digest]++
	s.results = append(s.results, data.Of(
		"ruleId", rule, "ruleIndex", slices.Index(s.codes, rule), "level", found.Level(),
		"message", data.Of("text", braceEscapes.Replace(issue.Sentence(found.Issue))),
		"locations", []any{data.Of("physicalLocation", data.Of(
			"artifactLocation", data.Of("uri", fileURI(found.File)),
			"region", data.Of("startLine", found.Line, "startColumn", found.Column, "endLine", found.EndLine, "endColumn", found.EndColumn),
		))},
		"partialFingerprints", data.Of("primaryLocationLineHash", fmt.Sprint(found.digest, ":", s.fingerprints[found.digest])),
	))
}

func sarifRule(id, code string) *data.Object {
	meaning := issue.Meaning(code)
	return data.Of("id", id,
		"shortDescription", data.Of("text", meaning),
		"fullDescription", data.Of("text", meaning+"."),
		"help", data.Of("text", "Change the document as the message says, or the check if the document is right. Run mdq check to try again."),
	)
}

// Shortfall says how many results were left out, or is empty.
func (s *SARIF) Shortfall() string {
	if s.LeftOut == 0 {
		return ""
	}
	return fmt.Sprintf("the log has only the first %d of %d issues, which is all that GitHub takes", MaxResults, MaxResults+s.LeftOut)
}

// Log returns the whole log. successful says that every file could be checked.
func (s *SARIF) Log(version string, successful bool) *data.Object {
	invocation := data.Of("executionSuccessful", successful)
	if s.LeftOut > 0 {
		invocation.Set("toolExecutionNotifications", []any{data.Of("level", "warning", "message", data.Of("text", s.Shortfall()))})
	}
	return data.Of("$schema", "https://json.schemastore.org/sarif-2.1.0.json", "version", "2.1.0", "runs", []any{data.Of(
		"tool", data.Of("driver", data.Of("name", "mdq", "version", version, "rules", s.rules)),
		"invocations", []any{invocation},
		"columnKind", "unicodeCodePoints", "results", s.results,
	)})
}

func fileURI(path string) string {
	u := url.URL{Path: filepath.ToSlash(filepath.Clean(path))}
	if filepath.IsAbs(path) {
		u.Scheme, u.Path = "file", "/"+strings.TrimPrefix(u.Path, "/")
	}
	return u.String()
}
