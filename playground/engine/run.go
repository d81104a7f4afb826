// Package engine answers the playground's two questions: what a selector finds, and which selectors reach a place.
//
// Output and messages come from the command itself, so the page cannot disagree with it. Offsets count UTF-16
// units, as JavaScript's strings do.
package engine

import (
	"strings"

	"github.com/mdq/mdq/internal/cli"
	"github.com/mdq/mdq/internal/text/lex"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

// mostHighlights keeps the page quick to draw.
const mostHighlights = 5000

// Result is what the page shows for a selector.
type Result struct {
	Command    string `json:"command"`
	Output     string `json:"output"` // with a terminal's colours
	Messages   string `json:"messages"`
	Status     int    `json:"status"`
	IsCut      bool   `json:"isCut"`   // the command printed more than is kept
	Matches    int    `json:"matches"` // of the selector, before any jq program
	Highlights []Span `json:"highlights"`
}

// Formats returns the values of -o. The first is the default.
func Formats() []string {
	command := cli.Command()
	complete, _ := command.GetFlagCompletionFunc("output")
	formats, _ := complete(command, nil, "")
	return formats
}

// Run gives a document to the command. The pipeline is a selector, and may end in a jq program.
func Run(document, pipeline, format string) Result {
	args := arguments(pipeline, format)
	var stdout, stderr limitedPipe
	status := cli.Run(append([]string{"--color=always"}, args...), strings.NewReader(document), &stdout, &stderr)
	result := Result{
		Command:  commandLine(args),
		Output:   stdout.String(),
		Messages: stderr.String(),
		Status:   status,
		IsCut:    stdout.isClosed || stderr.isClosed,
	}
	result.Matches, result.Highlights = highlights(document, pipeline)
	return result
}

// highlights finds nothing for a faulty selector or document, which the command has explained.
func highlights(document, pipeline string) (matches int, spans []Span) {
	spans = []Span{}
	selector, _, _ := lex.Split(pipeline)
	compiled, err := query.Compile(selector)
	if err != nil {
		return 0, spans
	}
	root, err := tree.Parse([]byte(document))
	if err != nil {
		return 0, spans
	}
	offsets := newOffsets(document)
	for node := range compiled.All(root) {
		matches++
		if matches <= mostHighlights {
			spans = append(spans, offsets.span(node))
		}
	}
	return matches, spans
}
