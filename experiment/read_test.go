package experiment_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

// The fixture uses every field of format version 1. Never change it.
const fixture = "testdata/results-v1.jsonl"

func fixtureModel() experiment.Model {
	model := measuring(zero, count, share, fair, experiment.File("log", "arrivals"))
	model.Revision = "b"
	return model
}

func TestFormatVersion1IsReadWhole(t *testing.T) {
	x, err := experiment.Load(fixtureModel(), fixture)
	check(t, err)
	if x.Seed != math.MaxUint64 || x.Until != 100 || x.Warmup != 10 || x.Replications != 2 || x.Precision != 0.5 || x.MaxReplications != 2 ||
		!cmp.Equal(x.PrecisionOf, []string{"x"}) {
		t.Errorf("loaded %+v", x)
	}
	summary, err := x.Merge(t.Context(), fixture)
	check(t, err)

	nan := math.NaN()
	none := experiment.Estimate{Mean: nan, Low: nan, High: nan, Missing: 2}
	exactly := func(x float64) experiment.Estimate { return experiment.Estimate{Mean: x, Low: x, High: x} }
	params := func(count string) experiment.Scenario {
		return experiment.Scenario{{Name: "count", Value: count}, {Name: "share", Value: "0.5"}, {Name: "fair", Value: "true"},
			{Name: "log", Value: "monday.csv", Text: true}}
	}
	want := &experiment.Summary{Version: 1, Model: "measure", Metrics: []string{"x", "rare"}, Scenarios: []experiment.ScenarioSummary{{
		Params: params("1"), Replications: 2,
		Metrics:    map[string]experiment.Estimate{"x": exactly(4), "rare": {Mean: 7, Low: nan, High: nan, Missing: 1}},
		Histograms: []experiment.Histogram{{Name: "x", High: 4, Counts: []int64{1, 4}, Underflow: 1, Overflow: 7, NaN: 1}},
	}, {
		Params: params("2"), Replications: 2,
		Metrics:     map[string]experiment.Estimate{"x": exactly(1.5), "rare": none},
		Differences: map[string]experiment.Estimate{"x": exactly(-2.5), "rare": none},
		Histograms:  []experiment.Histogram{{Name: "x", High: 4, Counts: []int64{9, 3}}},
	}}}
	if diff := cmp.Diff(want, summary, cmpopts.EquateNaNs(), cmpopts.IgnoreFields(experiment.Summary{}, "Notes")); diff != "" {
		t.Error(diff)
	}
}

func TestOnlyDeclaredAdditionsMayBeMissingFromAFile(t *testing.T) {
	model := fixtureModel()
	first, middle := experiment.Int("first", 1, ""), experiment.String("middle", "a", "")
	model.Params = slices.Concat([]experiment.Parameter{first}, model.Params[:2], []experiment.Parameter{middle}, model.Params[2:])
	model.AddedParams = []experiment.Parameter{middle}
	_, err := experiment.Load(model, fixture)
	wantError(t, err, experiment.ErrMismatch, "another experiment")

	model.AddedParams = append(model.AddedParams, first)
	x, err := experiment.Load(model, fixture)
	check(t, err)
	summary, err := x.Merge(t.Context(), fixture)
	check(t, err)
	if s := summary.Scenarios[1]; s.Params.String() != "first=1 count=2 share=0.5 middle=a fair=true log=monday.csv" || s.Metrics["x"].Mean != 1.5 {
		t.Errorf("got %+v", s)
	}
	check(t, x.Set("first", "2"))
	_, err = x.Merge(t.Context(), fixture)
	wantError(t, err, experiment.ErrMismatch, "first=1, not first=2")

	model.AddedParams = []experiment.Parameter{step}
	wantError(t, model.Validate(), nil, "AddedParams[0] is not among")
}

func TestFormatVersion1IsWhatIsWritten(t *testing.T) {
	headers := strings.Split(read(t, fixture), "\n")
	x, err := experiment.Load(fixtureModel(), fixture)
	check(t, err)
	t.Chdir(t.TempDir())
	write(t, "monday.csv", "")
	x.Out, x.Workers = "out", 1
	run(t, x)
	want := []string{headers[3], `{"scenario":0,"params":{"count":1,"share":0.5,"fair":true,"log":"monday.csv"},"replication":0,"metrics":{"x":0}}`}
	if diff := cmp.Diff(want, strings.Split(read(t, "out"), "\n")[:2]); diff != "" {
		t.Error(diff)
	}
}

// This fixture uses the fields that version 2 has for scenarios and notes. Never change it.
func TestFormatVersion2IsReadWhole(t *testing.T) {
	const path = "testdata/results-v2-study.jsonl"
	x, err := experiment.Load(walk(nil), path)
	check(t, err)
	summary, err := x.Merge(t.Context(), path)
	check(t, err)
	if !x.Drain || x.AbsolutePrecision != 50 || summary.Confidence != 0.9 || *summary.Warmup != 10 || summary.Varied[0] != "step" ||
		summary.Scenarios[0].Name != "base" || len(summary.Pilot[0].Points) != 2 {
		t.Errorf("loaded %+v, and merged %s", x, asJSON(t, summary))
	}
	for _, text := range []string{"step=0 was skipped", "line 2 was left out", "step=2: the system is still drifting", "5 had waited 30", "too short"} {
		if !noted(summary, text) {
			t.Errorf("want %q in %q", text, summary.Notes)
		}
	}
}

func TestVersion1ResumesWithResultsOfVersion2(t *testing.T) {
	x := finished(t, nil)
	old := read(t, x.Out)
	model := walk(nil)
	model.Build = func(sim *env.Env, r *experiment.Replication) error {
		r.Note("new")
		return walk(nil).Build(sim, r)
	}
	resumed, err := experiment.Load(model, x.Out)
	check(t, err)
	resumed.Out, resumed.Replications, resumed.RecordSeries = x.Out, 7, true
	summary := run(t, resumed)
	merged, err := merge(t, model, x.Out)
	check(t, err)
	if !strings.HasPrefix(old, `{"version":1,`) || !strings.HasPrefix(read(t, x.Out), old) || asJSON(t, merged) != asJSON(t, summary) ||
		!noted(summary, "new (in 2 of 14 replications)") {
		t.Errorf("got %s from:\n%s", asJSON(t, summary), read(t, x.Out))
	}
}

func FuzzMerge(f *testing.F) {
	f.Add(`{"version":1,"model":"walk","seed":1,"warmup":0,"scenarios":[{"step":1}],"replications":1}
{"scenario":0,"replication":0,"metrics":{"x":1},"histograms":[{"name":"h","low":0,"high":1,"counts":[1]}]}`)
	study, _ := os.ReadFile("testdata/results-v2-study.jsonl") // its own test reports a failure
	f.Add(string(study))
	path := filepath.Join(f.TempDir(), "results")
	f.Fuzz(func(t *testing.T, text string) {
		write(t, path, text)
		if summary, err := merge(t, walk(nil), path); err == nil {
			asJSON(t, summary) // whatever is accepted can be printed
		}
	})
}
