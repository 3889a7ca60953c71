package staff_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/staff"
	"github.com/batonsim/baton/trace"
)

func TestTheTraceNamesTheMembers(t *testing.T) {
	var log Log
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		log = Log{Sim: sim}
		members := twoShifts()
		members[1].Breaks = staff.Every(0, 11, 12)
		pool := staff.New(sim, "pool", members, staff.AtShiftEnd(staff.HandOver))
		start(sim, "a", 8, func(p *P) { _ = pool.Use(p, "", 6) })
		if err := sim.RunUntil(t.Context(), 16); err != nil {
			t.Fatal(err)
		}
		want := []string{
			"0 create resource pool (0/1 in use)",
			"8 grant 1 of pool, early (1/1 in use)",
			"10 resize resource pool, early is off duty (1/0 in use)",
			"10 resize resource pool, late is on duty (1/1 in use)",
			"10 preempt 1 of pool, early (0/1 in use)",
			"10 enqueue at pool, evicted (0/1 in use, 1 waiting)",
			"10 dequeue at pool (0/1 in use)",
			"10 grant 1 of pool, late (1/1 in use)",
			"14 release 1 of pool, late (0/1 in use)",
			"14 resize resource pool, late takes a break (0/0 in use)",
			"15 resize resource pool, late is on duty (0/1 in use)",
		}
		if diff := cmp.Diff(want, log.Lines); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
	}, env.Observe(func(r env.Record) {
		if r.Kind == env.KindResource {
			log.Add(r.Action, trace.Describe(r))
			if r.File != "" && !strings.HasSuffix(r.File, "_test.go") {
				t.Errorf("%v at %s, which is no line of the model", r.Action, r.File)
			}
		}
	}))
}

func TestAnExperimentHasVisitsAndSeesWhoStillWaits(t *testing.T) {
	for rule, first := range map[staff.ShiftEnd]string{
		staff.Overtime: "a,pool,8,8,14,served", staff.HandOver: "a,pool,8,8,14,served", staff.Drop: "a,pool,8,8,10,preempted",
	} {
		x := experiment.New(experiment.Model{Name: "shifts", Until: 23, Replications: 1, Build: func(sim *env.Env, r *experiment.Replication) error {
			log, pool := &Log{Sim: sim}, staff.New(sim, "pool", twoShifts(), staff.AtShiftEnd(rule))
			caller(log, pool, "a", 8, "", 6)
			caller(log, pool, "b", 20, "", 1, process.Timeout(1))
			caller(log, pool, "c", 20, "", 1)
			r.Resource(pool)
			return nil
		}})
		x.Records = t.TempDir()
		summary, err := x.Run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		visits, err := os.ReadFile(filepath.Join(x.Records, "visits.csv"))
		if err != nil {
			t.Fatal(err)
		}
		want := []string{"0,0," + first, "0,0,b,pool,20,,21,abandoned", "0,0,c,pool,20,,,"}
		if diff := cmp.Diff(want, strings.Fields(string(visits))[1:]); diff != "" {
			t.Errorf("rule %v (-want +got):\n%s", rule, diff)
		}
		if notes := strings.Join(summary.Notes, "\n"); !strings.Contains(notes, "those still waiting for pool") {
			t.Errorf("rule %v: the notes are %q", rule, notes)
		}
	}
}
