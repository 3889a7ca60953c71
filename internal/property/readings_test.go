package property_test

import (
	"fmt"
	"slices"

	"github.com/batonsim/baton/process"
)

// reading is a value that the API gives. Comparing is cheaper than printing.
type reading struct {
	After int // lines of the log
	Of    string
	Value any
}

type processValues struct {
	Status                                      process.Status
	Done, Failed                                bool
	InterruptLevel, Priority, ScheduledPriority int
	ScheduledTime, Remaining, Activity          float64
	TimePerStatus                               [process.Interrupted + 1]float64
	Held                                        [2]float64
}

type resourceValues struct{ Capacity, InUse, Available, QueueSize, Queued float64 }

type claimValues struct {
	Process       string
	Amount, Since float64
	Priority      int
	Preempted     bool
}

type simValues struct {
	Now, Peek  float64
	Entries    uint64
	Totals     process.Totals
	Tank, Silo float64
	Batch      int
}

type objectValues struct {
	Items, State         int
	Triggered, Delivered bool
}

// readings collects all that can be read from a model.
type readings struct {
	*model
	values []reading
}

func (r *readings) add(of string, value any) {
	r.values = append(r.values, reading{len(r.log), of, value})
}

func (r *readings) take() {
	r.add("sim", simValues{r.sim.Now(), r.sim.Peek(), r.sim.Entries(), process.TotalsOf(r.sim), r.tank.Level(), r.silo.Level(), r.batcher.Len()})
	for _, a := range r.actors {
		r.takeProcess(a.Process)
	}
	if r.arrivals != nil {
		r.takeProcess(r.arrivals.generator)
	}
	for i, res := range r.resources {
		r.add(res.Name(), resourceValues{res.Capacity(), res.InUse(), res.Available(), res.QueueSize(), res.Queued()})
		for _, c := range slices.AppendSeq(slices.Collect(res.Holders()), res.Waiters()) {
			r.add("claim", claimValues{c.Process.Name(), c.Amount, c.Since, c.Priority, c.Preempted})
		}
		q, s, e := r.stores[i], r.states[i], r.events[i]
		r.add("objects", objectValues{q.Len(), s.Value(), e.Triggered(), e.Delivered()})
		for item := range q.Items() {
			r.add("item", item)
		}
		for _, p := range slices.Concat(slices.Collect(q.Getters()), slices.Collect(q.Putters()), slices.Collect(s.Waiters())) {
			r.add("waiter", p.Name())
		}
	}
}

func (r *readings) takeProcess(p *process.Process) {
	v := processValues{
		Status: p.Status(), Done: p.Done(), Failed: p.Failed(),
		InterruptLevel: p.InterruptLevel(), Priority: p.Priority(), ScheduledPriority: p.ScheduledPriority(),
		ScheduledTime: p.ScheduledTime(), Remaining: p.Remaining(), Activity: p.Activity(),
		Held: [2]float64{r.resources[0].Held(p), r.resources[1].Held(p)},
	}
	shares := p.TimePerStatus()
	for status := range v.TimePerStatus {
		v.TimePerStatus[status] = shares.Of(process.Status(status))
	}
	r.add(p.Name(), v)
}

// takeAtEnd adds the statistics, which sum up the whole run.
func (r *readings) takeAtEnd() {
	r.take()
	r.add("stall", process.Stalled(r.sim).String())
	r.add("containers", [2]any{r.tank.Stats(), r.silo.Stats()})
	for i := range 2 {
		r.add("statistics", [4]any{r.resources[i].Stats(), r.cpus[i].Stats(), r.stores[i].Stats(), fmt.Sprintf("%#v", r.states[i].Stats())})
	}
}
