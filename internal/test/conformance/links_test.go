//go:build shared

package conformance

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/test/domtest"
)

type link struct {
	File, Text, Target, Broken, Anchor string
	Line, Start                        int
}

func linksIn(t *testing.T, dir string) []link {
	var all []link
	for line := range strings.Lines(domtest.Must(mdq("", "--hidden", "url[target] | {file, text, target, broken, anchor, line, start}", dir))) {
		all = append(all, link{})
		if err := json.Unmarshal([]byte(line), &all[len(all)-1]); err != nil {
			t.Fatal(err)
		}
	}
	return all
}

// Each of these was read, and is broken on its site.
func TestBrokenLinksOfTheSites(t *testing.T) {
	t.Parallel()
	for site, want := range map[string]int{
		"hugo-docs": 0, "kepano-obsidian": 51, "keps": 48, "madr": 0, "mkdocs-material": 7, "myst-parser": 9, "redux-toolkit": 0,
	} {
		if got := strings.Count(domtest.Must(mdq("", "-n", "url[broken]", siteOnDisk(t, site))), "\n"); got != want {
			t.Errorf("%s has %d broken links, not %d", site, got, want)
		}
	}
}

// isCheckable leaves out what the docs say is not judged.
func isCheckable(site string, l link, inAnchor bool) bool {
	path, _, _ := strings.Cut(l.Text, "#")
	isPlainSite := site == "hugo-docs" || site == "myst-parser" || site == "madr"
	switch {
	case l.Broken != "" || strings.HasPrefix(l.Text, "/") && site != "keps":
		return false
	case !inAnchor:
		return path != "" && !strings.HasSuffix(path, ".") && !strings.HasSuffix(path, "/") && (!isPlainSite || files.IsMarkdown(path))
	case l.Anchor == "" || !files.IsMarkdown(l.Target) || isPlainSite && path != "" && !files.IsMarkdown(path):
		return false
	}
	target := string(domtest.Must(os.ReadFile(l.Target)))
	addsContent := slices.ContainsFunc([]string{"--8<--", "{{%", "{{< include", "{include}", "{eval-rst}", ".mdx'"}, func(mark string) bool { return strings.Contains(target, mark) })
	return !addsContent && !strings.Contains(l.Target, "/_common/") && (site != "myst-parser" || !strings.ContainsAny(l.Anchor, "./ "))
}

func TestEachLinkThatIsBrokenIsReportedAtItsLine(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(13, 13))
	for _, site := range []string{"hugo-docs", "kepano-obsidian", "keps", "madr", "mkdocs-material", "myst-parser", "redux-toolkit"} {
		all, tried := linksIn(t, siteOnDisk(t, site)), 0
		for _, i := range random.Perm(len(all)) {
			l, inAnchor := all[i], random.IntN(2) == 0
			if tried == 100 || !isCheckable(site, l, inAnchor) {
				continue
			}
			tried++
			path, anchor, _ := strings.Cut(l.Text, "#")
			at := strings.LastIndexByte(path, '/') + 1
			text, want := path[:at]+"zq"+l.Text[at:], "missing_file"
			if inAnchor {
				text, want = path+"#zq"+anchor, "missing_anchor"
			}
			old := domtest.Must(os.ReadFile(l.File))
			domtest.Must(mdq("", "edit", fmt.Sprintf("url[start=%d]", l.Start), "--set", text, "-i", l.File))
			if got := domtest.Must(mdq("", fmt.Sprintf("url[line=%d][broken] | .broken", l.Line), l.File)); !strings.Contains(got, want) {
				t.Errorf("%s:%d: %s is not reported", l.File, l.Line, text)
			}
			if err := os.WriteFile(l.File, old, 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if tried < 10 {
			t.Errorf("%s: only %d links were tried", site, tried)
		}
	}
}

func pagesIn(dir string) map[string]string {
	pages := map[string]string{}
	for entry := range files.Walk([]string{dir}, files.Filter{Hidden: true}) {
		pages[filepath.ToSlash(domtest.Must(filepath.Rel(dir, entry.Path)))] = string(domtest.Must(os.ReadFile(entry.Path)))
	}
	return pages
}

func mostLinkedPage(all []link) string {
	counts := map[string]int{}
	for _, l := range all {
		if l.Target != l.File && l.Broken == "" && files.IsMarkdown(l.Target) {
			counts[l.Target]++
		}
	}
	return slices.MaxFunc(slices.Sorted(maps.Keys(counts)), func(a, b string) int { return counts[a] - counts[b] })
}

// edges lists what leads where, as it should after a move.
func edges(all []link, from, to string) []string {
	moved := func(name string) string {
		if rest, ok := strings.CutPrefix(name, from); ok && (rest == "" || rest[0] == filepath.Separator) {
			return to + rest
		}
		return name
	}
	var lines []string
	for _, l := range all {
		if l.Broken != "missing_file" {
			lines = append(lines, fmt.Sprint(moved(l.File), ":", l.Line, " ", moved(l.Target), "#", l.Anchor, " ", l.Broken))
		}
	}
	slices.Sort(lines)
	return lines
}

func TestMovingAndMovingBack(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		site, folder string
		excepted     exceptions
	}{
		{"hugo-docs", "content/en/configuration", nil},
		{"kepano-obsidian", "References", nil},
		{"keps", "sig-node/753-sidecar-containers", nil},
		{"madr", "docs/decisions", nil},
		{"mkdocs-material", "docs/setup", nil},
		{"myst-parser", "docs/syntax", exceptions{`one path of the page began with "./"`: {"docs/syntax/optional.md"}}},
		{"redux-toolkit", "docs/rtk-query/usage", nil},
	} {
		dir := siteOnDisk(t, c.site)
		pages, before := pagesIn(dir), linksIn(t, dir)
		for _, from := range []string{mostLinkedPage(before), filepath.Join(dir, c.folder)} {
			to := filepath.Join(filepath.Dir(from), "moved", "new-"+filepath.Base(from))
			domtest.Must(mdq("", "mv", from, to))
			if diff := cmp.Diff(edges(before, from, to), edges(linksIn(t, dir), to, to)); diff != "" {
				t.Errorf("%s: the links differ:\n%s", from, diff)
			}
			domtest.Must(mdq("", "mv", to, from))
		}
		var back []document
		for name, text := range pagesIn(dir) {
			back = append(back, document{name: name, markdown: text})
		}
		c.excepted.check(t, back, func(d document) error {
			if d.markdown != pages[d.name] {
				return fmt.Errorf("%s: not restored:\n%s", c.site, cmp.Diff(strings.Split(pages[d.name], "\n"), strings.Split(d.markdown, "\n")))
			}
			return nil
		})
	}
}
