package files

import (
	"errors"
	"io"
	"os"
	"slices"

	"github.com/mdq/mdq/internal/dom"
)

// Read returns the bytes of the file that options name, in buffer if they fit. It stops at the size limit.
func Read(options dom.Options, stdin io.Reader, buffer []byte) ([]byte, error) {
	reader := stdin
	buffer = buffer[:0]
	if options.Name != Stdin {
		file, err := os.Open(options.Name)
		if err != nil {
			return nil, Describe(options.Name, err)
		}
		defer file.Close()
		reader = file
	}
	if file, ok := reader.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if err := options.CheckSize(info.Size()); err != nil {
				return nil, err
			}
			if need := int(info.Size()) + 1; need > cap(buffer) {
				buffer = make([]byte, 0, need)
			}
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
