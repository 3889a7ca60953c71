package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/floorplan"
)

const (
	maxEarlyRecords = 2000
	maxFaults       = 5
)

// floorPlan is what the model has said with package floor, apart from that
// which belongs to one process.
type floorPlan struct {
	picture string       // a data URL
	early   []env.Record // from before the rows begin: the latest about each thing
	placed  map[string]bool
	faults  []string
}

var pictureURL = regexp.MustCompile(`^data:image/[a-z+]+;base64,[A-Za-z0-9+/=]+$`)

func (a *animation) observeFloor(r *env.Record) {
	p, e := &a.plan, a.entities.find(r.Process)
	switch r.Action {
	case floorplan.Picture:
		p.setPicture(r.Detail)
	case floorplan.Move:
		if path, ok := floorplan.Parse(r.Detail); !ok || !finite(r.Amount) || r.Amount < 0 {
			p.fault("a move of %s over %q in a time of %v; it takes at least one point, and a time of 0 or more", r.Process, r.Detail, r.Amount)
		} else if e != nil {
			e.move, e.carrier = append([]float64{r.Time, r.Amount}, path...), nil
			e.writeMove(&a.rows)
		}
	case floorplan.Ride:
		switch carrier := a.entities.find(r.Object); {
		case e == nil:
		case carrier == e:
			p.fault("a ride of %s in itself", r.Process)
		case carrier == nil:
			p.fault("a ride of %s in %s, which is not running", r.Process, r.Object)
		default:
			e.move, e.carrier = nil, carrier
			e.writeMove(&a.rows)
		}
	case floorplan.Icon:
		if e := a.entities.find(r.Object); e != nil {
			a.restyle(e).icon = r.Detail
		} else {
			p.add(&a.rows, *r)
		}
	case floorplan.Size, floorplan.Place, floorplan.Route, floorplan.Label:
		switch points, ok := floorplan.Parse(r.Detail); {
		case r.Action == floorplan.Size && !(ok && points[0] > 0 && points[1] > 0):
			p.fault("the size %s; it takes two finite numbers above 0", r.Detail)
		case !ok, r.Action == floorplan.Route && len(points) < 4:
			p.fault("the %s %q at %q; points must be finite, and a route takes two or more", r.Action, r.Object, r.Detail)
		default:
			p.add(&a.rows, *r)
		}
	}
}

func (p *floorPlan) setPicture(url string) {
	switch {
	case len(url) > pictureBytes:
		p.fault("the picture, which has %.1f MB; the limit is 1 MB", float64(len(url))*3/4/1e6)
	case !pictureURL.MatchString(url):
		p.fault("the picture, which is not PNG, JPEG, GIF, WebP or SVG")
	default:
		p.picture = url
	}
}

func (p *floorPlan) fault(format string, args ...any) {
	if len(p.faults) < maxFaults {
		p.faults = append(p.faults, clip("The floor plan leaves out "+fmt.Sprintf(format, args...)+".", paragraphLength))
	}
}

func (p *floorPlan) add(w *rows, r env.Record) {
	if w.on {
		p.write(w, r)
		return
	}
	switch i := slices.IndexFunc(p.early, func(old env.Record) bool { return old.Action == r.Action && about(&old) == about(&r) }); {
	case i >= 0:
		p.early[i] = r
	case len(p.early) < maxEarlyRecords:
		p.early = append(p.early, r)
	default:
		p.fault("the %s %q, for it has %s parts already", r.Action, r.Object, grouped(maxEarlyRecords))
	}
	if r.Action == floorplan.Place && len(p.placed) < maxEarlyRecords {
		if p.placed == nil {
			p.placed = map[string]bool{}
		}
		p.placed[r.Object] = true
	}
}

// about returns what a later record of the same action would replace r by sharing.
func about(r *env.Record) string {
	if r.Action == floorplan.Label {
		return r.Detail
	}
	return r.Object
}

func (p *floorPlan) places(name string) bool { return p.placed[name] || p.placed[withoutNumbers(name)] }

func (*floorPlan) write(w *rows, r env.Record) {
	points, _ := floorplan.Parse(r.Detail)
	switch r.Action {
	case floorplan.Size:
		w.begin(verbSize).floats(points...)
	case floorplan.Place:
		w.begin(verbPlace).text(r.Object).floats(points...)
	case floorplan.Route:
		from, to, _ := strings.Cut(r.Object, floorplan.Arrow)
		w.begin(verbRoute).text(from).text(to).floats(points...)
	case floorplan.Label:
		w.begin(verbLabel).text(r.Object).floats(points...)
	default:
		w.begin(verbIcon).text(r.Object).text(r.Detail)
	}
	w.end()
}
