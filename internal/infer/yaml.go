package infer

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mdq/mdq/internal/text/terminal"
)

// YAML writes fields as a schema file.
func YAML(fields []*Field) []byte {
	w := &yamlWriter{}
	w.fields(fields, "")
	return w.aligned()
}

type yamlWriter struct{ lines [][2]string }

func (w *yamlWriter) line(text, comment string) { w.lines = append(w.lines, [2]string{text, comment}) }

// aligned puts the comments in one column, but does not go far for a long line.
func (w *yamlWriter) aligned() []byte {
	const furthest = 80
	column := 0
	for _, line := range w.lines {
		if width := terminal.Width(line[0]); line[1] != "" && width <= furthest {
			column = max(column, width)
		}
	}
	var out []byte
	for _, line := range w.lines {
		out = append(out, line[0]...)
		if line[1] != "" {
			out = fmt.Appendf(out, "%s # %s", strings.Repeat(" ", max(0, column-terminal.Width(line[0]))), line[1])
		}
		out = append(out, '\n')
	}
	return out
}

func (f *Field) tally() string { return fmt.Sprintf("%d of %d", f.Count, f.Of) }

func (w *yamlWriter) fields(fields []*Field, indent string) {
	w.line(indent+"fields:", "")
	for _, f := range fields {
		w.field(indent+"  ", yamlText(f.Key), f, f.tally())
	}
}

func (w *yamlWriter) field(indent, key string, f *Field, comment string) {
	if f.Fields == nil && (f.Each == nil || f.Each.Fields == nil) {
		w.line(indent+key+": "+f.inFlow(), comment)
		return
	}
	w.line(indent+key+":", comment)
	for _, keyword := range f.placing() {
		w.line(indent+"  "+keyword, "")
	}
	if f.Each != nil {
		w.field(indent+"  ", "each", f.Each, "")
	} else {
		w.fields(f.Fields, indent+"  ")
	}
}

// placing returns the keywords that say where a value is, and whether it must be.
func (f *Field) placing() (keywords []string) {
	if f.Selector != "" && !f.ByName {
		keywords = append(keywords, "select: "+yamlText(f.Selector))
	}
	if f.IsOptional {
		keywords = append(keywords, "optional: true")
	}
	if f.IsExact {
		keywords = append(keywords, "caseInsensitive: false")
	}
	return keywords
}

func (f *Field) inFlow() string {
	keywords := f.placing()
	switch {
	case f.Each != nil:
		keywords = append(keywords, "each: "+f.Each.inFlow())
	case f.Choices != nil:
		choices := make([]string, len(f.Choices))
		for i, choice := range f.Choices {
			choices[i] = yamlText(choice)
		}
		keywords = append(keywords, "enum: ["+strings.Join(choices, ", ")+"]")
	case keywords == nil:
		return f.Type
	case f.Type != "string":
		keywords = append(keywords, "type: "+f.Type)
	}
	return "{" + strings.Join(keywords, ", ") + "}"
}

// yamlText spells text as a string, on one line, for any place in YAML.
func yamlText(text string) string {
	isWord := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" _-", r) }
	first, _ := utf8.DecodeRuneInString(text)
	isKeyword := slices.Contains(strings.Fields("true false null yes no on off y n"), strings.ToLower(text))
	switch {
	case strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }):
		return strconv.Quote(text)
	case unicode.IsLetter(first) && !isKeyword && strings.TrimRightFunc(text, isWord) == "" && !strings.HasSuffix(text, " "):
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}
