package experiment_test

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	team "github.com/batonsim/baton/staff"
	"github.com/batonsim/baton/store"
)

var noteSeeds = flag.Int("note-seeds", 0, "measure how often notes are given, over this many seeds")

var (
	trafficLoad  = experiment.Float("load", 0.5, "arrivals in the mean time of a service")
	trafficCycle = experiment.Float("cycle", 0, "the length of a cycle in the service times")
)

// singleServer is M/M/1.
func singleServer(steady bool) experiment.Model {
	return experiment.Model{
		Name: "queue", Params: []experiment.Parameter{trafficLoad, trafficCycle}, SteadyState: steady,
		Build: func(sim *env.Env, r *experiment.Replication) error {
			server, waits := resource.New(sim, "server", 1), r.Tally("wait")
			service, cycle := dist.Exponential(sim.Stream("service"), 1), trafficCycle.Get(r)
			process.Generate(sim, "customer", dist.Exponential(sim.Stream("gaps"), 1/trafficLoad.Get(r)), func(p *process.Process) error {
				arrived, work := sim.Now(), service.Sample()
				if cycle > 0 {
					work *= 1 + math.Sin(2*math.Pi*arrived/cycle)
				}
				if err := server.Request(p); err != nil {
					return err
				}
				defer server.Release(p)
				waits.Add(sim.Now() - arrived)
				return p.Hold(work)
			})
			return nil
		},
	}
}

// queueStudy is an experiment on singleServer. A warm-up of -1 is chosen from a pilot.
type queueStudy struct {
	loads         string
	cycle         float64
	until, warmup float64
	replications  int
}

func (q queueStudy) experiment(t *testing.T, steady bool, seed int) *experiment.Experiment {
	t.Helper()
	x := experiment.New(singleServer(steady))
	x.Seed, x.Until, x.Warmup, x.Replications = uint64(seed), q.until, max(q.warmup, 0), q.replications
	check(t, x.Set("load", strings.Fields(q.loads)...))
	check(t, x.Set("cycle", fmt.Sprint(q.cycle)))
	if q.warmup < 0 {
		check(t, x.ChooseWarmup(t.Context()))
	}
	return x
}

func noted(summary *experiment.Summary, text string) bool {
	return slices.ContainsFunc(summary.Notes, func(note string) bool { return strings.Contains(note, text) })
}

func TestDriftIsNotedOnlyWhereASteadyStateIsMeant(t *testing.T) {
	slow, warmed := queueStudy{"0.99", 0, 300, 0, 15}, queueStudy{"0.99", 0, 300, 50, 15}
	for _, c := range []struct {
		study        queueStudy
		steady, want bool
	}{{slow, true, true}, {warmed, false, true}, {slow, false, false}, {queueStudy{"0.5", 0, 500, 0, 10}, true, false}} {
		if summary := run(t, c.study.experiment(t, c.steady, 1)); noted(summary, "still drifting") != c.want {
			t.Errorf("%+v: notes %q", c, summary.Notes)
		}
	}
}

func TestNoteRates(t *testing.T) {
	if *noteSeeds == 0 {
		t.Skip("needs -note-seeds")
	}
	for _, c := range []struct {
		study queueStudy
		sound bool
	}{
		{queueStudy{"0.5", 0, 500, 0, 2}, true},
		{queueStudy{"0.5", 0, 500, 50, 5}, true},
		{queueStudy{"0.5", 0, 500, 0, 30}, true},
		{queueStudy{"0.8", 0, 2000, 200, 10}, true},
		{queueStudy{"0.9", 0, 10000, 1000, 3}, true},
		{queueStudy{"0.2 0.3 0.4 0.5 0.6", 0, 500, 50, 5}, true},
		{queueStudy{"0.6", 24, 1450, 0, 10}, true},
		{queueStudy{"0.7", 0, 1000, -1, 10}, true},
		{queueStudy{"0.2 0.3 0.4 0.5", 0, 500, -1, 5}, true},
		{queueStudy{"0.99", 0, 300, 0, 10}, false},
		{queueStudy{"0.99", 0, 300, 100, 30}, false},
		{queueStudy{"0.99", 0, 300, -1, 10}, false},
	} {
		t.Run(fmt.Sprint(c.study), func(t *testing.T) {
			var drifting, short, waiting, anyNote, warmups float64
			share := 1 / float64(*noteSeeds)
			for seed := range *noteSeeds {
				x := c.study.experiment(t, true, seed)
				summary := run(t, x)
				for text, rate := range map[string]*float64{"drifting": &drifting, "too short": &short, "still waiting": &waiting, "": &anyNote} {
					if noted(summary, text) {
						*rate += share
					}
				}
				warmups += x.Warmup * share
			}
			t.Logf("drifting %.3f, too short %.3f, still waiting %.3f, any %.3f, warm-up %.0f", drifting, short, waiting, anyNote, warmups)
			if c.sound && anyNote > 0.0501 || !c.sound && anyNote < 0.9 {
				t.Errorf("a note in %.3f of the seeds", anyNote)
			}
		})
	}
}

// settling measures a value that falls from 10 to 0 by time 100*step, with noise.
func settling(runs *atomic.Int64) experiment.Model {
	return experiment.Model{Name: "settling", Params: []experiment.Parameter{step}, Until: 1000,
		Build: func(sim *env.Env, r *experiment.Replication) error {
			runs.Add(1)
			values, end := r.Tally("value"), 100*step.Get(r)
			process.Start(sim, "meter", func(p *process.Process) error {
				for p.Hold(5) == nil {
					values.Add(10*max(1-sim.Now()/end, 0) + sim.Stream("noise").NormFloat64())
				}
				return nil
			})
			return nil
		},
	}
}

func TestChosenWarmupSuitsAllScenariosAndIsKept(t *testing.T) {
	var runs atomic.Int64
	model, out := settling(&runs), filepath.Join(t.TempDir(), "out")
	study := func(change func(*experiment.Experiment)) *experiment.Summary {
		x := experiment.New(model)
		x.Replications = 3
		check(t, x.Set("step", "1", "2"))
		change(x)
		check(t, x.ChooseWarmup(t.Context()))
		return run(t, x)
	}
	first := study(func(x *experiment.Experiment) { x.Out = out })
	if w := *first.Warmup; w < 175 || w > 300 || len(first.Notes) > 0 || math.Abs(first.Scenarios[1].Metrics["value"].Mean) > 0.2 ||
		len(first.Pilot) != 2 || first.Pilot[0].Name != "step=2: value" {
		t.Errorf("got %s", asJSON(t, first))
	}
	runs.Store(0)
	resumed := study(func(x *experiment.Experiment) { x.Out = out })
	merged, err := merge(t, model, out)
	if check(t, err); runs.Load() != 0 || len(merged.Pilot) != 2 {
		t.Errorf("a resumed run and a merge ran %d replications, and have %d curves", runs.Load(), len(merged.Pilot))
	}
	remote := study(func(x *experiment.Experiment) { x.Remote = throughJSON(model) })
	for _, other := range []*experiment.Summary{resumed, merged, remote} {
		if asJSON(t, other) != asJSON(t, first) {
			t.Errorf("got %s", asJSON(t, other))
		}
	}
	if tooShort := study(func(x *experiment.Experiment) { x.Until = 300 }); !noted(tooShort, "step=2: the run is too short to settle") {
		t.Errorf("notes %q", tooShort.Notes)
	}
}

// throughJSON runs assignments as a cluster would.
func throughJSON(model experiment.Model) func(context.Context, []experiment.Assignment, func(int, experiment.Result) error) error {
	return func(ctx context.Context, assignments []experiment.Assignment, done func(int, experiment.Result) error) error {
		for i, a := range assignments {
			result, err := sent(a).Run(ctx, model, env.UseEngine(env.Channels))
			if err == nil {
				err = done(i, sent(result))
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
}

func sent[T any](value T) (received T) {
	data, _ := json.Marshal(value)
	_ = json.Unmarshal(data, &received) // a failure shows as another summary
	return received
}

func TestWarmupNeedsAnEndAndSomethingToJudge(t *testing.T) {
	x := experiment.New(measuring(zero))
	wantError(t, x.ChooseWarmup(t.Context()), experiment.ErrInvalid, "give until")
	x.Until = 10
	check(t, x.ChooseWarmup(t.Context()))
	if summary := run(t, x); *summary.Warmup != 0 || !noted(summary, "no warm-up could be chosen") {
		t.Errorf("got %s", asJSON(t, summary))
	}
}

func TestDriftIsSeenInAPileOfItems(t *testing.T) {
	x := experiment.New(experiment.Model{Name: "yard", Until: 200, SteadyState: true, Replications: 5,
		Build: func(sim *env.Env, _ *experiment.Replication) error {
			yard := store.New[int](sim, "yard")
			process.Start(sim, "crane", func(p *process.Process) error {
				for yard.Put(p, 0) == nil && p.Hold(sim.Stream("lifts").ExpFloat64()) == nil {
					continue
				}
				return nil
			})
			return nil
		},
	})
	if summary := run(t, x); !noted(summary, "drifting (the contents of yard") {
		t.Errorf("notes %q", summary.Notes)
	}
}

func TestChosenWarmupLeavesWholeCycles(t *testing.T) {
	day := resource.Schedule{Times: []float64{0, 12}, Values: []float64{1, 2}, Period: 24}
	for name, repeats := range map[string]func(*env.Env, *experiment.Replication){
		"rates": func(sim *env.Env, _ *experiment.Replication) {
			dist.Arrivals(sim.Stream("other"), sim, 12, []float64{1, 5})
		},
		"capacity": func(sim *env.Env, _ *experiment.Replication) {
			resource.New(sim, "other", 1, resource.CapacitySchedule(day))
		},
		"shifts": func(sim *env.Env, _ *experiment.Replication) {
			team.New(sim, "other", []team.Member{{Name: "a", Shifts: team.Every(24, 9, 17)}})
		},
		"profile": func(_ *env.Env, r *experiment.Replication) {
			r.TallyProfile("other", experiment.Steps{Every: 1, Period: 24})
		},
	} {
		plain, cyclic := singleServer(true), singleServer(true)
		cyclic.Build = func(sim *env.Env, r *experiment.Replication) error {
			repeats(sim, r)
			return plain.Build(sim, r)
		}
		choose := func(model experiment.Model, until float64) float64 {
			x := experiment.New(model)
			x.Until = until
			check(t, x.ChooseWarmup(t.Context()))
			return x.Warmup
		}
		for _, until := range []float64{240, 250} {
			least, got := choose(plain, until), choose(cyclic, until)
			if got < least || got >= least+24 || math.Mod(until-got, 24) != 0 {
				t.Errorf("%s until %v: a warm-up of %v, and %v without the cycle", name, until, got, least)
			}
		}
		if want, got := choose(plain, 40), choose(cyclic, 40); got != want {
			t.Errorf("%s: a run of under two cycles has a warm-up of %v, want %v", name, got, want)
		}
	}
}
