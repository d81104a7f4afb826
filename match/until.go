package match

import (
	"cmp"
	"errors"
	"slices"
	"sort"

	"github.com/mdq/mdq/internal/markdown/dom"
)

// until is ":until" made ready to run.
type until struct {
	end *plan
	// isStart and isEnd are set for a step such as "html /toc/", which names a marker by its text. A
	// marker is found wherever it is: in another section, in a list, or touching other HTML.
	isStart, isEnd func(*dom.Node) bool
	reachesEnd     endTest
}

func (p *plan) addUntil(start step, end Node) {
	last := flatten(end)
	u := &until{end: p.inner(last.compile()), isStart: start.markerTest(), isEnd: last.markerTest()}
	u.reachesEnd = func(r *Run, sibling *dom.Node) bool { return r.endIn(u.end, sibling) != nil }
	p.ranges = true
	p.stages = append(p.stages, stage{apply: u.rangeAfter})
}

// markerTest returns what a step on html asks of its text, or nil if it asks nothing.
func (s step) markerTest() func(*dom.Node) bool {
	var tests []func(*dom.Node) bool
	if s.text != nil {
		test := s.text.test()
		tests = append(tests, func(n *dom.Node) bool { return test(n.Text()) })
	}
	for _, filter := range s.filters {
		if field, ok := filter.(Field); ok && (field.Name == "text" || field.Name == "markdown") {
			test, _ := field.test() // its error is the plan's already
			tests = append(tests, func(n *dom.Node) bool { return test(nil, n) })
		}
	}
	if s.kind != dom.HTML || len(tests) == 0 {
		return nil
	}
	return func(n *dom.Node) bool {
		return !slices.ContainsFunc(tests, func(test func(*dom.Node) bool) bool { return !test(n) })
	}
}

func (u *until) rangeAfter(r *Run, n *dom.Node) *dom.Node {
	start, doubt := u.startIn(n)
	var end *dom.Node
	if u.end.want&dom.Pairs != 0 {
		end = u.pairAfter(r, n)
	} else if u.isEnd != nil && n.Kind != dom.Label && n.Kind != dom.Range && n.Parent != nil {
		markers := remember(&r.markers, markerQuestion{u, n.Doc}, func() *markerIndex { return u.indexMarkers(r, n.Doc) })
		end = markers.endAfter(start)
		doubt = cmp.Or(doubt, markers.doubt(start, end))
	} else if stop := r.stopAfter(&u.reachesEnd, n); stop < len(siblingsOf(n)) {
		end = r.endIn(u.end, siblingsOf(n)[stop])
	}

	found := rangeBetween(n, start, end)
	if doubt != nil {
		return found.Doubted(doubt)
	}
	return found
}

// pairAfter returns the first pair among the later siblings that ends the range, or nil.
func (u *until) pairAfter(r *Run, n *dom.Node) *dom.Node {
	table, from, to := r.laterSiblings(u.end, n)
	if from == to {
		return nil
	}
	return table.matches[from]
}

func siblingsOf(n *dom.Node) []*dom.Node {
	siblings, _ := n.Siblings()
	return siblings
}

// rangeBetween returns what follows start, which is n or a part of it, up to end. end may be nil.
func rangeBetween(n, start, end *dom.Node) *dom.Node {
	siblings := siblingsOf(n)
	if end == nil {
		return n.Until(len(siblings))
	}
	endSiblings, afterEnd := end.Siblings()
	if start == n && !end.IsPair() && afterEnd > 0 && len(siblings) == len(endSiblings) && endSiblings[0] == siblings[0] {
		return n.Until(afterEnd - 1)
	}
	return dom.Between(start, end)
}

// endIn returns the node if it ends a range or, of a section, the first of its blocks and sections that does.
func (r *Run) endIn(end *plan, n *dom.Node) *dom.Node {
	if r.matches(end, n) {
		return n
	}
	if n.Kind != dom.Section {
		return nil
	}
	return remember(&r.ends, question{end, n}, func() *dom.Node {
		if r.matches(end, n.Heading()) {
			return n
		}
		inner := n.Subsections()
		if end.want != dom.Section.Set() && end.want != dom.Heading.Set() {
			inner = n.Content()
		}
		for _, child := range inner {
			if found := r.endIn(end, child); found != nil {
				return found
			}
		}
		return nil
	})
}

var (
	errSeveralStarts = errors.New("this HTML block has several comments that could start the range")
	errStartRepeats  = errors.New("the comment that starts the range comes again before its end, so one of them has no end")
	errEndInBlock    = errors.New("the end of the range is in the middle of an HTML block; put a blank line above it")
)

// startIn returns the comment that a range starts at, if the step names one in a larger block.
func (u *until) startIn(n *dom.Node) (start *dom.Node, doubt error) {
	if u.isStart == nil || n.Kind != dom.HTML {
		return n, nil
	}
	named := slices.DeleteFunc(n.Comments(), func(comment *dom.Node) bool { return !u.isStart(comment) })
	if len(named) == 0 {
		return n, nil
	}
	// "html /toc/" also fits the comment that closes the pair.
	isAnotherStart := func(comment *dom.Node) bool { return u.isEnd == nil || !u.isEnd(comment) }
	if slices.ContainsFunc(named[1:], isAnotherStart) {
		return named[0], errSeveralStarts
	}
	return named[0], nil
}

type markerQuestion struct {
	until *until
	doc   *dom.Document
}

// A markerIndex has a document's markers in order.
type markerIndex struct {
	ends     []*dom.Node
	vague    map[*dom.Node]bool // the ends that are blocks, of which a later line is what was named
	comments map[string][]int   // where the comments of each text are
}

func (u *until) indexMarkers(r *Run, doc *dom.Document) *markerIndex {
	index := &markerIndex{vague: map[*dom.Node]bool{}, comments: map[string][]int{}}
	for _, html := range doc.Root.Collect(dom.Anywhere, dom.HTML.Set()) {
		before := len(index.ends)
		for _, comment := range html.Comments() {
			text := string(comment.Source())
			index.comments[text] = append(index.comments[text], comment.Start)
			if comment != html && u.isEnd(comment) {
				index.ends = append(index.ends, comment)
			}
		}
		if len(index.ends) == before && r.matches(u.end, html) {
			index.ends = append(index.ends, html)
			index.vague[html] = !u.isEnd(html.FirstLine()) && len(html.Comments()) == 0
		}
	}
	return index
}

// endAfter returns the first end after start, or nil. Only from one marker does a range leave its parent.
func (m *markerIndex) endAfter(start *dom.Node) *dom.Node {
	i := sort.Search(len(m.ends), func(i int) bool { return m.ends[i].Start >= start.End })
	if i == len(m.ends) || start.Kind != dom.HTML && m.ends[i].Start >= start.Parent.End {
		return nil
	}
	return m.ends[i]
}

func (m *markerIndex) doubt(start, end *dom.Node) error {
	if m.vague[end] {
		return errEndInBlock
	}
	if end == nil || start.Kind != dom.HTML {
		return nil
	}
	same := m.comments[string(start.Source())]
	next := sort.SearchInts(same, start.End)
	if next < len(same) && same[next] < end.Start {
		return errStartRepeats
	}
	return nil
}
