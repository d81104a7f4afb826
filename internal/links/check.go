package links

import (
	"maps"
	"path"
	"slices"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/issue"
)

// Check returns a document's broken links, and warns of its undefined references. It passes over the URLs for
// which ignores is true.
func Check(doc *dom.Document, ignores func(url string) bool) ([]issue.Finding, error) {
	p := pageOf(doc)
	urls, err := p.localURLs(doc)
	if err != nil {
		return nil, err
	}
	var found []issue.Finding
	for _, url := range urls {
		fault := p.judge(doc, url.ref, url.lead)
		if fault != "" && !ignores(url.node.Text()) {
			found = append(found, issue.Finding{Issue: p.describe(url, fault)})
		}
	}
	undefined := doc.UndefinedReferences()
	if len(undefined) == 0 {
		return found, nil
	}
	at, err := p.locate()
	if err != nil || addsContent(doc, at) || slices.ContainsFunc(definingPlugins, at.site.has) {
		return found, err
	}
	return append(found, describeUndefined(doc, undefined)...), nil
}

// definingPlugins are MkDocs' ways to define a label outside the page.
var definingPlugins = []string{"autorefs", "mkdocstrings", "auto_append"}

func (p *Page) describe(url localURL, fault string) issue.Issue {
	doc, text := url.node.Doc, url.node.Text()
	found := issue.Over(doc, dom.Span{Start: url.node.Start, End: url.node.End}, nil, issue.CodeBrokenLink, "")
	var fix string
	var hasFix bool
	switch fault {
	case missingFile:
		found.Message = phrase.ShowName(text) + " leads to no file"
		fix, hasFix = p.nearestFile(url)
	case wrongCase:
		found.Message = phrase.ShowName(text) + " differs in case from the name of its file"
		fix, hasFix = respelling{ref: url.ref, was: url.lead}.to(url.lead.path, p.place)
	default:
		found.Code = issue.CodeBrokenAnchor
		found.Message = phrase.ShowName(text) + " leads to no heading or anchor"
		fix, hasFix = p.anchorsAt(doc, url.lead).nearest(url.ref.anchor)
		fix = "#" + fix
	}
	if hasFix {
		found.Hint = "did you mean " + phrase.ShowName(fix) + "?"
	}
	return found
}

// nearestFile offers a file of the same name elsewhere, or else one of a like name in the same folder.
func (p *Page) nearestFile(url localURL) (string, bool) {
	const mostNames = 500
	at, name := p.place, path.Base(url.lead.path)
	spelling := respelling{ref: url.ref, was: url.lead}
	for _, whole := range []string{name, name + ".md", name + ".mdx"} {
		namesakes := at.tree.byName()[fold.Case(whole)]
		if len(namesakes) == 1 || len(namesakes) > 1 && len(namesakes) < mostNames && !isIndex(whole) {
			return spelling.to(slices.MinFunc(namesakes, at.compareNearness).path, at)
		}
	}
	folder := at.tree.find(path.Dir(url.lead.path))
	if !folder.isFolder() || at.tree.list(folder.entry) == nil || len(at.tree.list(folder.entry).exact) > mostNames {
		return "", false
	}
	byStem := map[string]string{}
	for _, neighbour := range slices.Sorted(maps.Keys(at.tree.list(folder.entry).exact)) {
		byStem[withoutExtension(neighbour)] = neighbour
	}
	stem, isNear := phrase.Nearest(withoutExtension(name), slices.Sorted(maps.Keys(byStem)))
	if !isNear || path.Join(folder.path, byStem[stem]) == at.path {
		return "", false
	}
	return spelling.to(path.Join(folder.path, byStem[stem]), at)
}

func describeUndefined(doc *dom.Document, undefined []dom.UndefinedReference) []issue.Finding {
	const mostHints = 100 // each compares with every label
	var labels []string
	for _, definition := range doc.Root.Collect(dom.Anywhere, dom.Definition.Set()) {
		labels = append(labels, definition.ID())
	}
	found := make([]issue.Finding, len(undefined))
	for i, reference := range undefined {
		message := "The link label " + phrase.Show(reference.Label) + " has no definition"
		found[i] = issue.Finding{Issue: issue.Over(doc, reference.Span, nil, issue.CodeUndefinedReference, message), IsWarning: true}
		if i < mostHints && len(reference.Label) > 2 {
			found[i].Hint = phrase.Hint(reference.Label, labels)
		}
	}
	return found
}
