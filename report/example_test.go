package report_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/report"
	"github.com/batonsim/baton/resource"
)

func Example() {
	var run report.Recorder
	sim := env.New(env.ObserveLinesIf(run.Observe, run.WantsLines))
	defer sim.Close()

	clerk := resource.New(sim, "clerk", 1)
	process.GenerateAt(sim, "customer", []float64{0, 1, 2}, func(p *process.Process) error {
		if err := clerk.Request(p); err != nil {
			return err
		}
		defer clerk.Release(p)
		return p.Hold(2)
	})
	if err := sim.Run(context.Background()); err != nil {
		log.Fatal(err)
	}

	var file strings.Builder // or an os.File, or an http.ResponseWriter
	page := report.Page{Title: "One clerk", Run: &run}
	if err := page.Write(&file); err != nil {
		log.Fatal(err)
	}

	for _, part := range strings.Split(file.String(), "<figcaption>")[1:] {
		caption, _, _ := strings.Cut(part, "<")
		fmt.Println(caption)
	}
	// Output:
	// Mean 0.5, peak 1.
	// Mean 1, peak 1.
	// Mean 1 and longest 2, of 3 served. The bars leave out 1 served at once.
}
