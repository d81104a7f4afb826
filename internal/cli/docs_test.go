package cli

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.yaml.in/yaml/v3"

	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

var repository = domtest.Must(filepath.Abs("../.."))

func glob(pattern string) []string {
	return domtest.Must(filepath.Glob(filepath.Join(repository, pattern)))
}

func parseFile(path string) tree.Node {
	return domtest.Must(tree.Parse(domtest.Must(os.ReadFile(path))))
}

func field(n tree.Node, name string) string {
	value, _ := n.Field(name)
	return fmt.Sprint(value)
}

func eachPage(t *testing.T, check func(t *testing.T, path string, page tree.Node)) {
	for _, path := range append(glob("README.md"), glob("docs/*.md")...) {
		t.Run(filepath.Base(path), func(t *testing.T) { check(t, path, parseFile(path)) })
	}
}

// A shell runs the commands of the docs: mdq, joined by pipes, with words in single quotes; cd; and echo $?.
type shell struct {
	*testing.T
	status int
}

func newShell(t *testing.T, dir string) *shell {
	root := t.TempDir()
	if err := os.CopyFS(filepath.Join(root, "testdata"), os.DirFS(filepath.Join(repository, "testdata"))); err != nil {
		t.Fatal(err)
	}
	t.Chdir(filepath.Join(root, dir))
	return &shell{T: t}
}

var windowsPath = regexp.MustCompile(`\b(rfcs|docs|site|repo|guide)\\+`)

var shellWord = regexp.MustCompile(`'[^']*'|\S+`)

func (s *shell) run(line string) string {
	words := shellWord.FindAllString(line, -1)
	switch words[0] {
	case "cd":
		s.Chdir(words[1])
		return ""
	case "echo":
		return fmt.Sprintln(s.status)
	}
	var piped, stderr bytes.Buffer
	for len(words) > 0 {
		end := slices.Index(append(words, "|"), "|")
		var args []string
		for _, word := range words[1:end] {
			args = append(args, strings.Trim(word, "'"))
		}
		if words[0] != "mdq" {
			s.Fatalf("cannot run %q", line)
		}
		stdin := strings.NewReader(piped.String())
		piped.Reset()
		s.status = Run(args, stdin, &piped, &stderr)
		words = words[min(end+1, len(words)):]
	}
	return windowsPath.ReplaceAllString(piped.String()+stderr.String(), "$1/")
}

func TestCommandsInTheDocs(t *testing.T) {
	eachPage(t, func(t *testing.T, path string, page tree.Node) {
		s := newShell(t, map[bool]string{true: ".", false: "testdata"}[filepath.Base(path) == "README.md"])
		for block := range query.MustCompile("code:console").All(page) {
			for _, example := range strings.Split("\n"+block.Text(), "\n$ ")[1:] {
				line, want, _ := strings.Cut(strings.ReplaceAll(example, "\n> ", "\x00"), "\n")
				got := s.run(strings.ReplaceAll(line, "\x00", "\n"))
				if diff := cmp.Diff(want, strings.TrimSuffix(got, "\n")); diff != "" {
					t.Errorf("$ %s (-docs +got):\n%s", line, diff)
				}
			}
		}
	})
}

func unindented(code string) string { return regexp.MustCompile(`(?m)^\t+`).ReplaceAllString(code, "") }

func TestOtherBlocksInTheDocs(t *testing.T) {
	var examples strings.Builder
	for _, path := range glob("*/example_test.go") {
		examples.WriteString(unindented(string(domtest.Must(os.ReadFile(path)))))
	}
	eachPage(t, func(t *testing.T, _ string, page tree.Node) {
		for block := range query.MustCompile("code").All(page) {
			lang, sample, _ := strings.Cut(field(block, "info"), " ")
			switch line := block.Position().Line; {
			case lang == "go" && !strings.Contains(examples.String(), unindented(block.Text())):
				t.Errorf("the code at line %d is in no Example", line)
			case sample != "" && string(domtest.Must(os.ReadFile(filepath.Join(repository, "testdata", sample)))) != block.Text()+"\n":
				t.Errorf("the block at line %d is not testdata/%s", line, sample)
			case lang == "yaml" && yaml.Unmarshal([]byte(block.Text()), new(yaml.Node)) != nil:
				t.Errorf("the block at line %d is not YAML", line)
			}
		}
		for selector := range query.MustCompile("cell:This mdq").All(page) {
			if _, err := query.Compile(selector.Text()); err != nil {
				t.Error(err)
			}
		}
	})
}

func TestTheDocsPassTheirOwnChecks(t *testing.T) {
	t.Chdir(repository)
	var out bytes.Buffer
	if Run([]string{"check"}, nil, &out, &out) != statusOK {
		t.Error(&out)
	}
}

// The examples in the help name files that a user might have; here each is one of the samples.
func TestCommandsInTheHelp(t *testing.T) {
	samples := strings.NewReplacer("README.md", "runbook.md", "plan.md", "runbook.md", "TODO.md", "runbook.md", "post.md", "runbook.md",
		" docs", " rfcs", "template.md", "rfc-template.md", "runbook.yaml", "schemas/runbook.yaml")
	for _, topic := range []string{"mdq", "outline", "extract", "check", "infer", "edit", "update", "selectors"} {
		s := newShell(t, "testdata")
		for _, m := range regexp.MustCompile(`(?m)^  (mdq .*?)(?:   .*)?$`).FindAllStringSubmatch(helpText(topic), -1) {
			if isSynopsis := strings.Contains(m[1], "PATH") || strings.Contains(m[1], "SHELL") || strings.Contains(m[1], "OLD"); isSynopsis {
				continue
			}
			if out := s.run(samples.Replace(m[1])); s.status == statusError {
				t.Errorf("%s: %s", m[1], out)
			}
		}
	}
}
