package engine

import (
	"strings"
	"syscall"
)

const mostPrintedBytes = 256 << 10

// A limitedPipe reads as "| head" does: when it has had enough it closes, and the command ends quietly.
type limitedPipe struct {
	kept     []byte
	isClosed bool
}

func (p *limitedPipe) Write(printed []byte) (int, error) {
	taken := min(len(printed), mostPrintedBytes-len(p.kept))
	p.kept = append(p.kept, printed[:taken]...)
	if taken < len(printed) {
		p.isClosed = true
		return taken, syscall.EPIPE
	}
	return taken, nil
}

// String leaves out a character that the limit cut in two.
func (p *limitedPipe) String() string { return strings.ToValidUTF8(string(p.kept), "") }
