package links

import (
	"bytes"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/text/slug"
)

// includeMarks are how the sites take in another file.
var includeMarks = []string{"--8<--", "@include", "{% include", "{%- include", "{%include", "{{#include", "{include}", "{eval-rst}", "{!"}

// addsContent says whether a site may put headings into a page that its file does not have.
func addsContent(doc *dom.Document, at *place) bool {
	text := doc.Text.Bytes
	isPartial := strings.HasPrefix(path.Base(at.path), "_") && at.site.name == "docusaurus"
	if isPartial || at.site.name == "hugo" && strings.Contains(at.path, "/_") && !isIndex(at.path) {
		return true // it becomes a part of other pages
	}
	offset := 0
	for line := range bytes.Lines(text) {
		offset += len(line)
		line = bytes.TrimLeft(line, " \t>")
		if mayAddContent(line) && !isInert(doc, line, offset-len(line)) {
			return true
		}
	}
	return false
}

// mayAddContent is given a line without its indent.
func mayAddContent(line []byte) bool {
	if len(line) == 0 || strings.IndexByte("-<{`:i", line[0]) < 0 {
		return false
	}
	has := func(mark string) bool { return bytes.Contains(line[:min(len(line), 200)], []byte(mark)) }
	switch {
	case bytes.HasPrefix(line, []byte("import ")):
		return slices.ContainsFunc([]string{`.md'`, `.md"`, `.mdx'`, `.mdx"`}, has)
	case bytes.HasPrefix(line, []byte("{{<")):
		return slices.ContainsFunc([]string{"include", "readfile", "import"}, has)
	case mayBeMarker(line):
		return true
	}
	bare := bytes.TrimLeft(bytes.TrimPrefix(line, []byte("<!--")), " `:")
	return slices.ContainsFunc(includeMarks, func(mark string) bool { return bytes.HasPrefix(bare, []byte(mark)) })
}

// mayBeMarker is true of a container's marker, and of "::: package.module" and the like, which stand for generated text.
func mayBeMarker(line []byte) bool {
	return bytes.HasPrefix(line, []byte("::: ")) || bytes.HasPrefix(line, []byte("{{%"))
}

// isInert says whether such a line is only a container's marker, or is in code, where it can add no heading.
func isInert(doc *dom.Document, line []byte, offset int) bool {
	around := doc.Around(dom.Span{Start: offset, End: offset + 1})
	return around.Kind == dom.Code && around.Start < offset || mayBeMarker(line) && around.Kind != dom.Paragraph
}

// hasLabel says whether any page of a Sphinx project defines the label, since a link to one names no page.
func (p *place) hasLabel(name string) bool {
	s := p.site
	s.labelsOnce.Do(func() {
		if p.tree == nil || s.pages == "" {
			return
		}
		s.labels = map[string]bool{}
		label := regexp.MustCompile(`(?m)^\W*\((.+)\)=\s*$|^\.\. _(.+):|:(?:name|label): +(.+)$|\{#([^\s}]+)|\{figure-md\} +(\S+)`)
		for file := range p.tree.filesIn(p.tree.find(s.pages).entry) {
			if !files.IsMarkdown(file.path) && path.Ext(file.path) != ".rst" {
				continue
			}
			text, _ := p.tree.read(file)
			for _, found := range label.FindAllSubmatch(linesWithAny(text, labelMarks), -1) {
				s.labels[slug.Squeezed(string(bytes.Join(found[1:], nil)))] = true
			}
		}
	})
	return s.labels == nil || s.labels[slug.Squeezed(name)]
}

// labelMarks spare the regular expression most lines.
var labelMarks = []string{")=", ".. _", ":name:", ":label:", "{#", "{figure-md}"}

func linesWithAny(text []byte, marks []string) (kept []byte) {
	for line := range bytes.Lines(text) {
		if slices.ContainsFunc(marks, func(mark string) bool { return bytes.Contains(line, []byte(mark)) }) {
			kept = append(kept, line...)
		}
	}
	return kept
}
