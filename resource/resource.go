package resource

import (
	"fmt"
	"iter"
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/history"
	"github.com/batonsim/baton/internal/line"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/pool"
	"github.com/batonsim/baton/internal/quantity"
	"github.com/batonsim/baton/internal/schedule"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Resource is a capacity that processes request and release.
type Resource struct {
	sim                 *env.Env
	capacity, queueSize float64
	inUse, queued       quantity.Sum
	policy
	plain    bool // it has no rule that the shortcuts do not know
	hasMoved bool // a request has gone from here to another line
	rounds   line.Rounds
	services int64 // how many have begun

	holders  list.List[*claim] // on a preemptive resource, the next to be evicted first
	line     line.Line[*claim]
	victims  line.Line[*claim] // served before line
	upstream line.Line[*claim] // in an interleave, waiting for room here

	schedules *schedule.Set
	cycles    []*follower // its schedules that repeat

	monitor       *monitor // nil without statistics
	onLeave       []func(Visit)
	log           *history.Log // nil without records
	spareClaims   pool.Pool[claim]
	spareRequests pool.Pool[request]
	name          string
	named         bool // in the list that checkNeeds is going through
	described     struct {
		amount float64
		text   string
	}
}

// New makes a resource. The capacity may be 0, a fraction or +Inf. A mistake
// in the arguments is reported by the run.
func New(sim *env.Env, name string, capacity float64, opts ...Option) *Resource {
	r := &Resource{sim: sim, name: name, queueSize: math.Inf(1), policy: policy{lowest: math.MinInt, highest: math.MaxInt}}
	r.schedules, r.log = env.Kernel(sim, seal.Key{}).Schedules(), env.Kernel(sim, seal.Key{}).History()
	if r.check(checkSize("capacity", capacity)) == nil {
		r.capacity = capacity
	}
	for _, o := range opts {
		_ = r.check(r.apply(o))
	}
	if !r.noStats && env.Kernel(sim, seal.Key{}).KeepsStats() {
		r.monitor = newMonitor(r)
	}
	r.plain = !r.overtaking && !r.preemptive && !sim.Observed() &&
		math.IsInf(r.queueSize, 1) && r.mayWait(math.MinInt) && r.mayWait(math.MaxInt)
	if sim.Observed() {
		r.line.Trace, r.victims.Trace = r.traceLine, r.traceLine
	}
	r.trace(env.ActionCreate, nil, 0)
	for _, o := range opts {
		if o.kind == optCapacitySchedule || o.kind == optQueueSizeSchedule {
			r.follow(o.schedule, o.kind == optCapacitySchedule)
		}
	}
	return r
}

// check turns a mistake into a model error.
func (r *Resource) check(err error) error {
	if err == nil {
		return nil
	}
	return r.sim.Fail(fmt.Errorf("resource %s: %w", r.name, err))
}

// Name returns the name that the resource was made with.
func (r *Resource) Name() string { return r.name }

// String returns the name.
func (r *Resource) String() string { return r.name }

// Capacity returns how much can be held at once.
func (r *Resource) Capacity() float64 { return r.capacity }

// InUse returns how much is held. After a cut it may exceed the capacity.
func (r *Resource) InUse() float64 { return r.inUse.Value() }

// Available returns how much is not held.
func (r *Resource) Available() float64 {
	if r.inUse.Covers(r.capacity) {
		return 0
	}
	free := quantity.Of(r.capacity).Minus(r.inUse)
	return free.Value()
}

// QueueSize returns how much may wait.
func (r *Resource) QueueSize() float64 { return r.queueSize }

// Queued returns the sum of the amounts that wait, those of the evicted too.
func (r *Resource) Queued() float64 { return r.queued.Value() }

// Held returns how much p holds.
func (r *Resource) Held(p *process.Process) float64 {
	if c := r.claimOf(p, held); c != nil {
		return c.amount
	}
	return 0
}

// Claim is an amount that a process holds or waits for.
type Claim struct {
	Process   *process.Process
	Amount    float64
	Priority  int
	Since     float64 // when it began to hold, or to wait
	Preempted bool    // it waits for what it was evicted from
}

// Holders yields the claims that are held.
func (r *Resource) Holders() iter.Seq[Claim] { return describeClaims(list.Stable(&r.holders)) }

// Waiters yields the claims that wait, the evicted first and then the line from
// its head. To change the place of one, call SetPriority on its process.
func (r *Resource) Waiters() iter.Seq[Claim] { return describeClaims(line.Values(&r.victims, &r.line)) }

func describeClaims(claims iter.Seq[*claim]) iter.Seq[Claim] {
	return func(yield func(Claim) bool) {
		for c := range claims {
			if !yield(Claim{c.process, c.amount, c.priority, c.since, c.state == evicted}) {
				return
			}
		}
	}
}

// SetCapacity changes the capacity. After a cut the holders finish, unless the
// resource is preemptive without [FinishAtShiftEnd], which evicts the excess. If
// that evicts the caller, SetCapacity blocks until it has its claim back, or
// returns why it never will.
func (r *Resource) SetCapacity(capacity float64) error {
	if err := r.checkChange("capacity", capacity); err != nil {
		return err
	}
	r.noteProgress()
	grows := capacity > r.capacity
	r.setCapacity(capacity)
	r.evictExcess()
	if grows {
		r.offer()
	}
	if !r.preemptive {
		return nil
	}
	return process.Kernel(process.Running(r.sim), seal.Key{}).BlockIfEvicted()
}

// SetQueueSize changes the queue size. Those who wait beyond it may stay,
// unless the queue is strict, which rejects them from the back.
func (r *Resource) SetQueueSize(size float64) error {
	if err := r.checkChange("queue size", size); err != nil {
		return err
	}
	r.noteProgress()
	r.setQueueSize(size)
	return nil
}

func (r *Resource) checkChange(what string, size float64) error {
	if r.closed() {
		return env.ErrClosed
	}
	return r.check(checkSize(what, size))
}

func (r *Resource) setCapacity(capacity float64) {
	r.capacity = capacity
	if r.monitor != nil {
		r.monitor.capacity.Set(capacity)
		r.updateTotals()
	}
	r.trace(env.ActionResize, nil, 0)
}

func (r *Resource) setQueueSize(size float64) {
	r.queueSize, r.plain = size, false
	r.trace(env.ActionResize, nil, 0)
	r.withoutOffers(func() {
		if r.upstream.Len() != 0 {
			r.offer()
		}
		for r.strict && r.line.Len() != 0 && r.queued.Exceeds(size) {
			r.reject(r.line.Last())
		}
	})
}
