package files

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

var errChanged = errors.New("the file changed after it was read, so it was not written")

// ReadRegular reads a file that can be replaced.
func ReadRegular(path string) ([]byte, error) {
	if err := checkRegular(path); err != nil {
		return nil, err
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, Describe(path, err)
	}
	return content, nil
}

func checkRegular(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return Describe(path, err)
	}
	if !info.Mode().IsRegular() {
		return Describe(path, errors.New("not a regular file, so it cannot be written in place"))
	}
	return nil
}

// Lock waits until no other run is between reading and replacing the file, and keeps others waiting until
// unlock is called, on the same goroutine. Hold one lock at a time, or two runs may wait for each other.
func Lock(path string) (unlock func(), err error) {
	if err := checkRegular(path); err != nil {
		return nil, err
	}
	unlock, err = lock(path)
	if err != nil {
		return nil, Describe(path, err)
	}
	return unlock, nil
}

// RealPath returns the one name of a file that is reached by several paths, so far as it can be found.
func RealPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	return path
}

// Replace gives the file at path, which must still hold old, new content. Whatever happens, the file is
// whole: the old one or the new.
func Replace(path string, old []byte, content io.Reader) error {
	target, err := filepath.EvalSymlinks(path)
	if err == nil {
		err = replace(target, old, content)
	}
	if err != nil {
		return Describe(path, err)
	}
	return nil
}

func replace(path string, old []byte, content io.Reader) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	temporary, err := stage(filepath.Dir(path), info, content)
	defer removeTemporary(temporary)
	if err != nil {
		return err
	}
	if err := checkUnchanged(path, old); err != nil {
		return err
	}
	if err := os.Rename(temporary, path); err != nil {
		return err
	}
	if dir, err := os.Open(filepath.Dir(path)); err == nil {
		_ = errors.Join(dir.Sync(), dir.Close()) // not every system can sync a folder, and the file is whole either way
	}
	return nil
}

// stage writes a temporary file, which the caller removes even after an error.
func stage(folder string, like fs.FileInfo, content io.Reader) (string, error) {
	temporary, err := createTemporary(folder)
	if err != nil {
		return "", err
	}
	return temporary.Name(), errors.Join(fill(temporary, like, content), temporary.Close())
}

func checkUnchanged(path string, old []byte) error {
	current, err := ReadRegular(path)
	if err != nil {
		return errors.Unwrap(err)
	}
	if !bytes.Equal(current, old) {
		return errChanged
	}
	return nil
}

func fill(file *os.File, like fs.FileInfo, content io.Reader) error {
	if _, err := io.Copy(file, content); err != nil {
		return err
	}
	keepOwner(file, like)
	if err := file.Chmod(like.Mode()); err != nil {
		return err
	}
	return file.Sync()
}

// temporaries are the files being written, so that an interrupted run can remove them.
var temporaries struct {
	sync.Mutex
	paths map[string]bool
}

func createTemporary(dir string) (*os.File, error) {
	temporaries.Lock()
	defer temporaries.Unlock()
	file, err := os.CreateTemp(dir, ".mdq-*.tmp")
	if err != nil {
		return nil, err
	}
	if temporaries.paths == nil {
		temporaries.paths = map[string]bool{}
	}
	temporaries.paths[file.Name()] = true
	return file, nil
}

func removeTemporary(path string) {
	temporaries.Lock()
	defer temporaries.Unlock()
	_ = os.Remove(path) // after a rename it is gone already
	delete(temporaries.paths, path)
}

// Abandon removes the temporary files, and lets no more be made. The process must then end.
func Abandon() {
	temporaries.Lock()
	for path := range temporaries.paths {
		_ = os.Remove(path)
	}
}

// Write makes a file, or replaces it whole.
func Write(path string, content []byte) error {
	old, err := os.ReadFile(path)
	if err == nil {
		return Replace(path, old, bytes.NewReader(content))
	}
	if errors.Is(err, fs.ErrNotExist) {
		err = os.WriteFile(path, content, 0o666) //nolint:gosec // the user's umask decides
	}
	if err != nil {
		return Describe(path, err)
	}
	return nil
}
