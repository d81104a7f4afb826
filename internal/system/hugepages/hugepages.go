// Package hugepages allocates large arrays so that filling them takes few page faults, which on a large
// file cost more than the read and the scan together.
package hugepages

import "unsafe"

const hugePage = 2 << 20

// Make returns an empty slice with room for count elements.
func Make[T any](count int) []T {
	array := make([]T, 0, count)
	if size := uintptr(count) * unsafe.Sizeof(*new(T)); size >= 2*hugePage {
		preferHuge(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(array))), size))
	}
	return array
}
