// Package stats collects what a simulation measures, in bounded memory.
//
// There are two kinds of measurement. A customer's wait is an observation:
// each one counts once. The length of the line is a level: each value counts
// for as long as it lasted.
//
//	waits := stats.NewTally(sim)   // waits.Add(2.5)
//	line := stats.NewLevel(sim, 0) // line.Set(3)
//
// A [Tally] gives the mean and spread of observations, a [Histogram] their
// shape and [Quantiles] their tail. A [Level] gives the mean and spread of a
// level, [Durations] the time at each value and a [Series] its course. A
// [Counter] only adds up.
//
// Every collector takes a [Clock], normally the environment, and starts over
// when that clock's statistics are reset, as after a warm-up. Reading includes
// the time up to now and changes nothing: later results are the same, bit for
// bit. Like the model that feeds them, collectors are for one goroutine at a
// time.
package stats
