package docs

import (
	"errors"
	"strings"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/state"
)

// TestTableOfTransitions reads the table in semantics.md, and tries every cell.
func TestTableOfTransitions(t *testing.T) {
	_, table, _ := strings.Cut(read(t, "semantics.md"), "\n| From |")
	table, _, _ = strings.Cut("| From |"+table, "\n\n")
	var rows [][]string
	for line := range strings.Lines(table) {
		rows = append(rows, strings.Split(strings.Trim(line, "| \n"), " | "))
	}
	if len(rows) != 2+8 {
		t.Fatalf("the table has %d lines, want a head and a row for each status", len(rows))
	}
	for _, row := range rows[2:] {
		for i, call := range rows[0][1:] {
			want := strings.Replace(row[i+1], "as before", "scheduled", 1)
			for _, engine := range simtest.Engines() {
				if got := transition(t, engine, row[0], call); got != want {
					t.Errorf("%s on a process that is %s, on %v: %s, but the table says %s", call, row[0], engine, got, want)
				}
			}
		}
	}
}

// transition brings a process into a status, makes a call on it, and returns
// the status that it has then, or "error".
func transition(t *testing.T, engine env.Engine, from, call string) (got string) {
	sim := env.New(env.UseEngine(engine))
	defer sim.Close()
	closed, never := resource.New(sim, "closed", 0), state.New(sim, "never", false)
	do := func(p *process.Process, call string, opts ...process.Option) error {
		return map[string]func() error{
			"Activate":  func() error { return p.Activate(process.Delay(9)) },
			"Hold":      func() error { return p.Hold(9, opts...) },
			"Passivate": func() error { return p.Passivate(opts...) },
			"Request":   func() error { return closed.Request(p, opts...) },
			"Wait":      func() error { return never.Wait(p, true, opts...) },
			"Standby":   func() error { return p.Standby(opts...) },
			"Interrupt": func() error { return p.Interrupt() },
			"Resume":    func() error { return p.Resume() },
			"Cancel":    func() error { return p.Cancel() },
		}[call]()
	}
	own := map[string]string{
		"current": call, "scheduled": "Hold", "passive": "Passivate", "requesting": "Request",
		"waiting": "Wait", "standby": "Standby", "interrupted": "Hold",
	}[from]
	subject := process.Start(sim, "subject", func(p *process.Process) error {
		if from == "data" {
			return nil
		}
		return do(p, own)
	})
	sim.After(0, func() {
		if from == "interrupted" {
			_ = subject.Interrupt()
		}
		if from != "current" {
			if status := subject.Status().String(); status != from {
				t.Errorf("the subject is %s, want %s", status, from)
			}
			_ = do(subject, call, process.OnBehalf())
		}
		got = subject.Status().String()
		sim.Stop()
	})
	if err := sim.Run(t.Context()); errors.Is(err, env.ErrPanic) {
		return err.Error()
	} else if err != nil {
		return "error"
	}
	return got
}
