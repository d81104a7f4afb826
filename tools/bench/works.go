package main

import (
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
)

// A work is one question, put to each tool in its own words.
type work struct {
	name    string
	answer  *regexp.Regexp // what is counted in the output
	entries []*entry
	runs    int // in each round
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

var tools = []string{"mdq", "mdqy", "mq", "Rust mdq", "pulldown-cmark", "rg -c", "empty Go program"}

func works(s settings, in inputs) []*work {
	mdq := func(args ...string) *entry { return &entry{tool: "mdq", argv: append([]string{"./mdq"}, args...)} }
	rival := func(tool string, args ...string) *entry {
		binary, _ := filepath.Abs(filepath.Join(s.peers, strings.TrimPrefix(tool, "Rust ")))
		return &entry{tool: tool, role: peer, argv: append([]string{binary}, args...)}
	}
	// mq and the Rust mdq take files, not folders. The latter joins them into one document, which
	// takes it minutes, so it is run once a file, on all cores.
	viaXargs := func(e *entry, flags ...string) *entry {
		e.argv = append(append([]string{"xargs", "-0", "-a", "list"}, flags...), e.argv...)
		return e
	}
	mq := func(args ...string) *entry {
		return viaXargs(rival("mq", append([]string{"-P", "1"}, args...)...), "-s", "2000000")
	}
	rust := func(args ...string) *entry {
		return viaXargs(rival("Rust mdq", args...), "-n1", "-P", strconv.Itoa(runtime.NumCPU()))
	}
	mdqy := func(query string) *entry { return rival("mdqy", "--workers", "0", "--raw", query, "docs") }
	parse := func() *entry {
		return &entry{tool: "pulldown-cmark", role: baseline, argv: []string{"sh", "-c", "exec pulldown-cmark --dry-run <one.md"}}
	}
	section, title := "## "+s.section, strconv.Quote(s.section)
	mdqySection := "section(" + title + ")"
	mqSection := "section::by_title(self, " + title + ", true)"
	rustSection := "# ^" + s.section + "$"
	heading := regexp.MustCompile(`(?im)^#+ ` + regexp.QuoteMeta(s.section) + ` *$`)
	return []*work{
		{"`" + section + "`, folder", heading, []*entry{
			mdq(section, "docs"), mdqy(mdqySection), mq("-A", mqSection), rust(rustSection), parse(),
			{tool: "rg -c", role: baseline, argv: []string{"rg", "-c", "^" + section, "docs"}},
		}, 2},
		{"`" + section + "`, one file", heading, []*entry{
			mdq(section, "one.md"), rival("mdqy", mdqySection, "one.md"), rival("mq", "-A", mqSection, "one.md"),
			rival("Rust mdq", rustSection, "one.md"), parse(),
		}, 2},
		{"`-r heading`, folder", anyLine, []*entry{mdq("-r", "heading", "docs"), mdqy("headings | .text"), mq(".h | to_text()"), parse()}, 2},
		{"`link \\| .url`, folder", anyLine, []*entry{mdq("link | .url", "docs"), mdqy("links | .href"), mq(".link.url"), parse()}, 2},
		{"`-r heading`, one README", anyLine, []*entry{
			mdq("-r", "heading", in.readme), rival("mdqy", "--raw", "headings | .text", in.readme), rival("mq", ".h | to_text()", in.readme),
			{tool: "empty Go program", role: baseline, argv: []string{"./empty"}},
		}, 50},
	}
}
