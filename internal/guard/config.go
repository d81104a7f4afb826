package guard

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/mdq/mdq/internal/links"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/frontmatter"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/sourced"
	"github.com/mdq/mdq/schema"
)

// Find returns the nearest configuration from the working folder upward, to the top of its repository.
func Find() (string, bool) {
	working := files.RealPath(".")
	folder, found := files.Nearest(working, links.ConfigName, ".git")
	name, err := filepath.Rel(working, filepath.Join(folder, links.ConfigName))
	if !found || err != nil {
		return "", false
	}
	_, err = os.Lstat(name)
	return name, err == nil
}

// The keywords of the file, of its "links" and of one check. docs/mdq.schema.json has the same.
var (
	fileKeywords  = []string{"$schema", "version", "exclude", "site", "links", "baseline", "checks"}
	linkKeywords  = []string{"site", "ignore", "files", "exclude", "severity"}
	checkKeywords = []string{"name", "files", "exclude", "schema", "filled", "forbid", "require", "unique", "message", "severity"}
)

// A reader keeps the first fault, and goes on with what it has.
type reader struct {
	*Guard
	folder     string // of the file, as its name spells it
	loadSchema func(path string) (schema.Schema, error)
	err        error
}

// Load reads a configuration. loadSchema is given the path of each schema file that it names.
func Load(name string, loadSchema func(path string) (schema.Schema, error)) (*Guard, error) {
	raw, err := files.Read(dom.Options{Name: name}, strings.NewReader(""), nil)
	if err != nil {
		return nil, err
	}
	text, err := source.Decode(name, raw, "")
	if err != nil {
		return nil, err
	}
	root, err := frontmatter.YAML(text, 0, len(text.Bytes))
	if err != nil {
		return nil, err
	}
	r := &reader{Guard: &Guard{text: text, Dir: files.RealPath(filepath.Dir(name))}, folder: filepath.Dir(name), loadSchema: loadSchema}
	r.readFile(root)
	return r.Guard, r.err
}

func (r *reader) fail(offset int, format string, args ...any) {
	r.keep(r.text.ErrorAt(offset, fmt.Errorf(format, args...)))
}

func (r *reader) keep(err error) { r.err = cmp.Or(r.err, err) }

func (r *reader) readFile(root *sourced.Value) {
	if version := root.Member("version"); version != nil && version.Written != "1" {
		r.fail(version.Offset, "this mdq reads version 1, not %s", phrase.Show(data.Text(version.Value())))
	}
	r.onlyKeywords(root, fileKeywords)
	r.exclude = r.globs(root.Member("exclude"))
	if baseline := root.Member("baseline"); baseline != nil {
		r.BaselinePath = filepath.Join(r.folder, r.word(baseline))
	}
	site, err := links.SiteIn(root, r.text)
	r.Site = site
	r.keep(err)
	if checks := root.Member("checks"); checks != nil && checks.Shape != sourced.IsArray {
		r.fail(checks.KeyOffset, `"checks" takes a list`)
	} else if checks != nil {
		for _, check := range checks.Elements {
			r.readCheck(check)
		}
	}
	if linking := root.Member("links"); linking != nil && (linking.Shape == sourced.IsObject || r.flag(linking)) {
		r.readLinks(linking)
	}
	if len(r.Checks) == 0 {
		r.fail(0, `there is nothing to check; add "links: true" or "checks"`)
	}
}

func (r *reader) onlyKeywords(object *sourced.Value, known []string) {
	if object.Shape != sourced.IsObject {
		r.fail(object.Offset, "expected keywords, such as %s", phrase.Or(phrase.ShowAll(known[1:], 4)))
		return
	}
	for _, member := range object.Elements {
		if !slices.Contains(known, member.Key) {
			r.fail(member.KeyOffset, "unknown keyword %s%s", phrase.Show(member.Key), phrase.Suggest(member.Key, known))
		}
	}
}

// word returns "" for a keyword that is not given.
func (r *reader) word(v *sourced.Value) string {
	switch {
	case v == nil:
		return ""
	case v.Shape == sourced.IsScalar && v.Written == "":
		r.fail(v.Offset, "%s is empty; YAML reads # as a comment, so put a text that has one in quotes", phrase.Show(cmp.Or(v.Key, "this")))
	case v.Shape != sourced.IsScalar:
		r.fail(v.Offset, "expected text; put one that begins with [ or { in quotes")
	}
	return v.Written
}

func (r *reader) flag(v *sourced.Value) bool {
	value, isBool := v.Scalar.(bool)
	if !isBool {
		r.fail(v.KeyOffset, "%s takes true or false", phrase.Show(v.Key))
	}
	return value
}

// list takes one value for a list of one.
func list(v *sourced.Value) []*sourced.Value {
	switch {
	case v == nil:
		return nil
	case v.Shape == sourced.IsArray:
		return v.Elements
	}
	return []*sourced.Value{v}
}

func (r *reader) globs(v *sourced.Value) globs {
	var all globs
	for _, element := range list(v) {
		glob, leavesOut := strings.CutPrefix(r.word(element), "!")
		glob = strings.TrimPrefix(path.Clean(glob), "/")
		switch {
		case !doublestar.ValidatePattern(glob):
			r.fail(element.Offset, "the glob %s is malformed", phrase.Show(element.Written))
		case glob == ".":
			glob = "**"
		}
		if leavesOut {
			glob = "!" + glob
		}
		all = append(all, glob)
	}
	return all
}

// newCheck reads the keywords that every sort of check has.
func (r *reader) newCheck(v *sourced.Value) *Check {
	c := &Check{name: r.word(v.Member("name")), message: r.word(v.Member("message")), isSilenceable: true}
	c.files = r.globs(v.Member("files"))
	c.exclude = r.globs(v.Member("exclude"))
	if given := v.Member("files"); given != nil {
		c.offset = given.KeyOffset
		if c.files == nil {
			r.fail(c.offset, `"files" is empty; leave it out to check every document`)
		}
	}
	if strings.ContainsFunc(c.name, func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
		r.fail(v.Member("name").Offset, "a name is one word, so that a comment can silence it")
	}
	severities := []string{"error", "warning"}
	severity := cmp.Or(r.word(v.Member("severity")), "error")
	if !slices.Contains(severities, severity) {
		r.fail(v.Member("severity").Offset, "unknown severity %s%s", phrase.Show(severity), phrase.Suggest(severity, severities))
	}
	c.isWarning = severity == "warning"
	r.Checks = append(r.Checks, c)
	return c
}

func (r *reader) readLinks(v *sourced.Value) {
	if v.Shape == sourced.IsObject {
		r.onlyKeywords(v, linkKeywords)
	}
	var ignored []*regexp.Regexp
	for _, element := range list(v.Member("ignore")) {
		pattern, err := regexp.Compile(r.word(element))
		if err != nil {
			r.fail(element.Offset, "%w", err)
		}
		ignored = append(ignored, pattern)
	}
	r.newCheck(v).ignores = func(url string) bool {
		return slices.ContainsFunc(ignored, func(pattern *regexp.Regexp) bool { return pattern.MatchString(url) })
	}
}

func (r *reader) readCheck(v *sourced.Value) {
	r.onlyKeywords(v, checkKeywords)
	c := r.newCheck(v)
	sorts := []string{"schema", "forbid", "require", "unique"}
	given := slices.DeleteFunc(slices.Clone(sorts), func(keyword string) bool { return v.Member(keyword) == nil })
	filled := v.Member("filled")
	switch {
	case len(given) != 1:
		r.fail(v.Offset, "a check needs exactly one of %s", phrase.Or(phrase.ShowAll(sorts, len(sorts))))
	case given[0] == "schema":
		s := r.readSchema(c, v.Member("schema"))
		if filled != nil && r.flag(filled) {
			s = s.Filled()
		}
		c.schema = &s
	case filled != nil:
		r.fail(filled.KeyOffset, `"filled" goes only with "schema"`)
	default:
		var err error
		c.rule, err = newRule(given[0], r.word(v.Member(given[0])))
		if err != nil {
			r.fail(v.Member(given[0]).Offset, "%w", err)
		}
	}
}

func (r *reader) readSchema(c *Check, v *sourced.Value) schema.Schema {
	if v.Shape == sourced.IsObject {
		s, err := schema.Load(r.text.Name, onItsLines(v, r.text))
		r.keep(err)
		return s
	}
	c.template = path.Clean(r.word(v))
	s, err := r.loadSchema(filepath.Join(r.folder, c.template))
	if failed, ok := errors.AsType[*source.Error](err); ok && failed.Line == 0 {
		r.fail(v.Offset, "%w", err)
	}
	r.keep(err)
	return s
}

// onItsLines writes a value as YAML of its own with each part on its old line, so that a mistake in it is reported there.
func onItsLines(root *sourced.Value, text *source.Text) []byte {
	var out []byte
	line := 1
	moveTo := func(offset int) {
		for ; line < text.Line(offset); line++ {
			out = append(out, "\n "...)
		}
	}
	var write func(v *sourced.Value)
	write = func(v *sourced.Value) {
		moveTo(v.Offset)
		if v.Shape == sourced.IsScalar {
			out = data.AppendJSON(out, v.Scalar)
			return
		}
		brackets := map[sourced.Shape]string{sourced.IsArray: "[]", sourced.IsObject: "{}"}[v.Shape]
		out = append(out, brackets[0])
		for _, element := range v.Elements {
			if v.Shape == sourced.IsObject {
				moveTo(element.KeyOffset)
				out = append(data.AppendJSON(out, element.Key), ": "...)
			}
			write(element)
			out = append(out, ", "...)
		}
		out = append(out, brackets[1])
	}
	write(root)
	return out
}
