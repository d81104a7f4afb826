package files

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/mdq/mdq/internal/markdown/dom"
)

// A rule is one line of a .gitignore file.
type rule struct {
	glob                          string
	negated, folderOnly, anchored bool
}

// posixClasses are git's named classes, as doublestar can read them inside brackets.
var posixClasses = []string{
	"[:alpha:]", "a-zA-Z", "[:digit:]", "0-9", "[:alnum:]", "a-zA-Z0-9", "[:upper:]", "A-Z", "[:lower:]", "a-z",
	"[:xdigit:]", "0-9a-fA-F", "[:space:]", " \t", "[:blank:]", " \t",
}

func parseRule(line string) rule {
	var r rule
	line, r.negated = strings.CutPrefix(line, "!")
	line, r.folderOnly = strings.CutSuffix(line, "/")
	r.anchored = strings.Contains(line, "/")
	r.glob = strings.TrimPrefix(line, "/")
	if strings.HasSuffix(r.glob, "/**") {
		r.glob += "/*" // what is in the folder, not the folder itself
	}
	if strings.Contains(r.glob, "[:") {
		r.glob = strings.NewReplacer(posixClasses...).Replace(r.glob)
	}
	return r
}

func (r rule) matches(name string, isFolder bool) bool {
	if !r.anchored {
		name = path.Base(name)
	}
	return (isFolder || !r.folderOnly) && doublestar.MatchUnvalidated(r.glob, name)
}

// An ignoreFile is the rules of one file, and through outer those that it overrides.
type ignoreFile struct {
	rules []rule
	// A path from the folder that was named becomes one from this file's folder by losing strip
	// bytes and gaining prefix.
	strip  int
	prefix string
	outer  *ignoreFile
}

func (f *ignoreFile) ignores(below string, isFolder bool) bool {
	for ; f != nil; f = f.outer {
		name := f.prefix + below[f.strip:]
		for _, r := range slices.Backward(f.rules) {
			if r.matches(name, isFolder) {
				return !r.negated
			}
		}
	}
	return false
}

// readRules gives nothing for a file that cannot be read. With no file system, it is on disk.
func readRules(fsys fs.FS, name string) []byte {
	var content []byte
	if fsys == nil {
		content, _ = ReadRegular(name)
	} else {
		content, _ = ReadFS(fsys, dom.Options{Name: filepath.ToSlash(name)})
	}
	return content
}

// add returns f overridden by the rules of another file.
func (f *ignoreFile) add(content []byte, strip int, prefix string) *ignoreFile {
	if len(content) == 0 {
		return f
	}
	inner := &ignoreFile{strip: strip, prefix: prefix, outer: f}
	noBraces := strings.NewReplacer(`\\`, `\\`, `\{`, `\{`, `\}`, `\}`, "{", `\{`, "}", `\}`)
	for line := range strings.Lines(strings.TrimPrefix(string(content), "\ufeff")) {
		line = strings.TrimRight(line, "\r\n")
		trimmed := strings.TrimRight(line, " ")
		if strings.HasSuffix(trimmed, `\`) && len(trimmed) < len(line) {
			trimmed += " "
		}
		if r := parseRule(noBraces.Replace(trimmed)); trimmed != "" && trimmed[0] != '#' && doublestar.ValidatePattern(r.glob) {
			inner.rules = append(inner.rules, r)
		}
	}
	return inner
}

// excludePath returns where a repository keeps its own ignore rules. In a worktree or a submodule .git is
// a file that names git's folder, and a worktree's folder names the one that it shares.
func excludePath(top string) string {
	gitFolder := filepath.Join(top, ".git")
	if named, ok := readPath(gitFolder, "gitdir: "); ok {
		gitFolder = named
	}
	if shared, ok := readPath(filepath.Join(gitFolder, "commondir"), ""); ok {
		gitFolder = shared
	}
	return filepath.Join(gitFolder, "info", "exclude")
}

// readPath reads a file that holds a path after a prefix. The path may be relative to the file's folder.
func readPath(file, prefix string) (string, bool) {
	content, err := ReadRegular(file)
	named, found := strings.CutPrefix(strings.TrimSpace(string(content)), prefix)
	if err != nil || !found {
		return "", false
	}
	if filepath.IsAbs(named) {
		return named, true
	}
	folder, err := filepath.EvalSymlinks(filepath.Dir(file))
	return filepath.Join(folder, named), err == nil
}

// enter adds the rules of a folder whose entries are known. A repository of its own starts afresh.
func (f *ignoreFile) enter(dir *folder, fsys fs.FS) *ignoreFile {
	has := func(name string) bool {
		return slices.ContainsFunc(dir.entries, func(e fs.DirEntry) bool { return e.Name() == name })
	}
	if has(".git") {
		exclude := filepath.Join(dir.path, ".git", "info", "exclude")
		if fsys == nil {
			exclude = excludePath(dir.path)
		}
		f = (*ignoreFile)(nil).add(readRules(fsys, exclude), len(dir.below), "")
	}
	if has(".gitignore") {
		f = f.add(readRules(fsys, filepath.Join(dir.path, ".gitignore")), len(dir.below), "")
	}
	return f
}

// ignoresAbove returns the rules of the folders above start, up to the top of its repository.
func ignoresAbove(start string) *ignoreFile {
	dir, err := filepath.Abs(start)
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	if err != nil {
		return nil
	}
	rules, _ := ignoresFrom(filepath.Dir(dir), filepath.Base(dir)+"/")
	return rules
}

func ignoresFrom(dir, prefix string) (rules *ignoreFile, inRepository bool) {
	if _, err := os.Lstat(filepath.Join(dir, ".git")); err == nil {
		rules = rules.add(readRules(nil, excludePath(dir)), 0, prefix)
		inRepository = true
	} else if parent := filepath.Dir(dir); parent != dir {
		rules, inRepository = ignoresFrom(parent, filepath.Base(dir)+"/"+prefix)
	}
	if inRepository {
		rules = rules.add(readRules(nil, filepath.Join(dir, ".gitignore")), 0, prefix)
	}
	return rules, inRepository
}
