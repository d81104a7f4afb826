//go:build shared

package conformance

import (
	"archive/tar"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/test/domtest"
)

// A document is a corpus file, or an example with the HTML that it should give.
type document struct {
	name, markdown, html string
}

func sharedPath(name string) string { return filepath.Join(os.Getenv("MDQ_SHARED"), name) }

func (d document) parse() *dom.Document {
	return domtest.Must(dom.Parse([]byte(d.markdown), dom.Options{Name: d.name}))
}

// corpus returns the Rust project's RFCs.
func corpus(t testing.TB) []document { return archived(t, "rust-rfcs", 654) }

// sites returns the pages of seven sites, each named from its site's folder on.
func sites(t testing.TB) []document { return archived(t, "sites", 1457) }

func corpora(t testing.TB) []document { return slices.Concat(corpus(t), sites(t)) }

// wellFormed leaves out the Obsidian templates whose front matter is no YAML until it is filled in.
func wellFormed(t testing.TB) []document {
	return slices.DeleteFunc(corpora(t), func(d document) bool {
		front := d.parse().FrontMatter()
		if front == nil || !strings.HasPrefix(d.name, "kepano-obsidian/Templates/") {
			return false
		}
		_, err := front.Data()
		return err != nil
	})
}

// unpacked returns all of an archive's files, Markdown or not.
func unpacked(name string) []document {
	file := domtest.Must(os.Open(sharedPath("corpus/" + name + ".tar.gz")))
	defer file.Close()
	archive := tar.NewReader(domtest.Must(gzip.NewReader(file)))
	var all []document
	for {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return all
		}
		if domtest.Must(header, err).Typeflag == tar.TypeReg {
			all = append(all, document{name: strings.TrimPrefix(header.Name, name+"/"), markdown: string(domtest.Must(io.ReadAll(archive)))})
		}
	}
}

// siteOnDisk writes one of the sites as a repository, and returns its folder.
func siteOnDisk(t *testing.T, site string) string {
	dir := domtest.Must(filepath.EvalSymlinks(t.TempDir()))
	for _, file := range append(unpacked("sites"), document{name: site + "/.git/HEAD"}) {
		if below, isInSite := strings.CutPrefix(file.name, site+"/"); isInSite {
			name := filepath.Join(dir, below)
			if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o700), os.WriteFile(name, []byte(file.markdown), 0o600)); err != nil {
				t.Fatal(err)
			}
		}
	}
	return dir
}

func archived(t testing.TB, name string, count int) []document {
	all := slices.DeleteFunc(unpacked(name), func(d document) bool { return !files.IsMarkdown(d.name) })
	if len(all) != count {
		t.Fatalf("%s has %d files, not %d", name, len(all), count)
	}
	return all
}

func commonMark(t testing.TB) []document {
	var examples []struct {
		Markdown, HTML string
		Example        int
	}
	if err := json.Unmarshal(domtest.Must(os.ReadFile(sharedPath("spec/commonmark-0.31.2.json"))), &examples); err != nil || len(examples) != 652 {
		t.Fatalf("%d CommonMark examples, not 652: %v", len(examples), err)
	}
	all := make([]document, len(examples))
	for i, e := range examples {
		all[i] = document{fmt.Sprint("commonmark ", e.Example), e.Markdown, e.HTML}
	}
	return all
}

// gfm returns the GFM examples; with onlyExtensions, those that CommonMark does not have in some form.
func gfm(t testing.TB, onlyExtensions bool) []document {
	spec := strings.ReplaceAll(string(domtest.Must(os.ReadFile(sharedPath("spec/gfm-0.29.txt")))), "→", "\t")
	var all []document
	for i, m := range regexp.MustCompile("(?ms)^`{32} example([^\n]*)\n(.*?)^\\.\n(.*?)^`{32}$").FindAllStringSubmatch(spec, -1) {
		if !onlyExtensions || m[1] != "" {
			all = append(all, document{fmt.Sprint("gfm ", i+1), m[2], m[3]})
		}
	}
	if len(all) < 20 {
		t.Fatalf("only %d GFM examples", len(all))
	}
	return all
}

func everything(t testing.TB) []document {
	return slices.Concat(corpora(t), commonMark(t), gfm(t, false))
}

// exceptions maps a reason to the documents that fail a check for it.
type exceptions map[string][]string

// check runs a check on each document. One that is excepted must fail, so the list cannot go stale.
func (e exceptions) check(t *testing.T, documents []document, check func(document) error) {
	t.Helper()
	excepted := map[string]string{}
	for reason, names := range e {
		for _, name := range names {
			excepted[name] = reason
		}
	}
	for _, d := range documents {
		if err, reason := check(d), excepted[d.name]; err != nil && reason == "" {
			t.Errorf("%s: %v", d.name, err)
		} else if err == nil && reason != "" {
			t.Errorf("%s passes, but is excepted: %s", d.name, reason)
		}
	}
}
