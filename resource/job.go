package resource

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/history"
	"github.com/batonsim/baton/internal/line"
	"github.com/batonsim/baton/internal/nan"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/internal/share"
	"github.com/batonsim/baton/process"
)

// job is the process.Case of work at a Shared. Its call stays in one wait from
// the line to the end of the service.
type job struct {
	shared       *Shared
	work, weight float64
	state        jobState
	left         float64 // of the work, while it is not running
	place        line.Place[*job]
	progress     share.Job[*job]

	visit            *history.Visit // in the records
	arrived, started float64
	active           float64 // the time that it has run, less now while it is running
}

type jobState uint8

const (
	jobIdle jobState = iota
	jobWaiting
	jobRunning
	jobStopped // in service, but its process is frozen or evicted
)

// The range of weights, within which no sum or ratio of them overflows or is lost.
const minWeight, maxWeight = 1e-12, 1e12

func (j *job) init(s *Shared, work float64, o *option.Set) *job {
	j.shared, j.work, j.left, j.weight, j.progress.Value = s, work, work, 1, j
	if o.Has(option.Weight) {
		j.weight = o.Amount
	}
	j.place.Init(&s.line, j)
	return j
}

func (j *job) check() error {
	switch {
	case j.state != jobIdle:
		return errors.New("a job is in use by another call; make one for each")
	case math.IsNaN(j.work):
		return fmt.Errorf("work of NaN: %s", cmp.Or(nan.Explain(j.work), "it must be a number"))
	case !(j.weight >= minWeight && j.weight <= maxWeight):
		return fmt.Errorf("a weight of %v: it must be from %v to %v", j.weight, minWeight, maxWeight)
	}
	return nil
}

func (j *job) Try(w process.Waiter) {
	s, k := j.shared, process.Kernel(w.Process(), seal.Key{})
	err := cmp.Or(k.Check(s.sim, s.name), s.check(j.check()))
	if err == nil && j.work < 0 {
		j.work, err = k.CheckDuration("work", j.work, new(option.Set))
	}
	if err != nil {
		w.Fail(err)
		return
	}
	j.place.Waiter, j.arrived, j.left, j.active = w, s.sim.Now(), j.work, 0
	if j.work == 0 && s.InUse() < s.maxJobs {
		j.begin()
		j.end(true)
		w.Honor()
	}
}

func (j *job) Listed(seal.Key) bool { return j.state != jobIdle }

func (j *job) Enter(w process.Waiter) {
	s := j.shared
	j.place.Waiter = w
	if s.InUse() < s.maxJobs && s.line.First() == nil {
		j.begin()
		s.replan()
		return
	}
	if s.Queued()+1 > s.queueSize && (s.line.Len() == 0 || s.line.Last().place.Priority() <= w.Priority()) {
		j.reject()
		return
	}
	j.state = jobWaiting
	s.logArrival(j)
	if j.place.Enter(w); s.Queued() > s.queueSize {
		s.line.Last().reject()
	}
}

func (j *job) reject() {
	if j.place.InLine() {
		j.place.Leave(j.place.Waiter)
	}
	j.state = jobIdle
	j.shared.noteRejection(j)
	j.place.Waiter.Fail(process.ErrRejected)
}

// begin takes a job into service.
func (j *job) begin() {
	s := j.shared
	s.inService++
	j.state, j.started = jobStopped, s.sim.Now()
	s.noteBegin(j)
	if !process.Kernel(j.place.Waiter.Process(), seal.Key{}).Evicted() {
		j.run()
	}
}

func (j *job) run() {
	s := j.shared
	s.advance()
	s.server.Add(&j.progress, j.left, j.weight)
	j.state, j.active = jobRunning, j.active-s.sim.Now()
}

func (j *job) stop() {
	if s := j.shared; j.state == jobRunning {
		s.advance()
		j.state, j.left, j.active = jobStopped, s.server.Remove(&j.progress), j.active+s.sim.Now()
	}
}

// end takes a job out of service.
func (j *job) end(finished bool) {
	j.stop()
	j.shared.inService--
	j.state = jobIdle
	j.shared.noteEnd(j, finished)
}

func (j *job) SetStopped(_ seal.Key, stopped bool) {
	switch {
	case stopped && j.state == jobRunning:
		j.stop()
	case !stopped && j.state == jobStopped:
		j.run()
	default:
		return
	}
	j.shared.replan()
}

func (j *job) Leave(w process.Waiter) {
	switch j.state {
	case jobIdle:
	case jobWaiting:
		j.place.Leave(w)
		j.state = jobIdle
		j.shared.noteAbandoned(j)
	default:
		j.end(false)
		j.shared.offer()
	}
}

func (j *job) Recheck(w process.Waiter) {
	if j.state == jobWaiting {
		j.place.Recheck(w)
		j.shared.offer()
	}
}

func (j *job) Remaining() float64 {
	if j.state == jobRunning {
		return j.shared.server.Left(&j.progress, j.shared.sim.Now())
	}
	return j.left
}

func (j *job) WaitsAt(seal.Key) server { return j.shared }

func (j *job) Status() process.Status { return process.Requesting }

func (j *job) Describe() (string, iter.Seq[*process.Process]) {
	return fmt.Sprintf("work of %.7g at %s", j.work, j.shared.name), nil
}

func (j *job) trace(action env.Action, detail string) {
	if s := j.shared; s.sim.Observed() {
		r := s.record(action, detail)
		r.Process, r.Amount, r.Priority = j.place.Waiter.Process().Name(), 1, j.place.Waiter.Priority()
		if action == env.ActionDequeue {
			r.Priority = j.place.Priority() // the old one, if it is moving
		}
		s.sim.Emit(r)
	}
}
