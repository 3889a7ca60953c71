package cli

import (
	"encoding"
	"flag"

	"github.com/batonsim/baton/experiment"
)

// task is a group of flags, with what they do. All functions but declare may be nil.
type task struct {
	// title heads the flags in the help. Neighbors with one title share the heading.
	title   string
	declare func(f *flagGroup)
	// apply checks the flags, and carries them over to the experiment, which with
	// -merge comes from the results files.
	apply func(x *experiment.Experiment) error
	// files lists what the flags read and write, for checkFiles.
	files func() []namedFile
}

// allTasks are in the order of the help, and are applied in that order.
func (c *command) allTasks() []task {
	return []task{
		c.scenarioTask(),
		c.replicationTask(),
		c.goalTask(),
		c.summaryTask(),
		c.recordTask(),
		c.viewTask(),
		c.longRunTask(),
	}
}

// flagGroup declares flags as a [flag.FlagSet] does, and keeps their order for the help.
type flagGroup struct {
	title string
	set   *flag.FlagSet
	names []string
}

func (g *flagGroup) add(name string) string {
	g.names = append(g.names, name)
	return name
}

func (g *flagGroup) Var(value flag.Value, name, usage string) { g.set.Var(value, g.add(name), usage) }

func (g *flagGroup) Func(name, usage string, set func(string) error) {
	g.set.Func(g.add(name), usage, set)
}

func (g *flagGroup) BoolVar(p *bool, name string, value bool, usage string) {
	g.set.BoolVar(p, g.add(name), value, usage)
}

func (g *flagGroup) Float64Var(p *float64, name string, value float64, usage string) {
	g.set.Float64Var(p, g.add(name), value, usage)
}

func (g *flagGroup) TextVar(p encoding.TextUnmarshaler, name string, value encoding.TextMarshaler, usage string) {
	g.set.TextVar(p, g.add(name), value, usage)
}
