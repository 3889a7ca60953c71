// Package env is the stage on which a simulation plays: a clock, and a list
// of things that are due.
//
// Think of a diary. [Env.Run] turns to the earliest entry, sets the clock to
// its time and does what it says, which may write further entries. Nothing
// happens between entries, so a simulated year can take a second.
//
//	sim := env.New(env.Seed(42))
//	defer sim.Close()
//	sim.After(5, func() { fmt.Println("ring at", sim.Now()) })
//	err := sim.Run(ctx)
//
// Entries run by time, then by priority (lower first), then in the order in
// which they were made. The same seed always gives the same run. Most models
// are written as processes; see package process.
//
// An Env belongs to one goroutine at a time: the host's between runs, and the
// running process's or callback's during one. [Env.Post], [Read], [Env.Stop]
// and the pacing methods are the ways in from other goroutines.
package env
