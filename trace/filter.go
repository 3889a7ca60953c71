package trace

import (
	"slices"
	"strings"

	"github.com/batonsim/baton/env"
)

// Filter selects records. The zero value selects all.
type Filter struct {
	// Processes, unless empty, selects the records of these processes. A name
	// without its number stands for all that have it: "ship" selects ship.0,
	// ship.1 and so on.
	Processes []string
	// From and Until select the times from From up to, but not including, Until.
	// An Until of 0 means no end.
	From, Until float64
}

// Match reports whether f selects r.
func (f Filter) Match(r env.Record) bool {
	if r.Time < f.From || f.Until != 0 && r.Time >= f.Until {
		return false
	}
	return len(f.Processes) == 0 ||
		slices.Contains(f.Processes, r.Process) || slices.Contains(f.Processes, withoutNumber(r.Process))
}

func withoutNumber(name string) string {
	stem := strings.TrimRight(name, "0123456789")
	if family, ok := strings.CutSuffix(stem, "."); ok && stem != name {
		return family
	}
	return name
}
