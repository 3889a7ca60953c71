package trace_test

import (
	"errors"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/state"
	"github.com/batonsim/baton/store"
	"github.com/batonsim/baton/trace"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// workshop makes records of every kind.
func workshop(sim *env.Env) {
	lathe := resource.New(sim, "lathe", 1, resource.Preemptive(resource.FIFO))
	oil := resource.NewContainer(sim, "oil", 10, 4)
	shelf := store.New[string](sim, "shelf")
	open := state.New(sim, "open", false)
	done := event.New[int](sim, "done")
	bell := interrupt.NewSignal(sim, "bell")

	job := func(p *process.Process) error {
		if err := lathe.Request(p, process.Timeout(1.5)); err != nil {
			return err
		}
		defer lathe.Release(p)
		return errors.Join(p.Hold(2), oil.Get(p, 2.5), shelf.Put(p, "axle"))
	}
	process.Start(sim, "job", job)
	process.Start(sim, "job", job)
	process.Start(sim, "rush", job, process.Delay(1), process.DefaultPriority(-1))
	process.Start(sim, "packer", func(p *process.Process) error {
		if err := open.Wait(p, true); err != nil {
			return err
		}
		item, err := shelf.Get(p)
		sim.Note("packed the " + item)
		return errors.Join(err, done.Succeed(1), interrupt.SendAfter(1, bell), p.Passivate())
	})
	sim.After(0.25, func() { open.Set(true) })
}

func observe(t *testing.T, engine env.Engine, observer func(env.Record)) {
	t.Helper()
	sim := env.New(env.UseEngine(engine), env.Observe(observer))
	workshop(sim)
	if err := errors.Join(sim.Run(t.Context()), sim.Close()); err != nil {
		t.Fatal(err)
	}
}

func records(t *testing.T) []env.Record {
	t.Helper()
	var log trace.Log
	observe(t, env.Channels, log.Observe)
	return log.Records
}

func write(t *testing.T, format trace.Format, records ...env.Record) string {
	t.Helper()
	var b strings.Builder
	w := trace.NewWriter(&b, format, trace.Filter{})
	for _, r := range records {
		w.Observe(r)
	}
	if err := w.Err(); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func readAll(text string) (records []env.Record, err error) {
	for r, err := range trace.Read(strings.NewReader(text)) {
		if err != nil {
			return records, err
		}
		records = append(records, r)
	}
	return records, nil
}

func formats() []trace.Format { return []trace.Format{trace.Text, trace.CSV, trace.JSONLines} }
