//go:build (!unix && !windows) || aix

package files

func lock(string) (unlock func(), err error) { return func() {}, nil }
