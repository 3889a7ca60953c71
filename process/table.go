package process

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/census"
	"github.com/batonsim/baton/internal/engine"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/pool"
	"github.com/batonsim/baton/internal/queue"
	"github.com/batonsim/baton/internal/seal"
)

// table is the processes of one environment.
type table struct {
	queue      *queue.Queue
	engine     *engine.Engine
	sim        *env.Env
	env        environment
	current    *Process
	goroutines *goroutinePool
	observed   bool
	closing    bool
	draining   bool // see Drain

	live        []*activation // in no particular order
	activations uint64
	maxLive     int
	totals      totals
	resets      int // of statistics
	onEnd       []func(Life)

	families   map[string]*family
	lastFamily *family // saves most look-ups

	spareActivations pool.Pool[activation]
	spareAwaits      pool.Pool[awaiting]

	mistakes int        // that the model has made since the run failed
	toClose  []*Process // what Close has still to end
}

// family is the processes of one name.
type family struct {
	name       string
	members    int
	unnumbered bool
	generator  *generator // if its one member is one
}

func tableOf(sim *env.Env) *table {
	k := env.Kernel(sim, seal.Key{})
	if t, ok := k.Processes().(*table); ok {
		return t
	}
	t := &table{sim: sim, env: k, observed: sim.Observed(), closing: k.Closed(), families: map[string]*family{}}
	var coroutines bool
	t.queue, coroutines, t.maxLive = k.SetProcesses(t)
	t.goroutines = poolFor(t, coroutines, k.Spares())
	t.engine = &t.goroutines.engine
	return t
}

// Running returns the process that holds the baton, or nil in a callback and
// between runs.
func Running(sim *env.Env) *Process { return tableOf(sim).current }

// Live yields the processes that have been activated and have not ended,
// generators apart, in the order of their activation. The loop may start and
// end any; it sees those that were live when it began and still are.
func Live(sim *env.Env) iter.Seq[*Process] {
	return func(yield func(*Process) bool) {
		for _, p := range tableOf(sim).inOrder() {
			if p.status != Data && p.family.generator == nil && !yield(p) {
				return
			}
		}
	}
}

// inOrder returns the live processes in the order of their activation.
func (t *table) inOrder() []*Process {
	processes := make([]*Process, len(t.live))
	for i, a := range slices.SortedFunc(slices.Values(t.live), func(a, b *activation) int { return cmp.Compare(a.rank, b.rank) }) {
		processes[i] = a.process
	}
	return processes
}

func (t *table) family(name string) *family {
	if f := t.lastFamily; f != nil && f.name == name {
		return f
	}
	f := t.families[name]
	if f == nil {
		f = &family{name: name}
		t.families[name] = f
	}
	t.lastFamily = f
	return f
}

func (t *table) familyFor(name string, o *option.Set) *family {
	if o.Has(option.Unnumbered) {
		return &family{name: name, unnumbered: true}
	}
	return t.family(name)
}

// initialize makes a data process of the zero p.
func (t *table) initialize(p *Process, f *family, fn Func, priority int) *Process {
	p.table, p.family, p.body, p.careful = t, f, fn, t.observed
	p.number, p.priority, p.times.since, p.times.resets = f.members, priority, t.queue.Now(), t.resets
	f.members++
	return p
}

func (t *table) full() bool { return len(t.live) >= t.maxLive }

func (t *table) checkRoom() error {
	switch {
	case t.closing:
		return env.ErrClosed
	case !t.full():
		return nil
	case t.failure() != nil:
		return t.sim.Fail(env.ErrLimit)
	}
	names := make([]string, len(t.live))
	for i, a := range t.live {
		names[i] = a.process.family.name
	}
	return t.sim.Fail(fmt.Errorf("%w: more than %d live processes; see that they end, or raise env.MaxProcesses; they are %s",
		env.ErrLimit, len(t.live), census.Commonest(names)))
}

// add gives p an activation.
func (t *table) add(p *Process) {
	a := t.spareActivations.Get()
	if a.call.entry.Owner == nil {
		a.call.entry.Owner = a
	}
	t.activations++
	a.process, a.rank, a.index = p, t.activations, int32(len(t.live))
	p.live, p.activated = a, true
	t.live = append(t.live, a)
	t.totals.countLive(p, 1)
}

// remove makes p data. It runs none of the model's code.
func (t *table) remove(p *Process) {
	a := p.live
	if a.call.entry.Queued() {
		t.queue.Remove(&a.call.entry)
	}
	if a.goroutine != nil {
		a.goroutine.process = nil
	}
	if t.current == p {
		t.current = nil
	}
	if priority := a.call.entry.Priority; priority != 0 || p.details != nil {
		p.ensureDetails().lastPriority = priority
	}
	t.strikeOff(p)
	if len(a.call.entered)+len(a.holdings) == 0 { // not so after a panic in a hook
		a.reset()
		t.spareActivations.Put(a)
	}
}

// strikeOff undoes add.
func (t *table) strikeOff(p *Process) {
	index, last := p.live.index, len(t.live)-1
	t.live[index], t.live[last].index = t.live[last], index
	t.live = t.live[:last]
	p.live = nil
	p.waitSerial++
	p.setStatus(Data)
	if t.totals.countLive(p, -1); t.draining && t.totals.drained() {
		t.draining = false
		t.sim.Stop()
	}
}

// successor returns the process that runs for next, or nil if that is for the
// root goroutine: a callback, or no entry at all.
func (t *table) successor(next *queue.Entry) *activation {
	for ; next != nil; next = t.queue.Next() {
		a, ok := next.Owner.(*activation)
		if !ok {
			break
		}
		if a.generator != nil {
			a = a.generator.arriveInPlace()
		}
		if a != nil {
			return a
		}
	}
	t.current = nil
	t.env.RunOnRoot(next)
	return nil
}

func (t *table) parse(o *option.Set, name string, allowed option.Kind, opts []Option) error {
	if len(opts) == 0 {
		return nil
	}
	if err := option.Parse(o, name, allowed, opts); err != nil {
		return t.sim.Fail(err)
	}
	return nil
}
