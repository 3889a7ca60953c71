// Package floor turns the animation in a report into a floor plan.
//
// Every model is animated without it. These calls say where things are and
// what they look like:
//
//	floor.Plan(sim, 600, 300, picture)
//	floor.Place(sim, "clerks", floor.Point{450, 150})
//	floor.Icon(sim, "customer", "person")
//
// They only make records, so they never change a result, and do nothing unless
// the run is observed. For the same reason they cannot fail: the report says
// what it could not use.
//
// A station is named as its resource, container, store or state is. The name
// of a kind of process, such as "customer", stands for the area in which those
// stay that are at no station.
package floor

import (
	"bytes"
	"encoding/base64"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/floorplan"
	"github.com/batonsim/baton/process"
)

// Point is x and y on the plan, in any unit, from the top left corner.
type Point [2]float64

// Outside is where processes come from and go to, for [Route].
const Outside = ""

// Plan sets the size of the floor, and stretches a picture over it: PNG, JPEG,
// GIF, WebP or SVG of up to 1 MB, or nil for none. Without it the floor is as
// large as what is on it.
func Plan(sim *env.Env, width, height float64, picture []byte) {
	if !observed(sim) {
		return
	}
	emit(sim, floorplan.Size, "", floorplan.Format(Point{width, height}))
	if picture != nil {
		emit(sim, floorplan.Picture, "", dataURL(picture))
	}
}

// Place puts the middle of a station at a point. Its line stands along the
// further points, from its head to its tail, or else to the left. Stations that
// have no place are laid out below the plan.
func Place(sim *env.Env, station string, at Point, line ...Point) {
	if observed(sim) {
		emit(sim, floorplan.Place, station, floorplan.Format(append([]Point{at}, line...)...))
	}
}

// Route draws the arrow between two stations along a path, and so is the way
// that processes take. Either station may be [Outside].
func Route(sim *env.Env, from, to string, path ...Point) {
	if observed(sim) {
		emit(sim, floorplan.Route, from+floorplan.Arrow+to, floorplan.Format(path...))
	}
}

// Label writes text around a point, from now on. It replaces an earlier label there.
func Label(sim *env.Env, text string, at Point) {
	if observed(sim) {
		emit(sim, floorplan.Label, text, floorplan.Format(at))
	}
}

// Icon sets the look of a station, of a kind of process ("patient") or, from
// now on, of one live process ("patient.7"). The icons are "dot", "person",
// "box", "car", "truck", "cabin", "cross" and "gear". Any other text, such as
// an emoji, stands for its first character.
func Icon(sim *env.Env, name, icon string) {
	if observed(sim) {
		emit(sim, floorplan.Icon, name, icon)
	}
}

// Move shows p going along a path at an even speed, from now until the duration
// is over. It takes no time itself, so follow it with a hold. Then p stands at
// the last point, until it moves again or comes to a station that has a [Place].
func Move(p *process.Process, duration float64, path ...Point) {
	if p != nil && observed(p.Env()) {
		p.Env().Emit(env.Record{
			Kind: floorplan.Kind, Action: floorplan.Move, Process: p.Name(), Amount: duration, Detail: floorplan.Format(path...),
		})
	}
}

// Ride shows p aboard another process, for as long as it would stand after a [Move].
func Ride(p, carrier *process.Process) {
	if p != nil && carrier != nil && observed(p.Env()) {
		p.Env().Emit(env.Record{Kind: floorplan.Kind, Action: floorplan.Ride, Process: p.Name(), Object: carrier.Name()})
	}
}

func observed(sim *env.Env) bool { return sim != nil && sim.Observed() }

func emit(sim *env.Env, action env.Action, object, detail string) {
	sim.Emit(env.Record{Kind: floorplan.Kind, Action: action, Object: object, Detail: detail})
}

func dataURL(picture []byte) string {
	var format string
	switch begins := func(text string) bool { return bytes.HasPrefix(picture, []byte(text)) }; {
	case begins("\x89PNG"):
		format = "png"
	case begins("\xff\xd8\xff"):
		format = "jpeg"
	case begins("GIF8"):
		format = "gif"
	case begins("RIFF"):
		format = "webp"
	case bytes.Contains(picture, []byte("<svg")):
		format = "svg+xml"
	default:
		return ""
	}
	return "data:image/" + format + ";base64," + base64.StdEncoding.EncodeToString(picture)
}
