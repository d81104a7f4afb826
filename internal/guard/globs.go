package guard

import (
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/text/phrase"
)

// globs are matched against a path from the configuration's folder. One that names a folder takes all in it, one
// that begins with "!" leaves out, and the last that matches decides.
type globs []string

func (g globs) match(name string) bool {
	for _, glob := range slices.Backward(g) {
		glob, leavesOut := strings.CutPrefix(glob, "!")
		isFolder := !strings.HasSuffix(glob, "*") && doublestar.MatchUnvalidated(glob+"/**", name)
		if isFolder || doublestar.MatchUnvalidated(glob, name) {
			return !leavesOut
		}
	}
	return false
}

func isHidden(name string) bool { return strings.HasPrefix(name, ".") || strings.Contains(name, "/.") }

// Documents returns the paths, from Dir, of the Markdown files under it that are not excluded. A hidden one is
// among them if the filter says so, or a glob names it with its dot. The error is for a check whose files match none.
func (g *Guard) Documents(filter files.Filter) ([]string, error) {
	var named globs
	for _, c := range g.Checks {
		named = append(named, slices.DeleteFunc(slices.Clone(c.files), func(glob string) bool { return !isHidden(glob) })...)
	}
	takesHidden := filter.Hidden
	filter.Hidden = takesHidden || len(named) > 0
	filter.Globs = nil
	var names []string
	for entry := range files.Walk([]string{g.Dir}, filter) {
		name, _ := g.NameOf(entry.Path)
		switch {
		case g.exclude.match(name):
		case entry.Err != nil:
			return nil, entry.Err
		case takesHidden || !isHidden(name) || named.match(name):
			names = append(names, name)
		}
	}
	for _, c := range g.Checks {
		if c.files != nil && !slices.ContainsFunc(names, c.files.match) {
			return nil, g.text.ErrorAt(c.offset, fmt.Errorf("no document matches %s%s", phrase.Or(phrase.ShowAll(c.files, 3)), folderHint(c.files[0], names)))
		}
	}
	return names, nil
}

func folderHint(glob string, names []string) string {
	base, pattern := doublestar.SplitPattern(glob)
	folders := map[string]bool{}
	for _, name := range names {
		folders[path.Dir(name)] = true
	}
	if nearest, ok := phrase.Nearest(base, slices.Sorted(maps.Keys(folders))); ok && nearest != base {
		return "; did you mean " + phrase.ShowName(path.Join(nearest, pattern)) + "?"
	}
	return ""
}

// NameOf returns a path on disk as one from Dir, and whether it lies under that.
func (g *Guard) NameOf(file string) (string, bool) {
	if !strings.HasPrefix(file, g.Dir+string(filepath.Separator)) {
		file = filepath.Join(files.RealPath(filepath.Dir(file)), filepath.Base(file))
	}
	way, err := filepath.Rel(g.Dir, file)
	return filepath.ToSlash(way), err == nil && filepath.IsLocal(way)
}
