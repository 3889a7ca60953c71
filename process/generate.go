package process

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/option"
)

// Sampler is a source of numbers, such as a distribution of package dist.
type Sampler interface {
	Sample() float64
}

// Generate starts a process that runs fn after each gap that gaps gives. It
// returns the generator, which is a process too: cancel or interrupt it to
// stop the arrivals. [At] and [Delay] say when the first gap begins.
// Options: [Count], [Until], [At], [Delay], [CapNow], [DefaultPriority].
func Generate(sim *env.Env, name string, gaps Sampler, fn Func, opts ...Option) *Process {
	g := newGenerator(sim, name, fn, opts)
	if gaps == nil {
		g.reject(errors.New("the gaps are nil"))
	} else if checked, ok := gaps.(interface{ Err() error }); ok && checked.Err() != nil {
		g.reject(checked.Err())
	}
	return g.start(func(p *Process) error {
		for g.wantsMore() {
			if goOn, err := g.holdFor(p, gaps.Sample()); !goOn {
				return err
			}
			g.emit()
		}
		return nil
	})
}

// GenerateAt is like [Generate], with an arrival at each of times, which must
// not decrease. Options: [Count], [Until], [CapNow], [DefaultPriority].
func GenerateAt(sim *env.Env, name string, times []float64, fn Func, opts ...Option) *Process {
	g := newGenerator(sim, name, fn, opts)
	if g.options.Has(option.At | option.Delay) {
		g.reject(errors.New("GenerateAt has its own times, and cannot use process.At or process.Delay"))
	}
	times = slices.Clone(times)
	for i := 1; i < len(times); i++ {
		if !(times[i] >= times[i-1]) {
			g.reject(fmt.Errorf("time %d is %v, after %v: the times must be numbers in rising order", i, times[i], times[i-1]))
			break
		}
	}
	return g.start(func(p *Process) error {
		for i := 0; i < len(times) && g.wantsMore(); i++ {
			at := times[i]
			if i > 0 {
				at = max(at, p.Now()) // overdue, if the generator was interrupted
			}
			at, err := p.resolve("arrival", true, at, &g.options)
			if err != nil || at >= g.until {
				return err
			}
			if err := p.HoldUntil(at); err != nil {
				return err
			}
			g.emit()
		}
		return nil
	})
}

// GenerateByRate is like [Generate], with Poisson arrivals whose rate varies
// with the time. rate must stay between 0 and maxRate; the closer that bound,
// the quicker the run. It takes the options of [Generate].
func GenerateByRate(sim *env.Env, name string, stream *rand.Rand, rate func(t float64) float64, maxRate float64, fn Func, opts ...Option) *Process {
	g := newGenerator(sim, name, fn, opts)
	if stream == nil || rate == nil {
		g.reject(errors.New("the stream and the rate must not be nil"))
	}
	if !(maxRate > 0 && maxRate <= math.MaxFloat64) {
		g.reject(fmt.Errorf("a maximum rate of %v: it must be finite and above 0", maxRate))
	}
	// Thinning: candidates come at the maximum rate, and each is kept with
	// the probability that makes up the true one.
	return g.start(func(p *Process) error {
		for g.wantsMore() {
			if goOn, err := g.holdFor(p, stream.ExpFloat64()/maxRate); !goOn {
				return err
			}
			r := rate(p.Now())
			if !(r >= 0 && r <= maxRate) {
				return sim.Fail(fmt.Errorf("a rate of %v: it must be between 0 and the maximum, %v", r, maxRate))
			}
			if stream.Float64()*maxRate < r {
				g.emit()
			}
		}
		return nil
	})
}

type generator struct {
	world    *world
	family   *family
	fn       Func
	options  option.Set
	until    float64
	emitted  int
	rejected bool
}

func newGenerator(sim *env.Env, name string, fn Func, opts []Option) *generator {
	w := worldOf(sim)
	g := &generator{world: w, family: w.family(name), fn: fn, until: math.Inf(1)}
	const allowed = option.Count | option.Until | option.At | option.Delay | option.CapNow | option.DefaultPriority
	g.rejected = w.parse(&g.options, "a generator", allowed, opts) != nil
	if g.options.Has(option.Until) {
		g.until = g.options.Until
	}
	switch {
	case fn == nil:
		g.reject(errors.New("the function is nil"))
	case g.options.Count < 0:
		g.reject(fmt.Errorf("a count of %d: it cannot be negative", g.options.Count))
	case math.IsNaN(g.until):
		g.reject(errors.New("process.Until needs a number, not NaN"))
	}
	return g
}

func (g *generator) reject(cause error) {
	g.rejected = true
	_ = g.world.sim.Fail(fmt.Errorf("generator of %s: %w", g.family.name, cause))
}

func (g *generator) start(body Func) *Process {
	p := g.world.create(&family{name: g.family.name + ".generator", unnumbered: true, generator: true}, func(p *Process) error {
		g.emitted = 0
		return body(p)
	}, 0)
	if !g.rejected {
		_ = p.activate(&g.options)
	}
	return p
}

func (g *generator) wantsMore() bool {
	return !g.options.Has(option.Count) || g.emitted < g.options.Count
}

func (g *generator) holdFor(p *Process, gap float64) (goOn bool, err error) {
	if !(gap >= 0) {
		if _, err := p.resolve("gap between arrivals", false, gap, &g.options); err != nil {
			return false, err
		}
		gap = 0
	}
	if p.Now()+gap >= g.until {
		return false, nil
	}
	err = p.Hold(gap)
	return err == nil, err
}

func (g *generator) emit() {
	g.emitted++
	g.world.start(g.family, g.fn, g.options.DefaultPriority)
}
