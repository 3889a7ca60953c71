package process

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
)

// Sampler is a source of numbers, such as a distribution of package dist.
type Sampler = interface {
	Sample() float64
}

// Generate starts a process that runs fn after each gap that gaps gives. It
// returns the generator, which is a process too: cancel or interrupt it to
// stop the arrivals. Pausing one that has ended does nothing, and after an
// infinite gap nobody arrives. [At] and [Delay] say when the first gap begins.
// Options: [Count], [Until], [At], [Delay], [CapNow], [DefaultPriority].
func Generate(sim *env.Env, name string, gaps Sampler, fn Func, opts ...Option) *Process {
	g := newGenerator(sim, name, fn, 0, opts)
	if gaps == nil {
		g.reject(errors.New("the gaps are nil"))
	} else if checked, ok := gaps.(interface{ Err() error }); ok && checked.Err() != nil {
		g.reject(checked.Err())
	}
	g.gaps = gaps
	if builtin, ok := gaps.(interface {
		Kernel(seal.Key) interface{ Sample() float64 }
	}); ok {
		g.selfContained = builtin.Kernel(seal.Key{}) == gaps // not a type that embeds one
	}
	return g.start()
}

// GenerateAt is like [Generate], with an arrival at each of times, which must
// not decrease. Options: [Count], [Until], [SkipMissed], [CapNow], [DefaultPriority].
func GenerateAt(sim *env.Env, name string, times []float64, fn Func, opts ...Option) *Process {
	g := newGenerator(sim, name, fn, option.SkipMissed, opts)
	if g.options.Has(option.At | option.Delay) {
		g.reject(errors.New("GenerateAt has its own times, and cannot use process.At or process.Delay"))
	}
	for i := 1; i < len(times); i++ {
		if !(times[i] >= times[i-1]) {
			g.reject(fmt.Errorf("time %d is %v, after %v: the times must be numbers in rising order", i, times[i], times[i-1]))
			break
		}
	}
	g.times, g.selfContained = slices.Clone(times), true
	return g.start()
}

// GenerateByRate is like [Generate], with Poisson arrivals whose rate varies
// with the time. rate must stay between 0 and maxRate; the closer that bound,
// the quicker the run. A rate that stays 0 needs an end, such as [Until]: the
// generator cannot know that it will not rise again. It takes the options of [Generate].
func GenerateByRate(sim *env.Env, name string, stream *rand.Rand, rate func(t float64) float64, maxRate float64, fn Func, opts ...Option) *Process {
	g := newGenerator(sim, name, fn, 0, opts)
	if stream == nil || rate == nil {
		g.reject(errors.New("the stream and the rate must not be nil"))
	}
	if !(maxRate >= 0 && maxRate <= math.MaxFloat64) {
		g.reject(fmt.Errorf("a maximum rate of %v: it must be finite, and 0 or more", maxRate))
	}
	// Thinning: candidates come at the maximum rate, and each is kept with
	// the probability that makes up the true one.
	g.gaps = poissonGaps{stream, math.Abs(maxRate)} // -0 would give gaps of -Inf
	g.accept = func() (bool, error) {
		r := rate(sim.Now())
		if !(r >= 0 && r <= maxRate) {
			return false, sim.Fail(fmt.Errorf("a rate of %v: it must be between 0 and the maximum, %v", r, maxRate))
		}
		return stream.Float64()*maxRate < r, nil
	}
	if maxRate == 0 && !g.rejected {
		_, _ = g.accept() // no candidate will ever come to check the rate
	}
	return g.start()
}

type poissonGaps struct {
	stream *rand.Rand
	rate   float64
}

func (g poissonGaps) Sample() float64 { return g.stream.ExpFloat64() / g.rate }
