//go:build !(darwin || dragonfly || freebsd || linux || netbsd || openbsd || windows)

package experiment

import "os"

// openLocked only opens the file, since this system has no lock that ends with the process.
func openLocked(path string) (*os.File, error) {
	return os.OpenFile(path, os.O_RDWR|os.O_APPEND|os.O_CREATE, 0o666)
}

func unlock(*os.File) {}
