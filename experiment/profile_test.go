package experiment_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/trace"
)

func building(until float64, build func(*env.Env, *experiment.Replication)) *experiment.Experiment {
	return experiment.New(experiment.Model{Name: "m", Until: until, Build: func(sim *env.Env, r *experiment.Replication) error {
		build(sim, r)
		return nil
	}})
}

// means lists a profile as "time:mean", with "-n" where n replications had no value.
func means(p experiment.Profile) (text string) {
	for _, point := range p.Points {
		text += fmt.Sprintf(" %v:%v", point.Time, point.Value.Mean)
		if point.Value.Missing > 0 {
			text += fmt.Sprint(-point.Value.Missing)
		}
	}
	return text[min(1, len(text)):]
}

func wantProfiles(t *testing.T, x *experiment.Experiment, want ...string) {
	t.Helper()
	var got []string
	for _, p := range run(t, x).Scenarios[0].Profiles {
		got = append(got, means(p))
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestProfilesLeaveOutTheWarmupAndFold(t *testing.T) {
	x := building(6, func(sim *env.Env, r *experiment.Replication) {
		r.Profile("clock", experiment.Steps{Every: 1.5}, sim.Now)
		r.Profile("folded clock", experiment.Steps{Every: 1, Period: 2}, sim.Now)
		plain := r.TallyProfile("plain", experiment.Steps{Every: 2})
		folded := r.TallyProfile("folded", experiment.Steps{Every: 0.1, Period: 1})
		sim.At(5.5, func() {
			for time, x := range map[float64]float64{1: 100, 2: 1, 2.3: 2, 3.3: 6, 5: math.NaN()} {
				plain(time, x)
				folded(time, x)
			}
		})
	})
	x.Warmup = 2
	wantProfiles(t, x, "3:3 4.5:4.5 6:6", "0:4 1:4", "2:3", "0:1 0.3:4")
}

func TestAReplicationThatEndsEarlyKeepsItsLastValueUnlessItWasStopped(t *testing.T) {
	for stop, want := range map[bool]string{false: "0:1 1:1 2:0.5 3:0.5", true: "0:1 1:1 2:1-1 3:1-1"} {
		x := building(0, func(sim *env.Env, r *experiment.Replication) {
			inside := 1.0
			r.Profile("inside", experiment.Steps{Every: 1}, func() float64 { return inside })
			sim.At(1.5+2*float64(r.Number()), func() {
				if inside = 0; stop {
					sim.Stop()
				}
			})
		})
		x.Replications = 2
		wantProfiles(t, x, want)
	}
}

func TestLongRunsGetLongerSteps(t *testing.T) {
	x := building(1e9, func(sim *env.Env, r *experiment.Replication) {
		r.Profile("clock", experiment.Steps{Every: 1}, sim.Now)
		add := r.TallyProfile("times", experiment.Steps{Every: 1})
		for time := range 10 + 7000*r.Number() {
			add(float64(time), float64(time))
		}
		sim.At(9.5+7000*float64(r.Number()), sim.Stop)
	})
	x.Replications = 2
	for i, p := range run(t, x).Scenarios[0].Profiles {
		if got, want := p.Points[1].Value.Mean, []float64{4, 5.5}[i]; p.Every != 4 || len(p.Points) != 1753 || got != want {
			t.Errorf("%s has %d steps of %v, and %v at the second; want 1753 of 4, and %v", p.Name, len(p.Points), p.Every, got, want)
		}
	}
}

// shop has shifts, whose entries must not keep an open-ended run going.
func shop(profiles bool) experiment.Model {
	return experiment.Model{Name: "shop", Params: []experiment.Parameter{step}, Build: func(sim *env.Env, r *experiment.Replication) error {
		shifts := resource.Schedule{Times: []float64{0, 3}, Values: []float64{2, 1}, Period: 5}
		desk := resource.New(sim, "desk", 1, resource.CapacitySchedule(shifts))
		r.Resource(desk)
		waited := func(_, _ float64) {}
		if profiles {
			r.Profile("line", experiment.Steps{Every: 5}, desk.Queued)
			waited = r.TallyProfile("wait", experiment.Steps{Every: 1, Period: 5})
		}
		service := dist.Exponential(sim.Stream("service"), step.Get(r))
		process.Generate(sim, "customer", dist.Exponential(sim.Stream("gaps"), 1), func(p *process.Process) error {
			arrived := sim.Now()
			if err := desk.Request(p, process.Timeout(3)); err != nil {
				return err
			}
			waited(arrived, sim.Now()-arrived)
			return p.Hold(service.Sample())
		}, process.Until(20))
		return nil
	}}
}

func shopStudy(t *testing.T, profiles bool) *experiment.Experiment {
	t.Helper()
	x := experiment.New(shop(profiles))
	x.Replications = 4
	check(t, x.Set("step", "1", "2"))
	return x
}

func TestAProfileChangesNeitherResultsNorTrace(t *testing.T) {
	for _, until := range []float64{0, 17} {
		var logs [2]trace.Log
		var metrics [2]string
		for i := range logs {
			x := shopStudy(t, i == 1)
			x.Until, x.FirstOptions = until, []env.Option{env.Observe(logs[i].Observe)}
			metrics[i] = asJSON(t, run(t, x).Scenarios[1].Metrics)
		}
		if diff := cmp.Diff(metrics[0], metrics[1]) + cmp.Diff(logs[0], logs[1]); diff != "" {
			t.Errorf("until %v:\n%s", until, diff)
		}
	}
}

func TestProfilesAreTheSameHoweverTheyWereObtained(t *testing.T) {
	want := asJSON(t, run(t, shopStudy(t, true)))
	var paths []string
	for shard := range 2 {
		x := shopStudy(t, true)
		x.Shard, x.Shards, x.Engine, x.Out = shard, 2, env.Channels, filepath.Join(t.TempDir(), "results")
		run(t, x)
		paths = append(paths, x.Out)
	}
	merged, err := shopStudy(t, true).Merge(t.Context(), paths...)
	check(t, err)

	resumed := shopStudy(t, true)
	resumed.Out, resumed.Workers = paths[0], 3

	remote := shopStudy(t, true)
	remote.Remote = func(ctx context.Context, assignments []experiment.Assignment, done func(int, experiment.Result) error) error {
		for i, a := range assignments {
			var received experiment.Result
			sent, err := a.Run(ctx, shop(true))
			if err = errors.Join(err, json.Unmarshal([]byte(asJSON(t, sent)), &received), done(i, received)); err != nil {
				return err
			}
		}
		return nil
	}
	for how, summary := range map[string]*experiment.Summary{"merged": merged, "resumed": run(t, resumed), "remote": run(t, remote)} {
		if got := asJSON(t, summary); got != want {
			t.Errorf("%s:\n%s\nwant\n%s", how, got, want)
		}
	}
}

func TestTheBandCoversTheTransientOfAnInfiniteServerQueue(t *testing.T) {
	x := building(4, func(sim *env.Env, r *experiment.Replication) {
		service := dist.Exponential(sim.Stream("service"), 1)
		process.Generate(sim, "job", dist.Exponential(sim.Stream("gaps"), 0.2), func(p *process.Process) error { return p.Hold(service.Sample()) })
		r.Profile("jobs", experiment.Steps{Every: 0.5}, func() float64 { return float64(process.TotalsOf(sim).Live) })
	})
	x.Replications = 200
	points := run(t, x).Scenarios[0].Profiles[0].Points
	for _, p := range points {
		exact := 5 * (1 - math.Exp(-p.Time)) // the number is Poisson with this mean
		reach := 1.97 * math.Sqrt(exact/200)
		if math.Abs(p.Value.Mean-exact) > 2*reach || math.Abs(p.Value.High-p.Value.Mean-reach) > reach/4 {
			t.Errorf("at %v: %+v, want %v ± %v", p.Time, p.Value, exact, reach)
		}
	}
	if len(points) != 9 {
		t.Errorf("%d points, want 9", len(points))
	}
}

func TestMistakesInProfiles(t *testing.T) {
	hourly, one := experiment.Steps{Every: 1}, func() float64 { return 1 }
	for want, mistake := range map[string]func(*env.Env, *experiment.Replication){
		"Every is 0": func(_ *env.Env, r *experiment.Replication) { r.TallyProfile("p", experiment.Steps{})(1, 1) },
		"Period is 2.5": func(_ *env.Env, r *experiment.Replication) {
			r.Profile("p", experiment.Steps{Every: 1, Period: 2.5}, one)
		},
		"has no function": func(_ *env.Env, r *experiment.Replication) { r.Profile("p", hourly, nil) },
		"declared twice":  func(_ *env.Env, r *experiment.Replication) { r.Profile("p", hourly, one); r.TallyProfile("p", hourly) },
		"during the run":  func(sim *env.Env, r *experiment.Replication) { sim.At(1, func() { r.Profile("p", hourly, one) }) },
		"at time -1":      func(_ *env.Env, r *experiment.Replication) { r.TallyProfile("p", hourly)(-1, 1) },
		"the value +Inf": func(_ *env.Env, r *experiment.Replication) {
			r.Profile("p", hourly, func() float64 { return math.Inf(1) })
		},
		"other steps": func(_ *env.Env, r *experiment.Replication) {
			r.Profile("p", experiment.Steps{Every: float64(2 + r.Number())}, one)
		},
	} {
		x := building(5, mistake)
		x.Replications = 2
		_, err := x.Run(t.Context())
		wantError(t, err, nil, want)
	}
}

func TestProfilesInAResultsFileOfVersion2(t *testing.T) {
	x := building(0, func(*env.Env, *experiment.Replication) { t.Error("a replication ran again") })
	x.Replications, x.Out = 2, filepath.Join(t.TempDir(), "results")
	fixture := read(t, "testdata/results-v2-profiles.jsonl")
	write(t, x.Out, fixture)
	wantProfiles(t, x, "0:0 5:3 10:1.5", "0:3-1 1:1.5")

	write(t, x.Out, strings.Replace(fixture, `"counts":[2,1]`, `"counts":[2]`, 1))
	_, err := x.Run(t.Context())
	wantError(t, err, nil, `line 2: profile "wait": it needs as many counts as sums`)
}
