package property_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/batonsim/baton/env"
)

func TestRandomModels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawPlan(t, focus{})
		want, end := runInSteps(t, p)
		for _, engine := range []env.Engine{env.Channels, env.Coroutines} {
			m := build(p, env.UseEngine(engine))
			for _, until := range []float64{0, math.Floor(end / 3), end / 2, end}[:4*engine] { // in one piece, and in several
				m.expect(m.sim.RunUntil(context.Background(), until) == nil, "a piece failed")
			}
			if err := m.run(); err != nil {
				t.Fatalf("on %v: %v", engine, err)
			}
			sameLog(t, fmt.Sprint("-in steps +at once on ", engine), want, m.log)
		}
	})
}

// An observer turns the kernel's shortcuts off.
func TestAnObserverChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, engine := drawPlan(t, focus{}), drawEngine(t)
		read := func(m *model) *readings {
			r := &readings{model: m}
			m.afterStep = r.take
			m.note(m.sim.Run(context.Background()))
			r.takeAtEnd()
			m.note(m.sim.Close())
			return r
		}
		plain, observed := read(build(p, engine)), read(build(p, engine, env.Observe(func(env.Record) {})))
		sameLog(t, "-plain +observed", plain.log, observed.log)
		for i, want := range plain.values {
			// Printing tells NaNs, which equal nothing, from true differences.
			if got := observed.values[i]; got != want && fmt.Sprintf("%#v", got) != fmt.Sprintf("%#v", want) {
				t.Fatalf("plain    %+v\nobserved %+v\n%s", want, got, strings.Join(plain.log[:want.After], "\n"))
			}
		}
	})
}

func TestFractionsBehaveAsWholeAmounts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, engine := drawPlan(t, focus{objects: amountThemes}), drawEngine(t)
		p.Parts = 1
		whole := build(p, engine)
		whole.note(whole.sim.Run(context.Background()), whole.sim.Close())

		p.Parts = rapid.SampledFrom([]int{10, 3, 7, 100, 1000}).Draw(t, "parts")
		m := build(p, engine)
		var residues []float64
		m.afterStep = func() {
			r0, r1 := m.resources[0], m.resources[1]
			for _, x := range []float64{m.tank.Level(), m.silo.Level(), r0.InUse(), r1.InUse(), r0.Queued(), r1.Queued(), r0.Available(), r1.Available()} {
				if x != 0 && m.units(x) == 0 {
					residues = append(residues, x)
				}
			}
		}
		m.note(m.sim.Run(context.Background()), m.sim.Close())
		sameLog(t, "-whole +fractions", whole.log, m.log)
		if residues != nil {
			t.Fatalf("read %v in place of 0\n%s", residues, strings.Join(m.log, "\n"))
		}
	})
}

func TestRunFinishesWhatALongRunUntilDoes(t *testing.T) {
	// Any entry wakes a process on standby, even a change of shift that serves nobody.
	steering := slices.DeleteFunc(slices.Clone(steeringThemes), func(theme string) bool { return strings.Contains(theme, "standby") })
	rapid.Check(t, func(t *rapid.T) {
		p := drawPlan(t, focus{objects: jobThemes, steering: steering, shifts: true, preemptive: rapid.Bool().Draw(t, "preemptive")})
		engine := drawEngine(t)
		open, long := build(p, engine), build(p, engine)
		err := open.sim.Run(context.Background())
		open.expect(err == nil, "%v", err)
		const longestCycle = 9 * 8 // of two schedules together
		err = long.sim.RunUntil(context.Background(), open.sim.Now()+2*longestCycle)
		long.expect(err == nil, "%v", err)
		for _, m := range []*model{open, long} {
			if err := m.verdict(nil); err != nil {
				t.Fatalf("%v\n%s", err, strings.Join(m.log, "\n"))
			}
		}
		sameLog(t, "-RunUntil +Run", long.log, open.log)
	})
}

func TestGeneratorsKeepTheirTimesThroughPauses(t *testing.T) {
	checkBooks(t, focus{objects: pauseThemes})
}

func TestAFailureThatIsHeardEndsNoRun(t *testing.T) {
	checkBooks(t, focus{objects: joinThemes})
}

func TestARequestThatReturnsNilHoldsItsClaim(t *testing.T) {
	checkBooks(t, focus{
		objects: []string{"request request release", "request all any release"}, preemptive: true,
		steering: []string{"activate throw", "activate throw throw select", "activate throw interrupt behalf"},
	})
}

// checkBooks runs models that may neither fail nor contradict their own books.
func checkBooks(t *testing.T, f focus) {
	rapid.Check(t, func(t *rapid.T) {
		m := build(drawPlan(t, f), drawEngine(t))
		if err := m.run(); err != nil {
			t.Fatalf("%v\n%s", err, strings.Join(m.log, "\n"))
		}
	})
}

func drawEngine(t *rapid.T) env.Option {
	return env.UseEngine(rapid.SampledFrom([]env.Engine{env.Coroutines, env.Channels}).Draw(t, "engine"))
}

func sameLog(t *rapid.T, legend string, want, got []string) {
	if !slices.Equal(want, got) {
		t.Fatalf("(%s):\n%s", legend, cmp.Diff(want, got))
	}
}
