// Package report shows a simulation as one HTML page that works offline.
//
// A table of means says what came out, but not why. The page puts beside an
// experiment's summary one run in full view: an animation, its queues over
// time, its waits, a timeline of its processes, and a player that steps through
// its events in both directions, with the future-event list and every line.
// Package [github.com/batonsim/baton/report/floor] makes the animation a floor plan.
//
//	var run report.Recorder
//	sim := env.New(env.ObserveLinesIf(run.Observe, run.WantsLines))
//	// Build and run the model.
//	err := report.Page{Title: "bank", Run: &run}.Write(file)
//
// However long the run, the [Recorder] takes no more memory for it, and the
// [Page] stays under 5 MB. The page says what it left out.
//
// A model that is run by package cli needs none of this: it has the flag -report.
package report
