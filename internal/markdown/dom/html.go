package dom

import (
	"bytes"
	"html"
	"strings"
	"sync"

	"github.com/yuin/goldmark/util"
)

// htmlElements maps HTML's own elements to whether they part the text around them.
var htmlElements = sync.OnceValue(func() map[string]bool {
	const phrasing = `a abbr acronym area audio b base bdi bdo big button canvas cite code data datalist del dfn em embed
		font i iframe img input ins kbd label link map mark math meta meter nobr noscript object output param picture
		progress q rp rt ruby s samp script select slot small source span strike strong style sub sup svg template
		textarea time track tt u var video wbr`
	const parting = `address article aside blockquote body br caption center col colgroup dd details dialog dir div dl dt
		fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li main menu nav ol
		optgroup option p pre search section summary table tbody td tfoot th thead title tr ul`
	elements := map[string]bool{}
	for name := range strings.FieldsSeq(phrasing) {
		elements[name] = false
	}
	for name := range strings.FieldsSeq(parting) {
		elements[name] = true
	}
	return elements
})

func elementName(tag []byte) []byte {
	name := bytes.TrimPrefix(tag[1:], []byte{'/'})
	end := 0
	for end < len(name) && (util.IsAlphaNumeric(name[end]) || name[end] == '-') {
		end++
	}
	return name[:end]
}

// classifyTag says whether inline HTML is markup, as against text such as the <String> of
// Vec<String>. For an element's tag it gives the name in lower case. following is the source after it.
func classifyTag(tag, following []byte) (name string, isMarkup bool) {
	if len(tag) < 2 || tag[1] == '!' || tag[1] == '?' {
		return "", true
	}
	written := string(elementName(tag))
	name = strings.ToLower(written)
	if _, known := htmlElements()[name]; !known {
		return "", false
	}
	// <B> and <Table> are as likely to be types; they are markup when something else shows it.
	if written == name || name == "br" || len(tag) > len(written)+len("<>") {
		return name, true
	}
	const nearby = 1024
	return name, hasString(following[:min(len(following), nearby)], "</"+written+">")
}

// visibleHTML returns what a reader sees of an HTML block.
func visibleHTML(source string) string {
	var out strings.Builder
	preformatted := false
	write := func(text string) {
		if !preformatted {
			text = strings.ReplaceAll(text, "\n", " ")
		}
		out.WriteString(html.UnescapeString(text))
	}
	for {
		before, _, found := strings.Cut(source, "<")
		write(before)
		if !found {
			return tidyLines(out.String())
		}
		source = source[len(before):]
		name, size := readMarkup(source)
		switch {
		case size == 0:
			size = 1
			out.WriteByte('<')
		case name == "br":
			out.WriteByte('\n')
		case htmlElements()[name]:
			preformatted = name == "pre" && source[1] != '/' || name != "pre" && preformatted
			out.WriteByte(' ')
		}
		source = source[size:]
	}
}

// readMarkup measures the comment, script or element's tag that source begins with; 0 if there is none.
func readMarkup(source string) (name string, size int) {
	through := func(closer string) int {
		if _, after, found := strings.Cut(source[2:], closer); found {
			return len(source) - len(after)
		}
		return len(source)
	}
	switch {
	case strings.HasPrefix(source, "<!--"):
		return "", through("-->")
	case strings.HasPrefix(source, "<!"), strings.HasPrefix(source, "<?"):
		return "", through(">")
	}
	written := string(elementName([]byte(source[:min(len(source), 16)])))
	name = strings.ToLower(written)
	if _, known := htmlElements()[name]; !known {
		return "", 0
	}
	if (name == "script" || name == "style") && source[1] != '/' {
		return name, through("</" + written + ">")
	}
	for quote, i := byte(0), 1; i < len(source); i++ {
		switch b := source[i]; {
		case quote != 0 && b == quote:
			quote = 0
		case quote == 0 && (b == '"' || b == '\'') && source[i-1] == '=':
			quote = b
		case quote == 0 && b == '>':
			return name, i + 1
		}
	}
	return name, len(source)
}

func tidyLines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = strings.Join(strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == '\t' }), " ")
	}
	return strings.Trim(strings.Join(lines, "\n"), "\n")
}
