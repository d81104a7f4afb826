package batch

import (
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

func TestCommitsComeInOrderAndCanStopTheBatch(t *testing.T) {
	for _, workers := range []int{1, 2, 16} {
		var committed, want []int
		taken := 0
		Run(workers, func() (int, bool) { taken++; return taken, true }, func() func(int, Turn) Commit {
			return func(n int, turn Turn) Commit {
				for range n * 7 % 13 {
					runtime.Gosched()
				}
				if n%10 == 0 && turn.Wait() && len(committed) != n-1 {
					t.Errorf("input %d had its turn after %d commits", n, len(committed))
				}
				return func() bool { committed = append(committed, n); return n < 500 }
			}
		})
		for n := range 500 {
			want = append(want, n+1)
		}
		if !slices.Equal(committed, want) || taken > 500+window+2*workers {
			t.Errorf("%d workers took %d inputs, and committed %v", workers, taken, committed)
		}
	}
}

func TestSpreadCoversEachNumberOnce(t *testing.T) {
	var sum atomic.Int64
	Spread(1000, 7, func(from, to int) {
		for n := from; n < to; n++ {
			sum.Add(int64(n))
		}
	})
	if sum.Load() != 999*1000/2 {
		t.Error(sum.Load())
	}
}
