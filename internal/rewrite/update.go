package rewrite

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/sourced"
)

func (p *planner) update(n *dom.Node, wanted map[string]any) error {
	changes := map[string]any{}
	shown := cmp.Or(p.originals[n], n) // what the caller saw
	for _, name := range slices.Sorted(maps.Keys(wanted)) {
		old, _, err := shown.Read(name)
		switch {
		case err != nil:
			return err
		case data.Equal(old, wanted[name]):
		case name != "markdown" && !slices.Contains(n.Kind.Writable(), name):
			return unwritable(n.Kind, name)
		default:
			changes[name] = wanted[name]
		}
	}
	if markdown, changed := changes["markdown"]; changed {
		return p.setMarkdown(n, markdown, len(changes))
	}
	if n.Kind == dom.Table && len(changes) > 0 {
		return p.setTable(n, changes)
	}
	for _, name := range n.Kind.Writable() {
		if value, changed := changes[name]; changed {
			if err := p.write(n, name, value, changes); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *planner) setMarkdown(n *dom.Node, value any, changes int) error {
	markdown, err := textOf("markdown", value)
	if err == nil && changes > 1 {
		err = errors.New(`"markdown" replaces the whole match, so no other field can change with it`)
	}
	if err != nil {
		return err
	}
	return Replace(markdown).plan(p, n)
}

func unwritable(kind dom.Kind, name string) error {
	writable := append(slices.Clone(kind.Writable()), "markdown")
	return fmt.Errorf("the field %s of this %s cannot be written; only %s can", phrase.Show(name), kind, phrase.Join(writable, "and"))
}

func (p *planner) write(n *dom.Node, name string, value any, changes map[string]any) error {
	switch name {
	case "level":
		return p.setLevel(n.Heading(), value)
	case "checked":
		if _, setsStatus := changes["status"]; setsStatus { // which must agree
			p.expect(n, name, value)
			return nil
		}
		return p.setChecked(n, value)
	case "status":
		return p.setStatus(n, value)
	case "attributes":
		return p.setAttributes(n, value)
	case "items":
		return p.setItems(n, value)
	case "cells":
		return p.setCells(n, value)
	case "data":
		return p.setData(n, value)
	}
	text, err := textOf(name, value)
	_, setsLang := changes["lang"]
	switch {
	case err != nil:
		return err
	case name == "lang":
		return p.setLang(n, text, changes)
	case name == "text" && setsLang && !n.IsFenced(): // done with the language
		return nil
	case n.Kind != dom.Definition && n.Inline && n.Form() == "auto" && len(changes) > 1:
		return p.rewriteAutoLink(n, changes)
	case name == "url":
		return p.setURL(n, text)
	case name == "title" && n.Kind != dom.Section:
		return p.setTitle(n, text)
	}
	return p.updateText(n.Heading(), text)
}

// textOf takes a number or a boolean as its text, and null as none.
func textOf(name string, value any) (string, error) {
	located := sourced.At(value, 0)
	if located.Shape != sourced.IsScalar {
		return "", fmt.Errorf("%s must be text, not %s", phrase.Show(name), phrase.Clip(data.Text(value)))
	}
	return located.Written, nil
}

// rewriteAutoLink makes an inline link of one whose text and URL are no longer the same thing.
func (p *planner) rewriteAutoLink(n *dom.Node, changes map[string]any) error {
	parts := map[string]string{"text": n.Text(), "url": n.URL()}
	for name, value := range changes {
		var err error
		parts[name], err = textOf(name, value)
		if err != nil {
			return err
		}
	}
	if parts["text"] == parts["url"] && parts["title"] == "" {
		return p.setURL(n, parts["url"])
	}
	tail := destination(parts["url"], false, n)
	if parts["title"] != "" {
		tail += ` "` + literal(parts["title"], `"`, n) + `"`
	}
	p.expect(n, "url", parts["url"])
	p.splice(n, n.Start, n.End, "["+p.escape(parts["text"], n, false)+"]("+tail+")")
	return nil
}

func (p *planner) setLevel(heading *dom.Node, value any) error {
	level, err := strconv.Atoi(data.Literal(value))
	if err != nil || level < 1 || level > 6 {
		return fmt.Errorf("a level is from 1 to 6, not %s", phrase.Clip(data.Literal(value)))
	}
	p.expect(heading, "level", level)
	if !heading.IsSetext() {
		p.splice(heading, heading.Start, heading.Start+heading.Level(), strings.Repeat("#", level))
		return nil
	}
	underline := p.lineStart(heading.End)
	if level <= 2 {
		size := strings.Count(string(p.src[underline:heading.End]), string(p.byteAt(heading.End-1)))
		p.splice(heading, heading.End-size, heading.End, strings.Repeat(string("=-"[level-1]), size))
		return nil
	}
	if p.lineEnd(heading.Start)+1 != underline {
		return errors.New("a heading of several lines can have only level 1 or 2")
	}
	p.splice(heading, heading.Start, heading.Start, strings.Repeat("#", level)+" ")
	p.splice(heading, underline-1, heading.End, "")
	return nil
}

func (p *planner) setCells(row *dom.Node, value any) error {
	cells := sourced.At(value, 0)
	columns := row.Parent.Columns()
	if cells.Shape != sourced.IsObject {
		return fmt.Errorf(`"cells" must be an object, not %s`, phrase.Clip(data.Text(value)))
	}
	texts := map[int]string{}
	for _, member := range cells.Elements {
		column := slices.Index(columns, member.Key)
		if column < 0 {
			return fmt.Errorf("the table has no column %s%s", phrase.Show(member.Key), phrase.Suggest(member.Key, columns))
		}
		var err error
		texts[column], err = textOf(member.Key, member.Value())
		if err != nil {
			return err
		}
	}
	for column, cell := range row.Children() {
		text, given := texts[column]
		if !given || text == cell.Text() {
			continue
		}
		if err := p.updateText(cell, text); err != nil {
			return err
		}
	}
	return nil
}

func (p *planner) setLang(code *dom.Node, lang string, changes map[string]any) error {
	if strings.ContainsAny(lang, " \t\n\r,{}") {
		return fmt.Errorf("a language is one word, not %s", phrase.Show(lang))
	}
	p.expect(code, "lang", lang)
	if !code.IsFenced() {
		text := code.Text()
		if value, changed := changes["text"]; changed {
			var err error
			text, err = textOf("text", value)
			if err != nil {
				return err
			}
		}
		p.expect(code, "text", text)
		p.setCode(code, withLF(text), literal(lang, "", code))
		return nil
	}
	start := p.skipSpaces(code.Start + len(fenceOf(code)))
	info := string(p.src[start:min(p.lineEnd(start), code.End)])
	switch at := strings.Index(info, code.Lang()); {
	case code.Lang() == "" && strings.TrimSpace(info) != "": // there are only attributes
		p.splice(code, start, start, literal(lang, "", code)+" ")
	case at >= 0 && lang != "":
		p.splice(code, start+at, start+at+len(code.Lang()), literal(lang, "", code))
	default:
		p.splice(code, start, start+len(info), literal(lang, "", code))
	}
	return nil
}
