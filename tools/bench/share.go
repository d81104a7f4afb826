package main

import (
	"os"
	"path/filepath"

	"github.com/mdq/mdq/internal/cli/output"
	"github.com/mdq/mdq/internal/links"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

// A share is the part of a set's bytes that goldmark reads for a work, as blocks and as inlines.
type share struct{ blocks, inlines float64 }

// countShare does the work again in this process, where the documents can be asked.
func (w *work) countShare(dir string, in inputs) error {
	w.share = &share{}
	roots := links.NewRoots(links.Settings{})
	for _, name := range in.files {
		path := filepath.Join(dir, name)
		raw, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		doc, err := dom.Parse(raw, dom.Options{Name: path, Links: roots.Page(path)})
		if err != nil {
			return err
		}
		if err := w.inProcess(doc); err != nil {
			return err
		}
		blocks, inlines := doc.ReadByGoldmark()
		w.share.blocks += float64(blocks) / float64(in.size)
		w.share.inlines += float64(inlines) / float64(in.size)
	}
	return nil
}

// printing selects, and prints to nowhere, since printing parses too. With no format it only selects.
func printing(selector string, format output.Format) func(*dom.Document) error {
	compiled, compileErr := query.Compile(selector)
	return func(doc *dom.Document) error {
		if compileErr != nil {
			return compileErr
		}
		results := output.NewResults(&output.Style{Format: format}, doc.Options.Name, nil)
		defer results.Finish()
		var run match.Run
		for found, err := range run.All(compiled, tree.Node(doc.Root.Ref())) {
			if err == nil && format != "" {
				err = results.Node(dom.Ref(found).Node())
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
}

func checkLinks(doc *dom.Document) error {
	_, err := links.Check(doc, func(string) bool { return false })
	return err
}
