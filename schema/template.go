package schema

import (
	"errors"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/frontmatter"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/sourced"
	"github.com/mdq/mdq/match"
)

// A template reads a Markdown file into calls of the builder.
type template struct {
	*loader
	notes map[int]*sourced.Value // the keywords of the "mdq:" comments not yet used, by line
	// rootNote has the keywords on a lone "#" that are about the whole document.
	rootNote *sourced.Value
	optional map[int]bool // the starts of the headings that a comment calls so
}

func loadTemplate(name string, src []byte) (Schema, error) {
	doc, err := dom.Parse(src, dom.Options{Name: name})
	if err != nil {
		return Schema{}, err
	}
	if doc.Root.End == 0 {
		return Schema{}, doc.Text.ErrorAt(0, errors.New("the template is empty"))
	}
	t := &template{loader: &loader{text: doc.Text, defs: map[string]*Schema{}}, notes: map[int]*sourced.Value{}}
	t.optional = optionalHeadings(doc)
	doc.Root.Walk(dom.Anywhere, dom.HTML.Set(), t.readNote)
	var fields []Member
	if main := docdata.Main(doc.Root); main != nil {
		fields = t.mainTitle(main)
	}
	s := t.content(doc.Root, fields).withSample(sampleOfDocument(doc))
	for line := 1; len(t.notes) > 0; line++ {
		if note := t.notes[line]; note != nil {
			t.fail(note.Offset, `an "mdq:" comment must stand on the line of a heading or a label`)
			break
		}
	}
	return t.finish(s)
}

func (t *template) line(offset int) int { return t.text.Line(offset) }

func (t *template) readNote(html *dom.Node) bool {
	comment, _, _ := strings.Cut(strings.TrimPrefix(html.Text(), "<!--"), "-->")
	text, isNote := strings.CutPrefix(strings.TrimSpace(comment), "mdq:")
	if !isNote {
		return true
	}
	read := func(yaml string) (*sourced.Value, error) {
		return frontmatter.YAML(source.Verbatim("", []byte(yaml)), 0, len(yaml))
	}
	note, err := read(strings.TrimSpace(text))
	if err != nil { // keywords parted by commas need no braces
		note, err = read("{" + text + "}")
	}
	if err != nil || note.Shape != sourced.IsObject {
		t.fail(html.Start, `an "mdq:" comment takes keywords, as in: optional: true, type: date`)
		return false
	}
	note = sourced.At(note.Value(), html.Start)
	if earlier := t.notes[t.line(html.Start)]; earlier != nil {
		note.Elements = append(earlier.Elements, note.Elements...)
	}
	t.notes[t.line(html.Start)] = note
	return true
}

// note takes the keywords on the line of an offset.
func (t *template) note(offset int) *sourced.Value {
	note := t.notes[t.line(offset)]
	delete(t.notes, t.line(offset))
	if note == nil {
		return &sourced.Value{Shape: sourced.IsObject}
	}
	return note
}

// takeKeywords moves some keywords of a note to a note of their own.
func takeKeywords(note *sourced.Value, names ...string) *sourced.Value {
	taken := &sourced.Value{Shape: sourced.IsObject, Offset: note.Offset}
	note.Elements = slices.DeleteFunc(note.Elements, func(keyword *sourced.Value) bool {
		if slices.Contains(names, keyword.Key) {
			taken.Elements = append(taken.Elements, keyword)
			return true
		}
		return false
	})
	return taken
}

// mainTitle returns the fields of a lone "#", whose section is the root.
func (t *template) mainTitle(main *dom.Node) []Member {
	heading := readTitle(main)
	note := t.note(main.Start)
	t.rootNote = takeKeywords(note, append([]string{"filled"}, objectKeywords...)...)
	first := match.At{Node: heading.matcher()}
	if heading.captures == nil {
		return []Member{Field("_title", t.apply(heading.capture(0).selectingSection(heading, first), note))}
	}
	fields := []Member{Field(heading.captures[0], t.apply(heading.capture(0).selectingSection(heading, first), note))}
	for i, name := range heading.captures[1:] {
		fields = append(fields, Field(name, heading.capture(i+1).selecting(first).Optional())) // the first reports its absence
	}
	return fields
}

var (
	objectKeywords  = []string{"unknown", "catchall", "ordered", "caseInsensitive", "blockOrder", "fields", "partial"}
	captureKeywords = []string{"type", "layout", "decimal", "const", "enum", "pattern", "startsWith", "endsWith", "includes"}
)

// section returns the member that a heading declares. others are its siblings.
func (t *template) section(heading title, others []title) Member {
	note := t.note(heading.section.Start)
	matcher := heading.matcher()
	key := docdata.Key(heading.section.Title())
	var fields []Member
	for i, name := range heading.captures {
		fields = append(fields, Field(name, t.apply(heading.capture(i).onSameNode(), takeKeywords(note, captureKeywords...))))
		key = heading.fixed
		if key == "" {
			key = docdata.Key(heading.captures[0])
		}
	}
	for _, other := range others {
		if heading.yieldsTo(other) {
			matcher = match.Not{Node: matcher, Other: other.matcher()}
		}
	}
	s := t.content(heading.section, fields).withSample(sampleOf(heading.section))
	if heading.repeats() {
		s = Array(t.apply(s, takeKeywords(note, objectKeywords...)))
	}
	if heading.isOptional || t.optional[heading.section.Start] || isFurtherSample(heading, others) {
		s = s.Optional()
	}
	return Member{key: key, name: heading.shown(), schema: t.apply(s.selectingSection(heading, matcher), note)}
}

// isFurtherSample is true of "{another option}" after "{an option}": it takes the same sections, and asks nothing more.
func isFurtherSample(heading title, others []title) bool {
	isBare := func(t title) bool { return t.isOpen() && t.fixed == "" && t.section.Level() == heading.section.Level() }
	return isBare(heading) && others != nil && others[slices.IndexFunc(others, isBare)].section != heading.section
}

func (t title) repeats() bool { return t.isOpen() && t.section.Level() > 1 }

// content returns the schema of what is in a section or the document, given the fields of its title.
func (t *template) content(n *dom.Node, fields []Member) Schema {
	var blocks []*dom.Node
	var titles []title
	for _, child := range docdata.Content(n) {
		if child.Kind == dom.Section {
			titles = append(titles, readTitle(child))
		} else if child.Kind != dom.FrontMatter && child.Kind != dom.Definition && !isComment(child) {
			blocks = append(blocks, child)
		}
	}
	labels := t.labels(blocks)
	fields = append(fields, labels...)
	var table *dom.Node
	if i := slices.IndexFunc(blocks, func(b *dom.Node) bool { return b.Kind == dom.Table }); i >= 0 {
		table = blocks[i]
	}
	switch isRoot := n.Kind == dom.Root; {
	case isRoot && !showsArray(blocks, table) || len(fields) > 0 || len(titles) > 1:
	case len(titles) == 0:
		return plainSection(blocks, table)
	case !isRoot && titles[0].captures != nil && titles[0].repeats() && titles[0].fixed == "" && table == nil:
		return t.section(titles[0], nil).schema.set("each", func(sp *spec) {
			if !sp.optional {
				sp.required = sp.display
			}
			sp.within = sp.selector
			sp.selector = nil
			sp.display = ""
			sp.optional = false
		})
	}
	fields = append(fields, Field("_text", prose(labels)))
	if table != nil {
		fields = append(fields, Field("_rows", rows(table).onSameNode()))
	}
	for _, heading := range titles {
		fields = append(fields, t.section(heading, titles))
	}
	if n.Kind == dom.Root && t.rootNote != nil {
		return t.apply(Object(fields...).Ordered(), t.rootNote)
	}
	return Object(fields...).Ordered()
}

// labels returns the labels of a list that opens the blocks, and any others that have a note.
func (t *template) labels(blocks []*dom.Node) []Member {
	var members []Member
	for i, block := range blocks {
		block.Walk(dom.Anywhere, dom.Label.Set(), func(label *dom.Node) bool {
			holder, name, _ := label.LabelParts()
			isTask, _ := holder.Parent.Task()
			opens := i == 0 && block.Kind == dom.List && holder.Parent.Parent == block && holder.ChildIndex() == 0 && !isTask
			if opens || t.notes[t.line(name.Start)] != nil {
				var s Schema
				if isSample(label) {
					s = s.Optional()
				}
				s = t.apply(s, t.note(name.Start))
				members = append(members, Member{key: docdata.Key(label.Name()), name: label.Name(), schema: s, ownOnly: true})
			}
			return true
		})
	}
	return members
}
