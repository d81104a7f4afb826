package cli

import (
	"os"
	"runtime"
	"runtime/debug"
)

// tuneCollector lets a small heap grow further between collections than Go's default does. A folder of
// small files would otherwise be collected every few megabytes. A large heap keeps the default.
func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400)
		runtime.KeepAlive(0)
	}
}
