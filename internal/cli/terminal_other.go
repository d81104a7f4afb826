//go:build !windows

package cli

import (
	"errors"
	"io"
	"syscall"
)

func enableEscapes(io.Writer) bool { return true }

func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
