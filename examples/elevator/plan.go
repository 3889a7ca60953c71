package main

import (
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/report/floor"
)

// A building is the floor plan for the report's animation: a section through
// so many floors, with the shaft in the middle.
type building int

const width, floorHeight = 520, 36

func (b building) landing(n int) floor.Point { return b.at(205, n) }
func (b building) shaft(n int) floor.Point   { return b.at(260, n) }
func (b building) offices(n int) floor.Point { return b.at(430, n) }

func (b building) at(x float64, n int) floor.Point {
	return floor.Point{x, (float64(int(b)-n) - 0.5) * floorHeight}
}

func (b building) draw(sim *env.Env) {
	if !sim.Observed() {
		return // spare the other replications the making of the picture
	}
	floor.Plan(sim, width, float64(b)*floorHeight, fmt.Appendf(nil, section, width, b*floorHeight))
	floor.Icon(sim, "elevator", "cabin")
	floor.Label(sim, "lobby", b.at(32, lobby))
	for n := lobby + 1; n < int(b); n++ {
		floor.Label(sim, fmt.Sprint("floor ", n), b.at(32, n))
	}
}

const section = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d">
<pattern id="floor" width="520" height="36" patternUnits="userSpaceOnUse">
<path d="M0 0h520v36H0z" fill="#f7f3ea"/><path d="M0 33h520v3H0z" fill="#b9b2a3"/><path d="M217 0h86v36h-86z" fill="#d5dae1"/>
<path d="M340 8h26v15h-26zm44 0h26v15h-26zm44 0h26v15h-26zm44 0h26v15h-26z" fill="#d6e9f5"/>
</pattern><rect width="100%%" height="100%%" fill="url(#floor)" stroke="#b9b2a3" stroke-width="4"/></svg>`
