package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/internal/links"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/system/files"
)

// inputFlags say which files are read, and how. Every subcommand has them.
type inputFlags struct {
	filter    files.Filter
	globs     []string
	filesFrom string
	encoding  string
	maxSize   size
	site      string
	jsonField string
	jsonFlag  once
}

func (f *inputFlags) declare(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.StringArrayVarP(&f.globs, "glob", "g", nil, "in folders, take only what matches `glob`; !glob leaves out")
	flags.BoolVar(&f.filter.Hidden, "hidden", false, "in folders, take hidden files too")
	flags.BoolVar(&f.filter.NoIgnore, "no-ignore", false, "in folders, take what .gitignore leaves out too")
	flags.Var(&once{value: &f.filesFrom}, "files-from", "read paths from `file`, by lines or NULs")
	flags.StringVar(&f.encoding, "encoding", "", "the `name` of the encoding of files with no byte-order mark")
	flags.Var(&f.maxSize, "max-size", "the largest file to read (default 256M)")
	flags.Var(choice{&f.site, links.Sites()}, "site", "resolve links as this `tool` does, whatever the files say")
	completeFlag(root, "site", links.Sites()...)
	completeFlag(root, "encoding", "utf-8", "utf-16le", "utf-16be", "windows-1252", "windows-1250", "windows-1251",
		"iso-8859-2", "iso-8859-15", "macintosh", "shift_jis", "euc-jp", "gbk", "big5", "euc-kr")
	completeFlag(root, "max-size")
}

func (f *inputFlags) options(path string) dom.Options {
	return dom.Options{Name: path, Encoding: f.encoding, MaxSize: int64(f.maxSize)}
}

func (f *inputFlags) roots() *links.Roots {
	return links.NewRoots(links.Settings{Site: f.site, Encoding: f.encoding, MaxSize: int64(f.maxSize)})
}

// paths checks the input flags, and returns the paths to walk.
func (a *app) paths(args []string) ([]string, error) {
	f := &a.input
	var err error
	if f.jsonFlag.given && f.jsonField == "" {
		return nil, errors.New("--json-input needs the name of the field that has the Markdown")
	}
	globs := f.globs
	if f.jsonField != "" && !slices.ContainsFunc(globs, func(glob string) bool { return !strings.HasPrefix(glob, "!") }) {
		globs = append([]string{"*.json", "*.jsonl", "*.ndjson"}, globs...)
	}
	f.filter.Globs, err = files.ParseGlobs(globs)
	if err != nil {
		return nil, err
	}
	if err := source.CheckEncoding(f.encoding); err != nil {
		return nil, fmt.Errorf("--encoding: %w", err)
	}
	paths := slices.Clone(args)
	switch {
	case f.filesFrom != "":
		list, err := files.Read(dom.Options{Name: f.filesFrom}, a.stdin, nil)
		if err != nil {
			return nil, err
		}
		listed, err := files.SplitList(f.filesFrom, list)
		if err != nil {
			return nil, err
		}
		paths = append(paths, listed...)
	case len(paths) > 0:
	case isTerminal(a.stdin):
		paths = []string{"."}
	default:
		paths = []string{files.Stdin}
	}
	if first := slices.Index(paths, files.Stdin); first >= 0 && (f.filesFrom == files.Stdin || slices.Contains(paths[first+1:], files.Stdin)) {
		return nil, errStdinTwice
	}
	return paths, nil
}

var errStdinTwice = errors.New("standard input can be read only once; name a file for the other use")

// readsStdin says whether the files or their list come from standard input.
func (a *app) readsStdin(args []string) bool {
	return a.input.filesFrom == files.Stdin || slices.Contains(args, files.Stdin) || len(args) == 0 && a.input.filesFrom == ""
}
