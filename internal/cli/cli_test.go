package cli

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"github.com/mdq/mdq/internal/cli/output"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/issue"
)

func run(t *testing.T, args ...string) string {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if status := Run(args, nil, &stdout, &stderr); status != statusOK {
		t.Fatalf("%q: status %d: %s", args, status, &stderr)
	}
	return stdout.String()
}

func TestOutputDoesNotDependOnTheCores(t *testing.T) {
	dir := t.TempDir()
	var whole strings.Builder
	for i := range 300 {
		// Half of the likely places to cut a large file are inside code.
		text := fmt.Sprintf("## T%d\r\n\n[a%d] é\n\n```\n\n## not %s\n```\n\n[a%d]: /%d\n\n", i, i+1, strings.Repeat("x", i*i/2), i, i)
		whole.WriteString(text)
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprint(i, ".md")), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	large := filepath.Join(dir, "large.md")
	if err := os.WriteFile(large, []byte(whole.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	all := func() string {
		return run(t, "## /7/", dir) + run(t, "heading, link, code | [.file, .line, .start, .text]", dir)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := all()
	for _, cores := range []int{2, 7} {
		runtime.GOMAXPROCS(cores)
		if all() != want {
			t.Errorf("%d cores give other output than one", cores)
		}
	}
	if got := run(t, "--count", "heading, link", large); got != "599\n" {
		t.Errorf("the large file has %s matches", got)
	}
}

type failingWriter struct{ error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.error }

func TestOutputThatCannotBeWritten(t *testing.T) {
	for err, want := range map[syscall.Errno]int{syscall.EPIPE: statusOK, syscall.ENOSPC: statusError} {
		if runtime.GOOS == "windows" && err == syscall.EPIPE {
			continue
		}
		var stderr bytes.Buffer
		status := Run([]string{"paragraph"}, strings.NewReader(strings.Repeat("words\n\n", 100_000)), failingWriter{err}, &stderr)
		if status != want || strings.Count(stderr.String(), "\n") != want/statusError {
			t.Errorf("%v: status %d, %q", err, status, &stderr)
		}
	}
}

func TestTerminalOutput(t *testing.T) {
	doc, err := dom.Parse([]byte("# a\x1b[2J\u202eb\n\n- 名前: \tx"), dom.Options{Name: "f\x07.md"})
	if err != nil {
		t.Fatal(err)
	}
	var screen bytes.Buffer
	style := &output.Style{Format: output.Markdown, Terminal: true, Headed: true}
	page, out := output.NewPrinter(&screen, style), output.NewResults(style, doc.Text.Name, nil)
	if err := out.Node(doc.Root.Subsections()[0].Heading()); err != nil {
		t.Fatal(err)
	}
	out.Line(style.Issue(issue.Finding{Issue: issue.At(doc, doc.Root.End-1, nil, "code", "Wrong")}, doc.Text))
	const want = "f\\x07.md\n# a\\x1b[2J\\u202eb\nf\\x07.md:3:8: Wrong [code]\n    - 名前:  x\n             ^\n"
	if page.Write(out) != nil || page.Flush() != nil || screen.String() != want {
		t.Errorf("got\n%s\nwant\n%s", &screen, want)
	}
}

func TestEveryCommandHasHelpThatFitsTwoScreens(t *testing.T) {
	for _, args := range [][]string{{"--help"}, {"outline", "-h"}, {"help", "extract"}, {"help", "check"}, {"help", "edit"}, {"help", "selectors"}} {
		if help := run(t, args...); !strings.Contains(help, "\n  mdq ") || strings.Count(help, "\n") > 60 {
			t.Errorf("%s has no example, or %d lines", args, strings.Count(help, "\n"))
		}
	}
}
