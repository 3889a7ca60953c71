package property_test

import (
	"errors"
	"fmt"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/state"
	"github.com/batonsim/baton/store"
)

// model acts out a plan, and keeps its own books to check the library's against.
type model struct {
	plan      plan
	sim       *env.Env
	resources [2]*resource.Resource
	stores    [2]*store.Store[int]
	states    [2]*state.State[int]
	events    [2]*event.Event[int]
	signals   [2]*interrupt.Signal
	tank      *resource.Container
	batcher   *store.Batcher[int]
	actors    []*actor

	log      []string
	problems []string
	puts     []fate // by item
	gets     []*int // where each get would leave its item, or -1
}

type fate uint8

const (
	undecided fate = iota // its put has not returned
	stored
	kept
)

type actor struct {
	*process.Process
	*model
	claimed [2]float64
	pending []step // what it is waiting for
}

func build(p plan, opts ...env.Option) *model {
	m := &model{plan: p, sim: env.New(opts...)}
	for i := range 2 {
		m.resources[i] = resource.New(m.sim, fmt.Sprint("r", i), float64(p.Resources[i].Capacity), p.Resources[i].options()...)
		m.stores[i] = store.New[int](m.sim, fmt.Sprint("q", i), store.Capacity(p.Stores[i]))
		m.states[i] = state.New(m.sim, fmt.Sprint("s", i), 0)
		m.events[i] = event.New[int](m.sim, fmt.Sprint("e", i))
		m.signals[i] = interrupt.NewSignal(m.sim, fmt.Sprint("g", i))
	}
	m.tank = resource.NewContainer(m.sim, "tank", 4, 2)
	m.batcher = store.NewBatcher(m.sim, "batch", store.Batching[int]{Size: 2, Timeout: 2},
		func(p *process.Process, _ []int) error { return p.Hold(1) })
	for _, script := range p.Actors {
		a := &actor{model: m}
		a.Process = process.Start(m.sim, "p", func(*process.Process) error {
			a.claimed = [2]float64{}
			defer func() { a.pending = nil }()
			for i, s := range script {
				a.perform(i, s)
			}
			return nil
		})
		m.actors = append(m.actors, a)
	}
	return m
}

func (p resourcePlan) options() (opts []resource.Option) {
	for _, o := range []struct {
		wanted bool
		option resource.Option
	}{
		{p.QueueSize >= 0, resource.QueueSize(float64(p.QueueSize))},
		{p.Preemption > 0, resource.Preemptive(resource.Order(p.Preemption - 1))},
		{p.Overtaking, resource.Overtaking()},
		{p.Strict, resource.StrictQueue()},
		{p.Shifts, resource.CapacitySchedule(resource.Schedule{Times: []float64{2, 4}, Values: []float64{0, 2}, Period: 5})},
	} {
		if o.wanted {
			opts = append(opts, o.option)
		}
	}
	return opts
}

func (a *actor) perform(i int, s step) {
	a.pending = append([]step{s}, s.Cases...)
	err := a.do(s)
	a.pending = nil
	a.log = append(a.log, fmt.Sprint(a.Now(), " ", a.Name(), " ", i, " ", s.Op, " ", err))
	a.audit()
}

func (s step) amount() float64 { return float64(1 + s.Value/3) }

func (s step) waiting(more ...process.Option) []process.Option {
	if s.Timeout >= 0 {
		more = append(more, process.Timeout(float64(s.Timeout)))
	}
	if s.Priority != 0 && s.Op != "await" && s.Op != "join" && s.Op != "listen" {
		more = append(more, process.Priority(s.Priority))
	}
	return more
}

func (s step) terms() []process.Option {
	return [][]process.Option{nil, nil, {resource.Restart()}, {resource.Forfeit()}}[s.Target%4]
}

func (s step) passes(item int) bool { return s.Value > 1 || item%2 == s.Value }

func (a *actor) do(s step) error {
	p, r := a.Process, a.resources[s.Object]
	both := []resource.Need{{Resource: r, Amount: s.amount()}, {Resource: a.resources[1-s.Object], Amount: 1}}
	switch s.Op {
	case "hold":
		return p.Hold(float64(s.Value))
	case "request":
		opts := s.waiting(s.terms()...)
		if s.amount() != 1 {
			opts = append(opts, resource.Amount(s.amount()))
		}
		return a.book(r.Request(p, opts...), both[0])
	case "all":
		return a.book(resource.RequestAll(p, both, s.waiting()...), both...)
	case "any":
		got, err := resource.RequestAny(p, both, s.waiting()...)
		if got == r {
			return a.book(err, both[0])
		}
		return a.book(err, both[1])
	case "interleave":
		a.release(0)
		a.release(1)
		return resource.Interleave(p, resource.Group{r, both[1].Resource}.Stages(dist.Constant(float64(s.Value))))
	case "get", "put", "wait", "await", "draw", "fill":
		c, done := a.caseFor(s)
		err := process.Block(p, c, s.waiting()...)
		done(err == nil)
		return err
	case "select":
		return a.choose(s.Cases)
	case "batch":
		return a.batcher.Enter(p, 0, s.waiting()...)
	case "listen":
		return interrupt.Wait(p, s.waiting()...)
	case "join":
		if target := a.target(s); target != a {
			return process.Join(p, target.Process, s.waiting()...)
		}
		return nil
	}
	return a.act(s)
}

func (a *actor) book(err error, needs ...resource.Need) error {
	for _, need := range needs {
		for i, r := range a.resources {
			if err == nil && r == need.Resource {
				a.claimed[i] += need.Amount
			}
		}
	}
	return err
}

func (a *actor) release(i int) {
	a.claimed[i] = 0
	a.resources[i].Release(a.Process)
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
	nothing := func(bool) {}
	switch s.Op {
	case "request":
		return a.resources[s.Object].Requesting(append(s.terms(), resource.Amount(s.amount()))...), func(won bool) {
			if won {
				a.claimed[s.Object] += s.amount()
			}
		}
	case "get":
		item := -1
		a.gets = append(a.gets, &item)
		return a.stores[s.Object].GettingIf(&item, s.passes), func(won bool) {
			a.expect(won == (item >= 0), "a get that won: %v, has item %d", won, item)
		}
	case "put":
		item := len(a.puts)
		a.puts = append(a.puts, undecided)
		return a.stores[s.Object].Putting(item, store.ItemPriority(s.Value)), func(won bool) {
			a.puts[item] = map[bool]fate{true: stored, false: kept}[won]
		}
	case "draw":
		return a.tank.Getting(s.amount()), nothing
	case "fill":
		return a.tank.Putting(s.amount()), nothing
	case "wait":
		return state.Waiting(a.states[s.Object].Is(s.Value)), nothing
	case "await":
		return process.Awaiting(a.events[s.Object]), nothing
	case "receive":
		return interrupt.Receiving(a.signals[s.Object]), nothing
	}
	return process.After(float64(s.Value)), nothing
}

func (a *actor) target(s step) *actor { return a.actors[s.Target%len(a.actors)] }

// act does the steps that stand in no line.
func (a *actor) act(s step) error {
	p, r := a.Process, a.resources[s.Object]
	switch s.Op {
	case "release":
		a.release(s.Object)
	case "part", "linger", "transfer":
		return a.handOver(s)
	case "capacity":
		return r.SetCapacity(float64(s.Value))
	case "queue":
		return r.SetQueueSize(float64(s.Value))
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
	default:
		return a.steer(s)
	}
	return nil
}

func (a *actor) handOver(s step) error {
	r, heir := a.resources[s.Object], a.target(s)
	held := r.Held(a.Process)
	switch {
	case held == 0:
	case s.Op == "part":
		a.claimed[s.Object]--
		return r.ReleasePart(a.Process, 1)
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

func (a *actor) steer(s step) error {
	target := a.target(s)
	switch status := target.Status(); {
	case status == process.Data:
	case s.Op == "throw":
		return interrupt.Throw(target.Process, s.Value)
	case s.Op == "interrupt" && status != process.Current:
		a.sim.After(float64(s.Value), func() {
			if target.Status() == process.Interrupted {
				_ = target.Resume()
			}
		})
		return target.Interrupt()
	case s.Op == "resume" && status == process.Interrupted:
		return target.Resume()
	case s.Op == "cancel":
		return target.Cancel()
	case s.Op == "activate":
		return target.Activate(process.Delay(float64(s.Value)))
	case s.Op == "keep":
		return target.Activate(process.Delay(float64(s.Value)), process.Keep())
	case s.Op == "passivate":
		return target.Passivate(process.OnBehalf())
	case s.Op == "standby":
		return target.Standby(process.OnBehalf())
	case s.Op == "priority":
		target.SetPriority(s.Priority)
	}
	return nil
}

func (m *model) expect(ok bool, format string, args ...any) {
	if !ok {
		m.problems = append(m.problems, fmt.Sprintf("t=%v: ", m.sim.Now())+fmt.Sprintf(format, args...))
	}
}

func (m *model) verdict(err error) error {
	for _, problem := range m.problems {
		err = errors.Join(err, errors.New(problem))
	}
	return errors.Join(err, m.sim.Close())
}
