package dist_test

import (
	"errors"
	"math"
	"testing"

	"github.com/batonsim/baton/dist"
)

type samplerFunc func() float64

func (f samplerFunc) Sample() float64 { return f() }

var errExhausted = errors.New("out of data")

type exhausted struct{}

func (exhausted) Sample() float64 { return notANumber }
func (exhausted) Err() error      { return errExhausted }

func TestBoundedResamples(t *testing.T) {
	halfNormal := dist.Bounded(dist.Normal(stream(), 0, 1), 0, inf)
	follows(t, halfNormal, math.Sqrt(2/math.Pi), 1-2/math.Pi, func(x float64) float64 { return math.Erf(x / math.Sqrt2) })
	die := dist.Bounded(dist.IntUniform(stream(), -9, 9), 1, 6)
	follows(t, die, 3.5, 35.0/12, func(x float64) float64 { return x / 6 })
}

func TestBoundedCountsMissesPerSample(t *testing.T) {
	rare := dist.Bounded(dist.Uniform(stream(), 0, 1), 0, 1e-4)
	draw(rare, 200) // about two million misses in all
	if err := rare.Err(); err != nil {
		t.Error(err)
	}
}

func TestBoundedGivesUpOnceEvenWhenNested(t *testing.T) {
	var draws int
	counting := samplerFunc(func() float64 {
		if draws++; draws > 2_000_000 {
			t.Fatal("still drawing")
		}
		return float64(draws % 1000)
	})
	rare := dist.Mapped(dist.Bounded(counting, 0, 0), math.Abs)
	failsWith(t, dist.Bounded(rare, 5, 6), "a range that its distribution reaches", "low=5, high=6")
	if err := rare.Err(); err != nil {
		t.Errorf("the inner distribution failed too: %v", err)
	}
}

func TestMapped(t *testing.T) {
	shifted := dist.Mapped(dist.Exponential(stream(), 1), func(x float64) float64 { return x + 2 })
	follows(t, shifted, 3, 1, func(x float64) float64 { return 1 - math.Exp(2-x) })
	failsWith(t, dist.Mapped(dist.Constant(-4), math.Sqrt), "function that returns a number", "NaN for -4")
}

func TestDerivedDistributionsKeepTheCause(t *testing.T) {
	for name, derive := range map[string]func(dist.Sampler) *dist.Distribution{
		"Bounded": func(s dist.Sampler) *dist.Distribution { return dist.Bounded(s, 0, 1) },
		"Mapped":  func(s dist.Sampler) *dist.Distribution { return dist.Mapped(s, func(float64) float64 { return 1 }) },
	} {
		d := derive(derive(dist.Exponential(stream(), -2)))
		if d.Err() == nil {
			t.Errorf("%s: no error before the first sample", name)
		}
		failsWith(t, d, "dist.Exponential", "mean=-2")
		failsWith(t, derive((*dist.Distribution)(nil)), "must come from a function", "")
		failsWith(t, derive(samplerFunc(math.NaN)), "dist."+name, "got NaN")
		if d := derive(exhausted{}); !math.IsNaN(d.Sample()) || !errors.Is(d.Err(), errExhausted) {
			t.Errorf("%s: Err() = %v, want the source's", name, d.Err())
		}
	}
}
