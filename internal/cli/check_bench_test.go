package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
)

// BenchmarkChecks times each of ten checks alone over a folder, and then all together.
func BenchmarkChecks(b *testing.B) {
	checks := []string{
		`links: true`, `schema: template.md`, `forbid: 'code[lang=""]'`, `forbid: 'paragraph /TODO/'`, `forbid: 'url /^http:/'`, `forbid: 'image[alt=""]'`,
		`require: 'label:Owner'`, `require: h1`, `unique: frontmatter | .data.id`, `forbid: 'item /FIXME/'`,
	}
	b.Chdir(b.TempDir())
	section := "\n## Part %d\n\nSome *words* with [a link](0.md#part-1) and `code`,\nover two lines.\n\n- one\n- two\n\n```go\nx := 1\n```\n"
	err := os.WriteFile("template.md", []byte("---\n---\n# {title}\n\n- Owner: x\n\n## Part 1\n"), 0o600)
	for i := range 1000 {
		page := fmt.Appendf(nil, "---\nid: %d\n---\n# Title\n\n- Owner: me\n", i)
		for part := range 40 {
			page = fmt.Appendf(page, section, part)
		}
		err = errors.Join(err, os.WriteFile(fmt.Sprint(i, ".md"), page, 0o600))
	}
	run := func(name string, checks ...string) {
		config := "checks:\n"
		for _, check := range checks {
			if strings.HasPrefix(check, "links") {
				config = check + "\n" + config + "  - require: document\n"
			} else {
				config += "  - " + check + "\n"
			}
		}
		if err := errors.Join(err, os.WriteFile(".mdq.yaml", []byte(config), 0o600)); err != nil {
			b.Fatal(err)
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if Run([]string{"check"}, nil, os.Stdout, io.Discard) != statusOK {
					b.Fatal("the checks do not pass")
				}
			}
		})
	}
	for _, check := range checks {
		run(check, check)
	}
	run("all ten", checks...)
}
