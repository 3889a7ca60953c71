package experiment_test

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// folder returns the contents of all that dir holds, by name.
func folder(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	check(t, err)
	files := map[string]string{}
	for _, entry := range entries {
		files[entry.Name()] = read(t, filepath.Join(dir, entry.Name()))
	}
	return files
}

func recordsOf(t *testing.T, x *experiment.Experiment) map[string]string {
	t.Helper()
	x.Records = filepath.Join(t.TempDir(), "new", "records")
	run(t, x)
	return folder(t, x.Records)
}

func TestRecordsTellEveryOutcome(t *testing.T) {
	x := building(20, func(sim *env.Env, r *experiment.Replication) {
		desk := resource.New(sim, "desk", 1, resource.Preemptive(resource.FIFO), resource.QueueSize(2))
		annex := resource.New(sim, "=annex, east", 0)
		sim.At(13, func() { _ = annex.SetCapacity(1) })
		start := func(name string, at float64, fn process.Func) *process.Process {
			return process.Start(sim, name, fn, process.At(at), process.Unnumbered())
		}
		use := func(d float64, opts ...process.Option) process.Func {
			return func(p *process.Process) error {
				if err := desk.Request(p, opts...); err != nil {
					return err
				}
				return p.Hold(d)
			}
		}
		start("resumer", 0, use(4))
		start("impatient", 1, use(1, process.Timeout(1.5)))
		start("forfeiter", 1.5, func(p *process.Process) error { _ = use(9, resource.Forfeit())(p); return nil })
		start("late", 2, use(1))
		start("urgent", 3, use(1, process.Priority(-1)))
		start("boss", 6, use(1, process.Priority(-1)))
		start("stayer", 10, use(99))
		start("chooser", 11, func(p *process.Process) error {
			_, err := resource.RequestAny(p, resource.Group{desk, annex}.Needs(1))
			return errors.Join(err, annex.ReleaseAfter(p, 2))
		})
		victim := start("victim", 14, use(1))
		sim.At(16, func() { _ = victim.Cancel() })
		start("waiter", 17, use(1))
		start("unborn", 30, use(1))
		process.GenerateAt(sim, "guest", []float64{18, 40}, func(*process.Process) error { return nil })
		r.Metric("replication", func() float64 { return 0.5 })
		r.Tally("nothing")
	})
	want := map[string]string{
		"replications.csv": "scenario,replication,metric replication,nothing\n0,0,0.5,\n",
		"visits.csv": `scenario,replication,process,resource,arrived,started,ended,outcome
0,0,late,desk,2,,2,rejected
0,0,impatient,desk,1,,2.5,abandoned
0,0,urgent,desk,3,3,4,served
0,0,resumer,desk,0,0,5,served
0,0,forfeiter,desk,1.5,5,6,preempted
0,0,boss,desk,6,6,7,served
0,0,chooser,desk,11,,13,elsewhere
0,0,chooser,"'=annex, east",11,13,15,served
0,0,victim,desk,14,,16,abandoned
0,0,stayer,desk,10,10,,
0,0,waiter,desk,17,,,
`,
		"processes.csv": `scenario,replication,process,started,ended,outcome
0,0,late,2,2,unfinished
0,0,impatient,1,2.5,unfinished
0,0,urgent,3,4,finished
0,0,resumer,0,5,finished
0,0,forfeiter,1.5,6,finished
0,0,boss,6,7,finished
0,0,chooser,11,13,finished
0,0,victim,14,16,canceled
0,0,guest.0,18,18,finished
0,0,stayer,10,,
0,0,waiter,17,,
0,0,unborn,,,
`,
	}
	if diff := cmp.Diff(want, recordsOf(t, x)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestProcessesThatShareANameKeepTheirOwnTimes(t *testing.T) {
	got := recordsOf(t, building(0, func(sim *env.Env, _ *experiment.Replication) {
		for at := range 2 {
			process.Start(sim, "twin", func(p *process.Process) error { return p.Hold(5) }, process.At(float64(at)), process.Unnumbered())
		}
	}))["processes.csv"]
	if !strings.HasSuffix(got, "\n0,0,twin,0,5,finished\n0,0,twin,1,6,finished\n") {
		t.Errorf("got\n%s", got)
	}
}

type sale struct {
	customer string
	items    int
	value    float64
}

func orders(r *experiment.Replication, name string) func(sale) {
	return experiment.Table(r, name,
		experiment.NewColumn("customer", func(o sale) string { return o.customer }),
		experiment.NewColumn("items", func(o sale) int { return o.items }),
		experiment.NewColumn("@value", func(o sale) float64 { return o.value }),
		experiment.NewColumn("large", func(o sale) bool { return o.items > 1 }))
}

func TestTablesKeepTextAsText(t *testing.T) {
	x := building(1, func(sim *env.Env, r *experiment.Replication) {
		add := orders(r, "orders")
		orders(r, "none")
		add(sale{"=1+1", -1, -0.25})
		add(sale{"say \"hi\",\nZoë\xff", 2, math.NaN()})
		process.Start(sim, "closer", func(p *process.Process) error {
			defer add(sale{customer: "too late"})
			return p.Passivate()
		})
	})
	const header = "scenario,replication,customer,items,'@value,large\n"
	got := recordsOf(t, x)
	want := header + "0,0,'=1+1,-1,-0.25,false\n" + `0,0,"say ""hi"",\nZoë\xff",2,,true` + "\n"
	if diff := cmp.Diff(want, got["orders.csv"]) + cmp.Diff(header, got["none.csv"]); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestMistakesInTablesShowWithoutRecords(t *testing.T) {
	column := func(name string) experiment.Column[int] {
		return experiment.NewColumn(name, func(n int) int { return n })
	}
	for want, mistake := range map[string]func(*experiment.Replication){
		"letters, digits":       func(r *experiment.Replication) { orders(r, "../up")(sale{}) },
		"of that name already":  func(r *experiment.Replication) { orders(r, "Visits") },
		"declared twice":        func(r *experiment.Replication) { orders(r, "a"); orders(r, "A") },
		`"n" is empty or taken`: func(r *experiment.Replication) { experiment.Table(r, "a", column("n"), column("n")) },
		`"scenario" is empty`:   func(r *experiment.Replication) { experiment.Table(r, "a", column("scenario")) },
		"has no function":       func(r *experiment.Replication) { experiment.Table(r, "a", experiment.Column[int]{})(1) },
	} {
		_, err := building(1, func(_ *env.Env, r *experiment.Replication) { mistake(r) }).Run(t.Context())
		wantError(t, err, nil, want)
	}
}

func TestRecordsAreTheSameHoweverTheyWereMade(t *testing.T) {
	for kind, amount := range map[string]func(*experiment.Experiment){
		"fixed":     func(x *experiment.Experiment) { x.Replications = 20 },
		"precision": func(x *experiment.Experiment) { x.Precision, x.MaxReplications = 0.1, 25 },
		"selection": func(x *experiment.Experiment) { x.Goal = &experiment.Goal{Minimize: "desk_wait"} },
	} {
		study := func() *experiment.Experiment {
			x := shopStudy(t, false)
			amount(x)
			return x
		}
		plain, resumed := study(), study()
		plain.Workers = 1
		want := recordsOf(t, plain)

		partial := shopStudy(t, false)
		partial.Out = filepath.Join(t.TempDir(), "results")
		run(t, partial)
		resumed.Out, resumed.Workers, resumed.Engine, resumed.RecordSeries = partial.Out, 3, env.Channels, true
		var done, total int
		resumed.Progress = func(d, t int) { done, total = d, t }
		if diff := cmp.Diff(want, recordsOf(t, resumed)); diff != "" {
			t.Errorf("%s: the records differ", kind)
		}
		if rows := strings.Count(want["replications.csv"], "\n") - 1; done != rows || total != rows || rows < 10 {
			t.Errorf("%s: %d rows, and progress ended at %d of %d", kind, rows, done, total)
		}
		if asJSON(t, run(t, study())) != asJSON(t, run(t, plain)) {
			t.Errorf("%s: records changed the summary", kind)
		}
	}
}

func TestLongReplicationsAreRecordedInFlatMemory(t *testing.T) {
	const rows = 50_000
	name := strings.Repeat("x", 100)
	x := building(1, func(_ *env.Env, r *experiment.Replication) {
		add := orders(r, "orders")
		for i := range rows {
			add(sale{name, i, 0})
		}
	})
	x.Replications, x.Workers, x.Records = 3, 1, t.TempDir()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run(t, x)
	runtime.ReadMemStats(&after)
	if bytes, pieces := after.TotalAlloc-before.TotalAlloc, after.Mallocs-before.Mallocs; bytes > 11<<20 || pieces > 2000 {
		t.Errorf("18 MB of rows took %d bytes in %d pieces, of which 8 MB are the worker's headroom", bytes, pieces)
	}
	lines := strings.Split(folder(t, x.Records)["orders.csv"], "\n")
	if want := "0,1," + name + ",7,0,true"; len(lines) != 3*rows+2 || lines[rows+8] != want {
		t.Errorf("%d lines, among them %q; want %d and %q", len(lines), lines[rows+8], 3*rows+2, want)
	}
}

func TestAFailedRunLeavesTheOldRecords(t *testing.T) {
	x := shopStudy(t, false)
	want := recordsOf(t, x)
	for text, build := range map[string]func(*env.Env, *experiment.Replication){
		"replication 1 failed": func(_ *env.Env, r *experiment.Replication) { _ = []int{0}[r.Number()%2] },
		"other columns": func(_ *env.Env, r *experiment.Replication) {
			experiment.Table(r, "t", experiment.NewColumn(strings.Repeat("n", 1+r.Number()), func(n int) int { return n }))
		},
		"another run is writing": func(*env.Env, *experiment.Replication) {
			if _, err := x.Run(t.Context()); err != nil {
				panic(err)
			}
		},
	} {
		failing := building(1, build)
		failing.Replications, failing.Workers, failing.Records = 2, 1, x.Records
		_, err := failing.Run(t.Context())
		wantError(t, err, nil, text)
		if !cmp.Equal(want, folder(t, x.Records)) {
			t.Errorf("%s: the folder has changed", text)
		}
	}
}

func TestWorkersThatWaitForASlowReplicationEndWithIt(t *testing.T) {
	const window = 16
	lastBegun := make(chan struct{})
	x := building(1, func(sim *env.Env, r *experiment.Replication) {
		switch n := r.Number(); {
		case n == 0:
			<-lastBegun
			_ = sim.Fail(errors.New("at last"))
		case n == window-1:
			close(lastBegun)
		case n >= window:
			t.Errorf("replication %d ran before the first had ended", n)
		}
	})
	x.Replications, x.Workers, x.Records = 100, 2, t.TempDir()
	_, err := x.Run(t.Context())
	wantError(t, err, nil, "at last")
}

func TestRecordsAreRefusedByName(t *testing.T) {
	x := shopStudy(t, false)
	x.Records = t.TempDir()
	_, err := x.Merge(t.Context(), "results")
	wantError(t, err, experiment.ErrInvalid, "records cannot be combined with a merge")
	x.Shards = 2
	_, err = x.Run(t.Context())
	wantError(t, err, experiment.ErrInvalid, "records cannot be combined with a shard")
	x.Shards, x.Remote = 1, func(context.Context, []experiment.Assignment, func(int, experiment.Result) error) error { return nil }
	_, err = x.Run(t.Context())
	wantError(t, err, experiment.ErrInvalid, "records cannot be combined with a cluster")

	x.Remote = nil
	own := map[string]string{"visits.csv": "patient,time\n"}
	write(t, filepath.Join(x.Records, "visits.csv"), own["visits.csv"])
	_, err = x.Run(t.Context())
	wantError(t, err, nil, "visits.csv is not a file of records")
	if !cmp.Equal(own, folder(t, x.Records)) {
		t.Error("the folder has changed")
	}
}
