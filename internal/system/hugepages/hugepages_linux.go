package hugepages

import (
	"syscall"
	"unsafe"
)

func preferHuge(memory []byte) {
	toBoundary := -uintptr(unsafe.Pointer(unsafe.SliceData(memory))) % hugePage
	_ = syscall.Madvise(memory[toBoundary:], syscall.MADV_HUGEPAGE) // it is only advice
}
