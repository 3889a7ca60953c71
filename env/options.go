package env

import (
	"errors"
	"fmt"
	"time"
)

// Engine is the mechanism that hands the baton from one process to the next.
// The choice changes the speed, never the result.
type Engine uint8

const (
	// Channels hands over on channels. It is the default, and is safe whatever
	// a process does with threads.
	Channels Engine = iota
	// Coroutines hands over with iter.Pull, which is faster. A process must
	// not block while it is locked to its thread or inside a cgo callback:
	// the Go runtime ends the program if one does. Under wasm it means Channels.
	Coroutines
)

// String returns "channels" or "coroutines".
func (k Engine) String() string {
	switch k {
	case Channels:
		return "channels"
	case Coroutines:
		return "coroutines"
	}
	return fmt.Sprintf("Engine(%d)", uint8(k))
}

// MarshalText returns the engine's name.
func (k Engine) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText reads an engine's name, for flags and configuration files.
func (k *Engine) UnmarshalText(text []byte) error {
	for _, known := range []Engine{Channels, Coroutines} {
		if string(text) == known.String() {
			*k = known
			return nil
		}
	}
	return fmt.Errorf("unknown engine %q: choose channels or coroutines", text)
}

// Option configures [New].
type Option struct {
	kind     optionKind
	seed     uint64
	number   int64
	start    time.Time
	observer observer
}

type optionKind uint8

const (
	optSeed optionKind = iota + 1
	optEngine
	optCapNow
	optNoStats
	optObserve
	optMaxProcesses
	optMaxPerInstant
	optMaxEntries
	optFailOnDeadlock
	optWaitForInput
	optCalendar
)

// Seed sets the seed from which all random streams derive. The default is 0.
func Seed(seed uint64) Option { return Option{kind: optSeed, seed: seed} }

// UseEngine picks the engine. The default is [Channels].
func UseEngine(engine Engine) Option { return Option{kind: optEngine, number: int64(engine)} }

// CapNow makes every negative duration and every time in the past mean now,
// where it would be a model error.
func CapNow() Option { return Option{kind: optCapNow} }

// NoStats switches off the statistics of resources, stores and states.
func NoStats() Option { return Option{kind: optNoStats} }

// Observe has observer called for everything that happens. It may be given
// several times. An observer must not change the model.
func Observe(observer func(Record)) Option {
	return ObserveLinesIf(observer, func() bool { return true })
}

// ObserveLinesIf is like [Observe], but a record is sure to have its File and
// Line only if wanted says so just before; nil never does. Finding the line is
// most of a record's cost.
func ObserveLinesIf(observe func(Record), wanted func() bool) Option {
	return Option{kind: optObserve, observer: observer{observe, wanted}}
}

// MaxProcesses limits the processes that are live at once. The default is
// 2,000,000, which take 7 to 12 GB.
func MaxProcesses(n int) Option { return Option{kind: optMaxProcesses, number: int64(n)} }

// MaxEntriesPerInstant limits the entries that run without the clock moving,
// which catches zero-time loops. The default is 20,000,000.
func MaxEntriesPerInstant(n int64) Option { return Option{kind: optMaxPerInstant, number: n} }

// MaxEntries limits the entries of all runs together. The default is 10^12.
func MaxEntries(n int64) Option { return Option{kind: optMaxEntries, number: n} }

// FailOnDeadlock makes a run fail with [ErrDeadlock] if nothing is left to
// run and some processes wait in a cycle for what the others hold.
func FailOnDeadlock() Option { return Option{kind: optFailOnDeadlock} }

// WaitForInput makes [Env.Run] wait for [Env.Post] when nothing is left. It
// then ends only by [Env.Stop], its context or an error.
func WaitForInput() Option { return Option{kind: optWaitForInput} }

// Calendar says which moment time 0 is and how long one unit of time lasts,
// for conversions and pacing. The default is the Unix epoch and one second.
func Calendar(start time.Time, unit time.Duration) Option {
	return Option{kind: optCalendar, start: start, number: int64(unit)}
}

type settings struct {
	observers      []observer
	seed           uint64
	engineKind     Engine
	capNow         bool
	noStats        bool
	failOnDeadlock bool
	waitForInput   bool
	maxProcesses   uint64
	maxPerInstant  uint64
	maxEntries     uint64
	start          time.Time
	unit           time.Duration
}

func defaults() settings {
	return settings{
		maxProcesses:  2_000_000,
		maxPerInstant: 20_000_000,
		maxEntries:    1_000_000_000_000,
		start:         time.Unix(0, 0).UTC(),
		unit:          time.Second,
	}
}

func (s *settings) apply(o Option) error {
	switch o.kind {
	case optSeed:
		s.seed = o.seed
	case optEngine:
		return s.engineKind.UnmarshalText([]byte(Engine(o.number).String()))
	case optCapNow:
		s.capNow = true
	case optNoStats:
		s.noStats = true
	case optObserve:
		if o.observer.observe == nil {
			return errors.New("env.Observe needs a function, not nil")
		}
		s.observers = append(s.observers, o.observer)
	case optMaxProcesses:
		return setLimit(&s.maxProcesses, "MaxProcesses", o.number)
	case optMaxPerInstant:
		return setLimit(&s.maxPerInstant, "MaxEntriesPerInstant", o.number)
	case optMaxEntries:
		return setLimit(&s.maxEntries, "MaxEntries", o.number)
	case optFailOnDeadlock:
		s.failOnDeadlock = true
	case optWaitForInput:
		s.waitForInput = true
	case optCalendar:
		if o.number <= 0 {
			return fmt.Errorf("env.Calendar with a unit of %v: it must be above 0", time.Duration(o.number))
		}
		s.start, s.unit = o.start, time.Duration(o.number)
	}
	return nil
}

func setLimit(limit *uint64, name string, n int64) error {
	if n < 1 {
		return fmt.Errorf("env.%s(%d): a limit must be at least 1", name, n)
	}
	*limit = uint64(n)
	return nil
}
