package property_test

import (
	"context"
	"errors"
	"fmt"
	"math"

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
	plan       plan
	sim        *env.Env
	resources  [2]*resource.Resource
	cpus       [2]*cpu
	total      interface{ Stats() resource.Stats } // may be nil
	stores     [2]*store.Store[int]
	states     [2]*state.State[int]
	events     [2]*event.Event[int]
	signals    [2]*interrupt.Signal
	tank, silo *resource.Container
	batcher    *store.Batcher[int]
	arrivals   *arrivals
	actors     []*actor
	children   []*child

	log       []string
	afterStep func() // may be nil
	problems  []string
	puts      []fate // by item
	gets      []*int // where each get would leave its item, or -1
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
	claimed  [2]int // in units, as its own calls have told it
	askedFor [2]int // by others on its behalf, which it is never told of
	pending  []step // what it is waiting for
	inGet    bool   // in a Store.Get, which shows its item only on returning
}

func build(p plan, opts ...env.Option) *model {
	m := &model{plan: p, sim: env.New(append(opts, env.MaxEntries(100_000))...)} // so that an endless run fails
	for i, r := range p.Resources {
		m.resources[i] = resource.New(m.sim, fmt.Sprint("r", i), m.amount(r.Capacity), m.resourceOptions(r)...)
		m.cpus[i] = m.newCPU(i)
		m.stores[i] = store.New[int](m.sim, fmt.Sprint("q", i), store.Capacity(p.Stores[i]))
		m.states[i] = state.New(m.sim, fmt.Sprint("s", i), 0)
		m.events[i] = event.New[int](m.sim, fmt.Sprint("e", i))
		m.signals[i] = interrupt.NewSignal(m.sim, fmt.Sprint("g", i))
	}
	if p.Total {
		m.total = resource.Group(m.resources[:]).Total("both")
	}
	m.tank = resource.NewContainer(m.sim, "tank", m.amount(4), m.amount(2))
	m.silo = resource.NewContainer(m.sim, "silo", m.amount(p.Silo), m.amount(p.Silo))
	m.batcher = store.NewBatcher(m.sim, "batch", store.Batching[int]{Size: 2, TimeoutFrom: dist.IntUniform(m.sim.Stream("batches"), 0, 3)},
		func(p *process.Process, _ []int) error { return p.Hold(1) })
	for _, script := range p.Actors {
		a := &actor{model: m}
		a.Process = process.Start(m.sim, "p", func(*process.Process) error {
			defer func() { a.pending = nil }()
			for i, s := range script {
				a.perform(i, s)
			}
			return nil
		})
		m.actors = append(m.actors, a)
	}
	if p.Arrivals.Kind != "" {
		m.arrivals = startArrivals(m, p.Arrivals)
	}
	return m
}

func (m *model) amount(units int) float64 { return float64(units) / float64(m.plan.Parts) }

// units is the inverse of amount.
func (m *model) units(amount float64) int {
	return int(math.Round(min(amount*float64(m.plan.Parts), math.MaxInt32)))
}

func (m *model) resourceOptions(p resourcePlan) (opts []resource.Option) {
	for _, o := range []struct {
		wanted bool
		option resource.Option
	}{
		{p.QueueSize >= 0, resource.QueueSize(m.amount(p.QueueSize))},
		{p.Preemption > 0, resource.Preemptive(resource.Order(p.Preemption - 1))},
		{p.Overtaking, resource.Overtaking()},
		{p.Overtime, resource.FinishAtShiftEnd()},
		{p.Strict, resource.StrictQueue()},
		{p.Shifts.Times != nil, resource.CapacitySchedule(m.inAmounts(p.Shifts))},
		{p.QueueShifts.Times != nil, resource.QueueSizeSchedule(m.inAmounts(p.QueueShifts))},
	} {
		if o.wanted {
			opts = append(opts, o.option)
		}
	}
	return opts
}

func (m *model) inAmounts(s resource.Schedule) resource.Schedule {
	scaled := resource.Schedule{Times: s.Times, Period: s.Period}
	for _, units := range s.Values {
		scaled.Values = append(scaled.Values, m.amount(int(units)))
	}
	return scaled
}

func (a *actor) perform(i int, s step) {
	a.pending = append([]step{s}, s.Cases...)
	err := a.do(s)
	a.pending = nil
	a.note(a.Name(), i, s.Op, err)
	a.audit()
	if a.afterStep != nil {
		a.afterStep()
	}
}

func (m *model) note(operands ...any) {
	m.log = append(m.log, fmt.Sprint(m.sim.Now(), operands))
}

func (m *model) expect(ok bool, format string, args ...any) {
	if !ok {
		m.problems = append(m.problems, fmt.Sprintf("t=%v: ", m.sim.Now())+fmt.Sprintf(format, args...))
	}
}

// run takes the model to its end, and closes it.
func (m *model) run() error {
	err := m.sim.Run(context.Background())
	if err == nil {
		m.arrivals.checkNoneMissing()
	}
	return m.verdict(err)
}

func (m *model) verdict(err error) error {
	for _, problem := range m.problems {
		err = errors.Join(err, errors.New(problem))
	}
	return errors.Join(err, m.sim.Close())
}
