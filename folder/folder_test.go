package folder_test

import (
	"fmt"
	"io/fs"
	"slices"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/mdq/mdq/folder"
	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/query"
)

func file(text string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(text)} }

func TestDocumentsFollowTheIgnoreRules(t *testing.T) {
	fsys := fstest.MapFS{
		".gitignore": file("built/"), "a.md": file(""), "b.txt": file(""), "bad.md": file("a\x00\x00\x00\x00b"),
		"built/c.md": file(""), ".hidden/d.md": file(""), "sub/e.mdx": file(""),
	}
	var got []string
	for doc, err := range domtest.Must(folder.Open(fsys, folder.Options{})).Documents() {
		got = append(got, fmt.Sprint(doc.Position().File, " ", err))
	}
	if diff := cmp.Diff([]string{"a.md <nil>", " bad.md: binary file, not text", "sub/e.mdx <nil>"}, got); diff != "" {
		t.Error(diff)
	}
	if _, err := folder.Open(fsys, folder.Options{Site: "mkdoc"}); err == nil {
		t.Error("an unknown site is taken")
	}
}

// watchedFS notes the files that are read.
type watchedFS struct {
	fstest.MapFS
	mu   sync.Mutex
	read []string
}

func (w *watchedFS) ReadFile(name string) ([]byte, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.read = append(w.read, name)
	return w.MapFS.ReadFile(name)
}

func TestATargetIsReadOnceAndOnlyForItsAnchors(t *testing.T) {
	fsys := &watchedFS{MapFS: fstest.MapFS{
		"a.md": file("[](b.md#x) [](b.md#y) [](c.md) [](out.md#x) [](in.md#y)"), "b.md": file("# X"), "c.md": file(""),
		"out.md": {Mode: fs.ModeSymlink, Data: []byte("../b.md")}, "in.md": {Mode: fs.ModeSymlink, Data: []byte("b.md")},
	}}
	doc := domtest.Must(domtest.Must(folder.Open(fsys, folder.Options{})).Document("a.md"))
	if got := len(slices.Collect(query.MustCompile("url[target]").All(doc))); got != 5 || len(fsys.read) != 1 {
		t.Errorf("%d targets, after reading %q", got, fsys.read)
	}
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if got := len(slices.Collect(query.MustCompile("url[broken]").All(doc))); got != 2 {
				t.Errorf("%d are broken", got)
			}
		})
	}
	group.Wait()
	if diff := cmp.Diff([]string{"a.md", "b.md"}, fsys.read); diff != "" {
		t.Error(diff)
	}
}

func TestADocumentAloneKnowsNoTarget(t *testing.T) {
	if _, err := query.MustCompile("url[target], url[broken]").First(domtest.Parse(t, "[](a.md) [](#b)")); err == nil {
		t.Error("it has one")
	}
}
