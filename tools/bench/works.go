package main

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
)

// A work is one question, put to each tool in its own words.
type work struct {
	name    string
	answer  *regexp.Regexp // what is counted in the output
	entries []*entry
	runs    int // in each round

	inProcess func(*dom.Document) error // nil if its share is not counted
	share     *share
}

// works are those of one set.
type works struct {
	queries   []*work // on the folder, and on its README
	linkCheck *work
	largeFile []*work
}

type role uint8

const (
	ours role = iota
	peer
	baseline
)

type entry struct {
	tool string
	role role
	argv []string

	skipped string // why it has no time
	answers int
	memory  int64
	times   []float64
}

var anyLine = regexp.MustCompile(`\n`)

func mdq(args ...string) *entry {
	return &entry{tool: "mdq", argv: append([]string{"../mdq"}, args...)}
}

func (s settings) rival(tool string, args ...string) *entry {
	binary, _ := filepath.Abs(filepath.Join(s.peers, strings.TrimPrefix(tool, "Rust ")))
	return &entry{tool: tool, role: peer, argv: append([]string{binary}, args...)}
}

// viaXargs is for mq and the Rust mdq, which take files, not folders.
func viaXargs(e *entry, flags ...string) *entry {
	if _, err := os.Stat(e.argv[0]); err == nil {
		e.argv = append(append([]string{"xargs", "-0", "-a", "list"}, flags...), e.argv...)
	}
	return e
}

func (one *set) heading() *regexp.Regexp {
	return regexp.MustCompile(`(?im)^#+ ` + regexp.QuoteMeta(one.section) + ` *$`)
}

func (one *set) queries(s settings) []*work {
	mq := func(args ...string) *entry {
		return viaXargs(s.rival("mq", append([]string{"-P", "1"}, args...)...), "-s", "2000000")
	}
	mdqy := func(query string) *entry { return s.rival("mdqy", "--workers", "0", "--raw", query, "docs") }
	section, title := "## "+one.section, strconv.Quote(one.section)
	// The Rust mdq joins its files into one document, which takes it minutes, so it is run once a file, on all cores.
	rust := viaXargs(s.rival("Rust mdq", "# ^"+one.section+"$"), "-n1", "-P", strconv.Itoa(runtime.NumCPU()))
	return []*work{
		{name: "A section", answer: one.heading(), runs: 2, inProcess: printing(section, "markdown"), entries: []*entry{
			mdq(section, "docs"), mdqy("section(" + title + ")"), mq("-A", "section::by_title(self, "+title+", true)"), rust,
			{tool: "rg -c", role: baseline, argv: []string{"rg", "-c", "^" + section, "docs"}},
		}},
		{name: "All headings", answer: anyLine, runs: 2, inProcess: printing("heading", "text"), entries: []*entry{
			mdq("-r", "heading", "docs"), mdqy("headings | .text"), mq(".h | to_text()"),
		}},
		{name: "All links", answer: anyLine, runs: 2, inProcess: printing("link", ""), entries: []*entry{
			mdq("link | .url", "docs"), mdqy("links | .href"), mq(".link.url"),
		}},
		{name: "One README", answer: anyLine, runs: 30, entries: []*entry{
			mdq("-r", "heading", one.readme), s.rival("mdqy", "--raw", "headings | .text", one.readme), s.rival("mq", ".h | to_text()", one.readme),
			{tool: "empty Go program", role: baseline, argv: []string{"../empty"}},
		}},
	}
}

// linkCheck gives rumdl only its rules for anchors, references and files. No tool uses the network.
func linkCheck() *work {
	return &work{name: "`check --links`", answer: anyLine, runs: 1, inProcess: checkLinks, entries: []*entry{
		mdq("check", "--links", "docs"),
		{tool: "rumdl", role: baseline, argv: []string{"rumdl", "check", "--no-config", "--no-cache", "--enable", "MD051,MD052,MD057", "docs"}},
		{tool: "lychee", role: baseline, argv: []string{"lychee", "--offline", "--include-fragments", "--no-progress", "docs"}},
	}}
}

func (one *set) largeFile() []*work {
	return []*work{
		{name: "A section", answer: one.heading(), runs: 1, entries: []*entry{mdq("## "+one.section, "one.md")}},
		{name: "All headings", answer: anyLine, runs: 1, entries: []*entry{mdq("-r", "heading", "one.md")}},
		{name: "All links", answer: anyLine, runs: 1, entries: []*entry{mdq("link | .url", "one.md")}},
	}
}
