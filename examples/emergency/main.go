// Emergency is a hospital's emergency department. Patients come mostly by day,
// a nurse rates each one, and the doctors work in shifts.
//
// Triage does not shorten the mean wait, it moves the waiting to those who can
// bear it. What shortens it is a roster that follows the demand: both rosters
// here have the same 72 doctor-hours a day.
//
//	go run ./examples/emergency -sweep triage=false,true -sweep roster=flat,peak
package main

import (
	"math"
	"time"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/stats"
)

var (
	triage = experiment.Bool("triage", true, "whether the sickest are seen first")
	roster = experiment.Choice("roster", "peak", "doctors by night, day and evening: 3-3-3 or 2-4-3", "flat", "peak")
)

var model = experiment.Model{
	Name:         "emergency",
	Doc:          "A week in an emergency department, from midnight. Times are in minutes.",
	Params:       []experiment.Parameter{triage, roster},
	TimeUnit:     "min",
	Start:        time.Date(2026, time.January, 5, 0, 0, 0, 0, time.UTC), // a Monday
	Until:        7 * day,
	Replications: 10,
	Build:        build,
}

const (
	hour     = 60
	day      = 24 * hour
	meanRate = 4.5 / hour
	swing    = 3.0 / hour
)

// An acuity is also the patient's priority: lower goes first.
const (
	critical = iota
	serious
	minor
)

var acuityNames = []string{critical: "critical", serious: "serious", minor: "minor"}

func main() { cli.Main(model) }

// arrivalRate is highest at 2 in the afternoon and lowest at 2 at night.
func arrivalRate(t float64) float64 {
	return meanRate + swing*math.Cos(2*math.Pi*(t-14*hour)/day)
}

func build(sim *env.Env, r *experiment.Replication) error {
	shifts := resource.Schedule{Times: []float64{0, 8 * hour, 16 * hour}, Values: []float64{2, 4, 3}, Period: day}
	if roster.Get(r) == "flat" {
		shifts.Values = []float64{3, 3, 3}
	}
	// A doctor whose shift ends finishes with the patient first.
	doctors := resource.New(sim, "doctors", 0, resource.CapacitySchedule(shifts))
	nurse := resource.New(sim, "nurse", 1)
	drawPlan(sim)

	acuities, err := dist.Weighted(sim.Stream("acuity"), []int{critical, serious, minor}, []float64{10, 30, 60})
	if err != nil {
		return err
	}
	assessment := dist.Triangular(sim.Stream("assessment"), 2, 4, 9)
	treatment := dist.LogNormalMean(sim.Stream("treatment"), 30, 20)

	waits := []*stats.Tally{critical: stats.NewTally(sim), serious: stats.NewTally(sim), minor: stats.NewTally(sim)}

	patient := func(p *process.Process) error {
		// Drawn on arrival, so that every scenario treats the same patients.
		acuity, withNurse, withDoctor := acuities.Sample(), assessment.Sample(), treatment.Sample()

		if err := nurse.Use(p, withNurse); err != nil {
			return err
		}
		p.SetMode(acuityNames[acuity])
		if triage.Get(r) {
			p.SetPriority(acuity)
		}

		assessed := p.Now()
		if err := doctors.Request(p); err != nil {
			return err
		}
		defer doctors.Release(p)
		waits[acuity].Add(p.Now() - assessed)
		return p.Hold(withDoctor)
	}
	process.GenerateByRate(sim, "patient", sim.Stream("arrivals"), arrivalRate, meanRate+swing, patient)

	r.Profile("line_by_hour", experiment.Steps{Every: hour, Period: day}, doctors.Queued)
	r.Metric("wait", func() float64 { return doctors.Stats().Wait.Mean })
	for acuity, name := range acuityNames {
		r.Metric("wait_"+name, func() float64 { return waits[acuity].Summary().Mean })
	}
	return nil
}
