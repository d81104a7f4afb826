// Package folder opens a file system as a set of Markdown documents that link to each other.
//
// In a document from a [Folder], each url has the fields "target" and "broken". Links are resolved as the site that
// the files belong to does it. No connection is opened, and no symbolic link is followed out of the file system.
package folder

import (
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"path/filepath"
	"slices"

	"github.com/mdq/mdq/internal/links"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/tree"
)

// A Folder remembers the folders and anchors that it has seen, so open it anew after the files change. It is safe
// for concurrent use.
type Folder struct {
	options Options
	filter  files.Filter
	tree    *links.Tree
}

// Options are the command's flags of the same names. The zero value is its defaults.
type Options struct {
	// Site is "github", "mkdocs", "docusaurus", "vitepress", "hugo", "jekyll", "sphinx", "mdbook" or "obsidian".
	// If it is empty, the files say which.
	Site             string
	Hidden, NoIgnore bool
	Globs            []string
	Encoding         string
	MaxSize          int64
}

// Open reads nothing yet. The error is for an option that is wrong.
func Open(fsys fs.FS, options Options) (*Folder, error) {
	if options.Site != "" && !slices.Contains(links.Sites(), options.Site) {
		return nil, fmt.Errorf("folder: unknown site %s%s", phrase.Show(options.Site), phrase.Suggest(options.Site, links.Sites()))
	}
	globs, err := files.ParseGlobs(options.Globs)
	if err := errors.Join(err, source.CheckEncoding(options.Encoding)); err != nil {
		return nil, fmt.Errorf("folder: %w", err)
	}
	return &Folder{
		options: options,
		filter:  files.Filter{FS: fsys, Hidden: options.Hidden, NoIgnore: options.NoIgnore, Globs: globs},
		tree:    links.NewTree(fsys, links.Settings{Site: options.Site, Encoding: options.Encoding, MaxSize: options.MaxSize}),
	}, nil
}

// Documents yields the Markdown files in the order of their paths, without those that are hidden or that git ignores.
// For a file or folder that cannot be read it yields a [*tree.Error], and goes on.
func (f *Folder) Documents() iter.Seq2[tree.Node, error] {
	return func(yield func(tree.Node, error) bool) {
		for entry := range files.Walk([]string{"."}, f.filter) {
			doc, err := tree.Node{}, entry.Err
			if err == nil {
				doc, err = f.Document(filepath.ToSlash(entry.Path))
			}
			if !yield(doc, err) {
				return
			}
		}
	}
}

// Document reads one file, by its path in the file system. The error is a [*tree.Error].
func (f *Folder) Document(name string) (tree.Node, error) {
	options := dom.Options{Name: name, Encoding: f.options.Encoding, MaxSize: f.options.MaxSize}
	raw, err := files.ReadFS(f.filter.FS, options)
	if err != nil {
		return tree.Node{}, err
	}
	options.Links = f.tree.Page(name)
	doc, err := dom.Parse(raw, options)
	if err != nil {
		return tree.Node{}, err
	}
	return tree.Node(doc.Root.Ref()), nil
}
