// Package site finds the line of the user's code that led into the library.
package site

import (
	"cmp"
	"path"
	"runtime"
	"strings"
)

const module = "github.com/batonsim/baton/"

// Location is a line of the user's code, or zero for none.
type Location struct {
	File string // as "folder/file.go"
	Line int
}

// Find returns the innermost frame of the calling goroutine that is the
// user's, as "folder/file.go" and a line, or "" and 0 if there is none.
func Find() (file string, line int) {
	at := new(Finder).Find("")
	return at.File, at.Line
}

// Finder is for many look-ups. The zero value is ready.
type Finder struct {
	known  map[uintptr]*Location // by program counter
	depths map[string]int        // by occasion
	none   Location
}

// Find is like the function Find. Each frame costs about as much as a whole
// record, so it first walks only as far as it has had to on the same occasion.
func (f *Finder) Find(occasion string) *Location {
	if f.known == nil {
		f.known, f.depths = map[uintptr]*Location{}, map[string]int{}
	}
	var pcs [32]uintptr
	guess := f.depths[occasion]
	at, depth := &f.none, 0
walk:
	for size := min(cmp.Or(guess, 8), len(pcs)); ; size = len(pcs) {
		n := runtime.Callers(2+depth, pcs[:size])
		for _, pc := range pcs[:n] {
			depth++
			if at = f.locate(pc); at.File != "" {
				break walk
			}
		}
		if n < size {
			depth++ // it takes one more to see that the stack has ended
			break
		}
	}
	if depth > guess {
		f.depths[occasion] = depth
	}
	return at
}

func (f *Finder) locate(pc uintptr) *Location {
	at := f.known[pc]
	if at == nil {
		at = &f.none
		if frame, _ := runtime.CallersFrames([]uintptr{pc}).Next(); frame.File != "" && !isPlumbing(frame) {
			at = &Location{path.Join(path.Base(path.Dir(frame.File)), path.Base(frame.File)), frame.Line}
		}
		f.known[pc] = at
	}
	return at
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
	case "env", "event", "process", "resource", "staff", "store", "state", "interrupt", "report/floor", "simtest":
		return ours
	case "runtime", "iter", "sync", "testing":
		return !ours
	}
	return strings.HasPrefix(pkg, "internal/runtime/")
}
