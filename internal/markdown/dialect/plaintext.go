package dialect

import (
	"bytes"
	"slices"
	"sync"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// Plain text has only words, code spans, bare URLs, a task's box, and links and images with nothing but words and code
// in them. Most text is plain, and for it we make the nodes that goldmark would, at a fraction of its cost. Any doubt
// leaves the whole block to goldmark.

// A textReader cuts a block into tokens. It makes no node until all of the block has proved plain.
type textReader struct {
	src        []byte
	references References
	tokens     []token
	targets    []linkTarget // one for each link, in order
	runs       int          // the tokens that need an ast.Text

	pending int // where the words begin that are in no token yet
	label   int // where the text of the open link begins, or 0
}

type token struct {
	sort        tokenSort
	start, stop int
}

type tokenSort uint8

const (
	words     tokenSort = iota
	lastWords           // those before a soft line break
	codeSpan
	bareURL
	taskBox
	linkStart
	imageStart
	linkEnd
)

type linkTarget struct {
	destination, title []byte
	reference          *ast.ReferenceLink
}

// doubt is what a method gives in place of the offset at which reading goes on.
const doubt = -1

// longestLabel is short of where CommonMark refuses one.
const longestLabel = 900

// inlineOpenings has, by first byte, how the inlines of added kinds begin, and marks the bytes that need a look.
type inlineOpenings struct {
	ofAdded   [256][][]byte
	needsLook [256]bool
}

var openings = sync.OnceValue(func() *inlineOpenings {
	var o inlineOpenings
	for _, b := range []byte("\\`*_~<![]:") {
		o.needsLook[b] = true
	}
	for _, syntax := range added {
		for _, opening := range syntax.inlineOpenings() {
			o.ofAdded[opening[0]] = append(o.ofAdded[opening[0]], opening)
			o.needsLook[opening[0]] = true
		}
	}
	return &o
})

// read says whether the block's text is plain.
func (r *textReader) read(page *Page, block ast.Node, references References) bool {
	*r = textReader{src: page.Src, references: references, tokens: r.tokens[:0], targets: r.targets[:0]}
	lines := block.Lines()
	for i := range lines.Len() {
		line := lines.At(i)
		isLast := i == lines.Len()-1
		if line.Padding > 0 || line.IsEmpty() || isLast == (r.src[line.Stop-1] == '\n') {
			return false
		}
		if i == 0 && r.src[line.Start] == '[' && page.HasBox(block) {
			line.Start = r.readBox(line)
		}
		if line.Start == doubt || !r.readLine(line.Start, line.Stop, isLast) {
			return false
		}
	}
	return r.label == 0
}

func (r *textReader) readBox(line text.Segment) int {
	rest := r.src[line.Start+len("[ ]") : line.Stop]
	if !IsTaskStatus(r.src[line.Start+1]) || util.IsBlank(rest) {
		return doubt
	}
	r.tokens = append(r.tokens, token{taskBox, line.Start, line.Start + len("[ ]")})
	return line.Stop - len(rest) + util.TrimLeftSpaceLength(rest)
}

func (r *textReader) readLine(at, stop int, isLast bool) bool {
	o, src := openings(), r.src[:stop]
	if bytes.HasSuffix(src, []byte("  \n")) {
		return false
	}
	r.pending = at
	for at < len(src) {
		if !o.needsLook[src[at]] {
			at++
			continue
		}
		if slices.ContainsFunc(o.ofAdded[src[at]], func(opening []byte) bool { return bytes.HasPrefix(src[at:], opening) }) {
			return false
		}
		at = r.readMark(src, at)
		if at == doubt {
			return false
		}
	}
	end := stop - util.TrimRightSpaceLength(src[r.pending:])
	if isLast {
		r.takeWords(end)
		return true
	}
	r.tokens = append(r.tokens, token{lastWords, r.pending, end})
	r.runs++
	return true
}

// readMark takes the source up to the end of the line.
func (r *textReader) readMark(src []byte, at int) int {
	switch src[at] {
	case '\\', '*', '~', '<':
		return doubt
	case '_':
		if at == r.pending || at+1 == len(src) || !util.IsAlphaNumeric(src[at-1]) || !util.IsAlphaNumeric(src[at+1]) {
			return doubt
		}
	case '`':
		return r.readCode(src, at)
	case ':':
		return r.readBareURL(src, at)
	case '[':
		return r.openLink(src, token{linkStart, at, at + len("[")})
	case '!':
		if bytes.HasPrefix(src[at:], []byte("![")) {
			return r.openLink(src, token{imageStart, at, at + len("![")})
		}
	case ']':
		return r.closeLink(src, at)
	}
	return at + 1
}

func (r *textReader) takeWords(stop int) {
	if r.pending < stop {
		r.tokens = append(r.tokens, token{words, r.pending, stop})
		r.runs++
	}
}

func (r *textReader) take(t token) int {
	r.takeWords(t.start)
	r.tokens = append(r.tokens, t)
	r.pending = t.stop
	return t.stop
}

// readCode knows one backtick on each side, on one line.
func (r *textReader) readCode(src []byte, at int) int {
	code, after, closed := bytes.Cut(src[at+1:], []byte("`"))
	if !closed || len(code) == 0 || code[0] == ' ' || bytes.HasPrefix(after, []byte("`")) {
		return doubt
	}
	r.runs++
	return r.take(token{codeSpan, at, len(src) - len(after)})
}

func (r *textReader) readBareURL(src []byte, colon int) int {
	if r.label > 0 || !bytes.HasPrefix(src[colon:], []byte("://")) {
		return colon + 1
	}
	start := colon
	for start > r.pending && isASCIILetter(src[start-1]) {
		start--
	}
	stop := start + BareURLSize(src[start:])
	if stop <= colon {
		return colon + 1
	}
	return r.take(token{bareURL, start, stop})
}

func (r *textReader) openLink(src []byte, opener token) int {
	if r.label > 0 || bytes.HasPrefix(src[opener.stop:], []byte("^")) {
		return doubt
	}
	r.label = opener.stop
	return r.take(opener)
}

func (r *textReader) closeLink(src []byte, at int) int {
	if r.label == 0 || at-r.label > longestLabel {
		return doubt
	}
	target, size := r.targetOf(src[r.label:at], src[at+1:])
	if size == doubt {
		return doubt
	}
	r.label = 0
	r.targets = append(r.targets, target)
	return r.take(token{linkEnd, at, at + 1 + size})
}

// targetOf reads what follows a link's text, and measures it.
func (r *textReader) targetOf(label, tail []byte) (_ linkTarget, size int) {
	if bytes.HasPrefix(tail, []byte("(")) {
		return inlineTarget(tail)
	}
	return r.referenceTarget(label, tail)
}

// endsPlainDestination marks the bytes that may end a destination, or be an escape or a template in it.
var endsPlainDestination = func() (table [256]bool) {
	for b := range byte(' ') + 1 {
		table[b] = true
	}
	for _, b := range []byte(`()\<{`) {
		table[b] = true
	}
	return table
}()

// inlineTarget knows "(destination)", with no title.
func inlineTarget(tail []byte) (_ linkTarget, size int) {
	end := len("(")
	for end < len(tail) && !endsPlainDestination[tail[end]] {
		end++
	}
	if end >= len(tail) || end == len("(") || tail[end] != ')' {
		return linkTarget{}, doubt
	}
	return linkTarget{destination: tail[len("("):end]}, end + len(")")
}

// referenceTarget knows the labels that are defined and stand on one line.
func (r *textReader) referenceTarget(label, tail []byte) (_ linkTarget, size int) {
	form := ast.ReferenceLinkShortcut
	if bytes.HasPrefix(tail, []byte("[")) {
		size = bytes.IndexByte(tail, ']') + 1
		form = ast.ReferenceLinkCollapsed
		if size == 0 {
			return linkTarget{}, doubt
		}
	}
	if size > len("[]") {
		label, form = tail[len("["):size-len("]")], ast.ReferenceLinkFull
	}
	if len(label) > longestLabel || bytes.ContainsAny(label, "\n[\\") || util.IsBlank(label) {
		return linkTarget{}, doubt
	}
	definition, defined := r.references.Reference(util.ToLinkReference(label))
	if !defined {
		return linkTarget{}, doubt
	}
	return linkTarget{definition.Destination(), definition.Title(), ast.NewReferenceLink(form, label)}, size
}
