package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/mdq/mdq/internal/system/files"
)

// A set is some folders of documents, and what was measured on them.
type set struct {
	name, section string
	folders       []string

	inputs
	works works
}

// inputs are what the tools run on. Paths are relative to the set's working folder.
type inputs struct {
	files        []string // under docs
	size, copies int
	readme       string
}

func parseSets(args []string) ([]*set, error) {
	if len(args) == 0 {
		return nil, errUsage
	}
	var sets []*set
	for _, arg := range args {
		parts := strings.SplitN(arg, ":", 3)
		if len(parts) < 3 {
			return nil, errUsage
		}
		sets = append(sets, &set{name: parts[0], section: parts[1], folders: strings.Split(parts[2], ",")})
	}
	return sets, nil
}

// build makes mdq, as a release does, and an empty Go program. Every working folder lies beside them.
func build(dir string) error {
	empty := filepath.Join(dir, "empty.go")
	if err := os.WriteFile(empty, []byte("package main\n\nfunc main() {}\n"), 0o600); err != nil {
		return err
	}
	for name, source := range map[string]string{"mdq": "github.com/mdq/mdq/cmd/mdq", "empty": empty} {
		cmd := exec.Command("go", "build", "-o", filepath.Join(dir, name), source)
		cmd.Env = append(os.Environ(), "CGO_ENABLED=0")
		cmd.Stderr = os.Stderr
		if err := cmd.Run(); err != nil {
			return fmt.Errorf("building %s: %w", name, err)
		}
	}
	return nil
}

// layOut copies the folders into docs/ until there is enough, and joins their Markdown as one.md.
func layOut(dir string, folders []string, isEnough func(inputs) bool) (in inputs, err error) {
	var joined bytes.Buffer
	for ; !isEnough(in); in.copies++ {
		for i, folder := range folders {
			to := filepath.Join(dir, "docs", strconv.Itoa(in.copies*len(folders)+i))
			if err := copyFolder(folder, to); err != nil {
				return in, err
			}
			if err := in.add(dir, to, &joined); err != nil {
				return in, err
			}
		}
		if in.size == 0 {
			return in, fmt.Errorf("no Markdown in %s", strings.Join(folders, ", "))
		}
	}
	list := strings.Join(in.files, "\x00") + "\x00"
	return in, errors.Join(
		os.WriteFile(filepath.Join(dir, "one.md"), joined.Bytes(), 0o600), os.WriteFile(filepath.Join(dir, "list"), []byte(list), 0o600))
}

func (in *inputs) add(dir, folder string, joined *bytes.Buffer) error {
	for entry := range files.Walk([]string{folder}, files.Filter{}) {
		content, err := os.ReadFile(entry.Path)
		if err != nil {
			return err
		}
		joined.Write(content)
		joined.WriteByte('\n')
		name, _ := filepath.Rel(dir, entry.Path)
		in.files = append(in.files, name)
		in.size += len(content)
		if in.readme == "" || entry.Path == filepath.Join(folder, "README.md") {
			in.readme = name
		}
	}
	return nil
}

// copyFolder takes every file, so that links lead where they did. An empty .git makes the copy a root of its own.
func copyFolder(from, to string) error {
	if err := os.MkdirAll(filepath.Join(to, ".git"), 0o700); err != nil {
		return err
	}
	source := os.DirFS(from)
	return fs.WalkDir(source, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && entry.Name() == ".git":
			return fs.SkipDir
		case entry.IsDir():
			return os.MkdirAll(filepath.Join(to, name), 0o700)
		case !entry.Type().IsRegular() || name == ".git":
			return nil
		}
		content, err := fs.ReadFile(source, name)
		if err != nil {
			return err
		}
		return os.WriteFile(filepath.Join(to, name), content, 0o600)
	})
}

// generateLinkedPages writes pages with five sections each. Each section links to a section of another page,
// and to its own page's first. It returns their size.
func generateLinkedPages(dir string, count int) (size int, err error) {
	const perFolder, sections = 100, 5
	nameOf := func(page int) string { return fmt.Sprintf("part-%d/page-%d.md", page/perFolder, page) }
	for page := range count {
		text := fmt.Appendf(nil, "# Page %d\n", page)
		for section := range sections {
			other := (page*31 + section*7919 + 1) % count
			text = fmt.Appendf(text, "\n## Topic %d of page %d\n\n", section, page)
			text = fmt.Appendf(text, "This goes on in [another page](../%s#topic-%d-of-page-%d),\n", nameOf(other), section, other)
			text = fmt.Appendf(text, "and builds on [the first topic](#topic-0-of-page-%d).\n", page)
		}
		path := filepath.Join(dir, "docs", nameOf(page))
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, text, 0o600)); err != nil {
			return 0, err
		}
		size += len(text)
	}
	return size, nil
}
