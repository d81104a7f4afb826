//go:build unix

package files

import (
	"io/fs"
	"os"
	"syscall"
)

// keepOwner does what the user's rights allow: only root can give a file away.
func keepOwner(file *os.File, like fs.FileInfo) {
	stat, ok := like.Sys().(*syscall.Stat_t)
	if !ok {
		return
	}
	if err := file.Chown(int(stat.Uid), int(stat.Gid)); err != nil {
		_ = file.Chown(-1, int(stat.Gid))
	}
}
