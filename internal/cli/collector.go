package cli

import (
	"os"
	"runtime/debug"
)

// With Go's default a folder of small files is collected every few megabytes, so a small heap may
// grow further. A large one may not, or memory would be many times the file.
const smallHeapGrowth, largeHeapGrowth = 400, 100

// ownsProcess is true when the command is the whole program, and so may tune the collector.
var ownsProcess bool

func setHeapGrowth(percent int) {
	if ownsProcess && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}
