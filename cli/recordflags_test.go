package cli_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

func TestRecordsAlsoAfterResuming(t *testing.T) {
	dir := t.TempDir()
	records, out := filepath.Join(dir, "records"), filepath.Join(dir, "results.jsonl")
	run(t, 0, "-set label==1 -out", out)
	_, stderr := run(t, 0, "-set label==1 -replications 2", "-out", out, "-records", records)
	wantIn(t, stderr, "run again")
	got, err := os.ReadFile(filepath.Join(records, "replications.csv"))
	if want := "scenario,replication,size,label,fail_at,total,end\n0,0,2,'=1,-1,2,10\n0,1,2,'=1,-1,4,10\n"; string(got) != want {
		t.Errorf("got %s(%v), want %s", got, err, want)
	}

	run(t, 0, "-records", records, "-profiles", filepath.Join(records, "profiles.csv"))
	table := filepath.Join(records, "orders.csv")
	if err := os.WriteFile(table, got, 0o666); err != nil {
		t.Fatal(err)
	}
	for want, args := range map[string][]string{
		"combined with a merge": {"-merge", out, "-records", records},
		"combined with a shard": {"-shard", "0/2", "-records", records},
		"visits.csv, which":     {"-records", dir, "-series", filepath.Join(dir, "visits.csv")},
		"orders.csv, which":     {"-records", records, "-set", "label=" + table},
		"needs a folder":        {"-records", out},
		"name of a folder":      {"-records", "-compare"},
		"share the screen":      {"-profiles", "-", "-series", "-"},
	} {
		_, stderr := run(t, 2, "", args...)
		wantIn(t, stderr, want)
	}
}

func TestProfilesAsCSV(t *testing.T) {
	growing := experiment.Model{
		Name: "growing", Params: []experiment.Parameter{size}, Until: 2, Units: map[string]string{"age": "h"},
		Build: func(sim *env.Env, r *experiment.Replication) error {
			r.Metric("age", sim.Now)
			r.Profile("=height", experiment.Steps{Every: 2}, func() float64 { return sim.Now() * float64(size.Get(r)) })
			return nil
		},
	}
	var out strings.Builder
	cli.Run(t.Context(), growing, strings.Fields("-sweep size=1,3 -replications 2 -profiles -"), &out, &out)
	wantIn(t, out.String(), "age (h)", `size,profile,time,replications,mean,low,high
1,'=height,0,2,0,0,0
1,'=height,2,2,2,2,2
3,'=height,0,2,0,0,0
3,'=height,2,2,6,6,6
`)
	_, stderr := run(t, 0, "-profiles -")
	wantIn(t, stderr, "the model has no profiles")
}
