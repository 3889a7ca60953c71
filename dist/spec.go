package dist

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/batonsim/baton/internal/display"
)

// Spec is a distribution as text gives it, before it has a stream. It holds no
// state, so replications can share it.
type Spec struct {
	text  string
	build func(*rand.Rand, Clock) *Distribution
}

// Parse reads a distribution such as "gamma(4, 18.4)": a function of this
// package in any case of letters, with its numbers in order. A bare number is a
// constant. Lists are written out, as in "empirical(3, 5, 8)" and
// "arrivals(60, 2.5, 7, 4)", and a range as in "bounded(normal(5, 2), 0, inf)".
func Parse(text string) (Spec, error) {
	spec, err := parse(strings.ToLower(strings.TrimSpace(text)))
	if err != nil {
		return Spec{}, err
	}
	if err := spec.build(rand.New(rand.NewPCG(0, 0)), timeZero{}).Err(); err != nil {
		return Spec{}, err
	}
	return spec, nil
}

// String returns the one spelling that all texts for this distribution share.
func (s Spec) String() string { return s.text }

// New returns the distribution, drawing from the stream of that name in sim,
// which is an *env.Env.
func (s Spec) New(sim interface {
	Clock
	Stream(name string) *rand.Rand
}, stream string) *Distribution {
	switch {
	case s.build == nil:
		return new(Distribution)
	case sim == nil:
		return noStream("Spec.New")
	}
	return s.build(sim.Stream(stream), sim)
}

type timeZero struct{}

func (timeZero) Now() float64 { return 0 }

// form is how a function of this package is written in text.
type form struct {
	params string // ends in "..." if the last may be repeated
	whole  int    // how many of the first must be whole numbers
	build  func(rng *rand.Rand, clock Clock, x []float64) *Distribution
}

func forms() map[string]form {
	one := func(params string, f func(*rand.Rand, float64) *Distribution) form {
		return form{params, 0, func(rng *rand.Rand, _ Clock, x []float64) *Distribution { return f(rng, x[0]) }}
	}
	two := func(params string, f func(*rand.Rand, float64, float64) *Distribution) form {
		return form{params, 0, func(rng *rand.Rand, _ Clock, x []float64) *Distribution { return f(rng, x[0], x[1]) }}
	}
	return map[string]form{
		"exponential":   one("mean", Exponential),
		"poisson":       one("mean", Poisson),
		"beta":          two("alpha, beta", Beta),
		"gamma":         two("shape, scale", Gamma),
		"lognormal":     two("mu, sigma", LogNormal),
		"lognormalmean": two("mean, stddev", LogNormalMean),
		"normal":        two("mean, stddev", Normal),
		"pareto":        two("shape, scale", Pareto),
		"uniform":       two("low, high", Uniform),
		"weibull":       two("shape, scale", Weibull),
		"constant": {"value", 0, func(_ *rand.Rand, _ Clock, x []float64) *Distribution {
			return Constant(x[0])
		}},
		"erlang": {"phases, mean", 1, func(rng *rand.Rand, _ Clock, x []float64) *Distribution {
			return Erlang(rng, int(x[0]), x[1])
		}},
		"intuniform": {"low, high", 2, func(rng *rand.Rand, _ Clock, x []float64) *Distribution {
			return IntUniform(rng, int(x[0]), int(x[1]))
		}},
		"triangular": {"low, mode, high", 0, func(rng *rand.Rand, _ Clock, x []float64) *Distribution {
			return Triangular(rng, x[0], x[1], x[2])
		}},
		"empirical": {"value...", 0, func(rng *rand.Rand, _ Clock, x []float64) *Distribution {
			return Empirical(rng, x)
		}},
		"arrivals": {"period, rate...", 0, func(rng *rand.Rand, clock Clock, x []float64) *Distribution {
			return Arrivals(rng, clock, x[0], x[1:])
		}},
	}
}

func parse(text string) (Spec, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text = "constant(" + text + ")"
	}
	name, list, opened := strings.Cut(text, "(")
	name = strings.TrimSpace(name)
	list, closed := strings.CutSuffix(list, ")")
	if name == "bounded" {
		return parseBounded(list, closed)
	}
	f, known := forms()[name]
	if !known {
		return Spec{}, fmt.Errorf("there is no distribution %q; there are %s and bounded", name, strings.Join(slices.Sorted(maps.Keys(forms())), ", "))
	}
	usage := fmt.Errorf("write it as %s(%s)", name, f.params)
	if !opened || !closed {
		return Spec{}, usage
	}
	x, list, err := parseNumbers(list)
	if err != nil {
		return Spec{}, fmt.Errorf("%w; %w", err, usage)
	}
	if want := 1 + strings.Count(f.params, ","); len(x) < want || len(x) > want && !strings.HasSuffix(f.params, "...") {
		return Spec{}, fmt.Errorf("the count of numbers is %d; %w", len(x), usage)
	}
	for _, n := range x[:f.whole] {
		if n != math.Trunc(n) || math.Abs(n) > math.MaxInt32 {
			return Spec{}, fmt.Errorf("%v is not a whole number within ±2^31; %w", n, usage)
		}
	}
	return Spec{name + "(" + list + ")", func(rng *rand.Rand, clock Clock) *Distribution { return f.build(rng, clock, x) }}, nil
}

func parseBounded(list string, closed bool) (Spec, error) {
	const usage = "write it as bounded(distribution, low, high), such as bounded(normal(5, 2), 0, inf)"
	inner, limits, _ := strings.Cut(list, ")") // so bounds do not nest
	limits, separated := strings.CutPrefix(strings.TrimSpace(limits), ",")
	x, limits, err := parseNumbers(limits)
	if !closed || !separated || err != nil || len(x) != 2 {
		return Spec{}, errors.New(usage)
	}
	source, err := parse(inner + ")")
	if err != nil {
		return Spec{}, err
	}
	return Spec{"bounded(" + source.text + ", " + limits + ")", func(rng *rand.Rand, clock Clock) *Distribution {
		return Bounded(source.build(rng, clock), x[0], x[1])
	}}, nil
}

// parseNumbers also returns the list in its one spelling.
func parseNumbers(list string) (numbers []float64, canonical string, err error) {
	words := strings.Split(list, ",")
	for i, word := range words {
		word = strings.TrimSpace(word)
		x, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return nil, "", fmt.Errorf("%q is not a number", word)
		}
		numbers, words[i] = append(numbers, x), display.Shortest(x)
	}
	return numbers, strings.Join(words, ", "), nil
}
