package process_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/state"
)

// Each cell is the status that an action at time 1 leads to, then when the
// subject next runs and what its call returns ("never" if it does not), or
// "error" if the action is forbidden. The subject's own holds and timeouts end
// at 10; those of the action after 2. An interrupted subject was in a hold.
// "honor" frees the resource and sets the state, and "nothing" lets time pass.
const statusTable = `
action    | data                | current               | scheduled               | passive                 | requesting               | waiting                  | standby                 | interrupted
nothing   | data never          | data never            | scheduled 10 ok         | passive never           | requesting 10 timeout    | waiting 10 timeout       | standby 1 ok            | interrupted never
honor     | data never          | data never            | scheduled 10 ok         | passive never           | scheduled 1 ok           | scheduled 1 ok           | standby 1 ok            | interrupted never
activate  | scheduled 3 started | scheduled 3 ok        | scheduled 3 ok          | scheduled 3 ok          | scheduled 3 aborted      | scheduled 3 aborted      | scheduled 3 ok          | scheduled 3 ok
keep      | scheduled 3 started | scheduled 3 ok        | scheduled 3 ok          | scheduled 3 ok          | requesting 3 timeout     | waiting 3 timeout        | scheduled 3 ok          | scheduled 3 ok
hold      | error               | scheduled 3 ok        | scheduled 3 ok          | scheduled 3 ok          | scheduled 3 aborted      | scheduled 3 aborted      | scheduled 3 ok          | scheduled 3 ok
passivate | error               | passive never         | passive never           | passive never           | passive never            | passive never            | passive never           | passive never
request   | error               | requesting 3 timeout  | requesting 3 timeout    | requesting 3 timeout    | requesting 3 timeout     | requesting 3 timeout     | requesting 3 timeout    | requesting 3 timeout
granted   | error               | scheduled 1 ok        | scheduled 1 ok          | scheduled 1 ok          | scheduled 1 aborted      | scheduled 1 aborted      | scheduled 1 ok          | scheduled 1 ok
wait      | error               | waiting 3 timeout     | waiting 3 timeout       | waiting 3 timeout       | waiting 3 timeout        | waiting 3 timeout        | waiting 3 timeout       | waiting 3 timeout
standby   | error               | standby 1 ok          | standby 20 ok           | standby 20 ok           | standby 20 aborted       | standby 20 aborted       | standby 20 ok           | standby 20 ok
cancel    | data never          | data never            | data never              | data never              | data never               | data never               | data never              | data never
interrupt | error               | error                 | interrupted never       | interrupted never       | interrupted never        | interrupted never        | interrupted never       | interrupted never
resume    | error               | error                 | error                   | error                   | error                    | error                    | error                   | scheduled 10 ok
thaw      | error               | error                 | scheduled 14 ok         | passive never           | requesting 14 timeout    | waiting 14 timeout       | standby 20 ok           | interrupted never
unasked   | error               | scheduled 3 ok        | error                   | error                   | error                    | error                    | error                   | error
`

type bench struct {
	sim           *env.Env
	subject       *P
	closed, free  *resource.Resource
	door          *state.State[bool]
	status, after string
}

func (b *bench) enter(p *P, status string) error {
	switch status {
	case "passive":
		return p.Passivate()
	case "requesting":
		return b.closed.Request(p, process.Deadline(10))
	case "waiting":
		return b.door.Wait(p, true, process.Deadline(10))
	case "standby":
		return p.Standby()
	}
	return p.HoldUntil(10)
}

func (b *bench) act(action string) error {
	p, behalf, two := b.subject, process.OnBehalf(), process.Timeout(2)
	switch action {
	case "honor":
		b.door.Set(true)
		return b.closed.SetCapacity(1)
	case "activate":
		return p.Activate(process.Delay(2))
	case "keep":
		return p.Activate(process.At(3), process.Keep())
	case "hold":
		return p.Hold(2, behalf)
	case "unasked": // without OnBehalf
		return p.Hold(2)
	case "passivate":
		return p.Passivate(behalf)
	case "request":
		return b.closed.Request(p, behalf, two)
	case "granted":
		return b.free.Request(p, behalf)
	case "wait":
		return b.door.Wait(p, true, behalf, two)
	case "standby":
		return p.Standby(behalf)
	case "cancel":
		return p.Cancel()
	case "interrupt":
		return p.Interrupt()
	case "resume":
		return p.Resume()
	case "thaw": // frozen from 1 to 5; the status is that after the resume
		b.sim.At(5, func() { _ = p.Resume(); b.status = p.Status().String() })
		return p.Interrupt()
	}
	return nil
}

func (b *bench) woke(err error) {
	word := map[error]string{nil: "ok", process.ErrTimeout: "timeout", process.ErrAborted: "aborted"}[err]
	if b.subject.Failed() != (err != nil) {
		word += " with a wrong Failed"
	}
	b.after = fmt.Sprint(b.sim.Now(), " ", word)
}

func playCell(t *testing.T, sim *env.Env, from, action string) string {
	b := &bench{
		sim: sim, after: "never",
		closed: resource.New(sim, "closed", 0), free: resource.New(sim, "free", 1), door: state.New(sim, "door", false),
	}
	look := func() { b.status = b.subject.Status().String() }
	b.subject = process.New(sim, "subject", func(p *P) error {
		switch {
		case from == "data":
			b.after = fmt.Sprint(sim.Now(), " started")
		case from != "current":
			b.woke(b.enter(p, from))
		case action != "nothing" && action != "honor":
			b.woke(b.act(action))
		}
		return nil
	})
	if from != "data" {
		_ = b.subject.Activate(process.At(1), process.Priority(-2))
	}
	start(sim, "other", func(*P) {
		if from == "interrupted" {
			_ = b.subject.Interrupt()
		}
		if from != "current" {
			if got := b.subject.Status().String(); got != from {
				t.Errorf("the subject begins as %s", got)
			}
			_ = b.act(action)
		}
		look()
	}, process.At(1), process.Priority(-1))
	sim.At(20, func() {})

	if err := sim.Run(t.Context()); err != nil {
		if errors.Is(err, env.ErrPanic) || !strings.Contains(err.Error(), "subject.0") {
			t.Errorf("the error does not name the subject: %v", err)
		}
		return "error"
	}
	return b.status + " " + b.after
}

func TestEveryCellOfTheStatusTable(t *testing.T) {
	cells := func(row string) (cells []string) {
		for cell := range strings.SplitSeq(row, "|") {
			cells = append(cells, strings.TrimSpace(cell))
		}
		return cells
	}
	rows := strings.Split(strings.TrimSpace(statusTable), "\n")
	statuses := cells(rows[0])[1:]
	for _, row := range rows[1:] {
		action, wants := cells(row)[0], cells(row)[1:]
		for i, from := range statuses {
			t.Run(action+"/"+from, func(t *testing.T) {
				simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
					if got := playCell(t, sim, from, action); got != wants[i] {
						t.Errorf("got %q, want %q", got, wants[i])
					}
				})
			})
		}
	}
}
