package main

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/internal/cli"
)

type file struct {
	name    string
	mode    fs.FileMode
	content []byte
}

// sharedFiles returns what every archive has beside the binary.
func sharedFiles(version string) ([]file, error) {
	var all []file
	var errs []error
	generate := func(name string, write func(io.Writer) error) {
		var content bytes.Buffer
		errs = append(errs, write(&content))
		all = append(all, file{name, 0o644, content.Bytes()})
	}
	pages, err := filepath.Glob("docs/*")
	for _, name := range append([]string{"LICENSE", "README.md"}, pages...) {
		content, err := os.ReadFile(name)
		all = append(all, file{filepath.ToSlash(name), 0o644, content})
		errs = append(errs, err)
	}
	root := cli.Command()
	generate("completions/mdq.bash", func(w io.Writer) error { return root.GenBashCompletionV2(w, true) })
	generate("completions/_mdq", root.GenZshCompletion)
	generate("completions/mdq.fish", func(w io.Writer) error { return root.GenFishCompletion(w, true) })
	generate("completions/mdq.ps1", root.GenPowerShellCompletionWithDesc)
	for _, cmd := range append([]*cobra.Command{root}, root.Commands()...) {
		all = append(all, file{"man/man1/" + pageName(cmd) + ".1", 0o644, manPage(cmd, version)})
	}
	return all, errors.Join(append(errs, err)...)
}
