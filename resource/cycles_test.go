package resource_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// How long cyclic schedules keep Run going.

func onShift(from, to, period float64) resource.Option {
	return resource.CapacitySchedule(resource.Schedule{Times: []float64{from, to}, Values: []float64{1, 0}, Period: period})
}

func shiftWorker(sim *env.Env, name string, from, to, period float64) *resource.Resource {
	return resource.New(sim, name, 0, resource.Preemptive(resource.FIFO), onShift(from, to, period))
}

func TestAJobOnTwoCyclesIsFinished(t *testing.T) {
	for _, c := range []struct {
		hour float64
		want string
	}{{1, "180 <nil>"}, {60, "10800 <nil>"}, {0.125, "22.5 <nil>"}} {
		simtest.Story(t, func(sim *env.Env, log *Log) {
			both := resource.Group{shiftWorker(sim, "worker", 8*c.hour, 16*c.hour, 24*c.hour), shiftWorker(sim, "machine", 0, 120*c.hour, 168*c.hour)}
			start(sim, "job", 0, func(p *P) {
				_ = resource.RequestAll(p, both.Needs(1))
				log.Add(p.Hold(44 * c.hour))
			})
		}, c.want)
	}
}

func TestAVictimWaitsForCyclesThatSeldomMeet(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		a, b := shiftWorker(sim, "a", 0, 1, 11), shiftWorker(sim, "b", 0, 1, 13)
		start(sim, "job", 0, func(p *P) {
			_, _ = a.Request(p), b.Request(p)
			log.Add(p.Hold(2.5))
		})
	}, "286.5 <nil>")
}

func TestACutReachesAHolderThatHasNoEntry(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := shiftWorker(sim, "r", 8, 16, 24)
		start(sim, "sleeper", 0, func(p *P) {
			_ = r.Request(p, resource.Forfeit())
			log.Add(p.Passivate() != nil, r.Held(p))
		})
	}, "16 true 0")
}

func TestRunEndsWhenCyclesCanOnlyRepeatThemselves(t *testing.T) {
	for name, job := range map[string]func(sim *env.Env, p *P){
		"a passive holder": func(sim *env.Env, p *P) {
			_, _ = shiftWorker(sim, "r", 8, 16, 24).Request(p), p.Passivate()
		},
		"a restart that never fits": func(sim *env.Env, p *P) {
			_, _ = shiftWorker(sim, "r", 8, 16, 24).Request(p, resource.Restart()), p.Hold(9)
		},
		"a restart beside a claim that resumes": func(sim *env.Env, p *P) {
			_, _, _ = shiftWorker(sim, "a", 0, 2, 4).Request(p), shiftWorker(sim, "b", 0, 3, 4).Request(p, resource.Restart()), p.Hold(9)
		},
		"shifts that never meet": func(sim *env.Env, p *P) {
			_ = resource.RequestAll(p, resource.Group{shiftWorker(sim, "a", 0, 8, 24), shiftWorker(sim, "b", 12, 20, 48)}.Needs(1))
		},
		"one shift ends as the other begins": func(sim *env.Env, p *P) {
			a := resource.New(sim, "a", 1, resource.Preemptive(resource.FIFO), onShift(3, 5, 4))
			b := resource.New(sim, "b", 1, resource.Preemptive(resource.FIFO), onShift(1, 3, 4))
			_, _, _ = a.Request(p), b.Request(p), p.Hold(10)
		},
	} {
		t.Run(name, func(t *testing.T) {
			simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
				p := start(sim, "job", 0, func(p *P) { job(sim, p) })
				if err := sim.Run(t.Context()); err != nil || p.Done() {
					t.Errorf("Run = %v, and the job is %v; want it left waiting", err, p.Status())
				}
			}, env.MaxEntries(1000))
		})
	}
}

// In a strict queue a victim goes behind the waiters, so the order in the
// lines takes more than a period to come round.
func TestRunWaitsForVictimsToChangePlacesWithWaiters(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		strict := func(name string, s resource.Schedule) *resource.Resource {
			return resource.New(sim, name, 2, resource.Preemptive(resource.LIFO), resource.StrictQueue(), resource.CapacitySchedule(s))
		}
		slow := strict("slow", resource.Schedule{Times: []float64{1, 3}, Values: []float64{0, 2}, Period: 8})
		fast := strict("fast", resource.Schedule{Times: []float64{3, 4}, Values: []float64{1, 2}, Period: 2})
		job := func(p *P, amount, d float64, opts ...process.Option) {
			_, _ = resource.RequestAll(p, []resource.Need{{Resource: slow, Amount: amount}, {Resource: fast, Amount: 1}}, opts...), p.Hold(d)
		}
		start(sim, "a", 0, func(p *P) { job(p, 2, 10) })
		start(sim, "b", 0, func(p *P) {
			job(p, 2, 3, process.Priority(-1))
			_ = slow.Request(p, resource.Amount(2), process.Timeout(4))
			slow.Release(p)
			fast.Release(p)
			job(p, 1, 4)
		})
		start(sim, "c", 0, func(p *P) { job(p, 1, 4) })
		if err := sim.Run(t.Context()); err != nil || process.TotalsOf(sim).Finished != 3 {
			t.Errorf("Run = %v at %v, with %+v; want all finished", err, sim.Now(), process.TotalsOf(sim))
		}
	})
}
