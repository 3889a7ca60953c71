package browsertest

import (
	"errors"
	"fmt"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/report/floor"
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

// clinic has priorities, timeouts and modes at three resources in a row.
func clinic() experiment.Model {
	return experiment.Model{
		Name: "clinic", Until: 200,
		Build: func(sim *env.Env, _ *experiment.Replication) error {
			rooms := []*resource.Resource{resource.New(sim, "desk", 2), resource.New(sim, "nurse", 3), resource.New(sim, "doctor", 4)}
			service := dist.Exponential(sim.Stream("service"), 1.1)
			process.Generate(sim, "patient", dist.Exponential(sim.Stream("arrivals"), 1), func(p *process.Process) error {
				for _, room := range rooms {
					p.SetMode(room.Name())
					if err := room.Request(p, process.Timeout(8), process.Priority(min(p.Number()%4, 1))); err != nil {
						return err
					}
					if err := p.Hold(room.Capacity() * service.Sample()); err != nil {
						return err
					}
					room.Release(p)
				}
				return nil
			})
			return nil
		},
	}
}

// factory has stages of parallel machines, with a walk between them. By some chance a part goes to any stage next.
func factory(name string, stages, parallel int, chance float64) experiment.Model {
	return experiment.Model{
		Name: name, Until: 300,
		Build: func(sim *env.Env, _ *experiment.Replication) error {
			var machines []*resource.Resource
			for i := range stages * parallel {
				machines = append(machines, resource.New(sim, fmt.Sprintf("machine %c", 'A'+i), 1, resource.QueueSize(6)))
			}
			luck := sim.Stream("luck")
			process.Generate(sim, "part", dist.Exponential(luck, 1.3/float64(parallel)), func(p *process.Process) error {
				for stage := 0; stage < stages; stage++ {
					machine := machines[stage*parallel+luck.IntN(parallel)]
					if err := machine.Request(p); err != nil {
						return err
					}
					err := p.Hold(luck.ExpFloat64() * (1 - chance))
					machine.Release(p)
					if err := errors.Join(err, p.Hold(0.5)); err != nil {
						return err
					}
					if luck.Float64() < chance {
						stage = luck.IntN(stages)
					}
				}
				return nil
			})
			return nil
		},
	}
}

// hospital has 500 patients for 300 beds, each a resource of its own.
func hospital() experiment.Model {
	return experiment.Model{
		Name: "hospital",
		Build: func(sim *env.Env, _ *experiment.Replication) error {
			var beds []*resource.Resource
			for i := range 300 {
				beds = append(beds, resource.New(sim, fmt.Sprint("bed ", i), 1))
			}
			for i := range 500 {
				process.Start(sim, "patient", func(p *process.Process) error { return errors.Join(beds[i%300].Request(p), p.Hold(2)) })
			}
			return nil
		},
	}
}

// ferry carries a guest from west to east in 10, where the guest goes to a booth.
func ferry() experiment.Model {
	return experiment.Model{
		Name: "ferry",
		Build: func(sim *env.Env, _ *experiment.Replication) error {
			booth := resource.New(sim, "booth", 1)
			floor.Plan(sim, 60, 30, []byte(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 60 30"><path d="M0 0h60v30H0z" fill="rgb(200 230 250)"/></svg>`))
			floor.Label(sim, "west", floor.Point{10, 3})
			floor.Label(sim, "east", floor.Point{50, 3})
			floor.Place(sim, "booth", floor.Point{50, 22})
			floor.Icon(sim, "boot", "truck")
			boat := process.Start(sim, "boat", func(p *process.Process) error {
				floor.Move(p, 10, floor.Point{10, 10}, floor.Point{20, 10}, floor.Point{50, 10})
				return p.Hold(12)
			})
			process.Start(sim, "guest", func(p *process.Process) error {
				floor.Ride(p, boat)
				err := p.Hold(10)
				floor.Label(sim, "<b>landed</b>", floor.Point{50, 3})
				return errors.Join(err, booth.Request(p), p.Hold(2))
			})
			return nil
		},
	}
}

// checkout has two tills, at whose first all line up, and then a shared scanner.
//
//	0  shopper.0 gets till A, and the other two wait for it
//	1  shopper.2 changes to till B
//	2  shopper.0 begins to scan; shopper.1 gets till A
//	3  shopper.2 begins to scan
//	5  shopper.0 gives up, with its work unfinished
func checkout() experiment.Model {
	return experiment.Model{
		Name: "checkout",
		Build: func(sim *env.Env, _ *experiment.Replication) error {
			tills, scanner := resource.NewGroup(sim, []string{"till A", "till B"}, 1), resource.NewShared(sim, "scanner", 1)
			for _, work := range []float64{9, 0.5, 0.5} {
				process.Start(sim, "shopper", func(p *process.Process) error {
					return errors.Join(tills[0].Use(p, 2), scanner.Use(p, work, process.Timeout(3)))
				})
			}
			sim.At(1, tills.Balance)
			return nil
		},
	}
}

// busStop has 20 people on one point, of whom one leaves in each unit of time.
func busStop() experiment.Model {
	return experiment.Model{
		Name: "stop", Params: []experiment.Parameter{experiment.String("route", "", "has no effect")},
		Build: func(sim *env.Env, _ *experiment.Replication) error {
			floor.Plan(sim, 600, 100, nil)
			for i := range 20 {
				process.Start(sim, "rider", func(p *process.Process) error {
					floor.Move(p, 0, floor.Point{400, 50})
					return p.Hold(float64(1 + i))
				})
			}
			return nil
		},
	}
}

// crowd has people who all walk to and fro.
func crowd(people int) experiment.Model {
	return experiment.Model{
		Name: "crowd", Until: 240,
		Build: func(sim *env.Env, _ *experiment.Replication) error {
			floor.Plan(sim, 600, 340, nil)
			luck := sim.Stream("luck")
			anywhere := func() floor.Point { return floor.Point{float64(10 + luck.IntN(580)), float64(10 + luck.IntN(320))} }
			for i := range people {
				process.Start(sim, []string{"visitor", "guest", "worker"}[i%3], func(p *process.Process) error {
					for from, to := anywhere(), anywhere(); ; from, to = to, anywhere() {
						duration := 20 + 20*luck.Float64()
						floor.Move(p, duration, from, to)
						if err := p.Hold(duration); err != nil {
							return err
						}
					}
				})
			}
			return nil
		},
	}
}
