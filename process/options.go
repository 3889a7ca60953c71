package process

import "github.com/batonsim/baton/internal/option"

// Option adjusts one call. Each call lists those that it takes; any other is a
// model error. "The waiting options" are [Timeout], [Deadline], [TimeoutOrder],
// [Priority], [OnBehalf] and [CapNow]. The zero Option does nothing.
type Option option.Value

// At starts or activates a process at the time t.
func At(t float64) Option { return Option(option.Number(option.At, t)) }

// Delay starts or activates a process after the duration d.
func Delay(d float64) Option { return Option(option.Number(option.Delay, d)) }

// Priority is the place in whatever order the call uses: among the entries of
// one time for a start, hold or activation, and in the line for a call that
// waits. Lower goes first.
func Priority(n int) Option { return Option(option.Integer(option.Priority, n)) }

// DefaultPriority gives a new process its priority in lines, for calls without
// a [Priority]. The default is 0.
func DefaultPriority(n int) Option { return Option(option.Integer(option.DefaultPriority, n)) }

// Urgent puts the entry ahead of those that already have its time and priority.
func Urgent() Option { return Option(option.Flag(option.Urgent)) }

// Keep makes an activation leave a pending request or wait in place, and move
// its timeout instead.
func Keep() Option { return Option(option.Flag(option.Keep)) }

// CapNow makes a negative duration or a time in the past mean now, where it
// would be a model error.
func CapNow() Option { return Option(option.Flag(option.CapNow)) }

// OnBehalf lets a blocking call apply to a process other than the caller. The
// call then returns at once.
func OnBehalf() Option { return Option(option.Flag(option.OnBehalf)) }

// Timeout ends a wait with [ErrTimeout] after the duration d.
func Timeout(d float64) Option { return Option(option.Number(option.Timeout, d)) }

// Deadline ends a wait with [ErrTimeout] at the time t.
func Deadline(t float64) Option { return Option(option.Number(option.Deadline, t)) }

// TimeoutOrder places a wait's timeout among the entries of its time, as
// [Priority] and [Urgent] do for a hold. With a priority above 0, what is
// released at that very instant still comes in time.
func TimeoutOrder(priority int, urgent bool) Option {
	if urgent {
		return Option(option.Integer(option.UrgentTimeout, priority))
	}
	return Option(option.Integer(option.TimeoutOrder, priority))
}

// Unnumbered gives a new process exactly its name, with no number behind it.
func Unnumbered() Option { return Option(option.Flag(option.Unnumbered)) }

// Count makes a generator stop after n processes.
func Count(n int) Option { return Option(option.Integer(option.Count, n)) }

// Until makes a generator start processes only before the time t.
func Until(t float64) Option { return Option(option.Number(option.Until, t)) }

// SkipMissed makes [GenerateAt] keep to its times after a pause, and drop the
// arrivals that fell into it. Otherwise they come late.
func SkipMissed() Option { return Option(option.Flag(option.SkipMissed)) }

const (
	ordering   = option.Priority | option.Urgent
	scheduling = option.At | option.Delay | option.CapNow | ordering
	naming     = option.Unnumbered | option.DefaultPriority
)
