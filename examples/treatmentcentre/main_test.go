package main

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/examples/internal/exampletest"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/simtest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const days = 100

func study(t *testing.T, args ...string) (scenarios []experiment.ScenarioSummary, notes string) {
	t.Helper()
	var stdout, stderr strings.Builder
	args = append(args, "-replications", strconv.Itoa(days), "-format", "json")
	if status := cli.Run(t.Context(), model, args, &stdout, &stderr); status != 0 {
		t.Fatalf("exit status %d: %s", status, &stderr)
	}
	var summary experiment.Summary
	if err := json.Unmarshal([]byte(stdout.String()), &summary); err != nil {
		t.Fatal(err)
	}
	return summary.Scenarios, stderr.String()
}

// The published means are of 20 days, in the order of scenarios.csv. Their wait
// for trauma treatment is left out: that code times it like a stabilization.
var published = map[string][]float64{
	"triage_wait":        {28.86, 1.09, 36.46, 39.36},
	"registration_wait":  {113.56, 138.79, 106.27, 108.46},
	"examination_wait":   {24.57, 24.15, 0.13, 23.03},
	"treatment_wait":     {137.72, 139.98, 151.82, 2.26},
	"stabilization_wait": {144.46, 154.00, 132.94, 146.09},
}

func TestWaitsAgreeWithThePublishedTable(t *testing.T) {
	simtest.SkipIfShort(t)
	scenarios, notes := study(t, "-scenarios", "scenarios.csv", "-baseline", "base")
	if !strings.Contains(notes, "-drain") {
		t.Errorf("no note at closing suggests -drain:\n%s", notes)
	}
	for metric, means := range published {
		for i, want := range means {
			got := scenarios[i].Metrics[metric]
			stdDev := (got.High - got.Mean) / 1.984 * math.Sqrt(days)
			if allowed := 3 * stdDev * math.Sqrt(1.0/20+1.0/days); !(math.Abs(got.Mean-want) <= allowed) {
				t.Errorf("%s: %s = %.2f, want %v ± %.2f", scenarios[i].Name, metric, got.Mean, want, allowed)
			}
		}
	}
	base := scenarios[0]
	exampletest.Agrees(t, base, "arrivals", 229.5) // the sum of the table, and its first hour again
	exampletest.Agrees(t, base, "treatment_wait", 135)
	if inside := last(base, "patients_inside"); inside.Time != 19*60 || math.Abs(inside.Value.Mean-64) > 4 {
		t.Errorf("at the end %+v are inside, want about 64", inside)
	}
	if change := scenarios[3].Differences; change["arrivals"].High != 0 || change["treatment_wait"].High > -120 {
		t.Errorf("a second cubicle should meet the same patients, and nearly end their wait: %+v", change)
	}
}

func last(s experiment.ScenarioSummary, profile string) experiment.ProfilePoint {
	for _, p := range s.Profiles {
		if p.Name == profile {
			return p.Points[len(p.Points)-1]
		}
	}
	return experiment.ProfilePoint{}
}

func TestRecordsGiveTheSameWaits(t *testing.T) {
	dir := t.TempDir()
	scenarios, _ := study(t, "-records", dir)
	file, err := os.Open(filepath.Join(dir, "visits.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var waited, served [days]float64
	for _, row := range rows[1:] {
		day, _ := strconv.Atoi(row[1])
		arrived, _ := strconv.ParseFloat(row[4], 64)
		if started, err := strconv.ParseFloat(row[5], 64); err == nil && row[3] == "treatment" {
			waited[day] += started - arrived
			served[day]++
		}
	}
	mean := 0.0
	for day := range days {
		mean += waited[day] / served[day] / days
	}
	if want := scenarios[0].Metrics["treatment_wait"].Mean; !(math.Abs(mean-want) < 1e-9) {
		t.Errorf("the visits give a wait of %v, and the summary %v", mean, want)
	}
}

func TestDrainingShowsTheWaitThatClosingHides(t *testing.T) {
	scenarios, notes := study(t, "-drain")
	drained := scenarios[0]
	exampletest.Agrees(t, drained, "treatment_wait", 236)
	if served, arrived := drained.Metrics["triage_served"], drained.Metrics["arrivals"]; served != arrived || notes != "" {
		t.Errorf("%+v arrived and %+v were seen, with the notes %q", arrived, served, notes)
	}
	// Only the slowest day is still going at the last point.
	if inside := last(drained, "patients_inside"); inside.Time <= 19*60 || inside.Value.Mean > 0.1 || inside.Value.Missing > 0 {
		t.Errorf("the profile ends with %+v, want all days counted and nearly all empty", inside)
	}
}
