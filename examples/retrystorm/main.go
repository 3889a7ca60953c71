// Retrystorm has a front end that calls a back end, and tries again when no
// reply comes in time. The back end has capacity to spare, but is down for five
// seconds.
//
// Without retries it works off the backlog and recovers. With them it never
// does: every call waits so long that its caller has given up and called again,
// so all the work is wasted and the load has tripled. A short inbox is the cure,
// because a call that it accepts is answered while somebody still wants it.
//
//	go run ./examples/retrystorm -sweep attempts=1,3 -sweep inbox=10000,10
package main

import (
	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/state"
	"github.com/batonsim/baton/store"
)

var (
	attempts  = experiment.Int("attempts", 3, "calls that the front end makes for one request, at most", experiment.AtLeast(1))
	inboxSize = experiment.Int("inbox", 10_000, "calls that may wait at the back end; it drops the others", experiment.AtLeast(0))
	outage    = experiment.Float("outage", 5, "seconds for which the back end is down", experiment.AtLeast(0))
)

var model = experiment.Model{
	Name:         "retrystorm",
	Doc:          "Two services, and an outage after 10 seconds. Times are in seconds.",
	Params:       []experiment.Parameter{attempts, inboxSize, outage},
	TimeUnit:     "s",
	Until:        60,
	Replications: 4,
	Build:        build,
}

const (
	requestRate = 20  // a second
	workers     = 4   // together they can answer 40 calls a second
	meanWork    = 0.1 // seconds
	timeout     = 1
	outageStart = 10
)

// A call is the event by which its reply comes back.
type call = *event.Event[string]

type backEnd struct {
	inbox *store.Store[call]
	up    *state.State[bool]
	work  *dist.Distribution
}

// serve is a worker of the back end.
func (b *backEnd) serve(p *process.Process) error {
	for {
		if err := b.up.Wait(p, true); err != nil {
			return err
		}
		// Exactly one case takes effect, so the outage cannot swallow a call.
		var next call
		which, err := process.Select(p, state.Waiting(b.up.Is(false)), b.inbox.Getting(&next))
		if err != nil {
			return err
		}
		if which == 0 {
			continue
		}
		if err := p.Hold(b.work.Sample()); err != nil {
			return err
		}
		if err := next.Succeed("ok"); err != nil {
			return err
		}
	}
}

// ask calls the back end until a reply comes in time.
func (b *backEnd) ask(p *process.Process, attempts int) error {
	for range attempts {
		reply := event.New[string](p.Env(), "reply")
		b.inbox.TryPut(reply) // the caller of a dropped call finds out by the timeout
		which, err := process.Select(p, process.Awaiting(reply), process.After(timeout))
		if err != nil || which == 0 {
			return err
		}
	}
	return process.ErrTimeout
}

func main() { cli.Main(model) }

func build(sim *env.Env, r *experiment.Replication) error {
	back := &backEnd{
		inbox: store.New[call](sim, "inbox", store.Capacity(inboxSize.Get(r))),
		up:    state.New(sim, "up", true),
		work:  dist.Exponential(sim.Stream("work"), meanWork),
	}
	for range workers {
		process.Start(sim, "worker", back.serve)
	}
	sim.At(outageStart, func() { back.up.Set(false) })
	sim.At(outageStart+outage.Get(r), func() { back.up.Set(true) })

	arrivals := dist.Exponential(sim.Stream("arrivals"), 1.0/requestRate)
	process.Generate(sim, "request", arrivals, func(p *process.Process) error {
		return back.ask(p, attempts.Get(r))
	})

	r.Metric("percent_failed", func() float64 {
		requests := process.TotalsOf(sim)
		return 100 * float64(requests.Unfinished) / float64(requests.Finished+requests.Unfinished)
	})
	r.Metric("final_backlog", func() float64 { return float64(back.inbox.Len()) })
	return nil
}
