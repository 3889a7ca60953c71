package process

import (
	"errors"
	"fmt"
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/queue"
)

// generator is the process behind Generate and its kin.
type generator struct {
	world    *world
	process  *Process
	family   *family
	fn       Func
	options  option.Set
	count    int
	until    float64
	rejected bool

	gaps   Sampler
	times  []float64            // if there are no gaps
	accept func() (bool, error) // nil accepts every arrival
	// selfContained says that drawing runs none of the model's code.
	selfContained bool

	blanks    []Process
	emitted   int
	skipped   int     // of the times
	activated float64 // when it last was, from data
	asleep    bool    // it was passivated after its end, so the next activation is no restart
	gap       float64 // as drawn, and so perhaps negative or NaN
	next      float64 // the time of the next arrival; +Inf if there is none
	served    bool    // whether a proxy has done the turn that the process wakes to
}

func newGenerator(sim *env.Env, name string, fn Func, extra option.Kind, opts []Option) *generator {
	w := worldOf(sim)
	g := &generator{world: w, family: w.family(name), fn: fn, count: math.MaxInt, until: math.Inf(1)}
	const allowed = option.Count | option.Until | option.At | option.Delay | option.CapNow | option.DefaultPriority
	g.rejected = w.parse(&g.options, "a generator", allowed|extra, opts) != nil
	if g.options.Has(option.Until) {
		g.until = g.options.Until
	}
	if g.options.Has(option.Count) {
		g.count = g.options.Count
	}
	switch {
	case fn == nil:
		g.reject(errors.New("the function is nil"))
	case g.count < 0:
		g.reject(fmt.Errorf("a count of %d: it cannot be negative", g.count))
	case math.IsNaN(g.until):
		g.reject(errors.New("process.Until needs a number, not NaN"))
	}
	return g
}

func (g *generator) reject(cause error) {
	g.rejected = true
	_ = g.world.sim.Fail(fmt.Errorf("generator of %s: %w", g.family.name, cause))
}

func (g *generator) start() *Process {
	g.process = g.world.create(&family{name: g.family.name + ".generator", unnumbered: true, generator: g}, g.run, 0)
	if !g.rejected {
		_ = g.process.activate(&g.options)
	}
	return g.process
}

func (g *generator) run(p *Process) error {
	if g.selfContained {
		p.entry.Owner = g
		defer func() { p.entry.Owner = (*entryOwner)(p) }()
	}
	g.emitted, g.skipped = 0, 0
	for g.skipMissed(); ; {
		at, err := g.checkedNext()
		if err != nil || g.tooLate(at) {
			return err
		}
		g.served = false
		if err := p.HoldUntil(at); err != nil {
			return err
		}
		if !g.served {
			if err := g.takeTurn(); err != nil {
				return err
			}
		}
	}
}

// tooLate reports whether an arrival at t would not be before the end, if the
// gaps had been added without rounding.
func (g *generator) tooLate(t float64) bool {
	return g.world.draining || t >= g.until || g.gaps != nil && t+queue.Roundoff(t, uint64(g.emitted)) >= g.until
}

// takeTurn follows a hold, which others may have moved to any time.
func (g *generator) takeTurn() error {
	switch now := g.world.queue.Now(); {
	case g.tooLate(now):
		g.next = math.Inf(1)
	case g.options.Has(option.SkipMissed) && now != g.next:
		g.skipMissed()
	default:
		return g.arrive()
	}
	return nil
}

// skipMissed draws the next arrival that is to come.
func (g *generator) skipMissed() {
	for i := g.emitted + g.skipped; g.options.Has(option.SkipMissed) && i < len(g.times) && g.times[i] < g.world.queue.Now(); i++ {
		g.skipped++
	}
	g.draw()
}

func (g *generator) draw() {
	switch now := g.world.queue.Now(); {
	case g.emitted == g.count || g.gaps == nil && g.emitted+g.skipped == len(g.times):
		g.gap, g.next = 0, math.Inf(1)
	case g.gaps != nil:
		g.gap = g.gaps.Sample()
		g.next = now + g.gap
	case g.emitted+g.skipped == 0 && g.times[0] < g.activated:
		g.next = g.times[0] // a mistake, unless capped
	default:
		g.next = max(g.times[g.emitted+g.skipped], now) // overdue, if the generator was interrupted
	}
}

func (g *generator) checkedNext() (float64, error) {
	if !(g.gap >= 0) {
		return g.process.resolve("gap between arrivals", false, g.gap, &g.options)
	}
	return g.process.resolve("arrival", true, g.next, &g.options)
}

func (g *generator) arrive() (err error) {
	accepted := true
	if g.accept != nil {
		accepted, err = g.accept()
	}
	if accepted {
		g.emitted++
		g.world.start(g.newcomer())
	}
	g.draw()
	return err
}

// newcomer allocates for several arrivals at once. One that lives long keeps
// its batch in memory, so a batch is no larger than a process's stack.
func (g *generator) newcomer() *Process {
	const largestBatch = 17 // fills 4 KB
	if len(g.blanks) == 0 {
		g.blanks = make([]Process, min(1+g.emitted/8, largestBatch))
	}
	p := &g.blanks[0]
	g.blanks = g.blanks[1:]
	p.generated = true
	return g.world.initialize(p, g.family, g.fn, g.options.DefaultPriority)
}

// proxyTurn does a self-contained generator's turn on the goroutine that has
// come upon its entry, which saves a switch for each arrival. It reports false
// if the generator must wake after all, for something out of the ordinary.
func (g *generator) proxyTurn() bool {
	p, w := g.process, g.world
	if g.served || p.flags != 0 || p.activity != holding || p.settled || w.full() || w.draining || w.queue.Now() != g.next {
		return false
	}
	_ = g.arrive() // it has no accept to fail
	if g.served = !(g.gap >= 0) || g.tooLate(g.next); g.served {
		return false
	}
	p.setStatus(Scheduled) // it splits the time as a turn of its own would
	p.length = g.next - w.queue.Now()
	w.queue.Add(&p.entry, g.next, 0, false)
	return true
}

// admitArrivals does the turns of generators, and returns the first other entry.
func (w *world) admitArrivals(next *queue.Entry) *queue.Entry {
	for next != nil {
		if g, ok := next.Owner.(*generator); !ok || !g.proxyTurn() {
			break
		}
		next = w.queue.Next()
	}
	return next
}

// endedGenerator returns p's generator, if p is one that has ended. When it
// ends depends on the gaps drawn, so a model cannot avoid pausing it too late.
func (p *Process) endedGenerator() *generator {
	if !p.Done() || p.world.closing {
		return nil
	}
	return p.family.generator
}

func (g *generator) String() string { return g.process.Name() }

// Fire is the generator's turn, when its entry reaches the root goroutine.
func (g *generator) Fire() {
	if e := g.world.engine; !g.proxyTurn() {
		e.Switch(e.Root(), &g.process.runner.Worker)
	}
}
