//go:build shared

package conformance

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/mdq/mdq/internal/cli"
	"github.com/mdq/mdq/internal/test/domtest"
)

func reports(args ...string) string {
	var out bytes.Buffer
	cli.Run(args, nil, &out, &out)
	return out.String()
}

func TestRealTemplatesAskOnlyForWhatIsRequired(t *testing.T) {
	t.Parallel()
	madr, keps := siteOnDisk(t, "madr"), siteOnDisk(t, "keps")
	for _, template := range []string{"adr-template.md", "adr-template-minimal.md"} {
		if got := reports("check", "--schema", filepath.Join(madr, "template", template), "-g", "0*.md", filepath.Join(madr, "docs")); got != "" {
			t.Errorf("%s: %s", template, got)
		}
	}
	template := filepath.Join(keps, "NNNN-kep-template", "README.md")
	got := reports("check", "--schema", template, "-g", "README.md", filepath.Join(keps, "sig-node"))
	if found := regexp.MustCompile(`(?i)Missing \w+ "[^"]*(optional|NNNN|<package>|test name)`).FindString(got); found != "" || got == "" {
		t.Errorf("%q among %d bytes of reports", found, len(got))
	}
	if got := reports("check", "--schema", template, "--filled", template); strings.Count(got, "[unfilled]") < 30 {
		t.Errorf("the template itself counts as filled:\n%s", got)
	}
}

const binder = `package docs

import (
	"os"
	"testing"

	"github.com/mdq/mdq/extract"
	"github.com/mdq/mdq/folder"
)

func TestBinds(t *testing.T) {
	pages, _ := folder.Open(os.DirFS(os.Getenv("PAGES")), folder.Options{})
	for doc, err := range pages.Documents() {
		if err == nil {
			err = extract.Bind(doc, new(Document))
		}
		if err != nil {
			t.Error(err)
		}
	}
}
`

func TestAllDocumentsPassWhatIsInferredOfThem(t *testing.T) {
	t.Parallel()
	rfcs := t.TempDir()
	for _, d := range corpus(t) {
		if err := os.WriteFile(filepath.Join(rfcs, strings.ReplaceAll(d.name, "/", "-")), []byte(d.markdown), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, pages := range []string{rfcs, siteOnDisk(t, "keps"), siteOnDisk(t, "madr"), siteOnDisk(t, "kepano-obsidian")} {
		dir := t.TempDir()
		write := func(name, text string) error { return os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600) }
		inferred := domtest.Must(mdq("", "infer", "--share", "100", pages))
		err := errors.Join(write("s.yaml", inferred), write("doc_test.go", binder), write("doc.go", domtest.Must(mdq("", "infer", "--share", "100", "-o", "go", pages))))
		if got := reports("check", "--schema", filepath.Join(dir, "s.yaml"), pages); got != "" || err != nil || strings.Count(inferred, "\n") > 60 {
			t.Errorf("%s%s%v", inferred, got, err)
		}
		bind := exec.Command("go", "test", filepath.Join(dir, "doc.go"), filepath.Join(dir, "doc_test.go"))
		bind.Env = append(os.Environ(), "PAGES="+pages)
		if out, err := bind.CombinedOutput(); err != nil {
			t.Errorf("%v\n%s", err, out)
		}
	}
}
