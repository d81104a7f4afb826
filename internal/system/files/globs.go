package files

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Globs narrow a walk. They are written as in .gitignore, "!" excludes, and the last that matches decides.
type Globs []rule

// ParseGlobs reads the values of -g.
func ParseGlobs(patterns []string) (Globs, error) {
	globs := make(Globs, len(patterns))
	for i, pattern := range patterns {
		globs[i] = parseRule(pattern)
		globs[i].glob = strings.TrimPrefix(globs[i].glob, "./")
		if !doublestar.ValidatePattern(globs[i].glob) {
			return nil, fmt.Errorf("the glob %q is malformed", pattern)
		}
	}
	return globs, nil
}

// take tries each of the names that a file goes by.
func (g Globs) take(isFolder bool, names ...string) bool {
	for _, r := range slices.Backward(g) {
		if slices.ContainsFunc(names, func(name string) bool { return r.matches(name, isFolder) }) {
			// "*.txt" asks for those files; "docs/**" does not ask for the images there.
			return !r.negated && (isFolder || IsMarkdown(names[0]) || !strings.HasSuffix(r.glob, "*"))
		}
	}
	return isFolder || IsMarkdown(names[0]) && !slices.ContainsFunc(g, func(r rule) bool { return !r.negated })
}

// Take says whether a walk would take a Markdown file, by its path from where that began.
func (g Globs) Take(name string) bool {
	for folder := path.Dir(name); folder != "."; folder = path.Dir(folder) {
		if !g.take(true, folder) {
			return false
		}
	}
	return g.take(false, name)
}
