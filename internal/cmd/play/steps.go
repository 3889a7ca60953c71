package main

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/state"
	"github.com/batonsim/baton/store"
)

const (
	ok   = "ok"
	skip = "skip"
)

func (a *actor) do(s step, label string) (string, error) {
	switch s.Op {
	case "hold", "activate", "passivate", "cancel", "standby", "interrupt", "resume", "status", "throw":
		return a.steer(s)
	case "request", "release", "set_capacity", "set_queue_size", "interleave":
		return a.useResource(s)
	case "set", "trigger", "wait":
		return ok, a.useState(s)
	case "put", "get":
		return a.useStore(s)
	case "trap", "untrap", "send", "await_signal":
		return ok, a.useSignal(s, label)
	case "await", "succeed", "fail":
		return a.useEvent(s)
	}
	return "", a.Env().Fail(fmt.Errorf("unknown step %q", s.Op))
}

func (s step) options(more ...process.Option) []process.Option {
	opts := more
	if s.Priority != nil {
		opts = append(opts, process.Priority(*s.Priority))
	}
	if s.Timeout != nil {
		opts = append(opts, process.Timeout(*s.Timeout))
	}
	if s.Urgent {
		opts = append(opts, process.Urgent())
	}
	if s.Keep {
		opts = append(opts, process.Keep())
	}
	return opts
}

func (a *actor) steer(s step) (string, error) {
	target := a.stage.actors[cmp.Or(s.Target, a.spec.Name)].Process
	status := target.Status()
	switch {
	case s.Op == "status":
		return status.String(), nil
	case status == process.Data,
		s.Op == "interrupt" && status != process.Scheduled && status != process.Interrupted,
		s.Op == "resume" && status != process.Interrupted:
		return skip, nil
	}
	switch s.Op {
	case "hold":
		return ok, target.Hold(s.D, s.options(process.OnBehalf())...)
	case "activate":
		return ok, target.Activate(s.options(process.Delay(s.D))...)
	case "passivate":
		return ok, target.Passivate(process.OnBehalf())
	case "standby":
		return ok, target.Standby(process.OnBehalf())
	case "cancel":
		return ok, target.Cancel()
	case "interrupt":
		return ok, target.Interrupt()
	case "throw":
		return ok, interrupt.Throw(target, s.Value)
	}
	if s.All {
		return ok, target.ResumeAll(s.options()...)
	}
	return ok, target.Resume(s.options()...)
}

func (a *actor) useResource(s step) (string, error) {
	p, r := a.Process, a.stage.resources[s.Resource]
	switch s.Op {
	case "request":
		return ok, a.request(s)
	case "set_capacity":
		return ok, r.SetCapacity(float64(s.Value))
	case "set_queue_size":
		return ok, r.SetQueueSize(float64(s.Value))
	case "interleave":
		stages := make([]resource.Stage, len(s.Resources))
		for i, name := range s.Resources {
			stages[i] = resource.Stage{Resource: a.stage.resources[name], Duration: dist.Constant(s.Durations[i])}
		}
		return ok, resource.Interleave(p, stages, a.terms()...)
	}
	switch {
	case r.Held(p) == 0:
		return skip, nil
	case s.Amount != nil:
		return ok, r.ReleasePart(p, *s.Amount)
	}
	r.Release(p)
	return ok, nil
}

func (a *actor) request(s step) error {
	opts := s.options(a.terms()...)
	needs := make([]resource.Need, len(s.Claims))
	for i, c := range s.Claims {
		needs[i] = resource.Need{Resource: a.stage.resources[c.name], Amount: c.number}
	}
	switch {
	case s.OneOf:
		_, err := resource.RequestAny(a.Process, needs, opts...)
		return err
	case len(needs) != 1:
		return resource.RequestAll(a.Process, needs, opts...)
	case needs[0].Amount != 1:
		opts = append(opts, resource.Amount(needs[0].Amount))
	}
	return needs[0].Resource.Request(a.Process, opts...)
}

func (a *actor) terms() (opts []process.Option) {
	if a.spec.Preemptible != nil {
		opts = append(opts, resource.Preemptible(*a.spec.Preemptible))
	}
	if a.spec.Restart {
		opts = append(opts, resource.Restart())
	}
	return opts
}

func (a *actor) useState(s step) error {
	switch s.Op {
	case "set":
		a.stage.states[s.State].Set(s.Value)
		return nil
	case "trigger":
		limit := state.Everyone
		if s.Max != nil {
			limit = *s.Max
		}
		a.stage.states[s.State].Trigger(s.Value, limit)
		return nil
	}
	conditions := make([]state.Condition, len(s.For))
	for i, c := range s.For {
		conditions[i] = a.stage.states[c.name].Is(int(c.number))
	}
	if s.All {
		return state.Wait(a.Process, state.All(conditions...), s.options()...)
	}
	return state.Wait(a.Process, state.Any(conditions...), s.options()...)
}

func (a *actor) useStore(s step) (string, error) {
	shelf, opts := a.stage.stores[s.Store], s.options()
	switch {
	case s.Op == "put" && s.ItemPriority != 0:
		return ok, shelf.Put(a.Process, s.Item, append(opts, store.ItemPriority(s.ItemPriority))...)
	case s.Op == "put":
		return ok, shelf.Put(a.Process, s.Item, opts...)
	case s.Parity != nil:
		return withValue(shelf.GetIf(a.Process, func(item int) bool { return item%2 == *s.Parity }, opts...))
	}
	return withValue(shelf.Get(a.Process, opts...))
}

func withValue(value int, err error) (string, error) { return "ok:" + strconv.Itoa(value), err }

func (a *actor) useSignal(s step, label string) error {
	switch s.Op {
	case "await_signal":
		return interrupt.Wait(a.Process)
	case "send":
		return interrupt.SendAfter(s.D, a.stage.signal(s.Signal))
	case "untrap":
		interrupt.Untrap(a.Process, a.stage.signal(s.Signal))
		return nil
	}
	handler := func(*process.Process) error {
		_, err := a.perform(s.Handler, label+".")
		return err
	}
	if s.Uninterruptible {
		return interrupt.TrapUninterruptible(a.Process, handler, a.stage.signal(s.Signal))
	}
	return interrupt.Trap(a.Process, handler, a.stage.signal(s.Signal))
}

func (a *actor) useEvent(s step) (string, error) {
	if s.Op == "await" {
		return a.await(s.On)
	}
	switch ev := a.stage.events[s.Event]; {
	case ev.Triggered():
		return skip, nil
	case s.Op == "fail":
		return ok, ev.Fail(raised(s.Value))
	default:
		return ok, ev.Succeed(s.Value)
	}
}

func (a *actor) await(on awaited) (string, error) {
	if on.Process != "" {
		return withValue(a.stage.actors[on.Process].Join(a.Process))
	}
	ev := a.stage.eventFor(on)
	if valued, isValued := ev.(*event.Event[int]); isValued {
		return withValue(process.Await(a.Process, valued))
	}
	return ok, process.Block(a.Process, process.Awaiting(ev))
}

func (st *stage) eventFor(on awaited) event.Member {
	members := func(parts []awaited) (events []event.Member) {
		for _, part := range parts {
			events = append(events, st.eventFor(part))
		}
		return events
	}
	switch {
	case on.Any != nil:
		return event.Any(st.sim, members(*on.Any)...)
	case on.All != nil:
		return event.All(st.sim, members(*on.All)...)
	case on.Timeout != nil:
		return event.Timeout(st.sim, *on.Timeout, on.Value)
	case on.Process != "":
		return st.actors[on.Process].End()
	}
	return st.events[on.Event]
}
