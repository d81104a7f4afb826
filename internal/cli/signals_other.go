//go:build !js

package cli

import (
	"os"
	"os/signal"
	"syscall"
)

// interruptions are the signals that ask the process to end.
var interruptions = []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}

// ignorePipeSignal makes a closed pipe a write error, which ends the run quietly.
func ignorePipeSignal() { signal.Ignore(syscall.SIGPIPE) }
