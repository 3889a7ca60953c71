package env_test

import (
	"errors"
	"fmt"
	"iter"
	"runtime"
	"strings"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func TestRecordsHaveLinesWhileTheyAreWanted(t *testing.T) {
	onEachEngine(t, func(t *testing.T, engine env.Option) {
		var got []string
		wanted := false
		keep := func(r env.Record) { got = append(got, fmt.Sprint(r.Detail, " ", r.File, " ", r.Line > 0)) }
		sim := env.New(engine, env.ObserveLinesIf(keep, func() bool { return wanted }), env.ObserveLinesIf(func(env.Record) {}, nil))
		sim.Note("before")
		wanted = true
		sim.Note("during")
		wanted = false
		sim.Note("after")
		equal(t, got, []string{"before  false", "during env/lines_test.go true", "after  false"})
		must(t, sim.Close())
	})
}

func TestObserveHasLinesBesideAnObserverThatWantsNone(t *testing.T) {
	var file string
	sim := env.New(env.ObserveLinesIf(func(env.Record) {}, nil), env.Observe(func(r env.Record) { file = r.File }))
	sim.Note("a note")
	equal(t, file, "env/lines_test.go")
	must(t, sim.Close())
}

// lineInModel returns the innermost line of this file that led to the observer that calls it, or 0.
func lineInModel() int {
	pcs := make([]uintptr, 100)
	frames := runtime.CallersFrames(pcs[:runtime.Callers(3, pcs)])
	for {
		if frame, more := frames.Next(); strings.HasSuffix(frame.File, "/lines_test.go") {
			return frame.Line
		} else if !more {
			return 0
		}
	}
}

// rousing is a case that wakes another process when its own leaves the line.
type rousing struct{ sleeper *process.Process }

func (rousing) Try(process.Waiter)                             {}
func (rousing) Enter(process.Waiter)                           {}
func (c rousing) Leave(process.Waiter)                         { _ = c.sleeper.Activate() }
func (rousing) Recheck(process.Waiter)                         {}
func (rousing) Status() process.Status                         { return process.Waiting }
func (rousing) Describe() (string, iter.Seq[*process.Process]) { return "nothing", nil }

func TestSharedLinesAreThoseOfTheStack(t *testing.T) {
	onEachEngine(t, func(t *testing.T, engine env.Option) {
		records := 0
		sim := env.New(engine, env.Observe(func(r env.Record) {
			if records++; r.Line != lineInModel() {
				t.Errorf("%+v, want line %d", r, lineInModel())
			}
		}))
		desk, alarm := resource.New(sim, "desk", 1, resource.Preemptive(resource.FIFO)), interrupt.NewSignal(sim, "alarm")
		desk.OnLeave(func(resource.Visit) { sim.Note("left") })
		sleeper := process.Start(sim, "sleeper", func(p *process.Process) error {
			for p.Passivate() == nil {
				p.SetMode("roused")
			}
			return nil
		})
		visit := func(p *process.Process) (err error) {
			defer p.SetMode("gone")
			_ = interrupt.Trap(p, func(p *process.Process) error { return p.Hold(0.25) }, alarm)
			if p.Number() < 40 {
				err = desk.Request(p, process.Timeout(3), process.Priority(p.Number()%3))
			} else {
				_, err = process.Select(p, desk.Requesting(), rousing{sleeper})
			}
			if err != nil {
				return err
			}
			defer desk.Release(p)
			return p.Hold(1.5)
		}
		process.Start(sim, "source", func(p *process.Process) error {
			for i := 0; i < 50 && p.Hold(1) == nil; i++ {
				visitor := process.Start(sim, "visitor", visit)
				if _ = p.Hold(0.125); i%7 == 0 {
					_ = visitor.Cancel()
				} else if i%5 == 0 {
					_ = interrupt.Send(alarm)
				}
			}
			_ = p.Hold(20)
			panic("the end of a process that panics has a line")
		})
		if err := sim.Run(t.Context()); !errors.Is(err, env.ErrPanic) {
			t.Errorf("got %v", err)
		}
		_ = sim.Close() // the run has failed
		if records < 500 {
			t.Errorf("only %d records", records)
		}
	})
}
