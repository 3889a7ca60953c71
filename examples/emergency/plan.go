package main

import (
	_ "embed"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/report/floor"
)

//go:embed plan.svg
var rooms []byte

// drawPlan turns the report's animation into a floor plan.
func drawPlan(sim *env.Env) {
	type at = floor.Point
	floor.Plan(sim, 600, 330, rooms)
	floor.Label(sim, "Triage", at{140, 26})
	floor.Label(sim, "Waiting room", at{416, 26})
	floor.Label(sim, "Treatment", at{293, 218})
	floor.Icon(sim, "doctors", "cross")

	floor.Place(sim, "nurse", at{180, 100}, at{120, 100}, at{80, 100}, at{80, 260})
	floor.Place(sim, "doctors", at{455, 265},
		at{455, 160}, at{275, 160}, at{275, 138}, at{555, 138}, at{555, 116}, at{315, 116}, at{315, 94}, at{555, 94})
	floor.Route(sim, floor.Outside, "nurse", at{6, 100}, at{66, 100})
	floor.Route(sim, "nurse", "doctors", at{224, 100}, at{290, 100})
	floor.Route(sim, "doctors", floor.Outside, at{514, 265}, at{598, 265})
}
