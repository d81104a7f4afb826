package files

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"runtime"
	"strings"

	"golang.org/x/sys/windows"
)

// lock takes a mutex named after the path, since Windows cannot rename over a file that is held open.
// The system lets go of it when the process ends.
func lock(path string) (unlock func(), err error) {
	digest := sha256.Sum256([]byte(strings.ToLower(RealPath(path))))
	mutex, err := windows.CreateMutex(nil, false, windows.StringToUTF16Ptr(`Local\mdq-`+hex.EncodeToString(digest[:])))
	if mutex == 0 {
		return nil, err
	}
	runtime.LockOSThread() // a mutex belongs to a thread
	unlock = func() {
		_ = errors.Join(windows.ReleaseMutex(mutex), windows.CloseHandle(mutex))
		runtime.UnlockOSThread()
	}
	if _, err := windows.WaitForSingleObject(mutex, windows.INFINITE); err != nil {
		unlock()
		return nil, err
	}
	return unlock, nil
}
