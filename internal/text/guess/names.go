// Package guess knows what people type first, coming from CSS, HTML, jq or the Rust mdq, and what to write here instead.
package guess

import (
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/text/phrase"
)

// Kind returns advice for a word that is no kind, or "" if it has none.
func Kind(word string) string {
	word = strings.ToLower(word)
	switch singular := strings.TrimSuffix(word, "s"); singular {
	case "callout", "alert", "admonition", "note", "tip", "warning", "aside":
		return `"quote" takes > [!NOTE], and "container" takes !!! note and :::note`
	case "comment":
		return `a comment is "html", as in html /^<!--/`
	case "toc", "outline", "content":
		return `"mdq outline -o markdown" makes a table of contents, and "region:toc" selects a marked one`
	case "div", "span", "detail", "summary", "iframe", "video", "script", "kbd":
		return "HTML is selected by its tag, as in element:" + word
	case "tab", "shortcode", "directive", "component":
		return `"container" takes === "Tab", ::: and shortcodes, and "element" takes <Tabs>`
	}
	if kind := kindElsewhere(word); kind != "" {
		return "did you mean " + phrase.Show(kind) + "?"
	}
	return ""
}

func kindElsewhere(word string) string {
	return map[string]string{
		"a": "link", "p": "paragraph", "ul": "list:bullet", "ol": "list:ordered", "li": "item", "img": "image",
		"tr": "row", "td": "cell", "th": "table | .columns", "column": "cell:NAME", "pre": "code", "fence": "code", "hr": "rule",
		"em": "emphasis", "i": "emphasis", "b": "strong", "bold": "strong", "italic": "emphasis", "del": "strike",
		"blockquote": "quote", "header": "heading", "title": "h1", "h": "heading", "bullet": "item", "wikilink": "link:wiki",
		"todo": "task", "checkbox": "task", "yaml": "frontmatter", "meta": "frontmatter", "metadata": "frontmatter",
		"text": "paragraph", "root": "document", "field": "label", "mermaid": "code:mermaid",
	}[word]
}

// Field returns the one of a kind's fields that other tools call by this name, or "".
func Field(name string, fields []string) string {
	meant := map[string][]string{
		"href": {"url"}, "src": {"url"}, "link": {"url"}, "destination": {"url"}, "language": {"lang"}, "depth": {"level"},
		"id": {"slug"}, "anchor": {"slug"}, "headers": {"columns"}, "header": {"columns"}, "done": {"checked"},
		"type": {"alert", "kind"}, "key": {"name"}, "label": {"name", "text"}, "name": {"title", "text"},
		"heading": {"title", "text"}, "url": {"text"}, "value": {"text"}, "content": {"text"}, "body": {"text"},
		"code": {"text"}, "raw": {"markdown"}, "source": {"markdown"}, "filename": {"file"},
	}[strings.ToLower(name)]
	for _, field := range meant {
		if slices.Contains(fields, field) {
			return field
		}
	}
	return ""
}

// Path returns the jq that reaches what .name was meant to, on a kind that has no such field; or "".
func Path(kind, name string, fields []string) string {
	switch holder := map[string]string{"frontmatter": "data", "row": "cells", "element": "attributes"}[kind]; {
	case holder != "":
		return "." + holder + member(name)
	case kind == "section" && (name == "body" || name == "content"):
		return `find("body").text`
	case kind == "heading" && name == "title":
		return ".text"
	case name == "children":
		return `[find("*")]`
	}
	if field := Field(name, fields); field != "" {
		return "." + field
	}
	if field, near := phrase.Nearest(name, fields); near {
		return "." + field
	}
	return ""
}

func member(name string) string {
	if groupsOf(`^[A-Za-z_]\w*$`, name) != nil {
		return "." + name
	}
	return "[" + phrase.ShowName(name) + "]"
}
