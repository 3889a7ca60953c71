// Treatmentcentre is a day at a clinic with two pathways. Everyone is triaged.
// A trauma patient is then stabilized and treated. Any other is registered and
// examined, and most are then treated too. Where does one more member of staff
// shorten the stay most?
//
//	go run ./examples/treatmentcentre -scenarios examples/treatmentcentre/scenarios.csv -baseline base -drain
//
// With -drain, utilizations and queue lengths cover the time until the last
// patient has left. Without it, the waits are those of the patients who were seen
// before closing, which flatters the last stations. Add -report day.html for the
// lines hour by hour, and -records day for a row for each patient.
//
// The problem is an exercise in Barry Nelson's Foundations and Methods of
// Stochastic Simulation (2013). The parameters and the hourly arrivals are those
// of the open implementation by Thomas Monks and others, in the repositories
// TomMonks/treatment-centre-sim and pythonhealthdatascience/stars-treat-sim. The
// test checks the waits against their published table.
package main

import (
	"math"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

var (
	triageBays     = experiment.Int("triage", 1, "triage bays", experiment.AtLeast(1))
	clerks         = experiment.Int("registration", 1, "clerks who register patients", experiment.AtLeast(1))
	examRooms      = experiment.Int("examination", 3, "examination rooms", experiment.AtLeast(1))
	cubicles       = experiment.Int("treatment", 1, "cubicles for treatment after an examination", experiment.AtLeast(1))
	traumaRooms    = experiment.Int("stabilization", 2, "rooms in which trauma patients are stabilized", experiment.AtLeast(1))
	traumaCubicles = experiment.Int("trauma_treatment", 1, "cubicles for treatment after stabilization", experiment.AtLeast(1))
	traumaShare    = experiment.Float("trauma_share", 0.12, "share of patients with trauma", experiment.AtLeast(0), experiment.AtMost(1))
	treatedShare   = experiment.Float("treated_share", 0.6, "share of the others who need treatment", experiment.AtLeast(0), experiment.AtMost(1))
)

// hourlyArrivals are the mean numbers from 6:00 to midnight. As in the published
// runs, the table starts again for a 19th hour.
var hourlyArrivals = []float64{
	2.37, 2.80, 8.83, 10.43, 14.80, 26.27, 31.40, 18.07, 16.47,
	12.03, 11.60, 28.87, 18.03, 11.50, 5.30, 4.07, 2.20, 2.10,
}

var model = experiment.Model{
	Name:         "treatmentcentre",
	Doc:          "A day of 19 hours at a treatment centre that opens at 6:00.",
	Params:       []experiment.Parameter{triageBays, clerks, examRooms, cubicles, traumaRooms, traumaCubicles, traumaShare, treatedShare},
	TimeUnit:     "min",
	Units:        map[string]string{"*_wait": "min", "stay*": "min"},
	Until:        19 * 60,
	Replications: 50,
	Build:        build,
}

func main() { cli.Main(model) }

// A station is a resource, and how long a patient takes there.
type station struct {
	*resource.Resource
	duration *dist.Distribution
}

// A patient is a row of patients.csv.
type patient struct {
	name          string
	trauma        bool
	arrived, stay float64
}

var patientColumns = []experiment.Column[patient]{
	experiment.NewColumn("process", func(p patient) string { return p.name }),
	experiment.NewColumn("trauma", func(p patient) bool { return p.trauma }),
	experiment.NewColumn("arrived", func(p patient) float64 { return p.arrived }),
	experiment.NewColumn("stay", func(p patient) float64 { return p.stay }),
}

func build(sim *env.Env, r *experiment.Replication) error {
	arrivals, stays := r.Counter("arrivals"), r.Tally("stay")
	addStay := r.TallyProfile("stay_by_arrival", experiment.Steps{Every: 60})
	addPatient := experiment.Table(r, "patients", patientColumns...)
	r.Profile("patients_inside", experiment.Steps{Every: 30}, func() float64 { return float64(process.TotalsOf(sim).Live) })

	open := func(size experiment.Param[int], duration *dist.Distribution) station {
		s := station{resource.New(sim, size.Name(), float64(size.Get(r))), duration}
		r.Resource(s)
		r.Profile(s.Name()+"_line", experiment.Steps{Every: 30}, s.Queued)
		return s
	}
	triage := open(triageBays, dist.Exponential(sim.Stream("triage"), 3))
	registration := open(clerks, dist.LogNormalMean(sim.Stream("registration"), 5, math.Sqrt2))
	examination := open(examRooms, dist.Bounded(dist.Normal(sim.Stream("examination"), 16, math.Sqrt(3)), 0.5, math.Inf(1)))
	treatment := open(cubicles, dist.LogNormalMean(sim.Stream("treatment"), 13.3, math.Sqrt2))
	stabilization := open(traumaRooms, dist.Exponential(sim.Stream("stabilization"), 90))
	traumaTreatment := open(traumaCubicles, dist.LogNormalMean(sim.Stream("trauma treatment"), 30, 2))

	needs := sim.Stream("needs")
	process.Generate(sim, "patient", dist.Arrivals(sim.Stream("arrivals"), sim, 60, hourlyArrivals), func(p *process.Process) error {
		arrivals.Add(1)
		arrived, trauma, treated := sim.Now(), needs.Float64() < traumaShare.Get(r), needs.Float64() < treatedShare.Get(r)
		pathway := []station{triage, registration, examination}
		if trauma {
			pathway = []station{triage, stabilization, traumaTreatment}
		} else if treated {
			pathway = append(pathway, treatment)
		}
		if err := follow(p, pathway); err != nil {
			return err
		}
		stay := sim.Now() - arrived
		stays.Add(stay)
		addStay(arrived, stay)
		addPatient(patient{p.Name(), trauma, arrived, stay})
		return nil
	})
	return nil
}

// follow draws all durations first, so that a patient needs the same care in
// every scenario, whoever gets ahead of whom.
func follow(p *process.Process, pathway []station) error {
	durations := make([]float64, len(pathway))
	for i, s := range pathway {
		durations[i] = s.duration.Sample()
	}
	for i, s := range pathway {
		if err := s.Use(p, durations[i]); err != nil {
			return err
		}
	}
	return nil
}
