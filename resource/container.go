package resource

import (
	"errors"
	"fmt"
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/line"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/pool"
	"github.com/batonsim/baton/internal/quantity"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/stats"
)

// Container is a level of something that nobody holds, such as fuel in a
// tank. A get waits until there is enough, and a put until there is room.
type Container struct {
	sim        *env.Env
	name       string
	capacity   float64
	level      quantity.Sum
	overtaking bool
	sides      [2]side // by direction
	rounds     line.Rounds
	spare      pool.Pool[flow]
	levels     *stats.Level // nil without statistics
}

// NewContainer makes a container that starts at level. The capacity may be +Inf.
// Options: [Overtaking], [NoStats].
func NewContainer(sim *env.Env, name string, capacity, level float64, opts ...Option) *Container {
	c := &Container{sim: sim, name: name}
	if start := quantity.Of(level); level >= 0 && !start.Exceeds(capacity) && capacity >= 0 && !math.IsInf(level, 1) {
		c.capacity, c.level = capacity, quantity.Of(min(level, capacity))
	} else {
		_ = c.check(fmt.Errorf("a level of %v with a capacity of %v: it must be finite and from 0 to the capacity", level, capacity))
	}
	keepStats := env.Kernel(sim, seal.Key{}).KeepsStats()
	for _, o := range opts {
		switch o.kind {
		case optOvertaking:
			c.overtaking = true
		case optNoStats:
			keepStats = false
		case 0:
		default:
			_ = c.check(errors.New("it takes only the options Overtaking and NoStats"))
		}
	}
	if keepStats {
		c.levels = stats.NewLevel(sim, c.Level())
	}
	for d := range c.sides {
		s := &c.sides[d]
		if s.container, s.direction, s.line.Trace = c, direction(d), c.trace; keepStats {
			s.waits = stats.NewTally(sim)
		}
	}
	c.trace(env.ActionCreate, nil)
	return c
}

func (c *Container) check(err error) error {
	if err == nil {
		return nil
	}
	return c.sim.Fail(fmt.Errorf("container %s: %w", c.name, err))
}

func (c *Container) closed() bool { return env.Kernel(c.sim, seal.Key{}).Closed() }

// Name returns the name that the container was made with.
func (c *Container) Name() string { return c.name }

// String returns the name.
func (c *Container) String() string { return c.name }

// Capacity returns how much fits.
func (c *Container) Capacity() float64 { return c.capacity }

// Level returns how much is in it.
func (c *Container) Level() float64 { return c.level.Value() }

// Put waits until amount fits, and adds it. It takes the waiting options.
func (c *Container) Put(p *process.Process, amount float64, opts ...process.Option) error {
	return c.move(p, "Put", inward, amount, opts)
}

// Get waits until there is amount, and takes it. It takes the waiting options.
func (c *Container) Get(p *process.Process, amount float64, opts ...process.Option) error {
	return c.move(p, "Get", outward, amount, opts)
}

// Putting is the case of process.Select that is a [Container.Put].
func (c *Container) Putting(amount float64) process.Case {
	return new(flow).init(&c.sides[inward], amount)
}

// Getting is the case of process.Select that is a [Container.Get].
func (c *Container) Getting(amount float64) process.Case {
	return new(flow).init(&c.sides[outward], amount)
}

// TryPut adds amount if a Put of priority 0 would not have to wait, and
// reports whether it did. It needs no process.
func (c *Container) TryPut(amount float64) bool { return c.try(inward, amount) }

// TryGet is to Get what [Container.TryPut] is to Put.
func (c *Container) TryGet(amount float64) bool { return c.try(outward, amount) }

func (c *Container) try(d direction, amount float64) bool {
	s := &c.sides[d]
	f := flow{side: s}
	if f.Amount = amount; f.check() != nil || !s.allows(amount) || !s.mayGoFirst(0) {
		return false
	}
	f.pour(0)
	c.offer()
	return true
}

func (c *Container) move(p *process.Process, call string, d direction, amount float64, opts []process.Option) error {
	var o option.Set
	k := process.Kernel(p, seal.Key{})
	if err := k.Parse(c.sim, c.name, &o, call, option.Waiting, opts); err != nil {
		return err
	}
	f := c.spare.Get().init(&c.sides[d], amount)
	_, err := k.Block(call, &o, f)
	if !f.InLine() {
		c.spare.Put(f)
	}
	return err
}

// ContainerStats describes a container up to now. It is all zeros if
// statistics are off.
type ContainerStats struct {
	Name             string
	Level            stats.LevelSummary
	PutWait, GetWait stats.Summary // of the calls that took effect
}

// String is a short report.
func (s ContainerStats) String() string {
	return fmt.Sprintf("%s:\n  level     %v\n  put wait  %v\n  get wait  %v", s.Name, s.Level, s.PutWait, s.GetWait)
}

// Stats returns the statistics since the container was made or they were reset.
func (c *Container) Stats() ContainerStats {
	if c.levels == nil {
		return ContainerStats{Name: c.name}
	}
	return ContainerStats{c.name, c.levels.Summary(), c.sides[inward].waits.Summary(), c.sides[outward].waits.Summary()}
}

func (c *Container) trace(action env.Action, f *flow) {
	if !c.sim.Observed() {
		return
	}
	r := env.Record{
		Kind: env.KindContainer, Action: action, Object: c.name,
		Level: c.Level(), Capacity: c.capacity, Queued: float64(c.sides[inward].line.Len() + c.sides[outward].line.Len()),
	}
	if f != nil {
		r.Amount = f.Amount
		if p := f.Waiter.Process(); p != nil {
			r.Process, r.Priority = p.Name(), f.Waiter.Priority()
		}
		if action == env.ActionEnqueue || action == env.ActionDequeue {
			r.Detail = string(f.side.action())
		}
	}
	c.sim.Emit(r)
}
