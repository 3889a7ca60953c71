// Package watch is linked into a student's program. On request it traces the
// first simulation, for the viewer to make a report of.
package watch

import (
	"fmt"
	"os"
	"slices"
	"sync/atomic"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/trace"
)

const (
	// Variable is the environment variable that names the file of the trace.
	Variable = "BATON_TOUR_TRACE"
	// Limit is the number of records at which a watched program ends, so that an endless one can be watched too.
	Limit = 10_000
)

var taken atomic.Bool

// Options adds the observer to the options of the first call of [env.New].
func Options(opts []env.Option) []env.Option {
	path := os.Getenv(Variable)
	if path == "" || taken.Swap(true) {
		return opts
	}
	file, err := os.Create(path) // unbuffered, because the program may end at any time
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	writer, count := trace.NewWriter(file, trace.JSONLines, trace.Filter{}), 0
	return append(slices.Clip(opts), env.Observe(func(r env.Record) {
		writer.Observe(r)
		if count++; count == Limit {
			os.Exit(0)
		}
	}))
}
