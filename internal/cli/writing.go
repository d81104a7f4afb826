package cli

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"sync"
	"syscall"

	"github.com/spf13/pflag"

	"github.com/mdq/mdq/internal/cli/output"
	"github.com/mdq/mdq/internal/links"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/value/jq"
)

// writing is what "mdq edit" and "mdq update" share: what becomes of an edited document.
type writing struct {
	inPlace, diff, exitCode, tidy bool

	*runner
	matched, changed bool
	taken            sync.Map // the real paths of the files so far
}

func (w *writing) declare(flags *pflag.FlagSet) {
	flags.BoolVarP(&w.inPlace, "in-place", "i", false, "write the files")
	flags.BoolVar(&w.diff, "diff", false, "print a unified diff")
	flags.BoolVar(&w.exitCode, "exit-code", false, "exit with 1 if a file would change, 0 if none would, and 2 for no match")
	flags.BoolVar(&w.tidy, "tidy", false, "realign the tables and renumber the lists that change")
}

func (w *writing) start(a *app, paths []string) error {
	w.runner = a.newRunner(a.style(a.stdout, output.Text))
	w.keepsBytes = true
	w.readsAll = true
	w.locksFiles = w.inPlace
	if w.inPlace && (slices.Contains(paths, files.Stdin) || len(paths) == 0 && a.input.filesFrom == "") {
		return errors.New("-i needs the files or folders to write; standard input cannot be written")
	}
	return nil
}

func (w *writing) runAll(paths []string, work func(*job)) error {
	if w.inPlace {
		defer cleanUpOnInterrupt()()
	}
	return w.run(paths, func() error {
		if w.several && !w.inPlace && !w.diff && !w.exitCode {
			return errors.New("several files need -i or --diff")
		}
		return nil
	}, work)
}

// isRepeat keeps a file that is named twice, perhaps through a link, from being edited twice.
func (w *writing) isRepeat(path string) bool {
	_, seen := w.taken.LoadOrStore(files.RealPath(path), true)
	return seen
}

func (w *writing) tidied(result *rewrite.Result, err error) (*rewrite.Result, error) {
	if err != nil || !w.tidy {
		return result, err
	}
	return rewrite.Tidy(result)
}

func failEdit(j *job, err error) {
	if halt, ok := errors.AsType[*jq.Halt](err); ok && halt.Status == statusOK {
		j.fail(&source.Error{File: j.path, Err: errors.New("the program halted, so this file and those after it are not edited")})
	}
	j.fail(err)
}

// deliver writes or prints an edit, and says which links in the file it has broken.
func (w *writing) deliver(j *job, result *rewrite.Result) {
	old := j.doc.Text.Raw
	changed := !bytes.Equal(result.Bytes, old)
	if w.inPlace && changed {
		if err := files.Replace(j.path, old, bytes.NewReader(result.Bytes)); err != nil {
			j.fail(err)
			return
		}
	}
	j.then = func() { w.matched, w.changed = true, w.changed || changed }
	if w.diff {
		j.results.Diff(j.doc, result.Bytes)
	} else if !w.inPlace && !w.several {
		j.results.Document(j.doc, result.Bytes)
	}
	broken, err := links.BrokenWithin(result)
	if err != nil {
		broken = append(broken, fmt.Errorf("its links were not looked at: %w", err))
	}
	for _, link := range broken {
		j.note(link)
	}
}

func (w *writing) conclude() {
	if !w.exitCode {
		w.finish(w.matched)
		return
	}
	if !w.matched && !w.failed && w.several {
		w.complain(errors.New("no file has a match"))
	}
	w.failed = w.failed || !w.matched
	w.finish(!w.changed)
}

// cleanUpOnInterrupt has a signal remove the temporary files before it ends the process.
func cleanUpOnInterrupt() (stop func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, interruptions...)
	go func() {
		if received, ok := (<-signals).(syscall.Signal); ok {
			files.Abandon()
			os.Exit(128 + int(received))
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}
