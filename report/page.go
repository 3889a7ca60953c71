package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

// Page is a report. Each part may be absent. All text is shown as text,
// whatever it contains, and shortened if it is very long.
type Page struct {
	// Title is by default the name of the summary's model.
	Title string
	// Description stands under the title. An empty line starts a paragraph.
	Description string
	// Notes are shown at the top, with those of the summary.
	Notes []string
	// Summary gives the table of results, the sweep's curves, and the model's
	// own histograms and series.
	Summary *experiment.Summary
	// Run gives the player, the timeline and the charts of each resource, store
	// and state. It must not be recording while the page is written.
	Run *Recorder
	// RunName says which run that is, such as "Replication 0 of clerks=3".
	RunName string
}

// Write writes the page as HTML, of less than 5 MB. The same run gives the
// same bytes.
func (p Page) Write(out io.Writer) error {
	if out == nil {
		return errors.New("a report needs somewhere to go, not nil")
	}
	html, err := p.render()
	if err == nil {
		_, err = html.WriteTo(out)
	}
	if err != nil {
		return fmt.Errorf("writing the report: %w", err)
	}
	return nil
}

func (p Page) render() (*bytes.Buffer, error) {
	v, err := p.view()
	if err != nil {
		return nil, err
	}
	layout, err := template.ParseFS(assets, "assets/page.html")
	if err != nil {
		return nil, err
	}
	var html bytes.Buffer
	return &html, layout.Execute(&html, v)
}

// view is what the template shows.
type view struct {
	Title, RunName, Policy        string
	Description, Notes, Omissions []string
	Style                         template.CSS
	Script, Film                  template.JS

	Table   *summaryTable
	Charts  *summaryCharts
	Objects []objectCharts
}

func (p Page) view() (*view, error) {
	script := scripts()
	v := &view{
		RunName: clip(p.RunName, paragraphLength), Charts: &summaryCharts{},
		Style: template.CSS(styles()), Script: template.JS(script), Policy: policy(script),
	}
	title, notes := p.Title, p.Notes
	if p.Summary != nil {
		title, notes = cmp.Or(title, p.Summary.Model), slices.Concat(notes, p.Summary.Notes)
		if err := v.addSummary(p.Summary); err != nil {
			return nil, err
		}
	}
	if p.Run != nil {
		if err := v.addRun(p.Run); err != nil {
			return nil, err
		}
	}
	v.Title = clip(cmp.Or(title, "Simulation"), nameLength)
	v.Description = v.paragraphs(strings.Split(p.Description, "\n\n"), "more paragraph")
	v.Notes = v.paragraphs(notes, "more note")
	v.Omissions = slices.DeleteFunc(v.Omissions, func(text string) bool { return text == "" })
	return v, nil
}

func (v *view) paragraphs(texts []string, noun string) (shown []string) {
	for i, text := range texts {
		if len(shown) == maxNotes {
			v.omit("There was no room for %s.", count(len(texts)-i, noun))
			break
		}
		if text = strings.Join(strings.Fields(text), " "); text != "" {
			shown = append(shown, clip(text, paragraphLength))
		}
	}
	return shown
}

func (v *view) omit(format string, args ...any) {
	v.Omissions = append(v.Omissions, fmt.Sprintf(format, args...))
}

func (v *view) addSummary(summary *experiment.Summary) error {
	if len(summary.Scenarios) == 0 {
		return nil
	}
	whole := *summary
	names := map[string]bool{}
	for _, s := range summary.Scenarios {
		if len(s.Params) != len(summary.Scenarios[0].Params) {
			return errors.New("the summary's scenarios do not have the same parameters")
		}
		for name := range s.Metrics {
			names[name] = true
		}
	}
	if len(whole.Metrics) == 0 { // as when the summary was read from JSON
		whole.Metrics = slices.Sorted(maps.Keys(names))
	}
	v.Table, v.Charts = newSummaryTable(&whole), newSummaryCharts(&whole)
	if v.Table.leftOut > 0 {
		v.omit("The table of results leaves out its last %s; -format csv has all.", count(v.Table.leftOut, "row"))
	}
	v.Omissions = append(v.Omissions, v.Charts.omissions...)
	return nil
}

// filmJSON is what the scripts get.
type filmJSON struct {
	Objects []objectJSON      `json:"objects"`
	Steps   []json.RawMessage `json:"steps"`
	Skipped int64             `json:"skipped"` // events before the first step
	Cut     bool              `json:"cut"`     // the run goes on after the last
}

type objectJSON struct {
	Kind     env.Kind `json:"kind"`
	Title    string   `json:"title"`
	Subtitle string   `json:"subtitle"`
}

func (v *view) addRun(rec *Recorder) error {
	f := rec.film.finished()
	v.Omissions = append(v.Omissions, f.omission(rec.end))
	if rec.objects.leftOut > 0 {
		v.omit("Only the first %d resources, stores and states were followed, which leaves out %s.", maxObjects, count(rec.objects.leftOut, "other"))
	}
	var uncharted int
	if v.Objects, uncharted = rec.charts(); uncharted > 0 {
		v.omit("There was no room for the charts of the last %d resources, stores and states.", uncharted)
	}
	if len(f.steps) == 0 {
		return nil
	}
	data := filmJSON{Objects: []objectJSON{}, Steps: f.steps, Skipped: f.skipped, Cut: f.full}
	for _, o := range rec.objects.list {
		data.Objects = append(data.Objects, objectJSON{o.kind, o.title(), o.subtitle()})
	}
	text, err := json.Marshal(data) // escapes <, so no name can end the script element
	v.Film = template.JS(text)
	return err
}
