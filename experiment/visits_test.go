package experiment_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

var crowds = flag.Int("crowds", 150, "random models whose visits.csv is compared with OnLeave")

// Whole times make many things happen at once.
func TestVisitsAgreeWithOnLeaveInRandomCrowds(t *testing.T) {
	var want []string
	x := building(1000, func(sim *env.Env, r *experiment.Replication) {
		rng := sim.Stream("crowd")
		var desks resource.Group
		for _, name := range []string{"a", "b", "c"} {
			opts := some(rng, resource.Preemptive(resource.FIFO), resource.QueueSize(3), resource.Overtaking())
			if rng.IntN(4) == 0 {
				opts = []resource.Option{resource.Preemptive(resource.LIFO), resource.QueueSize(2), resource.StrictQueue()}
			}
			desk := resource.New(sim, name, float64(2+rng.IntN(2)), opts...)
			desk.OnLeave(func(v resource.Visit) {
				if v.Finished || v.End > v.Start { // one who is turned away at once may never have joined this line
					want = append(want, fmt.Sprint(r.Number(), v.Process, name, v.Start, v.Start+v.Wait, v.End, v.Finished))
				}
			})
			desks = append(desks, desk)
		}
		for range 12 {
			p := process.Start(sim, "p", func(p *process.Process) error {
				for range 3 {
					visitSome(p, rng, desks)
				}
				return nil
			}, process.At(float64(rng.IntN(10))))
			sim.At(float64(rng.IntN(20)), func() {
				switch rng.IntN(6) {
				case 0:
					_ = p.Cancel()
				case 1:
					p.SetPriority(rng.IntN(3))
				}
			})
		}
	})
	x.Replications, x.Workers = *crowds, 1

	var got []string
	outcomes := map[string]int{}
	files := recordsOf(t, x)
	for _, line := range strings.Split(strings.TrimSpace(files["visits.csv"]), "\n")[1:] {
		c := strings.Split(line, ",")
		replication, _ := strconv.Atoi(c[1])
		if outcomes[c[7]]++; c[5] == "" {
			c[5] = c[6]
		}
		if c[7] == "served" || c[4] != c[6] && c[7] != "elsewhere" && c[7] != "" {
			got = append(got, fmt.Sprint(replication, " ", c[2], c[3], c[4], " ", c[5], " ", c[6], " ", c[7] == "served"))
		}
	}
	slices.Sort(want)
	slices.Sort(got)
	if !slices.Equal(want, got) {
		t.Errorf("(-OnLeave +visits.csv):\n%.3000s", cmp.Diff(want, got))
	}
	for _, outcome := range []string{"served", "abandoned", "rejected", "preempted", "elsewhere"} {
		if outcomes[outcome] < 10 {
			t.Errorf("only %d visits were %s", outcomes[outcome], outcome)
		}
	}
	wantSameWhenObserved(t, x, files)
}

func TestShortcutsWriteTheSameRecords(t *testing.T) {
	x := building(100, clinic)
	wantSameWhenObserved(t, x, recordsOf(t, x))
}

// An observer turns the kernel's shortcuts off.
func wantSameWhenObserved(t *testing.T, x *experiment.Experiment, files map[string]string) {
	t.Helper()
	x.Options = []env.Option{env.ObserveLinesIf(func(env.Record) {}, nil)}
	if diff := cmp.Diff(recordsOf(t, x), files); diff != "" {
		t.Errorf("(-observed +unobserved):\n%.3000s", diff)
	}
}

func wantVisits(t *testing.T, want string, build func(*env.Env)) {
	t.Helper()
	got := recordsOf(t, building(20, func(sim *env.Env, _ *experiment.Replication) { build(sim) }))["visits.csv"]
	if diff := cmp.Diff("scenario,replication,process,resource,arrived,started,ended,outcome"+want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestProcessesThatShareANameKeepTheirOwnVisits(t *testing.T) {
	wantVisits(t, `
0,0,twin,desk,0,0,5,served
0,0,twin,desk,1,1,6,served
`, func(sim *env.Env) {
		desk := resource.New(sim, "desk", 2)
		for at := range 2 {
			process.Start(sim, "twin", func(p *process.Process) error { return desk.Use(p, 5) }, process.At(float64(at)), process.Unnumbered())
		}
	})
}

func TestRequestsThatAddUpEndLatestFirst(t *testing.T) {
	wantVisits(t, `
0,0,"'=a,b.0",desk,2,2,3,served
0,0,"'=a,b.0",desk,1,1,5,served
0,0,"'=a,b.0",desk,0,0,5,served
0,0,heir.0,desk,5,5,,
`, func(sim *env.Env) {
		desk := resource.New(sim, "desk", 9)
		heir := process.Start(sim, "heir", func(p *process.Process) error { return p.Passivate() })
		process.Start(sim, "=a,b", func(p *process.Process) error {
			for range 3 {
				_, _ = desk.Request(p, resource.Amount(0.3)), p.Hold(1)
			}
			return errors.Join(desk.ReleasePart(p, 0.1+0.2), p.Hold(1), desk.ReleasePart(p, 0.1), p.Hold(1), desk.Transfer(p, heir))
		})
	})
}

func TestVisitsOfASharedResource(t *testing.T) {
	wantVisits(t, `
0,0,job.2,cpu,2,,2,rejected
0,0,job.1,cpu,1,,2.5,abandoned
0,0,job.0,cpu,0,0,4,served
0,0,job.3,cpu,3,4,5,abandoned
0,0,job.4,cpu,4.5,5,,
0,0,job.5,cpu,6,,,
`, func(sim *env.Env) {
		cpu := resource.NewShared(sim, "cpu", 1, resource.MaxJobs(1), resource.QueueSize(1))
		for _, job := range [][3]float64{{0, 4, 99}, {1, 4, 1.5}, {2, 4, 99}, {3, 4, 2}, {4.5, 50, 99}, {6, 4, 99}} {
			process.Start(sim, "job", func(p *process.Process) error { return cpu.Use(p, job[1], process.Timeout(job[2])) }, process.At(job[0]))
		}
	})
}

func some[T any](rng *rand.Rand, all ...T) []T {
	return slices.DeleteFunc(all, func(T) bool { return rng.IntN(2) == 0 })
}

func visitSome(p *process.Process, rng *rand.Rand, desks resource.Group) {
	opts := some(rng, process.Priority(rng.IntN(3)), process.Timeout(float64(rng.IntN(4))), []process.Option{resource.Forfeit(), resource.Restart()}[rng.IntN(2)])
	desk, amount := desks.Random(rng), float64(1+rng.IntN(2))
	var err error
	switch rng.IntN(5) {
	case 0:
		err = resource.RequestAll(p, desks[:2].Needs(amount), opts...)
	case 1:
		_, err = resource.RequestAny(p, desks.Needs(amount), opts...)
	default:
		err = desk.Request(p, append(opts, resource.Amount(amount))...)
	}
	if err == nil && p.Hold(float64(rng.IntN(4))) == nil && desk.Held(p) == 2 {
		_ = desk.ReleasePart(p, 1)
		_ = p.Hold(1)
	}
	for _, desk := range desks {
		desk.Release(p)
	}
}
