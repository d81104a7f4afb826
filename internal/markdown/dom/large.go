package dom

import (
	"sync"
	"weak"

	"github.com/mdq/mdq/internal/system/batch"
)

// Nodes take several times the room of their text. So a large document is parsed only a little ahead of a walk,
// and does not keep what nobody else does.

// loans has the pieces whose blocks live only while one of their nodes is in use. Until then everyone gets the same
// nodes, and after that nobody can tell new ones from them.
type loans struct {
	mu     sync.Mutex
	pieces map[*slot]weak.Pointer[[]*Node]
}

// loansFor gives nil where a second parse would cost more than the memory is worth: for a smaller file, and for
// one that may be edited, since an edit asks for every piece again.
func loansFor(d *Document) *loans {
	const smallest = 8 << 20
	if !d.Options.Parallel || !d.Options.Consume || len(d.src) < smallest {
		return nil
	}
	return &loans{pieces: map[*slot]weak.Pointer[[]*Node]{}}
}

// borrow keeps for good a piece that is wanted again after it was let go, so that none is parsed more than twice.
func (l *loans) borrow(p *slot, parent *Node) *[]*Node {
	l.mu.Lock()
	loan, wasLent := l.pieces[p]
	l.mu.Unlock()
	if !wasLent {
		return l.lend(p, parent)
	}
	if nodes := loan.Value(); nodes != nil {
		return nodes
	}
	return p.keep(parent)
}

func (l *loans) lend(p *slot, parent *Node) *[]*Node {
	nodes := p.load(parent)
	for _, n := range *nodes {
		n.derive().piece = nodes
	}
	loan := weak.Make(nodes)
	l.mu.Lock()
	_, lostRace := l.pieces[p]
	if !lostRace {
		l.pieces[p] = loan
	}
	l.mu.Unlock()
	if lostRace {
		return l.borrow(p, parent)
	}
	return nodes
}

// A lookahead parses, on all cores, the next pieces that a walk through the whole document would parse on one.
type lookahead struct {
	next int       // the first piece that it has not seen
	held [][]*Node // until the walk has passed them
}

func (a *lookahead) reach(d *Document, p *slot, want wanted) {
	const window, share = 2048, 64 // pieces
	for a.next < len(d.pieces) && d.pieces[a.next].Start <= p.Start {
		pieces := d.pieces[a.next:min(a.next+window, len(d.pieces))]
		a.next += len(pieces)
		a.held = make([][]*Node, len(pieces))
		batch.Spread(len(pieces), share, func(from, to int) {
			w := walker{wanted: want, visit: func(*Node) bool { return true }}
			for i := from; i < to; i++ {
				if p := &pieces[i]; d.mayHold(p, want) {
					owner := d.Root.ownerOf(p)
					a.held[i] = p.nodes(owner)
					w.piece(p, owner, false)
				}
			}
		})
	}
}
