package cli

import (
	"iter"
	"os"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/internal/cli/records"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/system/files"
)

// An input is a file or, with --json-input, one of its records.
type input struct {
	files.Entry
	record *records.Record
}

func (a *app) jsonInputFlag(cmd *cobra.Command) {
	a.input.jsonFlag.value = &a.input.jsonField
	cmd.Flags().Var(&a.input.jsonFlag, "json-input", "read JSON objects, and take this `field` of each as a document")
	completeFlag(cmd, "json-input")
}

func (r *runner) inputs(entries iter.Seq[files.Entry]) iter.Seq[input] {
	return func(yield func(input) bool) {
		for entry := range entries {
			var more bool
			if r.input.jsonField == "" || entry.Err != nil {
				more = yield(input{Entry: entry})
			} else {
				more = r.yieldRecords(entry.Path, yield)
			}
			if !more {
				return
			}
		}
	}
}

func (r *runner) yieldRecords(path string, yield func(input) bool) (more bool) {
	r.hadRecordFile = true
	reader := r.stdin
	if path != files.Stdin {
		file, err := os.Open(path)
		if err != nil {
			return yield(input{Entry: files.Entry{Path: path, Err: files.Describe(path, err)}})
		}
		defer file.Close()
		reader = file
	}
	for record, err := range records.All(reader, r.input.options(path)) {
		if !yield(input{files.Entry{Path: record.Name, Err: err}, record}) {
			return false
		}
	}
	return true
}

// openRecord reads a record's document as it would standard input: it has no folder for its links to lead into.
func (r *runner) openRecord(j *job, record *records.Record, memory *workerMemory) error {
	object, text, err := record.Open(r.input.jsonField)
	if err != nil {
		return err
	}
	if records.Has(object, r.input.jsonField) {
		r.sawField.Store(true)
	}
	j.record = object
	options := r.input.options(j.path)
	options.Encoding = ""
	options.Memory = &memory.nodes
	options.Links = r.roots.Page(files.Stdin)
	j.doc, err = dom.Parse([]byte(text), options)
	return err
}
