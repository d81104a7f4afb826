package files

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
)

func TestAWriteThatFailsMidwayLeavesTheOldFileAlone(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a.md")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	full := errors.New("no space left")
	err := Replace(path, []byte("old"), io.MultiReader(strings.NewReader("half of the n"), iotest.ErrReader(full)))
	content, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(dir)
	if !errors.Is(err, full) || !strings.HasPrefix(err.Error(), path) || string(content) != "old" || len(entries) != 1 {
		t.Errorf("got %v; the file has %q, and the folder %d entries", err, content, len(entries))
	}
}
