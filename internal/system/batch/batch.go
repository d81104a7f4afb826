// Package batch works on many inputs at once, and keeps their results in order.
//
// A worker does not print. It returns a function that does, and those functions are run one at a time, in the order
// of the inputs. So output never depends on the number of cores.
package batch

import (
	"sync"
)

// window bounds how far the workers get ahead of the slowest input, and so the results held back.
const window = 64

// Turn is one input's place in the order.
type Turn struct {
	batch *batch
	index int
}

// Wait returns when every earlier input has been committed, so that the caller may write output
// itself. It returns false if the batch was stopped.
func (t Turn) Wait() bool { return t.batch.waitFor(t.index) }

// Commit publishes one input's result. Commits run one at a time and in order; false stops the batch.
type Commit func() (more bool)

type batch struct {
	taking sync.Mutex
	taken  int

	mu        sync.Mutex
	advanced  sync.Cond
	committed int
	waiting   map[int]Commit
	stopped   bool
}

// Run calls next for inputs until it has none. Each worker gets its work function from newWorker.
func Run[In any](workers int, next func() (In, bool), newWorker func() func(In, Turn) Commit) {
	b := &batch{waiting: map[int]Commit{}}
	b.advanced.L = &b.mu
	loop := func() {
		work := newWorker()
		for {
			b.taking.Lock()
			input, ok := next()
			index := b.taken
			b.taken++
			b.taking.Unlock()
			if !ok || !b.waitFor(index-window) {
				return
			}
			b.finish(index, work(input, Turn{b, index}))
		}
	}
	var others sync.WaitGroup
	for range workers - 1 {
		others.Go(loop)
	}
	loop()
	others.Wait()
}

func (b *batch) waitFor(committed int) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	for b.committed < committed && !b.stopped {
		b.advanced.Wait()
	}
	return !b.stopped
}

func (b *batch) finish(index int, commit Commit) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.waiting[index] = commit
	for !b.stopped && b.waiting[b.committed] != nil {
		commit = b.waiting[b.committed]
		delete(b.waiting, b.committed)
		b.mu.Unlock() // a slow reader of the output must not hold up the other workers
		more := commit()
		b.mu.Lock()
		b.committed++
		b.stopped = !more
		b.advanced.Broadcast()
	}
}
