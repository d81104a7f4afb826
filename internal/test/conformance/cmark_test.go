//go:build shared

package conformance

import (
	"encoding/xml"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/frontmatter"
	"github.com/mdq/mdq/internal/test/domtest"
)

// A cmarkNode is an element of what "cmark-gfm -t xml" prints.
type cmarkNode struct {
	XMLName     xml.Name
	Destination string      `xml:"destination,attr"`
	Text        string      `xml:",chardata"`
	Children    []cmarkNode `xml:",any"`
}

func runCmark(markdown string) (cmarkNode, error) {
	var root cmarkNode
	command := exec.Command("cmark-gfm", "-t", "xml", "-e", "table", "-e", "autolink", "-e", "strikethrough")
	command.Stdin = strings.NewReader(markdown)
	out, err := command.Output()
	if err != nil {
		return root, fmt.Errorf("cmark-gfm: %w", err)
	}
	return root, xml.Unmarshal(out, &root)
}

// anchorText is the text of the HTML that the node becomes.
func (n cmarkNode) anchorText() string {
	switch n.XMLName.Local {
	case "text", "code":
		return n.Text
	case "image":
		return ""
	}
	var text strings.Builder
	for _, child := range n.Children {
		text.WriteString(child.anchorText())
	}
	return text.String()
}

var notInAnchors = regexp.MustCompile(`[^\pL\pM\p{Nd}\p{Nl}\p{Pc} -]`)

// githubFacts are what both readers are asked for: each link's URL, each heading's anchor, and the blocks.
type githubFacts struct{ URLs, Slugs, Blocks []string }

var blockNames = map[string]string{
	"table": "table", "table_row": "row", "item": "item", "code_block": "code", "block_quote": "quote", "html_block": "html",
}

func (f *githubFacts) addCmark(n cmarkNode, repeats map[string]int) {
	switch name := n.XMLName.Local; {
	case name == "image":
		return
	case name == "link":
		f.URLs = append(f.URLs, n.Destination)
	case name == "heading":
		slug := strings.ReplaceAll(strings.ToLower(notInAnchors.ReplaceAllString(n.anchorText(), "")), " ", "-")
		base := slug
		for repeats[slug] > 0 {
			slug = fmt.Sprint(base, "-", repeats[base])
			repeats[base]++
		}
		repeats[slug]++
		f.Slugs = append(f.Slugs, slug)
	case blockNames[name] != "":
		f.Blocks = append(f.Blocks, blockNames[name])
	}
	for _, child := range n.Children {
		f.addCmark(child, repeats)
	}
}

func factsOfOurs(doc *dom.Document) githubFacts {
	var f githubFacts
	for _, n := range domtest.Nodes(doc) {
		switch {
		case n.Kind == dom.Link && n.Form() != "wiki" && n.Enclosing(dom.Image) == nil:
			f.URLs = append(f.URLs, n.URL())
		case n.Kind == dom.Heading:
			slug, _ := n.Field("slug")
			f.Slugs = append(f.Slugs, slug.(string))
		case !n.Inline && slices.Contains(slices.Collect(maps.Values(blockNames)), n.Kind.String()):
			f.Blocks = append(f.Blocks, n.Kind.String())
		}
	}
	return f
}

var (
	footnoteLabel = regexp.MustCompile(`\[\^`)
	headingID     = regexp.MustCompile(`(?m)^(#.*?) *\{[^\n]*\} *$`)
)

// withoutOurOwn takes out the syntax that mdq adds to GitHub's and that would hide what is compared.
func withoutOurOwn(markdown string) string {
	if front, ok := frontmatter.Find([]byte(markdown)); ok {
		markdown = markdown[front.ContentFrom:]
	}
	markdown = footnoteLabel.ReplaceAllString(markdown, "note [")
	return headingID.ReplaceAllString(markdown, "$1")
}

func agreesWithCmark(d document) error {
	d.markdown = withoutOurOwn(d.markdown)
	root, err := runCmark(d.markdown)
	if err != nil {
		return err
	}
	var want githubFacts
	want.addCmark(root, map[string]int{})
	if diff := cmp.Diff(want, factsOfOurs(d.parse())); diff != "" {
		return fmt.Errorf("%.300q (-cmark-gfm +mdq):\n%s", d.markdown, diff)
	}
	return nil
}

func TestCorporaReadAsOnGitHub(t *testing.T) {
	t.Parallel()
	exceptions{
		"our URLs end at full-width punctuation": {
			"text/3392-leadership-council/Leadership-Council-RFCja.md", "text/3392-leadership-council/Leadership-Council-RFCzh-Hant.md",
		},
		lazyTag: {"keps/sig-node/2837-pod-level-resource-spec/README.md"},
	}.check(t, slices.DeleteFunc(corpora(t), hasOtherToolsBlocks), agreesWithCmark)
}

// hasOtherToolsBlocks is true of the pages that GitHub shows otherwise than their site does.
func hasOtherToolsBlocks(d document) bool {
	root := d.parse().Root
	return slices.ContainsFunc(root.Collect(dom.Anywhere, dom.Container.Set()|dom.Marker.Set()|dom.HTML.Set()), func(n *dom.Node) bool {
		return n.Kind == dom.Container || n.IsMarkerLine()
	})
}

// generated returns documents that are each a few random parts.
func generated(count, most int, parts ...string) []document {
	random := rand.New(rand.NewPCG(5, 6))
	documents := make([]document, count)
	for i := range documents {
		for range 1 + random.IntN(most) {
			documents[i].markdown += parts[random.IntN(len(parts))]
		}
		documents[i].name = fmt.Sprint("generated ", i)
	}
	return documents
}

var generatedCount = flag.Int("generated", 3000, "how many random documents of each sort are compared with cmark-gfm")

// Left out of the parts, as differences on purpose: full-width punctuation, which ends our URLs, and
// "www." with no host after it, which GitHub links.
func TestBareURLsReadAsOnGitHub(t *testing.T) {
	t.Parallel()
	exceptions{
		"cmark-gfm takes what is glued before xmpp: into the address": {"generated 1996", "generated 2244"},
		"after xmpp: we read no escapes":                              {"generated 1630"},
	}.check(t, generated(*generatedCount, 8,
		"http://", "https://a.test", "HTTPS://A.TEST", "ftp://h", "http://localhost:3000", "http://10.1.2.3", "www.a", "www.b.test",
		"https://bücher.test", "me@a.test", "a_b", "pkg@1.2.3", "x@v4.b", "mailto:", "xmpp:", "@", "/", "/Größe", "/名", "?q=1", "&amp;", "&x;",
		" ", " ", "\nx ", "(", ")", "[", "] ", "\"", "'", ".", ",", ";", ": ", "=", "!", "*", "**", "_", "~~", "-", "+", "<", "x>", "`", "\\_", "word", "é",
	), agreesWithCmark)
}

func TestTablesEndAsOnGitHub(t *testing.T) {
	t.Parallel()
	const table = "|a|b|\n|-|-|\n"
	documents := generated(*generatedCount, 6,
		table, table, "a|b\n-|-\n", "a\n:-\n", "> a|b\n> -|-\n", "- a|b\n  -|-\n", "|1|2|\n", "1|2\n", "> 1|2\n", "  1|2\n", "text\n", "|\n", "||\n", "\n",
		"|-|-|\n", "    -|-\n", "- | -\n", "<img src=x>\n", "<div>\n", "</b>\n", "<b>x</b>|2\n", "2. next\n", "1. one\n", "- a\n", "+\n", "    code\n", "\tcode\n",
		"# H\n", "===\n", "***\n", "```\n", "> q\n", "<!-- c -->\n",
	)
	exceptions{}.check(t, slices.DeleteFunc(documents, hasLazyTag), agreesWithCmark)
}

const lazyTag = "cmark-gfm 0.29 lets a lone tag end a paragraph in an item or quote; in CommonMark it continues it"

func hasLazyTag(d document) bool {
	return slices.ContainsFunc(domtest.Nodes(d.parse()), func(n *dom.Node) bool {
		isLoneTag := n.Kind == dom.HTML && n.Inline && d.markdown[n.End] == '\n'
		return isLoneTag && n.Parent.Prefix() != ""
	})
}

func TestSlugsAreGitHubs(t *testing.T) {
	t.Parallel()
	headings := generated(*generatedCount/3, 5,
		"Word", "Größe", " ", " ", "-", "_", "![alt](i.svg)", "[![ci](b.svg)](/ci)", "[text](/u)", "<a name=x></a>", "<kbd>K</kbd>", "<T>", "<br>",
		"<!-- c -->", "`a b`", "*em*", "&amp;", "&#65;", "\\*", "🎉", "1.2", "?",
	)
	for i := range headings {
		headings[i].markdown = "## " + headings[i].markdown + "\n\n## Word\n"
	}
	exceptions{}.check(t, headings, agreesWithCmark)
}
