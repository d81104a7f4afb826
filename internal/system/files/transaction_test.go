package files

import (
	"errors"
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestATransactionIsDoneWholeOrNotAtAll(t *testing.T) {
	untouched := map[string]string{"a": "old", "d": "", "d/b": "old"}
	for name, c := range map[string]struct {
		oldOfB string
		fails  func(call int) bool
		says   string
		want   map[string]string
	}{
		"all goes well":      {"old", func(int) bool { return false }, "", map[string]string{"a": "new", "e": "", "e/f": "", "e/f/b": "new"}},
		"a file has changed": {"older", func(int) bool { return false }, "changed after it was read", untouched},
		"a write fails":      {"old", func(call int) bool { return call == 2 }, "nothing was changed", untouched},
		"the move fails":     {"old", func(call int) bool { return call == 3 }, "nothing was changed", untouched},
		"putting back fails": {"old", func(call int) bool { return call >= 2 }, "keep their new links: a", map[string]string{"a": "new", "d": "", "d/b": "old"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			if err := errors.Join(os.Mkdir("d", 0o700), os.WriteFile("a", []byte("old"), 0o600), os.WriteFile("d/b", []byte("old"), 0o600)); err != nil {
				t.Fatal(err)
			}
			calls := 0
			err := Transaction{
				Edits: []Edit{{"a", []byte("old"), []byte("new")}, {"d/b", []byte(c.oldOfB), []byte("new")}}, From: "d", To: "e/f",
				rename: func(from, to string) error {
					calls++
					if c.fails(calls) {
						return errors.New("no space left")
					}
					return os.Rename(from, to)
				},
			}.Commit()
			if (err == nil) != (c.says == "") || err != nil && !strings.Contains(err.Error(), c.says) {
				t.Errorf("got %v", err)
			}
			if diff := cmp.Diff(c.want, contents(t)); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func contents(t *testing.T) map[string]string {
	all := map[string]string{}
	err := fs.WalkDir(os.DirFS("."), ".", func(name string, _ fs.DirEntry, err error) error {
		content, _ := os.ReadFile(name)
		all[name] = string(content)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	delete(all, ".")
	return all
}
