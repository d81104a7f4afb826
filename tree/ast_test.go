package tree_test

import (
	"bytes"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

// standIn has the shape of another project's inline. That of go.abhg.dev/goldmark/hashtag is of a kind
// named Hashtag, with one Text child that covers the mark and the name; an emoji has no child.
type standIn struct {
	ast.BaseInline
	kind ast.NodeKind
}

func (n *standIn) Kind() ast.NodeKind { return n.kind }

func (*standIn) Dump([]byte, int) {}

var kindHashtag, kindMention = ast.NewNodeKind("Hashtag"), ast.NewNodeKind("Mention")

type standInParser struct{}

func (standInParser) Trigger() []byte { return []byte("#@") }

func (standInParser) Parse(_ ast.Node, reader text.Reader, _ parser.Context) ast.Node {
	line, segment := reader.PeekLine()
	size := len(line) - len(bytes.TrimLeft(line[1:], "abcdefghijklmnopqrstuvwxyz/"))
	reader.Advance(size)
	if line[0] == '@' {
		return &standIn{kind: kindMention}
	}
	tag := &standIn{kind: kindHashtag}
	tag.AppendChild(tag, ast.NewTextSegment(segment.WithStop(segment.Start+size)))
	return tag
}

func (p standInParser) Extend(m goldmark.Markdown) {
	m.Parser().AddOptions(parser.WithInlineParsers(util.Prioritized(p, 900)))
}

func TestFromAST(t *testing.T) {
	src := []byte("# A\r\n\r\nSee #food/hot and @ann, here[^n].\r\n\r\n[^n]: Note.\r\n\r\n## B\r\n\r\n- [x] Key: v\r\n\r\n" +
		"Term\r\n: Meaning\r\n\r\n```\r\nx\r\ny\r\n```\r\n")
	markdown := goldmark.New(goldmark.WithExtensions(extension.GFM, extension.Footnote, extension.DefinitionList, standInParser{}))
	root := markdown.Parser().Parse(text.NewReader(src))
	render := func() string {
		var out bytes.Buffer
		if err := markdown.Renderer().Render(&out, src, root.LastChild()); err != nil {
			t.Fatal(err)
		}
		return out.String()
	}
	before := render()

	doc := tree.FromAST(root, src)
	got := fields(doc, "tag:food, node:Mention, noteref, # A > footnote, task:done > label, node:DefinitionList, code", "kind line markdown text")
	expected := []string{
		"tag|3|#food/hot|#food/hot", "node|3|@ann|@ann", "noteref|3|[^n]|", "footnote|5|[^n]: Note.|Note.", "label|9|v|v",
		"node|11|Term\n: Meaning|Term\n\nMeaning", "code|14|```\nx\ny\n```|x\ny",
	}
	if diff := cmp.Diff(expected, got); diff != "" {
		t.Error(diff)
	}
	if doc.AST() != root || render() != before {
		t.Error("the caller's tree was changed")
	}
	if empty := tree.FromAST(nil, nil); empty.Kind() != tree.KindDocument || empty.Text() != "" {
		t.Errorf("no tree gives a %s", empty.Kind())
	}
}

func TestWithExtensions(t *testing.T) {
	doc := domtest.Parse(t, "# A\n\nOwner: @ann\n\nTerm\n: *@bob*", tree.WithExtensions(standInParser{}, extension.DefinitionList))
	if diff := cmp.Diff([]string{"@ann|[A]", "@bob|[A]"}, fields(doc, "node:Mention", "markdown path")); diff != "" {
		t.Error(diff)
	}
}

func TestASTOfALazyNodeIsWhole(t *testing.T) {
	doc := domtest.Parse(t, "# *A*\n\n- [ ] b [c]\n\n[c]: /d")
	for selector, expected := range map[string]string{
		"#":    "<h1><em>A</em></h1>\n",
		"list": "<ul>\n<li><input disabled=\"\" type=\"checkbox\"> b <a href=\"/d\">c</a></li>\n</ul>\n",
	} {
		n, err := query.MustCompile(selector).First(doc)
		if err != nil {
			t.Fatal(err)
		}
		var out bytes.Buffer
		if err := goldmark.New(goldmark.WithExtensions(extension.GFM)).Renderer().Render(&out, n.Source(), n.AST()); err != nil || out.String() != expected {
			t.Errorf("%s renders as %q, %v", selector, &out, err)
		}
	}
}
