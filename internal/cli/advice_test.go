package cli

import (
	"os"
	"strings"
	"testing"
)

func TestFirstGuessesAreAnswered(t *testing.T) {
	cases, err := os.ReadFile("testdata/guesses.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(cases)) {
		guess, want, isCase := strings.Cut(line, " →")
		if !isCase {
			continue
		}
		want = strings.TrimSpace(want)
		var stdout, stderr strings.Builder
		Run([]string{guess, "../../testdata/runbook.md"}, strings.NewReader(""), &stdout, &stderr)
		if got := stderr.String(); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: want %q in:\n%s", guess, want, got)
		}
	}
}
