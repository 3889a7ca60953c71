package report

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

// dataJSON is what the scripts get.
type dataJSON struct {
	Unit     string        `json:"unit"`
	Calendar *calendarJSON `json:"calendar"`

	// The animation.
	Runs     []runJSON `json:"runs"`
	Pictures []string  `json:"pictures"`

	// The player, apart from its steps.
	Objects []objectJSON `json:"objects"`
	Skipped int64        `json:"skipped"` // events before the first step
	Cut     bool         `json:"cut"`     // the run goes on after the last
}

type runJSON struct {
	Name    string          `json:"name"`
	Rows    json.RawMessage `json:"rows"`
	Late    bool            `json:"late"`    // the run began before the first row
	Cut     bool            `json:"cut"`     // it goes on after the last
	Played  bool            `json:"played"`  // it is the player's run
	Picture int             `json:"picture"` // among the pictures, or -1
}

type objectJSON struct {
	Kind     env.Kind `json:"kind"`
	Title    string   `json:"title"`
	Subtitle string   `json:"subtitle"`
}

// addRunCharts adds the charts over time. Either argument may be nil.
func (v *view) addRunCharts(rec *Recorder, series []experiment.Series, k clock) {
	room := budget(runChartBytes)
	for i, s := range series {
		f := seriesFigure(s, k)
		if !room.spend(f.size()) {
			v.omit("There was no room for the charts of the last %d series.", len(series)-i)
			break
		}
		v.Series = append(v.Series, f)
	}
	if rec == nil {
		return
	}
	if rec.objects.leftOut > 0 {
		v.omit("The charts and the player have the first %d resources, stores and states, which leaves out %s.", maxObjects, count(rec.objects.leftOut, "other"))
	}
	var uncharted int
	if v.Objects, uncharted = rec.charts(&room, k); uncharted > 0 {
		v.omit("There was no room for the charts of the last %d resources, stores and states.", uncharted)
	}
}

// addRecordings adds the animation and the player, and returns their data. The
// player gets what is left of room, since it takes the most bytes to show the least time.
func (v *view) addRecordings(p Page, k clock, room int) (string, error) {
	data := dataJSON{Unit: k.unit, Runs: []runJSON{}, Pictures: []string{}, Objects: []objectJSON{}}
	recorders := slices.DeleteFunc([]*Recorder{p.Run, p.Beside}, func(rec *Recorder) bool { return rec == nil })
	var start, end float64
	for _, rec := range recorders {
		name := clip(rec.Name, detailLength)
		for _, text := range rec.animation.omissions(name, len(recorders) > 1, rec.end) {
			if !slices.Contains(v.Omissions, text) {
				v.Omissions = append(v.Omissions, text)
			}
		}
		if a, rows := &rec.animation, rec.animation.finished(); rows != nil {
			data.Runs = append(data.Runs, runJSON{name, rows, a.late, a.full, rec == p.Run, v.addPicture(&data, a.plan.picture)})
		}
		start, end = rec.animation.start, max(end, rec.end)
	}
	data.Calendar = k.json(start, end)
	var steps []json.RawMessage
	if p.Run != nil {
		for _, o := range p.Run.objects.list {
			data.Objects = append(data.Objects, objectJSON{o.kind, o.title(), o.subtitle()})
		}
		f := p.Run.film.finished().within(room - data.size())
		v.Omissions = append(v.Omissions, f.omission(p.Run.end))
		steps, data.Skipped, data.Cut = f.steps, f.skipped, f.full
	}
	v.Animated, v.Played = len(data.Runs) > 0, len(steps) > 0
	text, err := json.Marshal(data) // escapes <, so no name can end the script element
	if err != nil {
		return "", err
	}
	return withSteps(text, steps), nil
}

// withSteps adds the steps to an object. They are JSON already, and package
// json would take longer to check them than they took to make.
func withSteps(object []byte, steps []json.RawMessage) string {
	size := len(object) + len(`,"steps":[]`)
	for _, step := range steps {
		size += len(step) + 1
	}
	var b strings.Builder
	b.Grow(size)
	b.Write(object[:len(object)-1])
	b.WriteString(`,"steps":[`)
	for i, step := range steps {
		if i > 0 {
			b.WriteByte(',')
		}
		b.Write(step)
	}
	b.WriteString("]}")
	return b.String()
}

// addPicture returns the picture's place among the page's, or -1.
func (v *view) addPicture(data *dataJSON, picture string) int {
	switch {
	case picture == "" || slices.Contains(data.Pictures, picture):
	case len(data.Pictures) > 0 && len(data.Pictures[0])+len(picture) > pictureBytes:
		v.omit("There was no room for the picture of the second floor plan.")
	default:
		data.Pictures = append(data.Pictures, picture)
	}
	return slices.Index(data.Pictures, picture)
}

func (data dataJSON) size() int {
	size := 0
	for _, run := range data.Runs {
		size += len(run.Rows) + 100 + 6*len(run.Name)
	}
	data.Runs = nil
	text, _ := json.Marshal(data) // the caller finds out about an error
	return size + len(text)
}
