package batch

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Spread calls work, on all cores, for runs of up to size of the numbers below count.
func Spread(count, size int, work func(from, to int)) {
	var next atomic.Int64
	loop := func() {
		for from := int(next.Add(int64(size))) - size; from < count; from = int(next.Add(int64(size))) - size {
			work(from, min(from+size, count))
		}
	}
	var others sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0)-1, count/size) {
		others.Go(loop)
	}
	loop()
	others.Wait()
}
