package tree_test

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strings"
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

// lateTags has the priority of the hashtag extension, and declines a name that our parser would take.
type lateTags struct{ standInParser }

func (p lateTags) Parse(parent ast.Node, reader text.Reader, pc parser.Context) ast.Node {
	if line, _ := reader.PeekLine(); len(line) < 2 || line[1] < 'a' {
		return nil
	}
	return p.standInParser.Parse(parent, reader, pc)
}

func (p lateTags) Extend(m goldmark.Markdown) {
	m.Parser().AddOptions(parser.WithInlineParsers(util.Prioritized(p, 999)))
}

func TestInlinesOfExtensions(t *testing.T) {
	for _, c := range []struct {
		src, selector string
		want          []string
	}{
		{"#ab-c #Up x#y", "tag", want("#ab|#ab", "#y|#y")},
		{"Owner's name: \"Bob\"\nDue: 'soon'", "label", want("\"Bob\"|“Bob”", "'soon'|‘soon’")},
		{"**wait...** ~~\"a\"~~ [b--](/c)", "strong, strike, link", want("**wait...**|wait…", "~~\"a\"~~|“a”", "[b--](/c)|b–")},
		{"_@ann_ ***@bob***. [@cy](/c)", "emphasis, node:Mention", want("_@ann_|@ann", "@ann|@ann", "***@bob***|@bob", "@bob|@bob", "@cy|@cy")},
	} {
		doc := domtest.Parse(t, c.src, tree.WithExtensions(lateTags{}, extension.Typographer))
		if diff := cmp.Diff(c.want, fields(doc, c.selector, "markdown text")); diff != "" {
			t.Errorf("%q: %s", c.src, diff)
		}
	}
}

func TestEveryNodeCanBeRendered(t *testing.T) {
	markdown := goldmark.New(goldmark.WithExtensions(extension.Footnote, tree.HTMLRenderer))
	render := func(src string) string {
		var out bytes.Buffer
		doc := domtest.Parse(t, src)
		if err := markdown.Renderer().Render(&out, doc.Source(), doc.AST()); err != nil {
			t.Errorf("%q: %v", src, err)
		}
		return out.String()
	}
	const expected = `<p><span class="hashtag">#a</span> <a href="./javascript:x">&lt;b&gt;</a> <span class="math">$c&lt;d$</span>` +
		`<sup class="footnote-ref"><a href="#fn:n">N</a></sup></p>` + "\n" + `<div class="footnote" id="fn:n">` + "\n<p><del>e</del></p>\n</div>\n"
	if diff := cmp.Diff(expected, render("#a [[javascript:x|<b>]] $c<d$[^N]\n\n[^n]: ~~e~~")); diff != "" {
		t.Error(diff)
	}
	random := rand.New(rand.NewPCG(29, 30))
	for range 2000 {
		render(string(domtest.Document(random)))
	}
}

func TestANodeMarshalsAsTheCommandPrintsIt(t *testing.T) {
	nodes := append(slices.Collect(domtest.Parse(t, "***").Children()), tree.Node{})
	const expected = `[{"kind":"rule","text":"","markdown":"***","file":"-","line":1,"column":1,"endLine":1,"start":0,"end":3,"path":[]},null]`
	if got, err := json.Marshal(nodes); string(got) != expected {
		t.Errorf("%s, %v", got, err)
	}
	if _, err := json.Marshal(slices.Collect(domtest.Parse(t, "---\na: [\n---").Children())); err == nil {
		t.Error("broken front matter is no error")
	}
}

func TestErrorsNameNoFlag(t *testing.T) {
	_, tooLarge := tree.Parse([]byte("abc"), tree.WithMaxSize(1))
	for _, err := range []error{tooLarge, domtest.Parse(t, "caf\xe9").Warning()} {
		if err == nil || strings.Contains(err.Error(), "--") {
			t.Error(err)
		}
	}
}
