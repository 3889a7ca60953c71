// Machineshop has machines that break down, and one repairer who fills the time
// between repairs with long odd jobs. Should a breakdown make the repairer drop
// the odd job? That more than halves the time a machine is down, and odd jobs
// hardly suffer: they only get what time is left in any case.
//
// A breakdown freezes the machine's process with Interrupt, so the part in hand
// is finished after Resume. Preemption does the same to the odd job. Neither
// loop needs a line of code for it.
//
//	go run ./examples/machineshop -sweep preempt=false,true
package main

import (
	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/stats"
)

var (
	machines = experiment.Int("machines", 8, "machines in the shop", experiment.AtLeast(1))
	meanLife = experiment.Float("life", 600, "mean minutes from a repair to the next breakdown", experiment.Above(0))
	preempt  = experiment.Bool("preempt", true, "whether a breakdown interrupts an odd job")
)

var model = experiment.Model{
	Name:         "machineshop",
	Doc:          "A week in a shop whose repairer also has odd jobs to do. Times are in minutes.",
	Params:       []experiment.Parameter{machines, meanLife, preempt},
	TimeUnit:     "min",
	Until:        7 * 24 * 60,
	Replications: 10,
	Build:        build,
}

const (
	partTime, repairTime, oddJobTime = 12, 25, 90
	urgent, routine                  = 0, 1 // lower goes first
)

func main() { cli.Main(model) }

func build(sim *env.Env, r *experiment.Replication) error {
	var opts []resource.Option
	if preempt.Get(r) {
		opts = append(opts, resource.Preemptive(resource.FIFO))
	}
	repairer := resource.New(sim, "repairer", 1, opts...)
	downtime := stats.NewTally(sim)
	r.Metric("downtime", func() float64 { return downtime.Summary().Mean })
	parts, oddJobs := r.Counter("parts"), r.Counter("odd_jobs")

	for range machines.Get(r) {
		machine := process.Start(sim, "machine", func(p *process.Process) error {
			for {
				if err := p.Hold(partTime); err != nil {
					return err
				}
				parts.Add(1)
			}
		})
		life := dist.Exponential(sim.Stream(machine.Name()), meanLife.Get(r))
		process.Start(sim, "wear", func(p *process.Process) error {
			for {
				if err := p.Hold(life.Sample()); err != nil {
					return err
				}
				broke := p.Now()
				if err := repair(p, machine, repairer); err != nil {
					return err
				}
				downtime.Add(p.Now() - broke)
			}
		})
	}

	process.Start(sim, "odd jobs", func(p *process.Process) error {
		for {
			if err := repairer.Use(p, oddJobTime, process.Priority(routine)); err != nil {
				return err
			}
			oddJobs.Add(1)
		}
	})
	return nil
}

// repair keeps the machine frozen until the repairer has seen to it.
func repair(p, machine *process.Process, repairer *resource.Resource) error {
	if err := machine.Interrupt(); err != nil {
		return err
	}
	if err := repairer.Use(p, repairTime, process.Priority(urgent)); err != nil {
		return err
	}
	return machine.Resume()
}
