package files

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Transaction gives several files new content and then, perhaps, moves one file or folder. All of that is done
// or none: the new and the old content are both on disk before any file changes, and the rest is renaming.
type Transaction struct {
	Edits    []Edit
	From, To string // empty for no move

	rename func(from, to string) error // os.Rename, but in a test
}

// An Edit is one file's new content.
type Edit struct {
	Path     string
	Old, New []byte
}

type stagedEdit struct {
	Edit
	target, newCopy, oldCopy string
}

// Commit says in its error whether anything was left changed.
func (t Transaction) Commit() error {
	staged := make([]stagedEdit, len(t.Edits))
	defer func() {
		for _, s := range staged {
			removeTemporary(s.newCopy)
			removeTemporary(s.oldCopy)
		}
	}()
	for i, edit := range t.Edits {
		staged[i].Edit = edit
		if err := t.prepare(&staged[i]); err != nil {
			return fmt.Errorf("%w; nothing was changed", Describe(edit.Path, err))
		}
	}
	if t.rename == nil {
		t.rename = os.Rename
	}
	temporaries.Lock() // an interrupt waits for this
	defer temporaries.Unlock()
	for i, s := range staged {
		if err := t.swap(s); err != nil {
			return t.undo(staged[:i], Describe(s.Path, err))
		}
	}
	if err := t.move(); err != nil {
		return t.undo(staged, err)
	}
	return nil
}

func (t Transaction) prepare(s *stagedEdit) error {
	s.target = RealPath(s.Path)
	info, err := os.Stat(s.target)
	if err != nil {
		return err
	}
	folder := filepath.Dir(s.target)
	if below, err := filepath.Rel(RealPath(t.From), folder); t.From != "" && err == nil && filepath.IsLocal(below) {
		folder = filepath.Dir(RealPath(t.From)) // so that the copies do not move too
	}
	s.newCopy, err = stage(folder, info, bytes.NewReader(s.New))
	if err != nil {
		return err
	}
	s.oldCopy, err = stage(folder, info, bytes.NewReader(s.Old))
	return err
}

func (t Transaction) swap(s stagedEdit) error {
	unlock, err := lock(s.target)
	if err != nil {
		return err
	}
	defer unlock()
	if err := checkUnchanged(s.target, s.Old); err != nil {
		return err
	}
	return t.rename(s.newCopy, s.target)
}

func (t Transaction) move() error {
	if t.From == "" {
		return nil
	}
	if err := CheckFree(t.To, t.From); err != nil {
		return err
	}
	var made []string // the innermost first
	for folder := filepath.Dir(t.To); isMissing(folder); folder = filepath.Dir(folder) {
		made = append(made, folder)
	}
	err := os.MkdirAll(filepath.Dir(t.To), 0o777)
	if err == nil {
		err = t.rename(t.From, t.To)
	}
	if err == nil {
		return nil
	}
	for _, folder := range made {
		_ = os.Remove(folder) // it may never have been made
	}
	return Describe(t.To, err)
}

func isMissing(path string) bool {
	_, err := os.Lstat(path)
	return errors.Is(err, fs.ErrNotExist) && filepath.Dir(path) != path
}

// CheckFree refuses a path that exists, unless it is only the old one in another case.
func CheckFree(path, old string) error {
	taken, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return Describe(path, err)
	}
	moved, err := os.Lstat(old)
	if err == nil && os.SameFile(taken, moved) && path != old && strings.EqualFold(path, old) {
		return nil
	}
	return Describe(path, errors.New("it exists already"))
}

func (t Transaction) undo(done []stagedEdit, cause error) error {
	var left []string
	for _, s := range slices.Backward(done) {
		if t.rename(s.oldCopy, s.target) != nil {
			left = append(left, s.Path)
		}
	}
	if len(left) == 0 {
		return fmt.Errorf("%w; nothing was changed", cause)
	}
	return fmt.Errorf("%w; nothing was moved, but these files could not be put back, and keep their new links: %s", cause, strings.Join(left, ", "))
}
