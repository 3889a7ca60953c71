package store

import (
	"fmt"
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Option configures [New] or [NewQueue].
type Option struct {
	capacity         int
	bounded, noStats bool
}

// Capacity bounds the number of items; by default there is no bound. At 0 a
// store holds nothing, and an item passes straight from a put to a get.
func Capacity(n int) Option { return Option{capacity: n, bounded: true} }

// NoStats switches statistics off.
func NoStats() Option { return Option{noStats: true} }

// ItemPriority places an item in a store or queue: lower goes first, and the default is 0.
func ItemPriority(n int) process.Option {
	return process.Option(option.Integer(option.ItemPriority, n))
}

func itemPriority(sim *env.Env, call string, opts []process.Option) (int, error) {
	var o option.Set
	if err := option.Parse(&o, call, option.ItemPriority, opts); err != nil {
		return 0, sim.Fail(err)
	}
	return o.ItemPriority, nil
}

const unbounded = math.MaxInt

func configure(sim *env.Env, name string, opts []Option) (capacity int, keepStats bool) {
	capacity, keepStats = unbounded, env.Kernel(sim, seal.Key{}).KeepsStats()
	for _, o := range opts {
		if o.bounded && checkCapacity(sim, name, o.capacity) == nil {
			capacity = o.capacity
		}
		keepStats = keepStats && !o.noStats
	}
	return capacity, keepStats
}

func checkCapacity(sim *env.Env, name string, capacity int) error {
	if capacity < 0 {
		return sim.Fail(fmt.Errorf("%s: a capacity of %d: it must be 0 or more", name, capacity))
	}
	return nil
}
