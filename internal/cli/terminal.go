package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/mdq/mdq/internal/cli/output"
)

// isTerminal takes a reader or a writer.
func isTerminal[Stream any](stream Stream) bool {
	file, ok := any(stream).(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// decorates says whether escape sequences may be sent to w without being asked for.
func decorates(w io.Writer) bool {
	return os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && isTerminal(w) && enableEscapes(w)
}

// style returns how results look on w.
func (a *app) style(w io.Writer, format output.Format) *output.Style {
	terminal := isTerminal(w)
	colour := a.colour == "always" || a.colour == "auto" && terminal && decorates(w)
	return &output.Style{Format: format, Terminal: terminal, Indent: terminal && !a.compact, Colour: output.Palette(colour)}
}

// progress counts files on the last line of a terminal, once a run has taken a second.
type progress struct {
	mu    sync.Mutex
	out   io.Writer
	timer *time.Timer
	files int
	shown bool
}

func (p *progress) start(stderr io.Writer) {
	if !decorates(stderr) {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.out = stderr
	p.timer = time.AfterFunc(time.Second, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		if p.out != nil {
			fmt.Fprintf(p.out, "\r\x1b[Kmdq: %d files done", p.files)
			p.shown = true
			p.timer.Reset(200 * time.Millisecond)
		}
	})
}

func (p *progress) count(filesDone int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.files = filesDone
}

// aside takes the count off the screen while write runs.
func (p *progress) aside(write func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.shown {
		fmt.Fprint(p.out, "\r\x1b[K")
		p.shown = false
	}
	write()
}

func (p *progress) stop() {
	p.aside(func() { p.out = nil })
}
