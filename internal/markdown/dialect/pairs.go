package dialect

import (
	"bytes"

	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/markdown/scan"
	"github.com/mdq/mdq/internal/markdown/source"
)

// A marker with no partner is ordinary text, so the parser must know of an opening marker whether it has one.
// That is settled for the whole page in one pass over its lines, before goldmark sees either marker.

// A pair is an opening marker, and where its closing one begins. A component that closes itself has none.
type pair struct {
	marker
	closer int
}

type openMarker struct {
	marker
	offset, column int
}

type markerName struct {
	family family
	name   string
}

// A pairing goes through a page's lines in order.
type pairing struct {
	src   []byte
	pairs map[int]pair
	open  map[markerName][]openMarker
	// withColons counts the open ":::" markers of each length.
	withColons map[int]int
	// searched is how far a marker that never ended was looked for. Until there, none may leave its line.
	searched int
}

func findPairs(src []byte, from int) map[int]pair {
	p := pairing{src: src, pairs: map[int]pair{}, open: map[markerName][]openMarker{}, withColons: map[int]int{}}
	for at := from; at < len(src); {
		at = nextLine(src, p.readLine(at))
	}
	return p.pairs
}

func nextLine(src []byte, offset int) int { return min(source.LineEnd(src, offset)+1, len(src)) }

// readLine returns an offset on the last line of what begins on this one.
func (p *pairing) readLine(start int) int {
	line := p.src[start:nextLine(p.src, start)]
	content := scan.AfterMarkers(line)
	if len(content) < len("<a>") {
		return start
	}
	at := start + len(line) - len(content)
	margin := line[:len(line)-len(content)]
	if end, ok := p.verbatimEnd(at, margin, content); ok {
		return end
	}
	if !mayBeMarker(content) {
		return start
	}
	text := p.src[at:]
	if at < p.searched {
		text = content
	}
	m := readMarker(text)
	switch {
	case m.family == noFamily:
		p.searched = max(p.searched, at+m.size)
		return start
	case m.closes:
		p.close(openMarker{m, at, columnsOf(margin)})
	case m.selfClosing && m.family == ofComponents:
		p.pairs[at] = pair{m, -1}
	case !m.selfClosing:
		p.push(openMarker{m, at, columnsOf(margin)})
	}
	return at + m.size
}

func columnsOf(margin []byte) (columns int) {
	for _, b := range margin {
		columns++
		if b == '\t' {
			columns = (columns + 3) / 4 * 4
		}
	}
	return columns
}

func nameOf(m marker) markerName {
	if m.family == ofColons {
		return markerName{family: ofColons}
	}
	return markerName{m.family, m.name}
}

func (p *pairing) push(opener openMarker) {
	name := nameOf(opener.marker)
	p.open[name] = append(p.open[name], opener)
	p.withColons[opener.colons]++
}

// close pairs a closing marker with the innermost opening one that fits. Those that it passes have no partner.
func (p *pairing) close(closer openMarker) {
	const codeIndent = 4 // a marker that is indented this much more than its partner is in code
	name := nameOf(closer.marker)
	for len(p.open[name]) > 0 {
		stack := p.open[name]
		opener := stack[len(stack)-1]
		indent := closer.column - opener.column
		if closer.family == ofComponents {
			indent = 0
		}
		if opener.colons > closer.colons || indent >= codeIndent {
			return
		}
		p.open[name] = stack[:len(stack)-1]
		p.withColons[opener.colons]--
		hasBetterFit := opener.colons < closer.colons && p.withColons[closer.colons] > 0
		if indent > -codeIndent && !hasBetterFit {
			p.pairs[opener.offset] = pair{opener.marker, closer.offset}
			p.pairs[closer.offset] = pair{closer.marker, -1}
			return
		}
	}
}

// verbatimEnd says whether a line opens a block that is not Markdown, and returns an offset on its last line.
func (p *pairing) verbatimEnd(at int, margin, content []byte) (end int, ok bool) {
	switch content[0] {
	case '`', '~':
		fence := content[:len(content)-len(bytes.TrimLeft(content, string(content[:1])))]
		if len(fence) >= len("```") && (content[0] == '~' || bytes.IndexByte(content[len(fence):], '`') < 0) {
			return p.fenceEnd(at, margin, fence), true
		}
	case '<':
		for _, block := range [...]struct{ opening, closing string }{
			{"<!--", "-->"}, {"<pre>", "</pre>"}, {"<pre ", "</pre>"}, {"<script", "</script>"}, {"<style", "</style>"},
		} {
			if bytes.HasPrefix(content, []byte(block.opening)) && columnsOf(margin) < 4 {
				before, _, _ := bytes.Cut(p.src[at:], []byte(block.closing))
				return at + len(before), true
			}
		}
	case '{', '%':
		found, isAside := asideAt(p.src, at)
		return found.closer, isAside
	}
	return 0, false
}

// fenceEnd knows no containers. It guesses that a fence ends with its quote, or with its indent.
func (p *pairing) fenceEnd(start int, margin, fence []byte) int {
	column := columnsOf(margin)
	quoted := bytes.IndexByte(margin, '>') >= 0
	for at := nextLine(p.src, start); at < len(p.src); at = nextLine(p.src, at) {
		line := p.src[at:nextLine(p.src, at)]
		content := bytes.TrimLeft(line, "> \t")
		ownMargin := line[:len(line)-len(content)]
		isQuoted := bytes.IndexByte(ownMargin, '>') >= 0
		isFlush := len(ownMargin) == 0 && !util.IsBlank(line)
		if quoted && !isQuoted || column >= 4 && isFlush {
			return at - 1
		}
		isCloser := bytes.HasPrefix(content, fence) && util.IsBlank(bytes.TrimLeft(content, string(fence[:1])))
		if isCloser && quoted == isQuoted && columnsOf(ownMargin) < column+4 {
			return at
		}
	}
	return len(p.src)
}
