package cli

import (
	"cmp"
	"context"
	"errors"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/value/jq"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/tree"
)

// A fileSearch is the selection's work on one file.
type fileSearch struct {
	*selection
	job     *job
	jq      *jq.Run
	match   *dom.Node // the current one
	results int       // matches or, with a program, what it gave
	done    bool
}

func (s *selection) search(j *job) {
	f := &fileSearch{selection: s, job: j}
	if s.program != nil {
		f.jq = j.start(s.program)
	}
	var run match.Run
	var toGather []*dom.Node
	root := tree.Node(j.doc.Root.Ref())
	for found, err := range run.All(s.query, root) {
		if err != nil {
			j.fail(err)
			break
		}
		f.match = dom.Ref(found).Node()
		if s.slurp {
			toGather = append(toGather, f.match)
			continue
		}
		f.take()
		if f.done || j.halted != nil {
			break
		}
	}
	j.results.Finish()
	if f.match == nil && !j.failed && !s.several && !s.quiet && !s.withoutMatch {
		_, err := run.First(s.query, root)
		j.note(&source.Error{File: j.path, Err: err})
	}
	f.conclude(toGather)
}

// take prints or counts the current match, or what the program makes of it.
func (f *fileSearch) take() {
	switch {
	case f.jq != nil:
		if err := f.jq.OnNode(context.Background(), f.match, f.takeValue); err != nil {
			f.job.failAt(f.match, err)
		}
	case f.prints():
		f.tally(f.job.results.Node(f.match))
	default:
		f.tally(nil)
	}
}

func (f *fileSearch) takeValue(value any) (more bool) {
	var err error
	if f.prints() {
		err = f.job.results.Value(value, cmp.Or(f.jq.NodeOf(value), f.match))
	}
	f.tally(err)
	return !f.done
}

// tally notes a result, with the error of printing it.
func (f *fileSearch) tally(err error) {
	f.results++
	if err != nil {
		f.job.failAt(f.match, err)
	}
	// A node that cannot be read spoils only itself. A format that does not fit would fail on every match.
	_, isOfNode := errors.AsType[*source.Error](err)
	f.done = err != nil && !isOfNode || f.needsOnlyFirst() || !f.job.spill()
}

func (f *fileSearch) conclude(toGather []*dom.Node) {
	j, s := f.job, f.selection
	if !s.quiet && (s.withMatch && f.results > 0 || s.withoutMatch && f.results == 0 && !j.failed) {
		j.results.Line(s.style.Path(j.path))
	}
	if s.slurp {
		s.gather(j, toGather)
	}
	j.then = func() {
		s.matched = s.matched || f.match != nil
		s.total += f.results
		s.stopped = s.stopped || s.quiet && f.results > 0
	}
}

// gather waits for the file's turn, so that the array is in order and the one jq run is not shared.
func (s *selection) gather(j *job, nodes []*dom.Node) {
	running := j.turn.Wait()
	if !running {
		return
	}
	for _, n := range nodes {
		object, err := s.slurping.Gather(n)
		if err != nil {
			j.fail(err)
			continue
		}
		s.gathered = append(s.gathered, object)
	}
}
