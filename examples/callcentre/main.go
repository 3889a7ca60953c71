// Callcentre is a day at a call centre with two kinds of call, sales and support.
// An early and a late team overlap at midday, and each agent has half an hour's
// break. Callers hang up if they wait too long. What is gained by teaching some
// of the agents the other skill?
//
// Most of the gain comes with the first two in each team, although an agent who
// does both is 5% slower.
//
//	go run ./examples/callcentre -sweep trained=0,2,6
//
// Add -set by_agent=true for each agent's figures, or -records day for a row for
// each call, with its agent. With -set shift_end=handover there is no overtime,
// but nobody is left to take over the calls that are under way at closing.
package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/staff"
)

const (
	hour     = 60
	teamSize = 6
)

var (
	trained  = experiment.Int("trained", 2, "agents in each team who have both skills", experiment.AtLeast(0), experiment.AtMost(teamSize))
	shiftEnd = experiment.Choice("shift_end", "overtime", "what becomes of a call at the end of a shift", "overtime", "handover", "drop")
	byAgent  = experiment.Bool("by_agent", false, "whether to report each agent's utilization and overtime")
)

var model = experiment.Model{
	Name:         "callcentre",
	Doc:          "A day at a call centre that is open from 8:00 to 20:00. Times are in minutes.",
	Params:       []experiment.Parameter{trained, shiftEnd, byAgent},
	TimeUnit:     "min",
	Units:        map[string]string{"wait": "min", "*overtime": "min"},
	Start:        time.Date(2026, time.January, 5, 8, 0, 0, 0, time.UTC),
	Until:        13 * hour, // with an hour for the last calls
	Replications: 30,
	Build:        build,
}

var (
	skills        = []string{"sales", "support"}
	hourlyCalls   = []float64{35, 45, 48, 45, 75, 90, 90, 75, 45, 42, 38, 25}
	shiftEndRules = map[string]staff.ShiftEnd{"overtime": staff.Overtime, "handover": staff.HandOver, "drop": staff.Drop}
)

func main() { cli.Main(model) }

// team works for eight hours from start, and takes its breaks in turn.
func team(name string, start, firstBreak float64, trained int) []staff.Member {
	members := make([]staff.Member, teamSize)
	for i := range members {
		lunch := firstBreak + 30*float64(i)
		members[i] = staff.Member{
			Name:   fmt.Sprint(name, i+1),
			Skills: []string{skills[i%2]},
			Shifts: staff.Every(24*hour, start, start+8*hour),
			Breaks: staff.Every(24*hour, lunch, lunch+30),
		}
		if i < trained {
			members[i].Skills, members[i].Speed = skills, 0.95
		}
	}
	return members
}

// A call is a row of calls.csv.
type call struct{ process, skill, agent string }

var callColumns = []experiment.Column[call]{
	experiment.NewColumn("process", func(c call) string { return c.process }),
	experiment.NewColumn("skill", func(c call) string { return c.skill }),
	experiment.NewColumn("agent", func(c call) string { return c.agent }),
}

func build(sim *env.Env, r *experiment.Replication) error {
	members := append(team("early", 0, 4*hour, trained.Get(r)), team("late", 4*hour, 7*hour, trained.Get(r))...)
	agents := staff.New(sim, "agents", members, staff.FewestSkills(), staff.AtShiftEnd(shiftEndRules[shiftEnd.Get(r)]))

	needs := sim.Stream("needs")
	talk := dist.LogNormalMean(sim.Stream("talk"), 6, 4)
	patience := dist.Exponential(sim.Stream("patience"), 5)
	hungUp := r.Tally("hung_up")
	addCall := experiment.Table(r, "calls", callColumns...)

	caller := func(p *process.Process) error {
		// Drawn on arrival, so that every scenario has the same callers.
		skill, work := skills[needs.IntN(2)], talk.Sample()
		p.SetMode(skill)

		agent, err := agents.Request(p, skill, process.Timeout(patience.Sample()))
		defer agents.Release(p)
		addCall(call{p.Name(), skill, agent.Name})
		if errors.Is(err, process.ErrTimeout) {
			hungUp.Add(1)
		}
		if err != nil {
			return err
		}
		hungUp.Add(0)
		return agents.Work(p, work)
	}
	process.Generate(sim, "caller", dist.Arrivals(sim.Stream("arrivals"), sim, hour, hourlyCalls), caller, process.Until(12*hour))

	r.Metric("wait", func() float64 { return agents.Stats().Wait.Mean })
	r.Metric("utilization", func() float64 { return agents.Stats().Utilization })
	r.Metric("overtime", agents.Overtime)
	if byAgent.Get(r) {
		for i, m := range members {
			r.Metric(m.Name+"_utilization", func() float64 { return agents.MemberStats()[i].Utilization })
			r.Metric(m.Name+"_overtime", func() float64 { return agents.MemberStats()[i].Overtime })
		}
	}
	return nil
}
