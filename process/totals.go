package process

import "github.com/batonsim/baton/env"

// Totals counts processes, generators apart, by how they have ended since
// statistics were last reset.
type Totals struct {
	Live       int   // not ended yet
	Finished   int64 // returned nil
	Unfinished int64 // returned a timeout or a rejection
	Failed     int64 // returned another error
	Canceled   int64
}

// TotalsOf returns the totals of sim.
func TotalsOf(sim *env.Env) Totals {
	t := &tableOf(sim).totals
	return Totals{
		Live:     t.live + t.liveAtClose,
		Finished: t.ended[finished], Unfinished: t.ended[unfinished], Failed: t.ended[failed], Canceled: t.ended[canceled],
	}
}

type totals struct {
	live, liveAtClose int // generators apart
	generators        int // that are live
	generated         int // of the live ones
	ended             [endKinds]int64
}

func (t *totals) countLive(p *Process, change int) {
	if p.family.generator != nil {
		t.generators += change
	} else if t.live += change; p.generated {
		t.generated += change
	}
}

func (t *totals) drained() bool { return t.generators+t.generated == 0 }
