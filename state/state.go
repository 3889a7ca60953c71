package state

import (
	"fmt"
	"iter"
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/line"
	"github.com/batonsim/baton/internal/pool"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/internal/show"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/stats"
)

// State is a value of type T with a line of processes that wait on it.
type State[T comparable] struct {
	waiters    waiters
	value      T
	durations  *stats.Durations[T] // nil without statistics
	spareTests pool.Pool[test[T]]
}

// Option configures [New].
type Option struct{ noStats bool }

// NoStats switches statistics off.
func NoStats() Option { return Option{noStats: true} }

// New makes a state with an initial value.
func New[T comparable](sim *env.Env, name string, value T, opts ...Option) *State[T] {
	s := &State[T]{waiters: waiters{sim: sim, name: name}, value: value}
	keepStats := env.Kernel(sim, seal.Key{}).KeepsStats()
	for _, o := range opts {
		keepStats = keepStats && !o.noStats
	}
	if keepStats {
		s.durations = stats.NewDurations(sim, value)
		s.waiters.length, s.waiters.wait = stats.NewLevel(sim, 0), stats.NewTally(sim)
	}
	s.waiters.watches.Trace = s.waiters.note
	s.note(env.ActionCreate)
	return s
}

// Name returns the name that the state was made with.
func (s *State[T]) Name() string { return s.waiters.name }

// String returns the name.
func (s *State[T]) String() string { return s.waiters.name }

// Value returns the value.
func (s *State[T]) Value() T { return s.value }

// Set changes the value, and honors those whose conditions then hold. Setting
// the value that it has does nothing.
func (s *State[T]) Set(value T) {
	if value == s.value {
		return
	}
	s.assign(value)
	if s.waiters.counting() {
		s.durations.Set(value)
	}
	s.waiters.examine(Everyone)
}

// Everyone is the limit of a [State.Trigger] that has none.
const Everyone = math.MaxInt

// Trigger is a pulse: it sets value, honors at most limit waiters, and at the
// same instant restores the former value.
func (s *State[T]) Trigger(value T, limit int) {
	if limit < 0 {
		_ = s.waiters.sim.Fail(fmt.Errorf("state %s: a trigger for %d waiters: pass 0 or more, or state.Everyone", s.Name(), limit))
		return
	}
	former := s.value
	s.assign(value)
	s.waiters.examine(limit)
	s.assign(former)
	// Whoever waits for mere values has been tried on these already. A
	// predicate may look at more than its state.
	if s.waiters.predicates != 0 {
		s.waiters.examine(Everyone)
	}
}

func (s *State[T]) assign(value T) {
	s.value = value
	s.note(env.ActionSet)
}

// Wait waits until the state has value. It takes the waiting options.
func (s *State[T]) Wait(p *process.Process, value T, opts ...process.Option) error {
	return s.waitFor(p, test[T]{state: s, value: value}, opts)
}

// WaitWhere waits until predicate holds for the value. It is asked again only
// when the state changes. It takes the waiting options.
func (s *State[T]) WaitWhere(p *process.Process, predicate func(T) bool, opts ...process.Option) error {
	if err := s.checkPredicate(predicate); err != nil {
		return err
	}
	return s.waitFor(p, test[T]{state: s, predicate: predicate}, opts)
}

func (s *State[T]) waitFor(p *process.Process, t test[T], opts []process.Option) error {
	pooled := s.spareTests.Get()
	*pooled = t
	pending, err := s.waiters.block(p, pooled, opts)
	if !pending {
		s.spareTests.Put(pooled)
	}
	return err
}

// Is is the condition that the state has value.
func (s *State[T]) Is(value T) Condition { return &test[T]{state: s, value: value} }

// Where is the condition that predicate holds for the value.
func (s *State[T]) Where(predicate func(T) bool) Condition {
	_ = s.checkPredicate(predicate)
	return &test[T]{state: s, predicate: predicate}
}

func (s *State[T]) checkPredicate(predicate func(T) bool) error {
	if predicate == nil {
		return s.waiters.sim.Fail(fmt.Errorf("state %s: the predicate is nil", s.Name()))
	}
	return nil
}

// Waiters yields the processes that wait on the state, in order.
func (s *State[T]) Waiters() iter.Seq[*process.Process] { return line.Processes(&s.waiters.watches) }

// Stats describes a state up to now. It is empty if statistics are off.
type Stats[T comparable] struct {
	Name         string
	TimePerValue stats.Shares[T]    // see stats.Durations for the bound on their number
	OtherTime    float64            // spent at values beyond that bound
	QueueLength  stats.LevelSummary // of waiting processes
	Wait         stats.Summary      // of the waits that were honored
}

// String is a short report.
func (s Stats[T]) String() string {
	return fmt.Sprintf("%s:\n  wait          %v\n  queue length  %v\n%v", s.Name, s.Wait, s.QueueLength, s.TimePerValue)
}

// Stats returns the statistics since the state was made or they were reset.
func (s *State[T]) Stats() Stats[T] {
	if s.durations == nil {
		return Stats[T]{Name: s.Name()}
	}
	return Stats[T]{s.Name(), s.durations.Shares(), s.durations.Other(), s.waiters.length.Summary(), s.waiters.wait.Summary()}
}

func (s *State[T]) note(action env.Action) {
	if s.waiters.sim.Observed() {
		r := s.waiters.record(action)
		r.Detail = show.Value(s.value)
		s.waiters.sim.Emit(r)
	}
}
