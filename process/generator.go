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
	table    *table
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
	latePause latePause
	gap       float64 // as drawn, and so perhaps negative or NaN
	next      float64 // the time of the next arrival; +Inf if there is none
	arrived   bool    // whether arriveInPlace has done the turn that the process wakes to
}

// latePause is what was done to a generator after its end. An activation that
// would have lifted it is no restart.
type latePause struct {
	asleep     bool
	interrupts int
}

func newGenerator(sim *env.Env, name string, fn Func, extra option.Kind, opts []Option) *generator {
	t := tableOf(sim)
	g := &generator{table: t, family: t.family(name), fn: fn, count: math.MaxInt, until: math.Inf(1)}
	const allowed = option.Count | option.Until | option.At | option.Delay | option.CapNow | option.DefaultPriority
	g.rejected = t.parse(&g.options, "a generator", allowed|extra, opts) != nil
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
	_ = g.table.sim.Fail(fmt.Errorf("generator of %s: %w", g.family.name, cause))
}

func (g *generator) start() *Process {
	g.process = g.table.initialize(new(Process), &family{name: g.family.name + ".generator", unnumbered: true, generator: g}, g.run, 0)
	if !g.rejected {
		_ = g.process.activate(&g.options)
	}
	return g.process
}

func (g *generator) run(p *Process) error {
	if g.selfContained {
		p.live.generator = g
		defer func() { p.live.generator = nil }()
	}
	g.emitted, g.skipped = 0, 0
	for g.skipMissed(); ; {
		at, err := g.checkedNext()
		if err != nil || g.tooLate(at) {
			return err
		}
		g.arrived = false
		if err := p.HoldUntil(at); err != nil {
			return err
		}
		if !g.arrived {
			if err := g.takeTurn(); err != nil {
				return err
			}
		}
	}
}

// tooLate reports whether an arrival at t would not be before the end, if the
// gaps had been added without rounding.
func (g *generator) tooLate(t float64) bool {
	return g.table.draining || t > g.until/2 && g.reachesEnd(t) || t >= g.until
}

func (g *generator) reachesEnd(t float64) bool {
	return g.gaps != nil && t+queue.Roundoff(t, uint64(g.emitted)) >= g.until
}

// takeTurn follows a hold, which others may have moved to any time.
func (g *generator) takeTurn() error {
	switch now := g.table.queue.Now(); {
	case g.tooLate(now):
		g.next = math.Inf(1)
	case g.skipsMissed() && now != g.next:
		g.skipMissed()
	default:
		return g.arrive()
	}
	return nil
}

// skipMissed draws the next arrival that is to come.
func (g *generator) skipMissed() {
	for i := g.emitted + g.skipped; g.skipsMissed() && i < len(g.times) && g.times[i] < g.table.queue.Now(); i++ {
		g.skipped++
	}
	g.draw()
}

func (g *generator) draw() {
	switch now := g.table.queue.Now(); {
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
		g.table.startQuickly(g.newcomer())
	}
	g.draw()
	return err
}

// newcomer allocates for several arrivals at once. One that lives long keeps
// its batch in memory, so a batch is no larger than a process's stack.
func (g *generator) newcomer() *Process {
	const largestBatch = 25 // fills 4 KB
	if len(g.blanks) == 0 {
		g.blanks = make([]Process, min(1+g.emitted/8, largestBatch))
	}
	p := &g.blanks[0]
	g.blanks = g.blanks[1:]
	p.generated = true
	return g.table.initialize(p, g.family, g.fn, g.options.DefaultPriority)
}

func (g *generator) skipsMissed() bool { return g.options.Has(option.SkipMissed) }

// endedGenerator returns p's generator, if p is one that has ended. When it
// ends depends on the gaps drawn, so a model cannot avoid pausing it too late.
func (p *Process) endedGenerator() *generator {
	if !p.Done() || p.table.closing {
		return nil
	}
	return p.family.generator
}
