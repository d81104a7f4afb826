package files

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/system/batch"
	"github.com/mdq/mdq/internal/system/hugepages"
)

// Read returns the bytes of the file that options name, in buffer if they fit. It stops at the size limit.
func Read(options dom.Options, stdin io.Reader, buffer []byte) ([]byte, error) {
	if options.Name == Stdin {
		return readAll(options, stdin, buffer[:0])
	}
	if content, ok := readSmall(options.Name, buffer); ok {
		return content, options.CheckSize(int64(len(content)))
	}
	file, err := os.Open(options.Name)
	if err != nil {
		return nil, Describe(options.Name, err)
	}
	defer file.Close()
	return readAll(options, file, buffer[:0])
}

func readAll(options dom.Options, reader io.Reader, buffer []byte) ([]byte, error) {
	if file, ok := reader.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if err := options.CheckSize(info.Size()); err != nil {
				return nil, err
			}
			buffer = readAhead(file, int(info.Size()), buffer)
		}
	}
	for {
		if len(buffer) == cap(buffer) {
			buffer = slices.Grow(buffer, max(len(buffer), 32<<10))
		}
		n, err := reader.Read(buffer[len(buffer):cap(buffer)])
		buffer = buffer[:len(buffer)+n]
		if tooLarge := options.CheckSize(int64(len(buffer))); tooLarge != nil {
			return nil, tooLarge
		}
		if errors.Is(err, io.EOF) {
			return buffer, nil
		}
		if err != nil {
			return nil, Describe(options.Name, err)
		}
	}
}

// readAhead makes room for a file and, if it is large, reads it on all cores. If anything is amiss it
// returns nothing read, and leaves the fault for a plain read to meet.
func readAhead(file *os.File, size int, buffer []byte) []byte {
	const part = 4 << 20
	if size >= cap(buffer) {
		buffer = hugepages.Make[byte](size + min(size, 64<<10) + 512) // with room for a somewhat larger file next
	}
	if at, err := file.Seek(0, io.SeekCurrent); size < part || at != 0 || err != nil {
		return buffer
	}
	var failed atomic.Bool
	batch.Spread(size, part, func(from, to int) {
		if _, err := file.ReadAt(buffer[from:to], int64(from)); err != nil {
			failed.Store(true)
		}
	})
	if failed.Load() {
		return buffer
	}
	if _, err := file.Seek(int64(size), io.SeekStart); err != nil {
		return buffer
	}
	return buffer[:size]
}

// ReadFS is Read for a file system, and for a file that must be regular.
func ReadFS(fsys fs.FS, options dom.Options) ([]byte, error) {
	info, err := fs.Stat(fsys, options.Name)
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("not a regular file")
	}
	if err != nil {
		return nil, Describe(options.Name, err)
	}
	if err := options.CheckSize(info.Size()); err != nil {
		return nil, err
	}
	content, err := fs.ReadFile(fsys, options.Name)
	if err != nil {
		return nil, Describe(options.Name, err)
	}
	return content, nil
}

// Nearest returns the first folder, from an absolute one upward, that has any of the names.
func Nearest(folder string, names ...string) (string, bool) {
	for _, name := range names {
		if _, err := os.Lstat(filepath.Join(folder, name)); err == nil {
			return folder, true
		}
	}
	if parent := filepath.Dir(folder); parent != folder {
		return Nearest(parent, names...)
	}
	return "", false
}
