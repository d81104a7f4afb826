//go:build unix

package files

import (
	"io/fs"
	"os"
	"syscall"
)

// keepOwner does what the user's rights allow: only root can give a file away.
func keepOwner(file *os.File, like fs.FileInfo) {
	if stat, ok := like.Sys().(*syscall.Stat_t); ok && file.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = file.Chown(-1, int(stat.Gid))
	}
}
