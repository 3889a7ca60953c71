package dist

import (
	"errors"
	"fmt"
	"math"

	"github.com/batonsim/baton/internal/nan"
	"github.com/batonsim/baton/internal/seal"
)

// Sampler is a source of numbers: a [Distribution], a [Choice] among float64
// values, or a type of your own. If it also has a method Err() error, [Bounded]
// and [Mapped] pass that error on.
type Sampler = interface {
	Sample() float64
}

// Distribution is a source of random numbers, or the reason why it cannot be.
type Distribution struct {
	// Products in draw are wrapped in float64() where an addition follows, so
	// that no compiler fuses the two and rounds differently.
	draw   func() float64
	err    error
	source Sampler // what a bounded or mapped distribution draws from
	misses *int64  // samples discarded by all the bounds on one source
	timed  bool    // it reads a clock, which may be the model's own code
}

// Sample draws the next number. It is NaN if [Distribution.Err] is not nil.
func (d *Distribution) Sample() float64 {
	if d == nil || d.draw == nil {
		return math.Float64frombits(nan.UnmadeBits)
	}
	return d.draw()
}

// Err returns why d gives no numbers, or nil. A bad parameter shows at once; a
// range that [Bounded] cannot reach, or a NaN from the function of [Mapped],
// shows after the sample that failed.
func (d *Distribution) Err() error {
	switch {
	case d == nil || d.draw == nil:
		return errors.New(nan.Unmade.String())
	case d.err != nil:
		return d.err
	}
	return errOf(d.source)
}

// Kernel is the seam for Baton's other packages. It cannot be called from
// outside them, and is not part of the API.
func (d *Distribution) Kernel(_ seal.Key) interface{ Sample() float64 } {
	if d == nil || d.source != nil || d.timed {
		return nil
	}
	return d // runs none of the model's code, so any goroutine of the run may sample it
}

func errOf(s Sampler) error {
	if fallible, ok := s.(interface{ Err() error }); ok {
		return fallible.Err()
	}
	return nil
}

// fail makes every sample from now on a NaN that carries the reason, and
// returns the first of them.
func (d *Distribution) fail(reason nan.Reason, err error) float64 {
	d.err = err
	d.draw = func() float64 { return nan.Because(reason) }
	return d.draw()
}

func drawing(draw func() float64) *Distribution {
	return &Distribution{draw: draw}
}

// invalid returns a distribution that failed because of the values in got.
func invalid(reason nan.Reason, got string, values ...any) *Distribution {
	d := new(Distribution)
	d.fail(reason, errorFor(reason, got, values...))
	return d
}

func errorFor(reason nan.Reason, got string, values ...any) error {
	return fmt.Errorf("%v, got %s", reason, fmt.Sprintf(got, values...))
}

func noStream(name string) *Distribution {
	d := new(Distribution)
	d.fail(nan.NilStream, errNoStream(name))
	return d
}

func errNoStream(name string) error {
	return fmt.Errorf("dist.%s needs a random stream, such as sim.Stream(name), got nil", name)
}

func finite(x float64) bool      { return math.Abs(x) <= math.MaxFloat64 }
func positive(x float64) bool    { return x > 0 && finite(x) }
func nonNegative(x float64) bool { return x >= 0 && finite(x) }
