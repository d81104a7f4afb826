package infer

import (
	"fmt"
	"go/format"
	"go/token"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mdq/mdq/internal/text/fold"
)

// Go writes fields as a struct that extract.Bind fills.
func Go(fields []*Field) ([]byte, error) {
	w := &goWriter{}
	structure := w.structure(fields)
	imports := ""
	if w.usesTime {
		imports = "import \"time\"\n\n"
	}
	return format.Source([]byte("package docs\n\n" + imports + "// Document is filled by extract.Unmarshal.\ntype Document " + structure + "\n"))
}

type goWriter struct{ usesTime bool }

func (w *goWriter) structure(fields []*Field) string {
	var out strings.Builder
	taken := map[string]bool{}
	for _, f := range fields {
		name := goName(f.Key)
		for n := 2; taken[name]; n++ {
			name = fmt.Sprint(goName(f.Key), n)
		}
		taken[name] = true
		fmt.Fprintf(&out, "%s %s %s // %s\n", name, w.typeOf(f), tagOf(f, name, fields), f.tally())
	}
	return "struct {\n" + out.String() + "}"
}

func goName(key string) string {
	var name string
	for word := range strings.FieldsFuncSeq(key, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		first, size := utf8.DecodeRuneInString(word)
		name += string(unicode.ToUpper(first)) + word[size:]
	}
	if !token.IsExported(name) {
		return "X" + name
	}
	return name
}

// isFoundByName says whether binding finds a key by the Go field's name, and no other with it.
func isFoundByName(f *Field, name string, siblings []*Field) bool {
	isAlike := func(other *Field) bool { return fold.Loose(other.Key) == fold.Loose(name) }
	return isAlike(f) && count(siblings, isAlike) == 1
}

func tagOf(f *Field, name string, siblings []*Field) string {
	var tag string
	switch {
	case f.Selector != "":
		tag = "mdq:" + strconv.Quote(f.Selector)
	case isFoundByName(f, name, siblings):
		return ""
	default:
		tag = "field:" + strconv.Quote(f.Key)
	}
	if strconv.CanBackquote(tag) {
		return "`" + tag + "`"
	}
	return strconv.Quote(tag)
}

var goTypes = map[string]string{
	"integer": "int64", "number": "float64", "boolean": "bool", "date": "time.Time", "datetime": "time.Time", "url": "string", "string": "string", "any": "any",
}

func (w *goWriter) typeOf(f *Field) string {
	// The tag "field" reaches only the top of front matter.
	needsTag := func(key *Field) bool { return key.Selector == "" && !isFoundByName(key, goName(key.Key), f.Fields) }
	name := goTypes[f.Type]
	switch isNested := f.Selector == "" && f.Key != ""; {
	case f.Each != nil:
		return "[]" + w.typeOf(f.Each)
	case isNested && slices.ContainsFunc(f.Fields, needsTag):
		return "map[string]any"
	case f.Fields != nil:
		name = w.structure(f.Fields)
	}
	w.usesTime = w.usesTime || name == "time.Time"
	if f.IsOptional {
		return "*" + name
	}
	return name
}
