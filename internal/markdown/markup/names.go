package markup

import (
	"strings"
	"sync"
)

// A Role says how one of HTML's own elements stands to the text around it.
type Role uint8

// The roles.
const (
	Unknown  Role = iota // not one of HTML's own
	Phrasing             // it runs on with the text
	Parting              // it parts the text
)

var roles = sync.OnceValue(func() map[string]Role {
	const phrasing = `a abbr acronym area audio b base bdi bdo big button canvas cite code data datalist del dfn em embed
		font i iframe img input ins kbd label link map mark math meta meter nobr noscript object output param picture
		progress q rp rt ruby s samp script select slot small source span strike strong style sub sup svg template
		textarea time track tt u var video wbr`
	const parting = `address article aside blockquote body br caption center col colgroup dd details dialog dir div dl dt
		fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li main menu nav ol
		optgroup option p pre search section summary table tbody td tfoot th thead title tr ul`
	all := map[string]Role{}
	for name := range strings.FieldsSeq(phrasing) {
		all[name] = Phrasing
	}
	for name := range strings.FieldsSeq(parting) {
		all[name] = Parting
	}
	return all
})

// RoleOf takes a name in lower case.
func RoleOf(name string) Role { return roles()[name] }

// IsVoid says whether an element never has a closing tag. It takes a name in lower case.
func IsVoid(name string) bool {
	switch name {
	case "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source", "track", "wbr":
		return true
	}
	return false
}

// HidesContent is true of the elements whose content is neither text nor more elements.
func HidesContent(name string) bool {
	return !IsComponent([]byte(name)) && (strings.EqualFold(name, "script") || strings.EqualFold(name, "style"))
}

// An Implied says which open elements a tag closes though their own closing tags were left out.
type Implied struct {
	Closes []string
	Within []string // but none outside the nearest of these
}

var (
	closesCell = Implied{Closes: []string{"td", "th"}, Within: []string{"table"}}
	closesTerm = Implied{Closes: []string{"dt", "dd"}, Within: []string{"dl"}}
	closesPart = Implied{Closes: []string{"td", "th", "tr", "thead", "tbody", "tfoot"}, Within: []string{"table"}}
)

// ImpliedBy returns what an opening tag closes, beside a paragraph.
func ImpliedBy(name string) Implied {
	switch name {
	case "li":
		return Implied{Closes: []string{"li"}, Within: []string{"ul", "ol", "menu"}}
	case "td", "th":
		return closesCell
	case "dt", "dd":
		return closesTerm
	case "tr":
		return Implied{Closes: []string{"td", "th", "tr"}, Within: []string{"table"}}
	case "thead", "tbody", "tfoot":
		return closesPart
	case "option":
		return Implied{Closes: []string{"option"}, Within: []string{"select"}}
	}
	return Implied{}
}

// MayOmitClosing says whether an element has content even with no closing tag.
func MayOmitClosing(name string) bool { return name == "p" || ImpliedBy(name).Closes != nil }

// ClosesParagraph says whether an opening tag ends a <p>.
func ClosesParagraph(name string) bool { return RoleOf(name) == Parting && name != "br" }
