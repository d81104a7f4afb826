package engine

import (
	"encoding/json"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"github.com/mdq/mdq/internal/test/domtest"
)

var sample = string(domtest.Must(os.ReadFile("../page/sample.md")))

// cut slices text as JavaScript does.
func cut(text string, span Span) string {
	return string(utf16.Decode(utf16.Encode([]rune(text))[span.Start:span.End]))
}

func uncoloured(output string) string {
	return regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(output, "")
}

func TestHighlightsCountAsJavaScriptDoes(t *testing.T) {
	for _, document := range []string{
		"# 😀 é\n\n日本 *a😀* and *b*",
		"# 😀 é\r\n\r\n日本\r\n*a😀* and *b*\r\n",
		"\ufeff# 😀 é\r\r*a😀*\r*b*",
	} {
		result := Run(document, "emphasis | .text", "text")
		var marked []string
		for _, span := range result.Highlights {
			marked = append(marked, cut(document, span))
		}
		if !slices.Equal(marked, []string{"*a😀*", "*b*"}) || uncoloured(result.Output) != "a😀\nb\n" {
			t.Errorf("%q: marked %q, printed %q", document, marked, result.Output)
		}
	}
}

func TestEveryFormatPrintsATable(t *testing.T) {
	formats := Formats()
	if formats[0] != "markdown" || !slices.Contains(formats, "csv") {
		t.Fatalf("the formats are %q", formats)
	}
	for _, format := range formats {
		result := Run(sample, "table", format)
		if result.Status != 0 || !strings.Contains(result.Output, "replica") {
			t.Errorf("%s: %+v", format, result)
		}
	}
}

func TestEveryExampleFindsSomething(t *testing.T) {
	var examples []struct{ Name, Selector, Format string }
	err := json.Unmarshal(domtest.Must(os.ReadFile("../page/examples.json")), &examples)
	if err != nil || len(examples) == 0 {
		t.Fatalf("no examples: %v", err)
	}
	for _, example := range examples {
		result := Run(sample, example.Selector, example.Format)
		if result.Status != 0 || result.Messages != "" || result.Output == "" || result.Matches == 0 {
			t.Errorf("%s: %+v", example.Name, result)
		}
	}
}

func TestAFaultySelectorHasItsCaret(t *testing.T) {
	for pipeline, want := range map[string]string{"list > [": "  list > [\n         ^", "--help": "  --help\n  ^"} {
		result := Run(sample, pipeline, "markdown")
		if result.Status != 2 || !strings.Contains(result.Messages, want) || result.Output != "" {
			t.Errorf("%s: %+v", pipeline, result)
		}
	}
}

func TestEndlessOutputIsCut(t *testing.T) {
	result := Run(sample, `h1 | repeat("é")`, "text")
	if !result.IsCut || len(result.Output) > mostPrintedBytes || !strings.HasSuffix(result.Output, "é\n") {
		t.Errorf("cut: %t, after %d bytes", result.IsCut, len(result.Output))
	}
}

func TestMatchesAreCountedPastTheLastHighlight(t *testing.T) {
	result := Run(strings.Repeat("- a\n", mostHighlights+1), "item", "text")
	if result.Matches != mostHighlights+1 || len(result.Highlights) != mostHighlights {
		t.Errorf("%d matches, %d highlights", result.Matches, len(result.Highlights))
	}
}

func TestAShellReadsTheCommandLineBack(t *testing.T) {
	shell, err := exec.LookPath("sh")
	if err != nil {
		t.Skip("no POSIX shell")
	}
	for _, pipeline := range []string{"task:open", "## It's", "*", `link | "$HOME \(.url)"`, "code `x`; !a", "-x", "", "a\nb"} {
		args := arguments(pipeline, "json")
		printed, err := exec.Command(shell, "-c", `mdq() { printf '%s|' "$@"; }; `+commandLine(args)).Output()
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(strings.Join(args, "|")+"|document.md|", string(printed)); diff != "" {
			t.Error(diff)
		}
	}
}
