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

// world is the processes of one environment.
type world struct {
	queue   *queue.Queue
	engine  *engine.Engine
	current *Process
	sim     *env.Env
	closing bool

	live    []*Process // in no particular order
	lives   uint64
	maxLive int
	idle    []*runner
	runners int

	families   map[string]*family
	lastFamily *family // saves most look-ups

	spareTies   pool.Pool[ties]
	spareAwaits pool.Pool[awaiting]

	ended       [endings]int64
	generators  int // how many of live are
	generated   int // how many of live a generator has started
	draining    bool
	liveAtClose int
	onEnd       []func(Life)
	resets      uint32
	frames      []uintptr
	mistakes    int
}

// family is the processes of one name.
type family struct {
	name       string
	members    int
	unnumbered bool
	generator  *generator // if its one member is one
}

func worldOf(sim *env.Env) *world {
	k := env.Kernel(sim, seal.Key{})
	if w, ok := k.Tenant().(*world); ok {
		return w
	}
	w := &world{sim: sim, queue: k.Queue(), engine: k.Engine(), closing: k.Closed(), families: map[string]*family{}}
	w.maxLive = k.MaxProcesses()
	k.SetTenant(w)
	return w
}

// Running returns the process that holds the baton, or nil in a callback and
// between runs.
func Running(sim *env.Env) *Process { return worldOf(sim).current }

// Live yields the processes that have been activated and have not ended,
// generators apart, in the order of their activation. The loop may start and
// end any; it sees those that were live when it began and still are.
func Live(sim *env.Env) iter.Seq[*Process] {
	return func(yield func(*Process) bool) {
		for _, p := range worldOf(sim).inOrder() {
			if p.status != Data && p.family.generator == nil && !yield(p) {
				return
			}
		}
	}
}

func (w *world) family(name string) *family {
	if f := w.lastFamily; f != nil && f.name == name {
		return f
	}
	f := w.families[name]
	if f == nil {
		f = &family{name: name}
		w.families[name] = f
	}
	w.lastFamily = f
	return f
}

func (w *world) familyFor(name string, o *option.Set) *family {
	if o.Has(option.Unnumbered) {
		return &family{name: name, unnumbered: true}
	}
	return w.family(name)
}

func (w *world) create(f *family, fn Func, priority int) *Process {
	return w.initialize(new(Process), f, fn, priority)
}

func (w *world) initialize(p *Process, f *family, fn Func, priority int) *Process {
	p.world, p.family, p.body, p.entry.Owner = w, f, fn, (*entryOwner)(p)
	p.number, p.priority, p.since, p.resets = f.members, priority, w.queue.Now(), w.resets
	f.members++
	if w.sim.Observed() {
		p.flags = observed
	}
	return p
}

func (w *world) enlist(p *Process) error {
	if w.closing {
		return env.ErrClosed
	}
	if w.full() {
		return w.overcrowded()
	}
	if w.list(p); p.family.generator != nil {
		w.generators++
	}
	return nil
}

func (w *world) full() bool { return len(w.live) >= w.maxLive }

func (w *world) list(p *Process) {
	w.lives++
	p.life, p.liveIndex = w.lives, int32(len(w.live))
	w.live = append(w.live, p)
	if p.generated {
		w.generated++
	}
}

func (w *world) delist(p *Process) {
	last := len(w.live) - 1
	moved := w.live[last]
	w.live[p.liveIndex], moved.liveIndex = moved, p.liveIndex
	w.live[last] = nil
	w.live = w.live[:last]
	if p.family.generator != nil {
		w.generators--
	}
	if p.generated {
		w.generated--
	}
	if w.draining && w.generated+w.generators == 0 {
		w.draining = false
		w.sim.Stop()
	}
}

func (w *world) overcrowded() error {
	if w.failure() != nil {
		return w.sim.Fail(env.ErrLimit)
	}
	names := make([]string, len(w.live))
	for i, p := range w.live {
		names[i] = p.family.name
	}
	return w.sim.Fail(fmt.Errorf("%w: more than %d live processes; see that they end, or raise env.MaxProcesses; they are %s",
		env.ErrLimit, len(w.live), census.Commonest(names)))
}

// inOrder returns the live processes in the order of their activation.
func (w *world) inOrder() []*Process {
	return slices.SortedFunc(slices.Values(w.live), func(a, b *Process) int { return cmp.Compare(a.life, b.life) })
}

func (w *world) parse(o *option.Set, call string, allowed option.Kind, opts []Option) error {
	if len(opts) == 0 {
		return nil
	}
	if err := option.Parse(o, call, allowed, opts); err != nil {
		return w.sim.Fail(err)
	}
	return nil
}

func (w *world) capping() bool {
	return w.current != nil && w.current.rare != nil && w.current.rare.capNow > 0
}
