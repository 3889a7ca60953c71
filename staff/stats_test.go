package staff_test

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/staff"
)

func TestStatistics(t *testing.T) {
	for name, test := range map[string]struct {
		rule    staff.ShiftEnd
		reset   float64
		pool    string
		members []staff.MemberStats
	}{
		"overtime": {staff.Overtime, 0, "utilization 0.6, overtime 4, served 2, preempted 0, wait 0.5, stay 6, 1 waiting for 2", []staff.MemberStats{
			{Name: "early", Utilization: 0.6, Served: 1, OnDuty: 10, Busy: 6, Overtime: 4}, {Name: "late", Utilization: 0.6, Served: 1, OnDuty: 10, Busy: 6},
		}},
		"handover": {staff.HandOver, 0, "utilization 0.6, overtime 0, served 2, preempted 1, wait 2.5, stay 6, 1 waiting for 2", []staff.MemberStats{
			{Name: "early", Utilization: 0.2, Served: 1, OnDuty: 10, Busy: 2}, {Name: "late", Utilization: 1, Served: 2, OnDuty: 10, Busy: 10},
		}},
		"after a warm-up": {staff.Overtime, 12, "utilization 0.75, overtime 2, served 0, preempted 0, wait 0, stay 6, 1 waiting for 2", []staff.MemberStats{
			{Name: "early", Busy: 2, Overtime: 2}, {Name: "late", Utilization: 0.5, OnDuty: 8, Busy: 4},
		}},
	} {
		t.Run(name, func(t *testing.T) {
			simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
				log, pool := &Log{Sim: sim}, staff.New(sim, "pool", twoShifts(), staff.AtShiftEnd(test.rule))
				for _, at := range []float64{8, 9, 21} {
					caller(log, pool, fmt.Sprint(at), at, "", 6)
				}
				sim.At(test.reset, sim.ResetStats)
				if err := sim.RunUntil(t.Context(), 23); err != nil {
					t.Fatal(err)
				}
				if err := sim.Close(); err != nil { // which must not count
					t.Fatal(err)
				}
				s := pool.Stats()
				got := fmt.Sprintf("utilization %v, overtime %v, served %v, preempted %v, wait %v, stay %v, %v waiting for %v",
					s.Utilization, pool.Overtime(), s.Served, s.Preempted, s.Wait.Mean, s.Stay.Mean, s.StillWaiting, s.WaitSoFar)
				if diff := cmp.Diff(test.pool, got) + cmp.Diff(test.members, pool.MemberStats()); diff != "" {
					t.Errorf("(-want +got):\n%s", diff)
				}
			})
		})
	}
}
