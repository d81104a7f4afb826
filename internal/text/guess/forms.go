package guess

import (
	"regexp"
	"strconv"
	"strings"
)

// A form is a way to write a selector in another language. Its advice may name the pattern's groups, as ${1}.
type form struct{ pattern, advice string }

// RustForm begins the advice for a selector of the Rust mdq.
const RustForm = "that is the Rust mdq's form; here it is "

// wrongForms do not compile. Their patterns are compiled only after a fault, to keep the start quick.
var wrongForms = []form{
	{`:(?:contains|has-text|matches)\(\s*["']?([^()"']*)["']?\s*\)`, "to search the text, put a regex after the kind, as in ${kind} /${regexp}/"},
	{`:first(?:-child|-of-type)?\b`, "the first is [0]"},
	{`:last(?:-child|-of-type)?\b`, "the last is [-1]"},
	{`:nth-(?:child|of-type)\((\d+)\)`, "positions count from 0: write [${previous}]"},
	{`:(?:eq|nth)\((\d+)\)`, "write [${1}]"},
	{`:(?:checked|complete|completed|closed)\b`, "write task:done"},
	{`:(?:unchecked|incomplete|todo|pending)\b`, "write task:open"},
	{`:(?:is|where)\(`, "a comma takes either, as in h1, h2"},
	{`::text\b`, "-r prints the text"},
	{`^:root\b`, "write document"},
	{`\bfrontmatter[:.]([A-Za-z_]\w*)`, "its value is frontmatter | .data.${1}, and frontmatter[${1}] tests it"},
	{`\b(section|heading|h[1-6])(?::|\(["']?)([^\d\s:()"'/][^:()"'\[>|]*)`, "a title follows a space: ${1} ${2}"},
	{`==`, "a test has one =, as in row[Host=db1]"},
	{`^(\.[\w\[\].]*|select\(.*)`, "jq comes after a selector and |, as in h1 | .text; for the whole document's data, use mdq extract --jq"},
	{`^//(\w+)`, "a step looks everywhere already: write ${1}"},
	{`^- \[ \]`, RustForm + "task:open"},
	{`^- \[x\]`, RustForm + "task:done"},
	{`^- \[\?\]`, RustForm + "task"},
	{`^(?:- |-$|1\.).*`, RustForm + "item, or item /words/i"},
	{`^!\[.*\]\(.*`, RustForm + "image, or image[url*=part]"},
	{`^\[.*\]\(.*`, RustForm + "link, or link[url*=part]"},
	{"^```(\\w+)", RustForm + "code:${1}"},
	{"^```", RustForm + "code"},
	{`^:-:.*`, RustForm + "table, row or cell:NAME"},
	{`^P:.*`, RustForm + "paragraph /words/i"},
	{`^</>.*`, RustForm + "html, or element:NAME"},
	{`^\+\+\+.*`, RustForm + "frontmatter"},
}

// Fault returns advice for a selector that cannot be compiled at an offset, or "".
func Fault(selector string, offset int) string {
	for _, f := range wrongForms {
		re := regexp.MustCompile(f.pattern)
		for _, at := range re.FindAllStringSubmatchIndex(selector, -1) {
			if at[0] <= offset && offset <= at[1] {
				return f.adviceAt(re, selector, at)
			}
		}
	}
	return ""
}

func (f form) adviceAt(re *regexp.Regexp, selector string, at []int) string {
	first := string(re.ExpandString(nil, "${1}", selector, at))
	number, _ := strconv.Atoi(first)
	advice := strings.NewReplacer(
		"${kind}", groupsOf(`([\w#?*]*)$`, selector[:at[0]])[1],
		"${regexp}", strings.ReplaceAll(asRegexp(first), "$", "$$"),
		"${previous}", strconv.Itoa(max(number-1, 0)),
	).Replace(f.advice)
	return strings.TrimSpace(string(re.ExpandString(nil, advice, selector, at)))
}

// Miss returns advice for a selector that compiles and finds nothing, but reads like another language; or "".
func Miss(selector string, kinds []string) string {
	selector = strings.TrimSpace(selector)
	kind := "(" + strings.Join(kinds, "|") + ")"
	if g := groupsOf(`^#([\p{Ll}\d][\p{Ll}\d_-]*)$`, selector); g != nil {
		return "for the section with that anchor, write section[slug=" + g[1] + "]"
	}
	if g := groupsOf(`^`+kind+` (?:and|or) `+kind+`$`, selector); g != nil {
		return "a comma takes both: " + g[1] + ", " + g[2]
	}
	if g := groupsOf(`^(.*[^\s>+~,]) +`+kind+`(:\w+)?$`, selector); g != nil {
		return "a space begins a text to match; to look inside, write " + g[1] + " >> " + g[2] + g[3]
	}
	if g := groupsOf(`^(#+\??|\w+) +(\*?)([^*>"/\[]+)(\*?)$`, selector); g != nil && g[2]+g[4] != "" {
		return "* is no wildcard in a text; write " + g[1] + " /" + anchorUnless(g[2], "^") + asRegexp(g[3]) + anchorUnless(g[4], "$") + "/i"
	}
	if g := groupsOf(`^(\w+)\.([\w-]+)$`, selector); g != nil {
		return "a key follows a colon, as in code:python, and a field a |, as in " + g[1] + " | ." + g[2]
	}
	return ""
}

func anchorUnless(wildcard, anchor string) string {
	if wildcard != "" {
		return ""
	}
	return anchor
}

func asRegexp(text string) string { return strings.ReplaceAll(regexp.QuoteMeta(text), "/", `\/`) }

func groupsOf(pattern, text string) []string {
	return regexp.MustCompile(pattern).FindStringSubmatch(text)
}
