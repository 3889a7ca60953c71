package resource_test

import (
	"fmt"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// The shift is from 8:00 to 16:00, and jobs follow each other without a gap.
func TestJobsFillAShiftInAnyUnitOfTime(t *testing.T) {
	for unit, minutes := range map[string]float64{"seconds": 1.0 / 60, "minutes": 1, "hours": 60, "days": 1440, "years": 525_600} {
		for _, c := range []struct {
			job, day   float64
			preemptive bool
		}{{20, 0, true}, {10, 0, false}, {6, 0, true}, {6, 0, false}, {1, 0, true}, {20, 365, true}, {10, 365, false}} {
			t.Run(fmt.Sprintf("%s %+v", unit, c), func(t *testing.T) {
				simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
					opts := []resource.Option{resource.CapacitySchedule(resource.Schedule{
						Times: []float64{480 / minutes, 960 / minutes}, Values: []float64{1, 0}, Period: 1440 / minutes,
					})}
					if c.preemptive {
						opts = append(opts, resource.Preemptive(resource.FIFO))
					}
					r, finished := resource.New(sim, "r", 0, opts...), 0
					process.Start(sim, "jobs", func(p *P) error {
						for r.Request(p) == nil && p.Hold(c.job/minutes) == nil {
							finished++
							r.Release(p)
						}
						return nil
					}, process.At(c.day*1440/minutes))
					if err := sim.RunUntil(t.Context(), (c.day+1)*1440/minutes); err != nil {
						t.Fatal(err)
					}
					if s, want := r.Stats(), int(480/c.job); finished != want || s.Served != int64(want) || s.Preempted != 0 {
						t.Errorf("%d finished, %d served and %d evicted; want %d, %[4]d and 0", finished, s.Served, s.Preempted, want)
					}
				})
			})
		}
	}
}

func TestAJobThatIsTrulyLongerThanTheShiftIsEvicted(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		r := resource.New(sim, "r", 0, resource.Preemptive(resource.FIFO), onShift(8, 16, 24))
		visitor(&Log{Sim: sim}, r, "job", 0, 8+1e-9)
		if err := sim.Run(t.Context()); err != nil || r.Stats().Preempted != 1 || sim.Now() <= 32 {
			t.Errorf("Run = %v at %v, with %d evictions; want one, and an end just after 32", err, sim.Now(), r.Stats().Preempted)
		}
	})
}
