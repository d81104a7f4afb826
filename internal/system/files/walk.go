// Package files turns the paths on a command line into Markdown files, and reads and replaces them.
//
// Folders are listed a little ahead of the work, with git's ignore rules. A file is replaced by writing another
// and renaming it, under a lock, so that no reader ever sees half of one.
package files

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mdq/mdq/internal/markdown/source"
)

// Stdin is the path of standard input.
const Stdin = "-"

// Entry is a file to read, or a folder that could not be.
type Entry struct {
	Path string
	Err  error
}

// Filter says which files of a folder are taken. Files that are named are always taken.
type Filter struct {
	Hidden, NoIgnore bool
	Globs            Globs
	// FS, if set, is walked in place of the disk.
	FS fs.FS
}

// Walk yields the files in the order of the paths and, within a folder, of the sorted paths.
func Walk(paths []string, filter Filter) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for _, path := range paths {
			if filter.FS != nil || isFolder(path) {
				if !filter.visit(filter.start(path), yield) {
					return
				}
			} else if !yield(Entry{Path: path}) {
				return
			}
		}
	}
}

// isFolder says whether a path from the command line is to be walked.
func isFolder(path string) bool {
	info, err := os.Stat(path)
	return path != Stdin && err == nil && info.IsDir()
}

// A folder is being listed by a goroutine of its own until ready is closed.
type folder struct {
	path    string // as shown
	below   string // from the folder that was named, with slashes and ending in one unless empty
	ignores *ignoreFile
	ready   chan struct{}
	entries []fs.DirEntry
	err     error
}

func (f Filter) start(path string) *folder {
	top := &folder{path: path}
	if !f.NoIgnore && f.FS == nil {
		top.ignores = ignoresAbove(path)
	}
	return f.list(top)
}

func (f Filter) list(dir *folder) *folder {
	dir.ready = make(chan struct{})
	go func() {
		defer close(dir.ready)
		dir.entries, dir.err = f.readFolder(dir.path)
		if !f.NoIgnore {
			dir.ignores = dir.ignores.enter(dir, f.FS)
		}
		dir.entries = slices.DeleteFunc(dir.entries, func(e fs.DirEntry) bool { return !f.takes(dir, e) })
		slices.SortFunc(dir.entries, func(a, b fs.DirEntry) int { return cmp.Compare(sortKey(a), sortKey(b)) })
	}()
	return dir
}

func (f Filter) readFolder(path string) ([]fs.DirEntry, error) {
	if f.FS != nil {
		return fs.ReadDir(f.FS, filepath.ToSlash(path))
	}
	return os.ReadDir(path)
}

func sortKey(e fs.DirEntry) string {
	if e.IsDir() {
		return e.Name() + "/"
	}
	return e.Name()
}

func (f Filter) takes(dir *folder, e fs.DirEntry) bool {
	name := e.Name()
	if name == ".git" || name[0] == '.' && !f.Hidden || !e.IsDir() && !e.Type().IsRegular() {
		return false
	}
	if len(f.Globs) == 0 && !e.IsDir() && !IsMarkdown(name) {
		return false
	}
	below := dir.below + name
	return (len(f.Globs) == 0 || f.Globs.take(e.IsDir(), below, filepath.ToSlash(filepath.Join(dir.path, name)))) &&
		!dir.ignores.ignores(below, e.IsDir())
}

// IsMarkdown says whether a name ends as a Markdown file's does.
func IsMarkdown(name string) bool {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".md", ".markdown", ".mdx", ".mdown", ".mkd":
		return true
	}
	return false
}

// visit yields a folder's files while the next few of its folders are listed.
func (f Filter) visit(dir *folder, yield func(Entry) bool) bool {
	const lookahead = 4
	<-dir.ready
	if dir.err != nil && !yield(Entry{dir.path, Describe(dir.path, dir.err)}) {
		return false
	}
	var listing []*folder
	ahead := 0
	for _, e := range dir.entries {
		for ; len(listing) < lookahead && ahead < len(dir.entries); ahead++ {
			if sub := dir.entries[ahead]; sub.IsDir() {
				listing = append(listing, f.list(&folder{
					path: filepath.Join(dir.path, sub.Name()), below: dir.below + sub.Name() + "/", ignores: dir.ignores,
				}))
			}
		}
		if !e.IsDir() {
			if !yield(Entry{Path: fileIn(dir.path, e.Name())}) {
				return false
			}
			continue
		}
		if !f.visit(listing[0], yield) {
			return false
		}
		listing = listing[1:]
	}
	return true
}

func fileIn(dir, name string) string {
	if path := filepath.Join(dir, name); path != Stdin {
		return path
	}
	return "./" + Stdin
}

// Describe turns an error of the file system into "path: cause".
func Describe(path string, err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		err = failed.Err
	} else if failed, ok := errors.AsType[*os.LinkError](err); ok {
		err = failed.Err
	}
	return &source.Error{File: path, Err: err}
}

// SplitList reads paths parted by NULs or, if there are none, by line ends.
func SplitList(name string, list []byte) ([]string, error) {
	separator := "\x00"
	// The list may be UTF-16, as PowerShell writes it; any other bytes are a name as it is on disk.
	if bytes.HasPrefix(list, []byte("\xff\xfe")) || bytes.HasPrefix(list, []byte("\xfe\xff")) {
		text, err := source.Decode(name, list, "")
		if err != nil {
			return nil, err
		}
		list = text.Bytes
	}
	if bytes.IndexByte(list, 0) < 0 {
		separator = "\r\n"
	}
	return strings.FieldsFunc(strings.TrimPrefix(string(list), "\ufeff"), func(r rune) bool {
		return strings.ContainsRune(separator, r)
	}), nil
}
