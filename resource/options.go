package resource

import (
	"errors"
	"fmt"
	"math"

	"github.com/batonsim/baton/internal/nan"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/process"
)

// Option configures [New], [NewGroup], [NewShared] or [NewContainer].
type Option struct {
	kind      optionKind
	number    float64
	low, high int
	schedule  Schedule
}

type optionKind uint8

const (
	optOvertaking optionKind = iota + 1
	optNoStats
	optQueueSize
	optStrictQueue
	optQueuePriorities
	optPreemptive
	optFinishAtShiftEnd
	optCapacitySchedule
	optQueueSizeSchedule
	optMaxRate
	optMaxJobs
)

// Overtaking serves every request that fits, in line order. By default nobody
// passes the head of the line.
func Overtaking() Option { return Option{kind: optOvertaking} }

// NoStats switches statistics off.
func NoStats() Option { return Option{kind: optNoStats} }

// QueueSize bounds the amounts that may wait; the default is +Inf. A request
// that finds no room displaces less urgent waiters from the back if that is
// enough, and is rejected otherwise.
func QueueSize(size float64) Option { return Option{kind: optQueueSize, number: size} }

// StrictQueue makes the queue size a hard limit: shrinking it rejects the
// excess, and the evicted must find room in the line like newcomers.
func StrictQueue() Option { return Option{kind: optStrictQueue} }

// QueuePriorities rejects a request that would have to wait unless its
// priority is from low to high.
func QueuePriorities(low, high int) Option {
	return Option{kind: optQueuePriorities, low: low, high: high}
}

// Order says which of several equally preemptible holders is evicted first.
type Order uint8

// The orders of eviction.
const (
	FIFO Order = iota // the one that has been served longest
	LIFO              // the latest
)

// Preemptive lets a request evict less urgent holders if that makes it fit,
// and a cut in capacity evict the excess. A victim stops until it has its
// claim back, and then goes on with its hold; see [Restart] and [Forfeit].
func Preemptive(order Order) Option { return Option{kind: optPreemptive, low: int(order)} }

// FinishAtShiftEnd keeps a cut in capacity from evicting anybody, as on a resource
// that is not [Preemptive]. An urgent request still evicts, but only to take
// the place of its victims.
func FinishAtShiftEnd() Option { return Option{kind: optFinishAtShiftEnd} }

// CapacitySchedule has the capacity follow s. A cut stops new grants at once,
// but spares a holder whose hold ends at that very instant.
func CapacitySchedule(s Schedule) Option { return Option{kind: optCapacitySchedule, schedule: s} }

// QueueSizeSchedule has the queue size follow s.
func QueueSizeSchedule(s Schedule) Option { return Option{kind: optQueueSizeSchedule, schedule: s} }

// Amount is how much a request asks for. The default is 1.
func Amount(amount float64) process.Option {
	return process.Option(option.Number(option.Amount, amount))
}

// Preemptible protects a claim: only a request whose priority is below level
// can evict it. The default is the claim's own priority, which level may not exceed.
func Preemptible(level int) process.Option {
	return process.Option(option.Integer(option.Preemptible, level))
}

// Restart makes a hold start over after an eviction from this claim.
func Restart() process.Option { return process.Option(option.Flag(option.Restart)) }

// Forfeit makes an eviction final: the claim is gone, and the call that the
// process is in returns a [*PreemptedError].
func Forfeit() process.Option { return process.Option(option.Flag(option.Forfeit)) }

// EvictNobody makes a request wait by its priority, where it could evict a holder.
func EvictNobody() process.Option { return process.Option(option.Flag(option.EvictNobody)) }

const preemption = option.Preemptible | option.Restart | option.Forfeit | option.EvictNobody

// policy is the rules of a resource that never change.
type policy struct {
	overtaking, strict, preemptive, noStats bool
	finishAtShiftEnd                        bool
	order                                   Order
	lowest, highest                         int // the priorities that may wait
}

func (p *policy) cutsEvict() bool { return p.preemptive && !p.finishAtShiftEnd }

func (r *Resource) apply(o Option) error {
	switch o.kind {
	case optOvertaking:
		r.overtaking = true
	case optNoStats:
		r.noStats = true
	case optQueueSize:
		if err := checkSize("queue size", o.number); err != nil {
			return err
		}
		r.queueSize = o.number
	case optStrictQueue:
		r.strict = true
	case optQueuePriorities:
		if o.low > o.high {
			return fmt.Errorf("queue priorities from %d to %d: the lower number comes first", o.low, o.high)
		}
		r.lowest, r.highest = o.low, o.high
	case optPreemptive:
		if r.preemptive, r.order = true, Order(o.low); r.order > LIFO {
			return fmt.Errorf("unknown order of eviction %d: choose FIFO or LIFO", o.low)
		}
	case optFinishAtShiftEnd:
		r.finishAtShiftEnd = true
	case optMaxRate, optMaxJobs:
		return errors.New("MaxRate and MaxJobs are options of NewShared")
	}
	return nil
}

func checkSize(what string, size float64) error {
	if math.IsNaN(size) || size < 0 {
		return fmt.Errorf("a %s of %v: it must be 0 or more", what, size)
	}
	return nil
}

func checkAmount(amount float64) error {
	if amount > 0 && amount <= math.MaxFloat64 {
		return nil
	}
	if reason := nan.Explain(amount); reason != "" {
		return fmt.Errorf("an amount of NaN: %s", reason)
	}
	return fmt.Errorf("an amount of %v: it must be finite and above 0", amount)
}
