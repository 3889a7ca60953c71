// Package trace writes down what happens in a simulation, one line for each
// happening.
//
// A trace is the run's diary: who got the baton, what it asked for, and which
// line of the model did so. It is the first place to look when a result
// surprises you.
//
//	w := trace.NewWriter(os.Stdout, trace.Text, trace.Filter{})
//	sim := env.New(env.Observe(w.Observe))
//	// Build and run the model, and then check w.Err().
//
// [Text] is for reading, [CSV] for spreadsheets, and [JSONLines] for programs,
// which get the records back with [Read]. A [Log] keeps them as Go values, for
// tests. All four hold the same records, on either engine. An environment
// without an observer makes none.
//
// A model that is run by package cli needs none of this: it has the flag -trace.
package trace
