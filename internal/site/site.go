// Package site finds the line of the user's code that led into the library.
package site

import (
	"path"
	"runtime"
	"strings"
)

const module = "github.com/batonsim/baton/"

// Find returns the innermost frame of the calling goroutine that is the
// user's, as "folder/file.go" and a line, or "" and 0 if there is none.
func Find() (file string, line int) { return Cache{}.Find() }

// Cache remembers what it has looked up, by program counter.
type Cache map[uintptr]location

type location struct {
	file string // empty for the library's own frames
	line int
}

// Find is like the function Find.
func (c Cache) Find() (file string, line int) {
	// Walking the stack is the cost, and the user's frame is seldom deep.
	var pcs [8]uintptr
	for skip, n := 2, len(pcs); n == len(pcs); skip += n {
		n = runtime.Callers(skip, pcs[:])
		for _, pc := range pcs[:n] {
			at, known := c[pc]
			if !known {
				at = locate(pc)
				c[pc] = at
			}
			if at.file != "" {
				return at.file, at.line
			}
		}
	}
	return "", 0
}

func locate(pc uintptr) location {
	frame, _ := runtime.CallersFrames([]uintptr{pc}).Next()
	if frame.File == "" || isPlumbing(frame) {
		return location{}
	}
	return location{path.Join(path.Base(path.Dir(frame.File)), path.Base(frame.File)), frame.Line}
}

func isPlumbing(frame runtime.Frame) bool {
	if strings.HasSuffix(frame.File, "_test.go") {
		return false
	}
	name, ours := strings.CutPrefix(frame.Function, module)
	if ours && strings.HasPrefix(name, "internal/") {
		return !strings.HasPrefix(name, "internal/cmd/")
	}
	pkg, _, _ := strings.Cut(name, ".")
	switch pkg {
	case "env", "event", "process", "resource", "store", "state", "interrupt", "report/floor", "simtest":
		return ours
	case "runtime", "iter", "sync", "testing":
		return !ours
	}
	return strings.HasPrefix(pkg, "internal/runtime/")
}
