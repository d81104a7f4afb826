//go:build !linux

package files

func readSmall(string, []byte) ([]byte, bool) { return nil, false }
