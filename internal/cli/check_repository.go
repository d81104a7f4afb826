package cli

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/guard"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/schema"
)

func (c *checking) loadConfig(a *app, args []string) (err error) {
	name, found := c.config, true
	if name == "" {
		name, found = guard.Find()
	}
	switch {
	case !found:
		return errors.New("a schema is needed, as in: mdq check --schema template.md docs; or --links; or a .mdq.yaml here or above")
	case slices.Contains(args, files.Stdin):
		return fmt.Errorf("%s goes by the paths of files; check standard input with --schema or --links", name)
	}
	c.guard, err = guard.Load(name, func(path string) (schema.Schema, error) {
		s, err := a.loadSchema(path, true)
		if c.filled {
			s = s.Filled()
		}
		return s, err
	})
	if err == nil {
		a.input.site = cmp.Or(a.input.site, c.guard.Site)
	}
	return err
}

// checkRepository checks all that the configuration covers or, given paths, those among them. The others
// are still read for their unique values, so that a file has the same issues either way.
func (c *checking) checkRepository(args []string) error {
	all, err := c.guard.Documents(c.input.filter)
	if err != nil {
		return err
	}
	chosen, err := c.choose(args, all)
	if err != nil {
		return err
	}
	uniques := c.guard.OnlyUniques()
	working := files.RealPath(".")
	names := map[string]string{} // by path
	for name, path := range chosen {
		names[path] = name
	}
	for _, name := range all {
		if chosen[name] == "" && uniques.Covers(name) {
			names[c.pathOf(name, working)] = name
		}
	}
	var entries []files.Entry
	for _, path := range slices.SortedFunc(maps.Keys(names), func(a, b string) int { return strings.Compare(names[a], names[b]) }) {
		entries = append(entries, files.Entry{Path: path})
	}
	err = c.runOn(slices.Values(entries), nil, func(j *job) {
		if name := names[j.path]; chosen[name] != "" {
			c.checkFile(j, name)
		} else {
			noteUniques(j, uniques, name)
		}
	})
	c.files = len(chosen)
	return err
}

func noteUniques(j *job, uniques *guard.Guard, name string) {
	report, err := uniques.Run(j.doc, name, false)
	if err != nil {
		j.fail(err)
	} else if report.HasUniques() && j.turn.Wait() {
		uniques.Repeats(report)
	}
}

// pathOf spells a document's name from the working folder.
func (c *checking) pathOf(name, working string) string {
	absolute := filepath.Join(c.guard.Dir, filepath.FromSlash(name))
	if way, err := filepath.Rel(working, absolute); err == nil && way != files.Stdin {
		return way
	}
	return absolute
}

// choose returns the paths of the files to check, by their names.
func (c *checking) choose(args, all []string) (map[string]string, error) {
	chosen := map[string]string{}
	take := func(path, name string) {
		if c.guard.Covers(name) {
			chosen[name] = path
		}
	}
	working := files.RealPath(".")
	if len(args) == 0 && c.input.filesFrom == "" {
		args = []string{c.pathOf(".", working)}
	}
	paths, err := c.paths(args)
	for _, path := range paths {
		info, statErr := os.Stat(path)
		if statErr != nil {
			return nil, files.Describe(path, statErr)
		}
		name, isUnder := c.guard.NameOf(path)
		if info.IsDir() {
			name, isUnder = c.guard.NameOf(filepath.Join(files.RealPath(path), "*"))
		}
		switch {
		case !isUnder && info.IsDir() && strings.HasPrefix(c.guard.Dir, files.RealPath(path)):
			return c.choose([]string{c.guard.Dir}, all)
		case !isUnder:
			c.complain(fmt.Errorf("%s is not under %s, so nothing there is checked", path, c.guard.Dir))
		case !info.IsDir() && files.IsMarkdown(path):
			take(path, name)
		case info.IsDir():
			for _, other := range all {
				if strings.HasPrefix(other, strings.TrimSuffix(name, "*")) && c.input.filter.Globs.Take(other) {
					take(c.pathOf(other, working), other)
				}
			}
		}
	}
	return chosen, err
}
