package cli

import (
	"errors"
	"fmt"
	"iter"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/mdq/mdq/internal/cli/output"
	"github.com/mdq/mdq/internal/links"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/system/batch"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/text/terminal"
	"github.com/mdq/mdq/internal/value/jq"
)

// A runner takes every input file through a subcommand's work, and prints the results in order.
type runner struct {
	*app
	style   *output.Style
	printer *output.Printer
	roots   *links.Roots
	// keepsNodes says that nodes outlive their file's turn, so its memory cannot be reused.
	keepsNodes bool
	// keepsBytes says that the work needs the file as it was saved.
	keepsBytes bool
	// readsAll says that the work goes through all matches, so a large file is worth all cores.
	readsAll bool
	// locksFiles says that the work replaces each file, so no other run may read it meanwhile.
	locksFiles bool
	// oneAtATime says that the work may halt the run, and must not have begun on later files by then.
	oneAtATime bool
	// skipsBinary says that the files were not asked for by name, and one that is no text is no fault.
	skipsBinary bool
	// several is set before any work starts: there is more than one file.
	several bool

	progress   progress
	spare      sync.Pool
	logging    sync.Mutex
	failed     bool
	halted     *jq.Halt
	stopped    bool // by the work, or by a reader that has seen enough
	unwritable bool
	files      int

	hadRecordFile bool
	sawField      atomic.Bool // in any record
}

// A job is one file's part in a run.
type job struct {
	doc     *dom.Document
	path    string
	record  any // the object that the document came in, with --json-input
	results *output.Results
	// then, if set, runs when it is the file's turn, alone, after its output.
	then func()

	runner *runner
	turn   batch.Turn
	notes  []string // for standard error
	failed bool
	halted *jq.Halt
}

func (a *app) newRunner(style *output.Style) *runner {
	return &runner{app: a, style: style, printer: output.NewPrinter(a.stdout, style), roots: a.input.roots()}
}

// fail reports an error and makes the exit status 2. The other files are still done, unless it is jq's halt.
func (j *job) fail(err error) {
	if halt, ok := errors.AsType[*jq.Halt](err); ok {
		j.halted, j.notes = halt, append(j.notes, terminal.Printable(halt.Message))
		return
	}
	j.note(err)
	j.failed = true
}

// start begins a program's run on the job's document.
func (j *job) start(program *jq.Program) *jq.Run {
	run := program.Start(j.path)
	run.Record = j.record
	run.Log = func(text string) { j.notes = append(j.notes, terminal.Printable(text)) }
	return run
}

func (j *job) note(err error) { j.notes = append(j.notes, complaint(err)) }

// failAt is fail with the place of a node, unless the error has a place of its own.
func (j *job) failAt(n *dom.Node, err error) {
	if _, placed := errors.AsType[*source.Error](err); !placed {
		err = j.doc.Text.ErrorAt(n.Start, err)
	}
	j.fail(err)
}

// print adds a value that is about the whole file.
func (j *job) print(value any) {
	if err := j.results.Value(value, nil); err != nil {
		j.failInFile(err)
	}
}

// failInFile is fail with the file's name, unless the error has a place of its own.
func (j *job) failInFile(err error) {
	if _, placed := errors.AsType[*source.Error](err); !placed {
		err = &source.Error{File: j.path, Err: err}
	}
	j.fail(err)
}

// spill writes a long result as it grows, and says whether to go on.
func (j *job) spill() bool {
	const longResult = 256 << 10
	if len(j.results.Buffer()) < longResult {
		return true
	}
	running := j.turn.Wait()
	if !running {
		return false
	}
	j.runner.write(j.results)
	return !j.runner.stopped
}

// run does the work for each file that the arguments name. prepare, if not nil, is called first, when
// it is known whether there are several.
func (r *runner) run(args []string, prepare func() error, work func(*job)) error {
	paths, err := r.paths(args)
	if err != nil {
		return err
	}
	before := r.files
	err = r.runOn(files.Walk(paths, r.input.filter), prepare, work)
	switch field := r.input.jsonField; {
	case err != nil:
	case r.files == before && len(paths) > 0 && field == "":
		r.complain(fmt.Errorf("no Markdown files in %s; see --hidden, --no-ignore and -g", strings.Join(paths, ", ")))
	case r.files == before && len(paths) > 0 && !r.hadRecordFile:
		r.complain(fmt.Errorf("no JSON files in %s; see --hidden, --no-ignore and -g", strings.Join(paths, ", ")))
	case r.files > before && field != "" && !r.sawField.Load() && !r.failed:
		r.complain(fmt.Errorf("no record has the field %s, so every document was empty", phrase.Show(field)))
	}
	return err
}

func (r *runner) runOn(entries iter.Seq[files.Entry], prepare func() error, work func(*job)) error {
	next, stop := iter.Pull(r.inputs(entries))
	defer stop()
	var ahead []input
	for len(ahead) < 2 {
		entry, ok := next()
		if !ok {
			break
		}
		ahead = append(ahead, entry)
	}
	workers := 1
	r.several = len(ahead) > 1
	if r.several && !r.oneAtATime {
		workers = runtime.GOMAXPROCS(0)
	}
	if r.several {
		setHeapGrowth(smallHeapGrowth)
		r.progress.start(r.stderr)
		defer r.progress.stop()
	}
	if prepare != nil {
		if err := prepare(); err != nil {
			return err
		}
	}
	batch.Run(workers, func() (entry input, ok bool) {
		if len(ahead) > 0 {
			entry, ahead = ahead[0], ahead[1:]
			return entry, true
		}
		return next()
	}, func() func(input, batch.Turn) batch.Commit { return r.newWorker(work) })
	return nil
}

func (r *runner) newWorker(work func(*job)) func(input, batch.Turn) batch.Commit {
	memory := newWorkerMemory()
	return func(entry input, turn batch.Turn) batch.Commit {
		j := &job{path: entry.Path, runner: r, turn: turn, results: r.newResults(entry.Path)}
		if r.keepsNodes {
			memory = newWorkerMemory()
		}
		err := entry.Err
		if err == nil {
			err = r.do(j, entry, memory, work)
		}
		if err != nil && (!r.skipsBinary || !errors.Is(err, source.ErrBinary)) {
			j.fail(err)
		}
		j.doc = nil
		return j.commit
	}
}

func (r *runner) do(j *job, entry input, memory *workerMemory, work func(*job)) error {
	if r.locksFiles {
		unlock, err := files.Lock(j.path)
		if err != nil {
			return err
		}
		defer unlock()
	}
	if err := r.open(j, entry, memory); err != nil {
		return err
	}
	work(j)
	return nil
}

func (r *runner) newResults(file string) *output.Results {
	if used, ok := r.spare.Get().(*output.Results); ok {
		return output.NewResults(r.style, file, used.Buffer())
	}
	return output.NewResults(r.style, file, nil)
}

// workerMemory serves one file after another.
type workerMemory struct {
	text  []byte
	nodes dom.Memory
}

func newWorkerMemory() *workerMemory { return &workerMemory{nodes: dom.Memory{HugePages: ownsProcess}} }

func (r *runner) open(j *job, entry input, memory *workerMemory) error {
	if entry.record != nil {
		return r.openRecord(j, entry.record, memory)
	}
	const largeFile = 512 << 10
	options := r.input.options(j.path)
	raw, err := files.Read(options, r.stdin, memory.text)
	if err != nil {
		return err
	}
	if len(raw) >= largeFile && r.several {
		setHeapGrowth(largeHeapGrowth)
	}
	memory.text, options.Memory = raw, &memory.nodes
	options.Links = r.roots.Page(j.path)
	options.Consume = !r.keepsBytes
	options.Parallel = r.readsAll && len(raw) >= largeFile
	j.doc, err = dom.Parse(raw, options)
	if err == nil && j.doc.Text.Warning() != nil {
		j.note(j.doc.Text.Warning())
	}
	return err
}

func (j *job) commit() bool {
	r := j.runner
	r.files++
	r.failed = r.failed || j.failed
	r.write(j.results)
	r.spare.Put(j.results)
	if len(j.notes) > 0 {
		r.flush() // so that a message stands after the output that came before it
		r.progress.aside(func() { r.log(strings.Join(j.notes, "")) })
	}
	r.progress.count(r.files)
	if j.then != nil {
		j.then()
	}
	if j.halted != nil {
		r.halted, r.stopped = j.halted, true
	}
	return !r.stopped
}

func (r *runner) write(out *output.Results) {
	if out.IsEmpty() {
		return
	}
	r.progress.aside(func() {
		err := r.printer.Write(out)
		if err == nil && r.style.Terminal {
			err = r.printer.Flush()
		}
		r.checkWrite(err)
	})
}

// log prints to standard error, also for a jq program that runs outside its file's turn.
func (r *runner) log(text string) {
	r.logging.Lock()
	defer r.logging.Unlock()
	fmt.Fprint(r.stderr, text)
}

func (r *runner) flush() { r.checkWrite(r.printer.Flush()) }

func (r *runner) checkWrite(err error) {
	if err == nil || r.unwritable {
		return
	}
	r.stopped, r.unwritable = true, true
	if !isClosedPipe(err) {
		r.complain(files.Describe("standard output", err))
		r.failed = true
	}
}

// finish sets the exit status: ok says that something matched, or that all was valid.
func (r *runner) finish(ok bool) {
	r.checkWrite(r.printer.Close())
	switch {
	case r.halted != nil && r.halted.Status != statusOK:
		r.status = r.halted.Status
	case r.failed:
		r.status = statusError
	case r.halted != nil:
	case !ok:
		r.status = statusNone
	}
}
