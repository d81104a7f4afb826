package links

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/text/slug"
)

// An anchorSet has the places in one page that a URL can name. It keeps nothing else of the page.
type anchorSet struct {
	at      *place
	anchors anchorList
	// isOpen says that the site adds content, so there may be more.
	isOpen bool
}

// An anchorFinder gathers a page's anchors, in any order.
type anchorFinder struct {
	at      *place
	anchors []anchor
}

// keyOf returns what anchors are compared by.
func (s *site) keyOf(name string) string {
	if s.hasLooseAnchors && !strings.HasPrefix(name, "^") {
		return cmp.Or(slug.Squeezed(name), name)
	}
	return fold.Case(name)
}

func (s *site) style() slug.Style { return *cmp.Or(s.slugStyle, &s.slugs) }

func (a *anchorFinder) add(name string) {
	a.anchors = append(a.anchors, anchor{a.at.site.keyOf(name), name})
}

func (a *anchorSet) has(name string) bool {
	_, found := a.anchors.search(a.at.site.keyOf(name))
	return found
}

// lacks is true only where the page cannot have the anchor.
func (a *anchorSet) lacks(name string) bool {
	name, _, _ = strings.Cut(name, ":~:") // what follows is text for the browser to find
	if a.isOpen || name == "" || a.has(name) || strings.EqualFold(name, "top") {
		return false
	}
	switch bare := strings.TrimPrefix(name, "user-content-"); a.at.site.name {
	case "obsidian": // a heading may be named with those above it
		return slices.ContainsFunc(strings.Split(name, "#"), func(part string) bool { return !a.has(part) })
	case "github":
		return !a.has(bare) && !isLineNumber(bare) && !strings.EqualFold(bare, "readme") && !a.hasFootnote(bare)
	case "mkdocs": // the theme's own ids begin with "__"
		return !strings.HasPrefix(name, "__") && !a.has(strings.TrimPrefix(name, "+")) && !a.hasFootnote(name)
	case "sphinx": // the name may be a Python object's, a glossary's term, or another project's page
		return !strings.ContainsAny(name, ". /") && !a.at.hasLabel(name) && !a.hasFootnote(name)
	}
	return !a.hasFootnote(strings.TrimPrefix(name, "user-content-"))
}

// isLineNumber is true of "L10" and "L10-L20".
func isLineNumber(name string) bool {
	return len(name) > 1 && name[0] == 'L' && strings.Trim(name, "0123456789LC-") == ""
}

// hasFootnote knows "fn:1", "fnref-1" and the like.
func (a *anchorSet) hasFootnote(name string) bool {
	for _, prefix := range []string{"fnref", "fn", "footnote"} {
		if id, ok := strings.CutPrefix(name, prefix); ok {
			return a.has(footnoteMark + strings.TrimLeft(id, ":-"))
		}
	}
	return false
}

// footnoteMark keeps footnotes apart from the other anchors, and out of hints.
const footnoteMark = "^\x00"

// nearest offers the anchor that a name is a slip for. Of very many, it looks only at those that sort beside it.
func (a *anchorSet) nearest(name string) (string, bool) {
	const reach = 100
	at, _ := a.anchors.search(a.at.site.keyOf(name))
	var names []string
	for known := range a.anchors.between(at-reach, at+reach) {
		if !strings.HasPrefix(known.name, footnoteMark) {
			names = append(names, known.name)
		}
	}
	return phrase.Nearest(name, names)
}

// headingAnchors returns a document's headings, and the anchor of each.
func headingAnchors(doc *dom.Document, s *site) (headings []*dom.Node, names []string) {
	headings = doc.Root.Collect(dom.Anywhere, dom.Heading.Set())
	names = make([]string, len(headings))
	namer := s.style().Namer()
	for i, heading := range headings {
		names[i] = namer.Next(titleFor(heading, s), idOf(heading, s))
	}
	return headings, names
}

var (
	emojiName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`:[a-z][\w+-]*:`) })
	commentID = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?:\{/\*|<!--)\s*#(\S+)\s*(?:\*/\}|-->)\s*$`) })
)

func titleFor(heading *dom.Node, s *site) string {
	title := heading.AnchorText()
	if s.name == "mkdocs" && s.has("emoji") && strings.Contains(title, ":") {
		return emojiName().ReplaceAllString(title, "")
	}
	return title
}

// idOf also knows Docusaurus' "{/* #id */}".
func idOf(heading *dom.Node, s *site) string {
	if s.name == "docusaurus" && bytes.ContainsAny(heading.Source(), "{<") {
		if found := commentID().FindSubmatch(heading.Source()); found != nil {
			return string(found[1])
		}
	}
	return heading.ExplicitID()
}

func anchorsIn(doc *dom.Document, at *place) *anchorSet {
	a := &anchorFinder{at: at}
	isOpen := addsContent(doc, at)
	headings, names := headingAnchors(doc, at.site)
	a.anchors = make([]anchor, 0, len(names))
	for i, name := range names {
		a.add(name)
		isOpen = isOpen || isTemplate(string(headings[i].Source())) && isTemplate(headings[i].Text())
	}
	a.addIDs(doc)
	a.addAttributeLists(doc.Text.Bytes)
	if bytes.Contains(doc.Text.Bytes, []byte("[^")) {
		for i, footnote := range doc.Root.Collect(dom.Anywhere, dom.Footnote.Set()) {
			a.add(footnoteMark + footnote.ID())
			a.add(footnoteMark + strconv.Itoa(i+1))
		}
	}
	switch at.site.name {
	case "obsidian":
		a.addBlockIDs(doc.Text.Bytes)
	case "mkdocs":
		a.addOfMkDocs(doc, headings, names)
	case "hugo":
		a.addTerms(doc)
	}
	return &anchorSet{at: at, anchors: newAnchorList(a.anchors), isOpen: isOpen}
}

// addIDs adds those of elements, and the slugs of headings that are written in HTML.
func (a *anchorFinder) addIDs(doc *dom.Document) {
	if doc.MayHoldAttribute("id", "name") {
		for _, html := range doc.Root.Collect(dom.Anywhere, dom.HTML.Set()) {
			for tag := range html.OpeningTags() {
				a.addIDsOf(tag)
			}
		}
	}
	if !bytes.Contains(doc.Text.Bytes, []byte("</h")) && !bytes.Contains(doc.Text.Bytes, []byte("</H")) {
		return
	}
	for _, element := range doc.Root.Collect(dom.Anywhere, dom.Element.Set()) {
		if slices.Contains(dom.Heading.Elements(), element.Name()) {
			name := a.at.site.style().Of(element.Text())
			a.add(name)
			a.add("-" + name) // a logo may stand before the words
		}
	}
}

func (a *anchorFinder) addIDsOf(tag dom.PlacedTag) {
	for _, attribute := range tag.Attributes {
		isID := strings.EqualFold(attribute.Name, "id") || strings.EqualFold(attribute.Name, "name") && strings.EqualFold(tag.Name, "a")
		if id, isText := attribute.Value(tag.Text).(string); isID && isText {
			a.add(strings.TrimPrefix(id, "user-content-"))
			a.add(id)
		}
	}
}

// addAttributeLists takes the id of every "{#id}" and "{: .a id=b}", wherever it stands.
func (a *anchorFinder) addAttributeLists(text []byte) {
	const longest = 200
	for {
		_, after, found := bytes.Cut(text, []byte("{"))
		if !found {
			return
		}
		text = after
		end := bytes.IndexAny(text[:min(len(text), longest)], "{}\n")
		if end < 0 || text[end] != '}' {
			continue
		}
		for word := range bytes.FieldsSeq(bytes.TrimPrefix(text[:end], []byte(":"))) {
			if bytes.HasPrefix(word, []byte("#")) || bytes.HasPrefix(word, []byte("id=")) {
				a.add(strings.Trim(strings.TrimPrefix(string(word), "id="), `#"'`))
			}
		}
	}
}

func (a *anchorFinder) addBlockIDs(text []byte) {
	for line := range bytes.Lines(text) {
		line = bytes.TrimSpace(line)
		if id := line[bytes.LastIndexByte(line, '^')+1:]; len(id) < len(line) && !bytes.ContainsAny(id, " ]") {
			a.add("^" + string(id))
		}
	}
}

// addOfMkDocs adds the ids that tabs may get, and the words of comments, of which a site's hooks may make any.
func (a *anchorFinder) addOfMkDocs(doc *dom.Document, headings []*dom.Node, names []string) {
	s := a.at.site
	if s.has("slugify") {
		for _, tab := range doc.Root.Collect(dom.Anywhere, dom.Container.Set()) {
			title, _ := tab.Field("title")
			name := s.style().Of(emojiName().ReplaceAllString(title.(string), ""))
			a.add(name)
			if above := sort.Search(len(headings), func(i int) bool { return headings[i].Start > tab.Start }); above > 0 {
				a.add(names[above-1] + "-" + name)
			}
		}
	}
	if !s.has("hooks:") {
		return
	}
	for _, html := range doc.Root.Collect(dom.Anywhere, dom.HTML.Set()) {
		for _, comment := range html.Comments() {
			for word := range bytes.FieldsSeq(comment.Source()) {
				a.add(string(word))
			}
		}
	}
}

// addTerms adds those of definition lists, to which Hugo can give ids.
func (a *anchorFinder) addTerms(doc *dom.Document) {
	if !bytes.Contains(doc.Text.Bytes, []byte("\n: ")) {
		return
	}
	namer := a.at.site.style().Namer()
	for _, known := range a.anchors {
		namer.Next("", known.name)
	}
	for _, label := range doc.Root.Collect(dom.Anywhere, dom.Label.Set()) {
		if label.IsTerm() {
			a.add(namer.Next(label.Name(), ""))
		}
	}
}

// Anchors returns, for each of a document's headings, the anchor that its site gives it, spelled for a URL.
func Anchors(doc *dom.Document) (map[*dom.Node]string, error) {
	at, err := pageOf(doc).locate()
	if err != nil {
		return nil, err
	}
	headings, names := headingAnchors(doc, at.site)
	anchors := make(map[*dom.Node]string, len(headings))
	for i, heading := range headings {
		anchors[heading] = Escape(names[i])
	}
	return anchors, nil
}

// Escape spells a path or an anchor for a URL.
func Escape(text string) string { return reference{}.escape(text, "") }
