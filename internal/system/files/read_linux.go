package files

import "syscall"

// readSmall reads a regular file that fits in buffer with four system calls, where package os makes ten.
// It says false for anything else, faults included.
func readSmall(path string, buffer []byte) ([]byte, bool) {
	var info syscall.Stat_t
	if syscall.Stat(path, &info) != nil || info.Mode&syscall.S_IFMT != syscall.S_IFREG || info.Size >= int64(cap(buffer)) {
		return nil, false
	}
	fd, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return nil, false
	}
	n, err := syscall.Read(fd, buffer[:cap(buffer)])
	return buffer[:max(n, 0)], syscall.Close(fd) == nil && err == nil && int64(n) == info.Size
}
