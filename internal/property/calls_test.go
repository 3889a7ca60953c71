package property_test

import (
	"slices"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/state"
	"github.com/batonsim/baton/store"
)

// The steps that an actor takes for itself.

func (s step) size() int { return 1 + s.Value/3 }

func (s step) waiting(more ...process.Option) []process.Option {
	if s.Timeout >= 0 {
		more = append(more, process.Timeout(float64(s.Timeout)))
	}
	if s.Priority != 0 && !slices.Contains([]string{"await", "join", "joinall", "joinfirst", "listen"}, s.Op) {
		more = append(more, process.Priority(s.Priority))
	}
	return more
}

func (s step) terms() []process.Option {
	return [][]process.Option{nil, nil, {resource.Restart()}, {resource.Forfeit()}, {resource.EvictNobody()}}[s.Target%5]
}

func (s step) passes(item int) bool { return s.Value > 1 || item%2 == s.Value }

// requestOptions leaves out an amount of 1, so that shortcuts are taken too.
func (m *model) requestOptions(s step) []process.Option {
	opts := s.waiting(s.terms()...)
	if amount := m.amount(s.size()); amount != 1 {
		opts = append(opts, resource.Amount(amount))
	}
	return opts
}

func (a *actor) do(s step) error {
	p := a.Process
	switch s.Op {
	case "hold":
		return p.Hold(float64(s.Value))
	case "orderedhold":
		if s.Object == 1 {
			return p.HoldUntil(p.Now()+float64(s.Value), process.Priority(s.Priority), process.Urgent())
		}
		return p.Hold(float64(s.Value), process.Priority(s.Priority))
	case "request", "shortest", "all", "any", "job", "interleave":
		return a.claim(s)
	case "Share", "rate", "jockey", "move", "balance":
		return a.share(s)
	case "get", "put", "wait", "await", "draw", "fill", "share":
		c, done := a.caseFor(s)
		err := process.Block(p, c, s.waiting()...)
		done(err == nil)
		return err
	case "Get":
		return a.get(s)
	case "Put":
		item, done := a.newItem()
		err := a.stores[s.Object].Put(p, item, s.putOptions()...)
		done(err == nil)
		return err
	case "select":
		return a.choose(s.Cases)
	case "batch":
		return a.batcher.Enter(p, 0, s.waiting()...)
	case "listen":
		return interrupt.Wait(p, s.waiting()...)
	case "join", "joinall", "joinfirst":
		return a.join(s)
	}
	return a.act(s)
}

func (a *actor) claim(s step) error {
	p, r := a.Process, a.resources[s.Object]
	both := []resource.Need{{Resource: r, Amount: a.amount(s.size())}, {Resource: a.resources[1-s.Object], Amount: a.amount(1)}}
	switch s.Op {
	case "shortest":
		r = resource.Group(a.resources[:]).ShortestQueue()
		a.note("chose", r)
		fallthrough
	case "request":
		return a.book(r.Request(p, a.requestOptions(s)...), resource.Need{Resource: r, Amount: both[0].Amount})
	case "all":
		return a.book(resource.RequestAll(p, both, s.waiting()...), both...)
	case "any":
		got, err := resource.RequestAny(p, both, s.waiting()...)
		if got == r {
			return a.book(err, both[0])
		}
		return a.book(err, both[1])
	}
	a.release(0)
	a.release(1)
	if s.Op == "interleave" {
		stages := resource.Group{r, both[1].Resource}.Stages(dist.Constant(float64(s.Value)))
		return resource.Interleave(p, stages, resource.Amount(a.amount(1)))
	}
	// A job is long enough to take several shifts.
	a.pending[0].Op = "all"
	if err := a.book(resource.RequestAll(p, both), both...); err != nil {
		return err
	}
	defer a.release(0)
	defer a.release(1)
	return p.Hold(float64(1 + 3*s.Value))
}

// book enters what a request has granted, which the actor must then hold.
func (a *actor) book(err error, needs ...resource.Need) error {
	if err != nil {
		return err
	}
	for _, need := range needs {
		r, units := need.Resource, a.units(need.Amount)
		a.claimed[slices.Index(a.resources[:], r)] += units
		a.expect(a.units(r.Held(a.Process)) >= units, "%s was granted %v of %s, but holds %v", a.Process, need.Amount, r, r.Held(a.Process))
	}
	return nil
}

func (a *actor) release(i int) {
	a.claimed[i], a.askedFor[i] = 0, 0
	a.resources[i].Release(a.Process)
}

func (a *actor) get(s step) (err error) {
	var item int
	a.inGet = true
	if q := a.stores[s.Object]; s.Value > 1 {
		item, err = q.Get(a.Process, s.waiting()...)
	} else {
		item, err = q.GetIf(a.Process, s.passes, s.waiting()...)
	}
	a.inGet = false
	if err == nil {
		a.note("got", item)
		a.expect(s.passes(item), "%s got item %d, which its filter refuses", a.Process, item)
		a.gets = append(a.gets, &item)
	}
	return err
}

func (s step) putOptions() []process.Option {
	if s.Value > 1 {
		return s.waiting()
	}
	return s.waiting(store.ItemPriority(s.Value))
}

// newItem returns an item, and what to call with whether it was put.
func (m *model) newItem() (int, func(bool)) {
	item := len(m.puts)
	m.puts = append(m.puts, undecided)
	return item, func(won bool) { m.puts[item] = map[bool]fate{true: stored, false: kept}[won] }
}

func (a *actor) choose(steps []step) error {
	cases, dones := make([]process.Case, len(steps)), make([]func(bool), len(steps))
	for i, s := range steps {
		cases[i], dones[i] = a.caseFor(s)
	}
	chosen, err := process.Select(a.Process, cases...)
	for i, done := range dones {
		done(i == chosen && err == nil)
	}
	return err
}

// caseFor returns a case, and what to call with whether it took effect.
func (a *actor) caseFor(s step) (process.Case, func(bool)) {
	nothing, amount := func(bool) {}, a.amount(s.size())
	switch s.Op {
	case "request":
		r := a.resources[s.Object]
		return r.Requesting(append(s.terms(), resource.Amount(amount))...), func(won bool) {
			if won {
				_ = a.book(nil, resource.Need{Resource: r, Amount: amount})
			}
		}
	case "get":
		item := -1
		a.gets = append(a.gets, &item)
		return a.stores[s.Object].GettingIf(&item, s.passes), func(won bool) {
			a.expect(won == (item >= 0), "a get that won: %v, has item %d", won, item)
		}
	case "put":
		item, done := a.newItem()
		return a.stores[s.Object].Putting(item, store.ItemPriority(s.Value)), done
	case "share":
		return a.cpus[s.Object].using(s), nothing
	case "draw":
		return a.tank.Getting(amount), nothing
	case "fill":
		return a.tank.Putting(amount), nothing
	case "wait":
		return state.Waiting(a.states[s.Object].Is(s.Value)), nothing
	case "await":
		return process.Awaiting(a.events[s.Object]), nothing
	case "receive":
		return interrupt.Receiving(a.signals[s.Object]), nothing
	}
	return process.After(float64(s.Value)), nothing
}

// act does the steps that stand in no line.
func (a *actor) act(s step) error {
	p, r := a.Process, a.resources[s.Object]
	switch s.Op {
	case "release":
		a.release(s.Object)
	case "part", "linger", "transfer":
		return a.handOver(s)
	case "capacity":
		return r.SetCapacity(a.amount(s.Value))
	case "queue":
		return r.SetQueueSize(a.amount(s.Value))
	case "empty":
		gets := 0
		for a.silo.TryGet(a.amount(s.size())) {
			gets++
		}
		a.note("emptied the silo in", gets)
	case "set":
		a.states[s.Object].Set(s.Value)
	case "trigger":
		a.states[s.Object].Trigger(s.Value, s.Target)
	case "succeed":
		if ev := a.events[s.Object]; !ev.Triggered() {
			return ev.Succeed(s.Value)
		}
	case "trap":
		return interrupt.Trap(p, func(p *process.Process) error {
			a.pending = nil
			_ = p.Hold(float64(s.Value)) // an error would hide which case of a Select has won
			return nil
		}, a.signals[s.Object])
	case "send":
		return interrupt.SendAfter(float64(s.Value), a.signals[s.Object])
	case "spawn":
		a.spawn(s)
	case "pause":
		return a.arrivals.pause(float64(s.Value))
	default:
		return a.steer(s)
	}
	return nil
}

func (a *actor) handOver(s step) error {
	r, heir := a.resources[s.Object], a.target(s)
	held := a.units(r.Held(a.Process))
	switch {
	case held == 0:
	case s.Op == "part":
		a.claimed[s.Object]--
		return r.ReleasePart(a.Process, a.amount(1))
	case s.Op == "linger":
		a.claimed[s.Object] -= held
		return r.ReleaseAfter(a.Process, float64(s.Value))
	case heir.Status() == process.Scheduled && len(heir.pending) == 1 && heir.pending[0].Op == "hold":
		a.claimed[s.Object] -= held
		heir.claimed[s.Object] += held
		return r.Transfer(a.Process, heir.Process)
	}
	return nil
}
