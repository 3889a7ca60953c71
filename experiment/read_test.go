package experiment_test

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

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

func FuzzMerge(f *testing.F) {
	f.Add(`{"version":1,"model":"walk","seed":1,"warmup":0,"scenarios":[{"step":1}],"replications":1}
{"scenario":0,"replication":0,"metrics":{"x":1},"histograms":[{"name":"h","low":0,"high":1,"counts":[1]}]}`)
	path := filepath.Join(f.TempDir(), "results")
	f.Fuzz(func(t *testing.T, text string) {
		write(t, path, text)
		if summary, err := merge(t, walk(nil), path); err == nil {
			asJSON(t, summary) // whatever is accepted can be printed
		}
	})
}
