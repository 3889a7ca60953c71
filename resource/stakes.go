package resource

import (
	"iter"
	"math"
	"slices"

	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// What a resource tells internal/schedule, which decides from it how long
// cycles keep a run going.

// CanWake is true if somebody waits, or a cut would end a holder's call.
func (f *follower) CanWake() bool {
	r := f.resource
	if r.head() != nil || r.upstream.First() != nil {
		return true
	}
	if !r.cutsEvict() || !f.ofCapacity || !r.inUse.Exceeds(slices.Min(f.Values)) {
		return false
	}
	mayReject := r.strict && (len(r.cycles) > 1 || !r.queued.Fits(r.inUse.Value(), r.queueSize))
	for c := range r.holders.All() {
		if c.onEvict == forfeit || mayReject || r.strict && !r.mayWait(c.priority) {
			return true
		}
	}
	return false
}

// Entangled counts turns because victims go to the back of their line, so each
// period may serve another.
func (f *follower) Entangled() (entangled bool, turns int) {
	r := f.resource
	for _, claims := range [...]iter.Seq[*claim]{r.holders.All(), r.victims.Backward, r.line.Backward, r.upstream.Backward} {
		for c := range claims {
			entangled = entangled || len(r.cycles) > 1 || c.needsOthers()
			if r.preemptive && (c.state != wanted || r.strict) {
				turns++
			}
		}
	}
	return entangled, turns
}

// needsOthers reports whether c is of use only together with another resource.
func (c *claim) needsOthers() bool {
	if c.state == wanted {
		return len(c.request.wants) > 1
	}
	return slices.ContainsFunc(process.Kernel(c.process, seal.Key{}).Holdings(), func(h process.Holding) bool {
		other, ok := h.(*claim)
		return ok && other.resource != c.resource && other.resource.preemptive && c.resource.preemptive
	})
}

// watchCycles follows anything that may give a change somebody to wake.
func (r *Resource) watchCycles() {
	for _, f := range r.cycles {
		r.schedules.Watch(&f.cycle)
	}
}

// noteProgress follows any change that the model makes, as opposed to a schedule.
func (r *Resource) noteProgress() {
	r.schedules.Progress()
	r.watchCycles()
}

// noteWork counts it as progress if the holder of c, which is about to be
// evicted, has got further with its hold than ever: a job that takes many
// shifts has no entry come up until it is done.
func (r *Resource) noteWork(c *claim) {
	if c.onEvict != resume || math.IsInf(c.process.ScheduledTime(), 1) {
		return
	}
	restarts := slices.ContainsFunc(process.Kernel(c.process, seal.Key{}).Holdings(), func(h process.Holding) bool {
		other, ok := h.(*claim)
		return ok && other.onEvict == restart
	})
	r.schedules.NoteWork(&c.work, c.process.Remaining(), c.process.ScheduledTime(), restarts)
}
