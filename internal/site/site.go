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
func Find() (file string, line int) {
	var pcs [48]uintptr
	frames := runtime.CallersFrames(pcs[:runtime.Callers(2, pcs[:])])
	for {
		frame, more := frames.Next()
		if frame.File != "" && !isPlumbing(frame) {
			return path.Join(path.Base(path.Dir(frame.File)), path.Base(frame.File)), frame.Line
		}
		if !more {
			return "", 0
		}
	}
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
	case "env", "event", "process", "resource", "store", "state", "interrupt":
		return ours
	case "runtime", "iter", "sync", "testing":
		return !ours
	}
	return strings.HasPrefix(pkg, "internal/runtime/")
}
