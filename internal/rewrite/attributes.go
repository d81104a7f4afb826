package rewrite

import (
	"bytes"
	"fmt"
	"html"
	"regexp"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/sourced"
)

var (
	attributeName = regexp.MustCompile(`^[A-Za-z_:][-A-Za-z0-9_.:]*$`)
	needsNoQuotes = regexp.MustCompile(`^[-A-Za-z0-9_.:/#%]*[-A-Za-z0-9_.:#%]$`)
)

// setAttributes changes only the attributes that differ. True is one with no value; false and null are none.
func (p *planner) setAttributes(element *dom.Node, value any) error {
	wanted, err := attributesOf(value)
	if err != nil {
		return err
	}
	p.expect(element, "attributes", wanted)
	host, _ := element.Hosts()
	old := element.Attributes()
	tag, text := element.OpeningTag()
	end := len("<") + len(tag.Name)
	for _, attribute := range tag.Attributes {
		was, _ := old.Get(attribute.Name)
		is, stays := wanted.Get(attribute.Name)
		from := element.Start + attribute.Start
		to := element.Start + attribute.End
		switch {
		case !stays && p.care > plain: // a tag that came to have one line would be read as a block
			p.splice(host, from, to, "")
		case !stays:
			from = element.Start + len(bytes.TrimRight(text[:attribute.Start], " \t\n"))
			p.splice(host, from, to, "")
		case was != is:
			like := text[attribute.ValueStart:attribute.End]
			p.splice(host, from, to, spellAttribute(attribute.Name, is, like, element))
		}
		end = attribute.End
	}
	for name, is := range wanted.All() {
		if _, had := old.Get(name); had {
			continue
		}
		if !attributeName.MatchString(name) {
			return fmt.Errorf("%s cannot be the name of an attribute", phrase.Show(name))
		}
		p.splice(host, element.Start+end, element.Start+end, " "+spellAttribute(name, is, nil, element))
	}
	return nil
}

func attributesOf(value any) (*data.Object, error) {
	given := sourced.At(value, 0)
	if given.Shape != sourced.IsObject {
		return nil, fmt.Errorf(`"attributes" must be an object, not %s`, phrase.Clip(data.Text(value)))
	}
	attributes := &data.Object{}
	for _, member := range given.Elements {
		text, err := textOf(member.Key, member.Value())
		switch {
		case err != nil:
			return nil, err
		case member.Scalar == true:
			attributes.Set(member.Key, true)
		case member.Scalar != nil && member.Scalar != false:
			attributes.Set(member.Key, text)
		}
	}
	return attributes, nil
}

// spellAttribute keeps the quotes of the value that it is like. Braces are an expression only in place of one.
func spellAttribute(name string, value any, like []byte, element *dom.Node) string {
	text, hasValue := value.(string)
	if !hasValue {
		return name
	}
	quote := `"`
	switch {
	case len(like) == 0 || like[0] == '"':
	case like[0] == '\'':
		quote = "'"
	case like[0] == '{' && strings.HasPrefix(text, "{") && strings.HasSuffix(text, "}"):
		return name + "=" + text
	case like[0] != '{' && needsNoQuotes.MatchString(text):
		quote = ""
	}
	return name + "=" + quote + attributeText(text, quote, element) + quote
}

// attributeText spells a value for its place between quotes in n.
func attributeText(text, quote string, n *dom.Node) string {
	hasEntity := html.UnescapeString(text) != text
	var out strings.Builder
	for _, r := range text {
		switch {
		case r == '&' && hasEntity:
			out.WriteString("&amp;")
		case r == '"' && quote == `"`:
			out.WriteString("&quot;")
		case string(r) == quote || r < ' ' || (r == '|' || r == '\\') && n.InTable():
			fmt.Fprintf(&out, "&#%d;", r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}
