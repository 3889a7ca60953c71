package main

import (
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/report/floor"
)

// drawPlan sets the stations round a conveyor, for the report's animation. The
// pallets go out along the top, and come back along the bottom.
func drawPlan(sim *env.Env, stations int) {
	if !sim.Observed() {
		return // spare the other replications the making of the picture
	}
	type at = floor.Point
	const top, bottom, gap = 55, 215, 300
	onTop := (stations + 1) / 2
	width := float64(60 + gap*onTop)
	floor.Plan(sim, width, 270, fmt.Appendf(nil, conveyor, width, width-60))

	for i := range stations {
		name, x, y, back := stationName(i), float64(260+gap*i), float64(top), -1.0
		if i >= onTop {
			x, y, back = width-float64(260+gap*(i-onTop)), bottom, +1
		}
		line := []at{{x + 70*back, y}, {x + 225*back, y}}
		switch i {
		case 0:
			line = append(line, at{28, bottom - 40}) // the raw parts queue round the bend
			floor.Route(sim, stationName(stations-1), name, at{50, bottom}, at{28, bottom}, at{28, bottom - 26})
		case onTop:
			floor.Route(sim, stationName(i-1), name, at{width - 50, top}, at{width - 28, top}, at{width - 28, bottom - 14})
		}
		floor.Place(sim, name, at{x, y}, line...)
		floor.Icon(sim, name, "gear")
	}
}

const conveyor = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %v 270">
<rect x="30" y="55" width="%v" height="160" rx="4" fill="none" stroke="#e9ecf1" stroke-width="30"/></svg>`
