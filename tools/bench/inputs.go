package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"

	"github.com/mdq/mdq/internal/system/files"
)

// inputs are what the tools run on. Paths are relative to the working folder.
type inputs struct {
	files  []string // under docs
	size   int
	readme string
}

// prepare builds mdq and an empty Go program, and lays the Markdown out as docs/ and as one.md.
func prepare(dir, folder string, copies int) (inputs, error) {
	empty := filepath.Join(dir, "empty.go")
	if err := os.WriteFile(empty, []byte("package main\n\nfunc main() {}\n"), 0o600); err != nil {
		return inputs{}, err
	}
	for name, source := range map[string]string{"mdq": "github.com/mdq/mdq/cmd/mdq", "empty": empty} {
		build := exec.Command("go", "build", "-o", filepath.Join(dir, name), source)
		build.Env = append(os.Environ(), "CGO_ENABLED=0")
		build.Stderr = os.Stderr // as a release is built
		if err := build.Run(); err != nil {
			return inputs{}, fmt.Errorf("building %s: %w", name, err)
		}
	}
	return layOut(dir, folder, copies)
}

func layOut(dir, folder string, copies int) (in inputs, err error) {
	one, err := os.Create(filepath.Join(dir, "one.md"))
	if err != nil {
		return in, err
	}
	defer func() { err = errors.Join(err, one.Close()) }()
	for n := range copies {
		for entry := range files.Walk([]string{folder}, files.Filter{}) {
			content, readErr := os.ReadFile(entry.Path)
			below, _ := filepath.Rel(folder, entry.Path)
			name := filepath.Join("docs", strconv.Itoa(n), below)
			path := filepath.Join(dir, name)
			_, writeErr := one.Write(append(content, '\n'))
			if err := errors.Join(readErr, writeErr, os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, content, 0o600)); err != nil {
				return in, err
			}
			in.files, in.size = append(in.files, name), in.size+len(content)
			if in.readme == "" || below == "README.md" {
				in.readme = name
			}
		}
	}
	if len(in.files) == 0 {
		return in, fmt.Errorf("no Markdown files in %s", folder)
	}
	return in, os.WriteFile(filepath.Join(dir, "list"), nulSeparated(in.files), 0o600)
}

func nulSeparated(names []string) (list []byte) {
	for _, name := range names {
		list = append(append(list, name...), 0)
	}
	return list
}
