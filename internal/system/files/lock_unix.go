//go:build unix && !aix

package files

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// lock locks the file itself, so there is no lock file, and the system lets go when the process ends.
func lock(path string) (unlock func(), err error) {
	for {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		err = unix.Flock(int(file.Fd()), unix.LOCK_EX)
		// Any other error is a file system that has no locks. Replace still refuses a file that changed.
		if !errors.Is(err, unix.EINTR) && isStillAt(path, file) {
			return func() { file.Close() }, nil
		}
		file.Close()
	}
}

// isStillAt is false when the run that held the lock has put a new file in this one's place.
func isStillAt(path string, file *os.File) bool {
	held, heldErr := file.Stat()
	current, currentErr := os.Stat(path)
	return heldErr != nil || currentErr == nil && os.SameFile(held, current)
}
