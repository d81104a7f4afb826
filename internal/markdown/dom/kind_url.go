package dom

import (
	"bytes"
	neturl "net/url"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/markup"
	"github.com/mdq/mdq/internal/value/sourced"
)

func init() {
	describe(URL, description{
		name: "url", class: onDemand | lineByLine, look: LooksLink, find: findURLs,
		fields: []field{
			{"form", getter((*Node).URLForm)},
			{"target", linkField(Links.Target)},
			{"anchor", getter((*Node).Anchor)},
			{"broken", linkField(Links.Broken)},
		},
		writable: []string{"text"},
		text:     func(w *textWriter, n *Node) { w.emit([]byte(n.overlay.url.text), Span{n.Start, n.End}, Encoded) },
	})
}

// Links knows where one document's URLs lead. An empty answer is null.
type Links interface {
	Target(url *Node) (string, error)
	Broken(url *Node) (string, error)
}

func linkField(ask func(Links, *Node) (string, error)) func(*Node) any {
	return func(n *Node) any {
		if n.Doc.Options.Links == nil {
			return nil
		}
		switch answer, err := ask(n.Doc.Options.Links, n); {
		case err != nil:
			return err
		case answer != "":
			return answer
		}
		return nil
	}
}

// url is what an overlay knows of a place that points somewhere. The node's parent is what it is written in.
type url struct {
	text   string
	isWiki bool
	// quote opens the attribute or the front matter string that has it, or is 0.
	quote    byte
	inSrcset bool
}

func newURL(in *Node, span Span, u url) *Node {
	all := &struct { // one allocation: a site has them by the hundred thousand
		node    Node
		overlay overlay
		url     url
	}{node: Node{Doc: in.Doc, Parent: in, Kind: URL, Inline: true, Start: span.Start, End: span.End}, url: u}
	all.node.overlay, all.overlay.url = &all.overlay, &all.url
	return &all.node
}

// URLForm says what a url is written in: link, image, definition, attribute or frontmatter.
func (n *Node) URLForm() string {
	if n.Parent.Kind == HTML {
		return "attribute"
	}
	return n.Parent.Kind.String()
}

// Address returns a url's text, and whether that is the target of a wiki link.
func (n *Node) Address() (text string, isWiki bool) { return n.overlay.url.text, n.overlay.url.isWiki }

// Quoting returns the quote that opens the attribute or front matter string that a url is in, or 0, and
// whether the url is one of the several in a srcset.
func (n *Node) Quoting() (quote byte, inSrcset bool) {
	return n.overlay.url.quote, n.overlay.url.inSrcset
}

// Anchor returns what follows the "#" of a url, decoded.
func (n *Node) Anchor() string {
	_, anchor, _ := strings.Cut(n.overlay.url.text, "#")
	if unescaped, err := neturl.PathUnescape(anchor); err == nil && !n.overlay.url.isWiki {
		return unescaped
	}
	return anchor
}

func findURLs(d *Document) ([]*Node, error) {
	return d.urlsFrom(func(want Kinds, visit func(*Node) bool) error {
		_, err := d.Root.Search(Anywhere, want, visit)
		return err
	})
}

// LocalURLs returns, in order, every url that has no scheme, and maybe others. It does not parse the blocks whose
// links all lead to the web. The nodes are not those that a search finds.
func (d *Document) LocalURLs() ([]*Node, error) {
	found, err := d.urlsFrom(func(want Kinds, visit func(*Node) bool) error {
		w := walker{wanted: wanted{want: want, onlyLocal: true}, visit: visit}
		w.inside(d.Root, true)
		return w.failure
	})
	slices.SortStableFunc(found, Compare)
	return found, err
}

func (d *Document) urlsFrom(search func(want Kinds, visit func(*Node) bool) error) ([]*Node, error) {
	found := frontMatterURLs(d)
	want := Link.Set() | Image.Set() | Definition.Set()
	if d.MayHoldAttribute("href", "src", "srcset", "poster") {
		want |= HTML.Set()
	}
	err := search(want, func(n *Node) bool {
		if n.Kind == HTML {
			found = appendAttributeURLs(found, n)
		} else if n.Kind == Definition || n.Form() != "reference" {
			found = append(found, destinationOf(n))
		}
		return true
	})
	return found, err
}

func destinationOf(n *Node) *Node {
	span, _ := n.TargetSpans()
	isWiki := n.Kind != Definition && n.Form() == "wiki"
	if !isWiki && n.Doc.byteAt(span.Start) == '<' {
		span = Span{span.Start + len("<"), span.End - len(">")}
	}
	return newURL(n, span, url{text: n.URL(), isWiki: isWiki})
}

func appendAttributeURLs(found []*Node, html *Node) []*Node {
	for tag := range html.OpeningTags() {
		for _, attribute := range tag.Attributes {
			name := strings.ToLower(attribute.Name)
			if name != "href" && name != "src" && name != "poster" && name != "srcset" {
				continue
			}
			start, end, quote := attribute.Inside(tag.Text)
			if quote == '{' || attribute.Value(tag.Text) == true {
				continue
			}
			parts := [][2]int{{0, end - start}}
			if name == "srcset" {
				parts = markup.SrcsetURLs(tag.Text[start:end])
			}
			for _, part := range parts {
				span := Span{start + part[0], start + part[1]}
				text, _ := html.withoutCellEscapes(markup.Unescape(tag.Text[span.Start:span.End])).(string)
				span = Span{tag.Offset + span.Start, tag.Offset + span.End}
				found = append(found, newURL(html, span, url{text: strings.TrimSpace(text), quote: quote, inSrcset: name == "srcset"}))
			}
		}
	}
	return found
}

// frontMatterURLs returns the wiki links in the strings of front matter. Broken front matter has no strings.
func frontMatterURLs(d *Document) []*Node {
	front := d.FrontMatter()
	if front == nil || !hasString(front.Source(), "[[") {
		return nil
	}
	root, err := front.Data()
	if err != nil {
		return nil
	}
	var found []*Node
	at := 0
	var visit func(value *sourced.Value)
	visit = func(value *sourced.Value) {
		if text, isText := value.Scalar.(string); isText && value.Offset >= at { // an alias is at its anchor's offset
			found, at = appendWikiTargets(found, front, text, value.Offset)
		}
		for _, element := range value.Elements {
			visit(element)
		}
	}
	visit(root)
	return found
}

// appendWikiTargets reads a string's links from its text, and finds each by its brackets in the source from start on.
func appendWikiTargets(found []*Node, front *Node, text string, start int) (_ []*Node, end int) {
	d, quote := front.Doc, front.Doc.byteAt(start)
	if quote != '"' && quote != '\'' {
		quote = 0
	}
	end = start
	for _, rest := range strings.Split(text, "[[")[1:] {
		_, written, opens := bytes.Cut(d.slice(end, front.End), []byte("[["))
		if !opens {
			break
		}
		end = front.End - len(written)
		inside, _, closed := strings.Cut(rest, "]]")
		target, _, _ := strings.Cut(inside, "|")
		size := bytes.IndexAny(written, "|]\n")
		if closed && size > 0 && written[size] != '\n' && strings.TrimSpace(target) != "" && !strings.ContainsAny(inside, "[]") {
			span := Span{d.skipSpace(end), d.trimEnd(end, end+size)}
			found = append(found, newURL(front, span, url{text: strings.TrimSpace(target), isWiki: true, quote: quote}))
		}
	}
	return found, end
}
