package dom

import (
	"bytes"
	"cmp"
	"runtime"
	"sync"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/scan"
	"github.com/mdq/mdq/internal/system/hugepages"
)

// Memory lets one document after another use the same arrays. Parsing with it ends the life of the
// document that was parsed with it before.
type Memory struct {
	// HugePages changes how the system backs large arrays, which only the owner of the process may ask for.
	HugePages bool

	pieces      []slot
	sections    []section
	subsections []*Node
}

// reuse returns an empty slice with room for count elements, from spare if that is large enough.
func reuse[T any](memory *Memory, spare []T, count int) []T {
	switch {
	case cap(spare) >= count:
		clear(spare)
		return spare[:0]
	case memory.HugePages:
		return hugepages.Make[T](count)
	}
	return make([]T, 0, count)
}

// A stretch is the pieces that begin between two offsets.
type stretch struct {
	start, stop int
	pieces      []slot
	suspects    []int // the pieces that could be past a limit
	next        int   // where the first piece after them begins
	err         error
}

// bytesPerPiece is a little less than in most documents.
const bytesPerPiece = 150

func (d *Document) scan() error {
	memory := cmp.Or(d.Options.Memory, &Memory{})
	d.pieces = reuse(memory, memory.pieces, len(d.src)/bytesPerPiece+4)
	d.addFrontMatter()
	stretches := d.stretches()
	stretches[0].pieces = d.pieces
	var others sync.WaitGroup
	for _, s := range stretches[1:] {
		s.pieces = reuse[slot](memory, nil, (s.stop-s.start)/bytesPerPiece)
		others.Go(func() { d.scanStretch(s, s.start) })
	}
	whole := stretches[0]
	d.scanStretch(whole, whole.start)
	others.Wait()
	for _, s := range stretches[1:] {
		whole.stop = s.stop
		switch {
		case whole.err != nil:
		case whole.next != s.start: // the guess fell inside a block
			d.scanStretch(whole, whole.next)
		default:
			for _, i := range s.suspects {
				whole.suspects = append(whole.suspects, len(whole.pieces)+i)
			}
			whole.pieces = append(whole.pieces, s.pieces...)
			whole.next = s.next
			whole.err = s.err
		}
	}
	d.pieces, memory.pieces = whole.pieces, whole.pieces
	if whole.err != nil {
		return whole.err
	}
	d.buildOutline(memory)
	return d.enforceLimits(whole.suspects)
}

// stretches cuts a document for its cores, at lines that look like the start of a section.
func (d *Document) stretches() []*stretch {
	all := []*stretch{{start: d.front.ContentFrom, stop: len(d.src)}}
	for count := runtime.GOMAXPROCS(0); d.Options.Parallel && len(all) < count; {
		last := all[len(all)-1]
		from := max(len(d.src)/count*len(all), last.start)
		i := bytes.Index(d.src[from:], []byte("\n\n##"))
		if i < 0 {
			break
		}
		last.stop = from + i + len("\n\n")
		all = append(all, &stretch{start: last.stop, stop: len(d.src)})
	}
	return all
}

func (d *Document) scanStretch(s *stretch, at int) {
	scanner := scan.Scanner{Src: d.src, Markers: &d.page}
	for {
		p, ok := scanner.Next(at)
		s.next = p.Start
		if !ok {
			s.next = len(d.src)
		}
		if s.next >= s.stop {
			return
		}
		first := len(s.pieces)
		at = p.Stop
		if p.Kind == scan.Unsure {
			blocks, stop, err := dialect.BlocksThrough(&d.page, p.Start, p.Stop)
			s.err = err
			if err != nil {
				return
			}
			s.pieces = d.appendLoaded(s.pieces, d.convertBlocks(childrenOf(blocks), nil, p.Start, stop))
			at = stop
		} else {
			s.pieces = append(s.pieces, slot{Piece: p})
		}
		for i := first; i < len(s.pieces); i++ {
			if d.mayPassLimits(&s.pieces[i]) {
				s.suspects = append(s.suspects, i)
			}
		}
	}
}

func (d *Document) mayPassLimits(p *slot) bool {
	if p.Kind == scan.Code || p.Kind == scan.Comment || p.Kind == scan.Definitions {
		return false
	}
	text := d.src[p.Start:p.Stop]
	return dialect.MayPassInlineLimits(text) || p.Kind == scan.Blocks && dialect.MayPassBlockLimits(text)
}

// enforceLimits parses now whatever could be refused later.
func (d *Document) enforceLimits(suspects []int) error {
	for _, i := range suspects {
		p := &d.pieces[i]
		if err := firstRefusal(p.nodes(d.Root.ownerOf(p))); err != nil {
			return err
		}
	}
	return nil
}

func firstRefusal(blocks []*Node) error {
	for _, n := range blocks {
		var err error
		if !n.holdsText() {
			err = firstRefusal(n.children)
		} else if dialect.MayPassInlineLimits(n.Source()) {
			n.Children()
		}
		if err := cmp.Or(err, n.failure()); err != nil {
			return err
		}
	}
	return nil
}
