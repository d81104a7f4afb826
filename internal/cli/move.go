package cli

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/internal/cli/output"
	"github.com/mdq/mdq/internal/links"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/system/files"
)

func (a *app) moveCommand() *cobra.Command {
	var diff bool
	cmd := &cobra.Command{
		Use:   "mv OLD NEW",
		Short: "Move a file or folder, and keep the links to it and out of it",
		Long:  helpText("mv"),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return errors.New("an old and a new path are needed, as in: mdq mv docs/a.md docs/guide/start.md")
			}
			return a.newRunner(a.style(a.stdout, output.Text)).move(args[0], args[1], diff)
		},
	}
	cmd.Flags().BoolVar(&diff, "diff", false, "only show what would change")
	return cmd
}

// destination takes a folder to mean "into it", if it ends in a slash or a file is moved.
func destination(from, to string) (string, error) {
	moved, err := os.Lstat(from)
	if err != nil {
		return "", files.Describe(from, err)
	}
	taken, err := os.Stat(to)
	isFolder := err == nil && taken.IsDir()
	endsInSlash := to != "" && os.IsPathSeparator(to[len(to)-1])
	if isFolder && endsInSlash || !moved.IsDir() && (isFolder || endsInSlash) {
		to = filepath.Join(to, filepath.Base(from))
	}
	to = filepath.Clean(to)
	return to, files.CheckFree(to, from)
}

func (r *runner) move(from, to string, diff bool) error {
	from = filepath.Clean(from)
	to, err := destination(from, to)
	if err != nil {
		return err
	}
	root := r.roots.Confine(filepath.Dir(from))
	move, err := links.NewMove(r.roots, from, to)
	if err != nil {
		return err
	}
	if err := r.readEveryPage([]string{root}, from, func(j *job) error { return move.Read(j.doc) }); err != nil {
		return err
	}
	results, err := move.Plan()
	if err != nil {
		return fmt.Errorf("%w; nothing was changed", err)
	}
	change := fileChanges{Transaction: files.Transaction{From: from, To: to}}
	for _, result := range results {
		change.add(result.Old, result.Bytes)
	}
	if err := r.carryOut(change, diff, !diff); err != nil {
		return err
	}
	for _, doubt := range move.Doubts() {
		r.complain(doubt)
	}
	r.finish(true)
	return nil
}

// readEveryPage reads all under the roots, hidden files too, and all at the path also, even if git ignores it.
// A page that cannot be read may have links, so it is an error.
func (r *runner) readEveryPage(roots []string, also string, read func(*job) error) error {
	if _, err := r.paths(roots); err != nil {
		return err
	}
	r.keepsNodes = true
	r.keepsBytes = true
	r.skipsBinary = true
	filter := r.input.filter
	filter.Hidden = true
	pages := files.Walk(roots, filter)
	if info, err := os.Stat(also); err == nil && (info.IsDir() || files.IsMarkdown(also)) {
		filter.NoIgnore = true
		pages = chain(pages, files.Walk([]string{also}, filter))
	}
	err := r.runOn(pages, nil, func(j *job) {
		if err := read(j); err != nil {
			j.fail(err)
		}
	})
	if err == nil && r.failed {
		return errors.New("nothing was changed, since not every page could be read; -g '!GLOB' leaves some out")
	}
	return err
}

func chain[T any](first, second iter.Seq[T]) iter.Seq[T] {
	return func(yield func(T) bool) {
		for _, seq := range []iter.Seq[T]{first, second} {
			for value := range seq {
				if !yield(value) {
					return
				}
			}
		}
	}
}

// fileChanges are the edits of several documents, which stand or fall together.
type fileChanges struct {
	files.Transaction
	docs []*dom.Document
}

func (c *fileChanges) add(old *dom.Document, content []byte) {
	if !bytes.Equal(old.Text.Raw, content) {
		c.docs = append(c.docs, old)
		c.Edits = append(c.Edits, files.Edit{Path: old.Text.Name, Old: old.Text.Raw, New: content})
	}
}

func (r *runner) carryOut(c fileChanges, shows, writes bool) error {
	if writes {
		defer cleanUpOnInterrupt()()
		if err := c.Commit(); err != nil {
			return err
		}
	}
	if !shows {
		return nil
	}
	for i, edit := range c.Edits {
		out := r.newResults(edit.Path)
		out.Diff(c.docs[i], edit.New)
		r.write(out)
	}
	if c.From != "" {
		out := r.newResults("")
		out.Line("rename " + r.style.Path(c.From) + " => " + r.style.Path(c.To))
		r.write(out)
	}
	return nil
}
