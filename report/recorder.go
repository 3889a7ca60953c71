package report

import "github.com/batonsim/baton/env"

// Recorder gathers what a [Page] shows of one run. The zero value is ready;
// set its fields before the run. Its memory does not grow with the length of
// the run: charts get coarser, and the player stops when it is full.
type Recorder struct {
	// Warmup is the time before which waits are not counted. Charts shade it.
	Warmup float64
	// From is the time at which the player and the timeline begin. Set it to
	// look at a late part of a run that is too long to be played in full.
	From float64

	objects objects
	waits   waits
	film    film
	end     float64 // the time of the last record
}

// Observe takes a record. Pass it to [env.Observe], of one environment only.
func (rec *Recorder) Observe(r env.Record) {
	rec.end = r.Time
	o := rec.objects.observe(r)
	rec.waits.observe(r, o, r.Time >= rec.Warmup)
	rec.film.observe(r, o, rec.From)
}
