package schema

import (
	"cmp"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
)

// Filled asks more of the required sections in a value: none may be empty, only comments, or still its template's
// text. Of a template it also asks for the keys of its front matter. The issue is "unfilled".
func (s Schema) Filled() Schema { return s.filledIf(true) }

func (s Schema) filledIf(on bool) Schema { return s.set("filled", func(sp *spec) { sp.filled = on }) }

// A sample is what a template has where a document must have more.
type sample struct {
	content   string   // of a section with no subsections
	title     string   // of the document, if it is a placeholder
	frontKeys []string // of the document
}

func (s Schema) withSample(of sample) Schema {
	return s.set("select", func(sp *spec) { sp.sample = of })
}

func sampleOf(section *dom.Node) sample {
	if len(section.Subsections()) > 0 {
		return sample{}
	}
	return sample{content: writtenIn(section.Body())}
}

func sampleOfDocument(doc *dom.Document) sample {
	of := sample{frontKeys: frontKeysOf(doc)}
	if main := docdata.Main(doc.Root); main != nil && readTitle(main).isOpen() {
		of.title = cmp.Or(fold.Space(main.Title()), noTitle)
	}
	return of
}

const noTitle = " "

// writtenIn returns a body's Markdown without its comments and link definitions, and with its white space evened out.
func writtenIn(body *dom.Node) string {
	var kept []byte
	src, at := body.Doc.Text.Bytes, body.Start
	for _, n := range body.Collect(dom.Anywhere, dom.HTML.Set()|dom.Definition.Set()) {
		dropped := []*dom.Node{n}
		if n.Kind == dom.HTML {
			dropped = n.Comments()
		}
		for _, part := range dropped {
			kept = append(kept, src[at:part.Start]...)
			at = part.End
		}
	}
	return fold.Space(string(append(kept, src[at:body.End]...)))
}

// checkFilled is for a value that a required field has found.
func (r *run) checkFilled(s *spec, v docdata.Value, path *issue.Trail) {
	if v.Is(dom.Root) {
		r.checkDocumentFilled(s.sample, v, path)
		return
	}
	section := v.Node
	if v.Is(dom.Body) {
		section = section.Parent
	}
	if !v.Is(dom.Section, dom.Body) || len(section.Subsections()) > 0 || r.unfilled[section] {
		return
	}
	var fault string
	switch written := writtenIn(section.Body()); {
	case strings.Trim(written, " -*+>_.…") == "" || written == docdata.NoResponse:
		fault = "is empty"
	case written == s.sample.content:
		fault = "still has the template's text"
	default:
		return
	}
	if r.unfilled == nil {
		r.unfilled = map[*dom.Node]bool{}
	}
	r.unfilled[section] = true
	r.report(docdata.Value{Node: section}, path, issue.CodeUnfilled, "The section %s %s", phrase.Show(section.Title()), fault)
}

func (r *run) checkDocumentFilled(of sample, v docdata.Value, path *issue.Trail) {
	if main := docdata.Main(v.Node); main != nil && of.title != "" && cmp.Or(fold.Space(main.Title()), noTitle) == of.title {
		r.report(docdata.Value{Node: main}, path, issue.CodeUnfilled, "The title is still the template's")
	}
	if len(of.frontKeys) == 0 {
		return
	}
	keys, err := v.FrontMatterKeys()
	if err != nil {
		r.raise(r.Broken(v, path, err))
		return
	}
	for _, key := range of.frontKeys {
		if fold.Index(docdata.Names(keys), key) < 0 {
			r.report(v, path.Key(key), issue.CodeUnfilled, "The front matter lacks the template's key %s", phrase.Show(key))
		}
	}
}
