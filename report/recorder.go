package report

import (
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/floorplan"
)

// Recorder gathers what a [Page] shows of one run. The zero value is ready;
// set its fields before the run. Its memory does not grow with the length of
// the run: charts get coarser, and the animation and the player stop when they are full.
type Recorder struct {
	// Warmup is the time before which waits are not counted. Charts shade it.
	Warmup float64
	// From is the time at which the animation, the player and the timeline begin. Set it to
	// look at a late part of a run that is too long to be played in full.
	From float64
	// Name stands above the run in an animation of two, such as "clerks=3".
	Name string

	objects   objects
	waits     waits
	film      film
	animation animation
	end       float64 // the time of the last record
}

// WantsLines reports whether the player has use for the model's line in the next
// record. Pass it to [env.ObserveLinesIf], which makes a long run several times faster.
func (rec *Recorder) WantsLines() bool {
	return !rec.film.full && (rec.film.skipped == 0 || rec.end >= rec.From)
}

// Observe takes a record. Pass it to [env.Observe] or [env.ObserveLinesIf], of one environment only.
func (rec *Recorder) Observe(r env.Record) {
	rec.animation.observe(&r, rec.From)
	if r.Kind == floorplan.Kind {
		return
	}
	rec.end = r.Time
	o := rec.objects.observe(&r)
	rec.waits.observe(&r, o, r.Time >= rec.Warmup)
	rec.film.observe(&r, o, rec.From)
}
