package cli

import (
	"errors"
	"maps"
	"slices"

	"github.com/mdq/mdq/internal/links"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/system/files"
)

// relinkAll mends the anchors that the edits changed, in every page under their roots, and then writes all or nothing.
func (e *editing) relinkAll(edits []*rewrite.Result) error {
	if e.failed {
		return errors.New("nothing was changed, since --relink writes all files or none")
	}
	var renames links.Renames
	roots := map[string]bool{}
	for _, edit := range edits {
		root, err := links.RootOf(edit.Old)
		if err := errors.Join(err, renames.Note(edit)); err != nil {
			return err
		}
		roots[root] = true
	}
	var changes fileChanges
	var lost []error
	relink := func(edit *rewrite.Result) (keep func(), err error) {
		content, more, err := renames.Relink(edit)
		return func() {
			changes.add(edit.Old, content)
			lost = append(lost, more...)
		}, err
	}
	for _, edit := range edits {
		keep, err := relink(edit)
		if err != nil {
			return err
		}
		keep()
	}
	if !renames.IsEmpty() {
		err := e.readEveryPage(slices.Sorted(maps.Keys(roots)), "", func(j *job) (err error) {
			if _, isTaken := e.taken.LoadOrStore(files.RealPath(j.path), true); !isTaken {
				j.then, err = relink(rewrite.Unchanged(j.doc))
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	e.changed = len(changes.Edits) > 0
	if err := e.carryOut(changes, e.diff, e.inPlace); err != nil {
		return err
	}
	for _, link := range lost {
		e.complain(link)
	}
	return nil
}
