package resource_test

import (
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func ExampleShared() {
	sim := env.New()
	defer sim.Close()
	work := []float64{6, 6, 1}

	cpu := resource.NewShared(sim, "cpu", 2, resource.MaxRate(1)) // two cores
	process.GenerateAt(sim, "job", []float64{0, 0, 1}, func(p *process.Process) error {
		err := cpu.Use(p, work[p.Number()], process.Timeout(30))
		fmt.Printf("%.4g %v %v\n", p.Now(), p, err)
		return err
	})
	run(sim)
	// Output:
	// 2.5 job.2 <nil>
	// 6.5 job.0 <nil>
	// 6.5 job.1 <nil>
}

func ExampleGroup_Balance() {
	sim := env.New()
	defer sim.Close()
	business := []float64{9, 4, 1}

	tellers := resource.NewGroup(sim, []string{"left", "right"}, 1)
	all := tellers.Total("tellers")
	process.GenerateAt(sim, "customer", []float64{0, 0, 1}, func(p *process.Process) error {
		defer tellers.Balance() // as this one leaves, another may change lines
		return tellers.ShortestQueue().Use(p, business[p.Number()])
	})
	run(sim)
	fmt.Println("served on the right:", tellers[1].Stats().Served)
	fmt.Println("longest wait:", all.Stats().Wait.Max)
	// Output:
	// served on the right: 2
	// longest wait: 3
}
