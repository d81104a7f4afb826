package writeback

import (
	"cmp"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/scalar"
	"github.com/mdq/mdq/internal/value/sourced"
)

func (w *writer) scalar(p *docdata.Place, wanted any, path *issue.Trail) {
	origin := p.Found.Origin()
	key := w.frontKey(p)
	switch {
	case !w.isFirst("set", p, path):
	case key != nil:
		w.front.replace(key, wanted, path)
	case origin == nil:
		w.fail(p, path, "there is no one place to write this value")
	case origin.Key != "":
		w.setKeyOfField(origin, wanted, path)
	case origin.Field == "text":
		w.text(p, origin.Node, spell(p, wanted), path)
	case origin.Field != "":
		w.do(path, origin.Node, rewrite.SetField(origin.Field, wanted))
	case origin.Title != nil:
		w.titlePart(origin, spell(p, wanted))
	case origin.IsProse:
		w.prose(origin.Node, origin.Prose, spell(p, wanted), path)
	case origin.Node.HasBox() && (wanted == true || wanted == false):
		w.do(path, origin.Node, rewrite.Tick(wanted == true))
	case p.Type == "url" && linkIn(origin.Node) != nil:
		w.do(path, linkIn(origin.Node), rewrite.SetField("url", wanted))
	default:
		w.text(p, origin.Node, spell(p, wanted), path)
	}
}

func (w *writer) setKeyOfField(origin *docdata.Origin, wanted any, path *issue.Trail) {
	if origin.Field == "cells" {
		w.do(path, origin.Node, rewrite.SetField("cells", data.Of(origin.Key, wanted)))
		return
	}
	old, _ := origin.Node.Field(origin.Field)
	object, isObject := sourced.At(old, 0).Value().(*data.Object)
	if isObject {
		object.Set(origin.Key, wanted)
	}
	w.do(path, origin.Node, rewrite.SetField(origin.Field, object))
}

func (w *writer) titlePart(origin *docdata.Origin, part string) {
	if w.titles == nil {
		w.titles = map[*dom.Node]*string{}
	}
	title := cmp.Or(w.titles[origin.Node], new(origin.Node.Text()))
	w.titles[origin.Node] = new(origin.Title(*title, part))
}

// linkIn returns the link or image that a URL was read from, or nil.
func linkIn(n *dom.Node) *dom.Node {
	if n.Kind == dom.Link || n.Kind == dom.Image || n.Kind == dom.Definition {
		return n
	}
	for _, kind := range []dom.Kind{dom.Link, dom.Image} {
		if found := n.Collect(dom.Own, kind.Set()); len(found) == 1 {
			return found[0]
		}
	}
	return nil
}

func (w *writer) text(p *docdata.Place, n *dom.Node, text string, path *issue.Trail) {
	switch n.Kind {
	case dom.Root, dom.Section, dom.Body, dom.Range, dom.Quote, dom.List, dom.Footnote:
		if !n.Inline {
			w.prose(n, passagesIn(n), text, path)
			return
		}
	case dom.Item, dom.Paragraph:
		if p.IsProjected {
			w.do(path, n, rewrite.RewordProse(text))
			return
		}
	}
	w.do(path, n, rewrite.Reword(text))
}

// spell writes a value as its old text was written, where that has a style.
func spell(p *docdata.Place, wanted any) string {
	text := sourced.At(wanted, 0).Written
	old := ""
	if p.Found.Node != nil {
		old, _ = p.Found.Text()
	}
	switch wanted := wanted.(type) {
	case bool:
		return scalar.SpellBool(wanted, old)
	case string:
		if p.Type == "date" || p.Type == "datetime" {
			return scalar.SpellTime(wanted, old, p.Layout)
		}
	default:
		if p.Decimal == "," {
			return strings.Replace(text, ".", ",", 1)
		}
	}
	return text
}
