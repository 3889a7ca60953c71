package browsertest

import (
	"errors"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/state"
	"github.com/batonsim/baton/store"
)

// workshop is small enough to follow by hand. Every name in it is passed through name.
//
//	0  job.0 gets the lathe; job.1 and job.2 line up; the packer waits for the door
//	2  job.0 puts its part on the shelf; job.1 gets the lathe
//	3  job.2 gives up
//	4  job.1 puts its part on the shelf
//	5  the door opens, and the packer takes a part and goes to sleep
func workshop(name func(string) string) experiment.Model {
	label := experiment.String("label", "plain", "has no effect")
	size := experiment.Int("size", 1, "has no effect")
	return experiment.Model{
		Name: name("workshop"), Doc: name("A workshop."), Params: []experiment.Parameter{label, size},
		Build: func(sim *env.Env, r *experiment.Replication) error {
			lathe := resource.New(sim, name("lathe"), 1)
			shelf := store.New[string](sim, name("shelf"))
			door := state.New(sim, name("door"), name("shut"))
			parts := []string{name("axle"), name("bolt"), name("cog")}
			for _, part := range parts {
				process.Start(sim, name("job"), func(p *process.Process) error {
					if err := lathe.Request(p, process.Timeout(3)); err != nil {
						return err
					}
					defer lathe.Release(p)
					return errors.Join(p.Hold(2), shelf.Put(p, part))
				})
			}
			process.Start(sim, name("packer"), func(p *process.Process) error {
				if err := door.Wait(p, name("open")); err != nil {
					return err
				}
				part, err := shelf.Get(p)
				sim.Note("packed " + part)
				return errors.Join(err, p.Passivate())
			})
			sim.At(5, func() { door.Set(name("open")) })
			r.Metric(name("wait"), func() float64 { return lathe.Stats().Wait.Mean })
			r.Histogram(name("sizes"), 0, 4, 4).Add(1)
			r.Series(name("stock")).Add(1)
			return nil
		},
	}
}

func plain(name string) string { return name }

func bank() experiment.Model {
	count := experiment.Int("clerks", 2, "clerks on duty")
	return experiment.Model{
		Name: "bank", Doc: "A day at a bank whose customers give up after 10 minutes in line.",
		Params: []experiment.Parameter{count}, Until: 480,
		Build: func(sim *env.Env, r *experiment.Replication) error {
			clerks := resource.New(sim, "clerks", float64(count.Get(r)))
			service := dist.Exponential(sim.Stream("service"), 8)
			process.Generate(sim, "customer", dist.Exponential(sim.Stream("arrivals"), 3), func(p *process.Process) error {
				business := service.Sample()
				if err := clerks.Request(p, process.Timeout(10)); err != nil {
					return err
				}
				defer clerks.Release(p)
				return p.Hold(business)
			})
			r.Metric("wait", func() float64 { return clerks.Stats().Wait.Mean })
			r.Metric("reneged", func() float64 { return float64(clerks.Stats().Abandoned) })
			r.Metric("utilization", func() float64 { return clerks.Stats().Utilization })
			return nil
		},
	}
}
