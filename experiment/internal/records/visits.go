package records

import (
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/display"
)

// visit follows one request for a resource.
//
// A record does not say why a process leaves a line, or whether it will be back
// after an eviction. So the visit counts as ended, but is written only when the
// process goes on, and a grant or a place in line before that reopens it.
type visit struct {
	resource                string
	serial, granted         int64
	amount                  float64
	state                   visitState
	outcome                 string // once it has left
	arrived, started, ended stamp
}

type visitState uint8

const (
	waiting visitState = iota
	holding
	left
)

// The outcomes of a visit.
const (
	served    = "served"
	abandoned = "abandoned"
	rejected  = "rejected"
	preempted = "preempted"
	elsewhere = "elsewhere" // it stood in several lines, and another was quicker
)

// tolerance allows for the rounding of sums of amounts.
const tolerance = 1e-9

func (t *Tracker) observeResource(r *env.Record) {
	switch r.Action {
	case env.ActionEnqueue:
		t.enter(r, waiting)
	case env.ActionGrant:
		t.enter(r, holding)
	case env.ActionReject:
		t.enter(r, left)
	case env.ActionDequeue:
		t.leaveLine(r)
	case env.ActionRelease:
		t.stopHolding(r, served)
	case env.ActionPreempt:
		t.stopHolding(r, preempted)
	}
}

// enter gives the state to the visits that have only just left, or else to a new one.
func (t *Tracker) enter(r *env.Record, state visitState) {
	a, now := t.actor(r.Process), t.stamp(r.Time)
	known := false
	for i := range a.visits {
		if v := &a.visits[i]; v.state == left && v.resource == r.Object && v.ended.time == r.Time && v.canBecome(state) {
			t.setState(v, state)
			known = true
		}
	}
	if !known {
		t.serial++
		a.visits = append(a.visits, visit{resource: r.Object, serial: t.serial, amount: r.Amount, arrived: now})
		t.setState(&a.visits[len(a.visits)-1], state)
	}
}

// canBecome leaves it to restore to say that a grant was the end of an eviction.
func (v *visit) canBecome(state visitState) bool {
	return v.outcome != rejected && (state != holding || v.outcome != preempted)
}

// restore takes back the visit that the last grant began, if that only ended an eviction.
func (t *Tracker) restore(a *actor) {
	last := len(a.visits) - 1
	if last < 0 || a.visits[last].granted != t.serial {
		return
	}
	grant := a.visits[last]
	for i := range last {
		if v := &a.visits[i]; v.outcome == preempted && v.resource == grant.resource && v.ended.time == grant.started.time {
			t.setState(v, holding)
			a.visits = a.visits[:last]
		}
	}
}

func (t *Tracker) setState(v *visit, state visitState) {
	v.state, v.ended, v.outcome = state, stamp{}, ""
	switch {
	case state == left:
		v.ended, v.outcome = t.now, rejected
	case state == holding && v.started.length == 0:
		t.serial++
		v.started, v.granted = t.now, t.serial
	}
}

// leaveLine ends the one request of that amount, or else those that were evicted as one claim.
func (t *Tracker) leaveLine(r *env.Record) {
	a := t.actor(r.Process)
	inLine := func(v *visit) bool { return v.state == waiting && v.resource == r.Object }
	for i := range a.visits {
		if v := &a.visits[i]; inLine(v) && v.amount == r.Amount {
			t.giveUp(a, v, r.Time)
			return
		}
	}
	for i := range a.visits {
		if v := &a.visits[i]; inLine(v) && v.started.length > 0 {
			t.giveUp(a, v, r.Time)
		}
	}
}

func (t *Tracker) giveUp(a *actor, v *visit, time float64) {
	v.state, v.ended, v.outcome = left, t.stamp(time), abandoned
	if v.started.length > 0 {
		v.outcome = preempted
	}
	for i := range a.visits {
		if v.outcome == abandoned && a.visits[i].granted > v.serial {
			v.outcome = elsewhere
		}
	}
}

// stopHolding takes the amount from the latest requests. A timer releases what a
// process has left behind with ReleaseAfter, which is the earliest.
func (t *Tracker) stopHolding(r *env.Record, outcome string) {
	a, amount := t.actor(r.Process), r.Amount
	for n := 0; n < len(a.visits) && amount > r.Amount*tolerance; n++ {
		v := &a.visits[len(a.visits)-1-n]
		if t.inCallback && outcome == served {
			v = &a.visits[n]
		}
		switch {
		case v.state != holding || v.resource != r.Object:
		case v.amount > amount*(1+tolerance):
			v.amount, amount = v.amount-amount, 0
		default:
			v.state, v.ended, v.outcome = left, t.stamp(r.Time), outcome
			amount -= v.amount
		}
	}
	if outcome == served {
		t.writeIf(a, func(v *visit) bool { return v.outcome == served })
		t.forgetIfIdle(a)
	}
}

func (t *Tracker) writeEnded(a *actor) {
	t.writeIf(a, func(v *visit) bool { return v.state == left })
}

func (t *Tracker) writeIf(a *actor, complete func(*visit) bool) {
	for i := 0; i < len(a.visits); {
		if v := &a.visits[i]; complete(v) {
			t.writeVisit(a, v)
			a.visits = slices.Delete(a.visits, i, i+1)
		} else {
			i++
		}
	}
}

func (t *Tracker) writeVisit(a *actor, v *visit) {
	b := append(t.visits.StartRow(), a.cell...)
	b = display.AppendCell(append(b, ','), v.resource)
	b = v.ended.appendTo(v.started.appendTo(v.arrived.appendTo(b)))
	t.visits.EndRow(append(append(b, ','), v.outcome...))
}
