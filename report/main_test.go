package report

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/state"
	"github.com/batonsim/baton/store"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// yard is a random model in which processes preempt, time out, change their
// priority, freeze and cancel each other.
type yard struct {
	crane *resource.Resource
	shed  *store.Store[int]
	gate  *state.State[bool]
	all   []*process.Process
}

func newYard(sim *env.Env, trucks int) *yard {
	y := &yard{
		crane: resource.New(sim, "crane", 3, resource.Preemptive(resource.FIFO)),
		shed:  store.New[int](sim, "shed", store.Capacity(3)),
		gate:  state.New(sim, "gate", false),
	}
	luck := sim.Stream("luck")
	// Whole times make ties, which are where an order can go wrong.
	span := func(n int) float64 { return float64(luck.IntN(n)) }
	truck := func(p *process.Process) error {
		p.SetPriority(luck.IntN(3))
		if err := y.crane.Request(p, resource.Amount(1+span(2)), process.Timeout(span(12))); err != nil {
			return err
		}
		if err := p.Hold(span(5), process.Priority(luck.IntN(3)-1)); err != nil {
			return err
		}
		y.crane.Release(p)
		switch luck.IntN(4) {
		case 0:
			return y.shed.Put(p, luck.IntN(4), store.ItemPriority(luck.IntN(2)), process.Timeout(9))
		case 1:
			_, err := y.shed.Get(p, process.Timeout(9))
			return err
		case 2:
			return y.gate.Wait(p, true, process.Timeout(4))
		}
		y.gate.Set(!y.gate.Value())
		return nil
	}
	for i := range trucks {
		y.all = append(y.all, process.Start(sim, "truck", truck, process.At(float64(i))))
		sim.At(float64(i)+span(6), func() {
			switch p := y.all[i]; {
			case p.Status() != process.Requesting:
			case i%5 == 0:
				_ = p.Cancel()
			case i%5 == 1:
				_ = p.Interrupt()
				sim.After(2, func() {
					if p.Status() == process.Interrupted {
						_ = p.Resume()
					}
				})
			case y.inLineForCrane(p): // other lines make no record of a new priority
				p.SetPriority(luck.IntN(3))
			}
		})
	}
	return y
}

func (y *yard) inLineForCrane(p *process.Process) bool {
	return slices.ContainsFunc(slices.Collect(y.crane.Waiters()), func(c resource.Claim) bool { return c.Process == p })
}

// record runs a model to its end, with rec watching.
func record(t *testing.T, rec *Recorder, build func(*env.Env), opts ...env.Option) *Recorder {
	t.Helper()
	sim := env.New(append(opts, env.Observe(rec.Observe))...)
	build(sim)
	if err := errors.Join(sim.Run(t.Context()), sim.Close()); err != nil {
		t.Fatal(err)
	}
	return rec
}

func html(t *testing.T, p Page) string {
	t.Helper()
	var b strings.Builder
	if err := p.Write(&b); err != nil {
		t.Fatal(err)
	}
	if b.Len() >= 5_000_000 {
		t.Errorf("the page has %d bytes", b.Len())
	}
	return b.String()
}

func wantIn(t *testing.T, page string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}
