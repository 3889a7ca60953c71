package staff_test

import (
	"context"
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/staff"
)

func Example() {
	sim := env.New()
	defer sim.Close()

	mechanics := staff.New(sim, "mechanics", []staff.Member{
		{Name: "early", Skills: []string{"engines"}, Shifts: staff.Every(24, 2, 10)},
		{Name: "late", Skills: []string{"engines", "brakes"}, Shifts: staff.Every(24, 10, 18)},
	})
	process.GenerateAt(sim, "car", []float64{8, 9}, func(p *process.Process) error {
		mechanic, err := mechanics.Request(p, "engines")
		if err != nil {
			return err
		}
		defer mechanics.Release(p)
		fmt.Println(p.Now(), p, "gets", mechanic.Name)
		return mechanics.Work(p, 6)
	})

	if err := sim.RunUntil(context.Background(), 24); err != nil {
		fmt.Println(err)
	}
	for _, s := range mechanics.MemberStats() {
		fmt.Println(s)
	}
	// Output:
	// 8 car.0 gets early
	// 10 car.1 gets late
	// early: utilization 75.0%, served 1, on duty 8, busy 6, overtime 4
	// late: utilization 75.0%, served 1, on duty 8, busy 6, overtime 0
}
