package rewrite

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/phrase"
)

func (p *planner) setLinkText(n *dom.Node, markdown string) error {
	span := n.TextSpan()
	switch rest := string(p.src[span.End:n.End]); {
	case n.Form() == "wiki":
		return errors.New("a wiki link reads as it is written, so its text cannot be set; update its url, or replace it")
	case n.Form() == "auto":
		p.splice(n, n.Start, n.End, "["+markdown+"]("+destination(n.URL(), false, n)+")")
	case rest == "]" || rest == "][]": // the old text was the label too
		p.splice(n, span.Start, n.End, markdown+"]["+string(p.src[span.Start:span.End])+"]")
	default:
		p.splice(n, span.Start, span.End, markdown)
	}
	return nil
}

// holderOfTarget returns the node in which a link's destination and title are written.
func holderOfTarget(n *dom.Node) *dom.Node {
	if definition := n.Definition(); definition != nil {
		return definition
	}
	return n
}

// setAddress rewrites a url in the spelling that its place needs.
func (p *planner) setAddress(n *dom.Node, url string) error {
	old, isWiki := n.Address()
	if old == url {
		return nil
	}
	quote, inSrcset := n.Quoting()
	switch {
	case n.Parent.Kind == dom.HTML && inSrcset && strings.ContainsAny(url, " \t\n"):
		return fmt.Errorf("a srcset cannot hold the URL %s; write a space as %%20", phrase.Show(url))
	case n.Parent.Kind == dom.HTML && quote == 0 && !needsNoQuotes.MatchString(url):
		p.splice(n.Parent, n.Start, n.End, `"`+attributeText(url, `"`, n)+`"`)
	case n.Parent.Kind == dom.HTML:
		p.splice(n.Parent, n.Start, n.End, attributeText(url, string(quote), n))
	case n.Parent.Kind != dom.FrontMatter:
		return p.setURL(n.Parent, url)
	case isWiki && !fitsWikiLink(url):
		return errWikiTarget(url)
	default:
		p.splice(n.Parent, n.Start, n.End, inQuotes(url, quote))
	}
	p.expect(n, "text", url)
	return nil
}

// inQuotes spells text for a string of front matter.
func inQuotes(text string, quote byte) string {
	switch quote {
	case '"':
		return strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text)
	case '\'':
		return strings.ReplaceAll(text, "'", "''")
	}
	return text
}

func fitsWikiLink(url string) bool {
	return url != "" && strings.TrimSpace(url) == url && !strings.ContainsAny(url, "[]|`\n\r")
}

func errWikiTarget(url string) error {
	return fmt.Errorf("a wiki link cannot hold the target %s", phrase.Show(url))
}

func (p *planner) setURL(n *dom.Node, url string) error {
	p.expect(n, "url", url)
	holder := holderOfTarget(n)
	span, _ := holder.TargetSpans()
	switch {
	case holder.Kind != dom.Definition && holder.Form() == "auto":
		p.splice(n, n.Start, n.End, p.autoLink(n, url))
	case holder.Kind != dom.Definition && holder.Form() == "wiki":
		if !fitsWikiLink(url) {
			return errWikiTarget(url)
		}
		p.splice(n, span.Start, span.End, url)
	default:
		p.splice(holder, span.Start, span.End, destination(url, p.byteAt(span.Start) == '<', holder))
	}
	return nil
}

func destination(url string, angled bool, in *dom.Node) string {
	if dialect.IsTemplated(url) && !angled && (!in.InTable() || !strings.Contains(url, "|")) {
		return url
	}
	if angled || url == "" || url[0] == '<' || strings.Contains(url, " ") {
		return "<" + literal(url, "<>", in) + ">"
	}
	depth := 0
	for _, r := range url {
		switch r {
		case '(':
			depth++
		case ')':
			depth--
		}
		if depth < 0 || depth > 3 {
			break
		}
	}
	if depth != 0 {
		return literal(url, "()", in)
	}
	return literal(url, "", in)
}

// autoLink keeps a link in the form nearest to the one that it has.
func (p *planner) autoLink(n *dom.Node, url string) string {
	shown := strings.TrimPrefix(url, "mailto:")
	if strings.HasPrefix(n.Text(), "www.") {
		shown = strings.TrimPrefix(shown, "http://")
	}
	candidates := []string{shown, url, "<" + shown + ">", "<" + url + ">"}
	if p.byteAt(n.Start) == '<' || p.care == cautious {
		candidates = candidates[2:]
	}
	following := p.src[n.End:min(n.End+16, len(p.src))]
	if end := bytes.IndexAny(following, " \n|"); end >= 0 {
		following = following[:end]
	}
	for _, candidate := range candidates {
		if readsAsLink(candidate, strings.ToValidUTF8(string(following), ""), url) && (!n.InTable() || !strings.Contains(candidate, "|")) {
			return candidate
		}
	}
	return "[" + p.escape(n.Text(), n, false) + "](" + destination(url, false, n) + ")"
}

func readsAsLink(markdown, following, url string) bool {
	doc, err := dom.Parse([]byte(markdown+following), dom.Options{})
	return err == nil && !doc.Root.Walk(dom.Anywhere, dom.Link.Set(), func(link *dom.Node) bool {
		return link.Start != 0 || link.End != len(markdown) || link.URL() != url
	})
}

func (p *planner) setTitle(n *dom.Node, title string) error {
	holder := holderOfTarget(n)
	if holder.Kind != dom.Definition && holder.Form() != "inline" {
		return fmt.Errorf("this %s link has no place for a title", holder.Form())
	}
	p.expect(n, "title", title)
	target, span := holder.TargetSpans()
	switch quote := string(p.byteAt(span.Start)); {
	case title == "":
		p.splice(holder, target.End, span.End, "")
	case span.Start == span.End && target.Start == target.End && !p.updatesURL(n):
		p.splice(holder, span.Start, span.End, `<> "`+literal(title, `"`, holder)+`"`)
	case span.Start == span.End:
		p.splice(holder, span.Start, span.End, ` "`+literal(title, `"`, holder)+`"`)
	case quote == "(":
		p.splice(holder, span.Start, span.End, "("+literal(title, "()", holder)+")")
	default:
		p.splice(holder, span.Start, span.End, quote+literal(title, quote, holder)+quote)
	}
	return nil
}

func (p *planner) updatesURL(n *dom.Node) bool {
	url, _ := p.updates[n]["url"].(string)
	return url != ""
}
