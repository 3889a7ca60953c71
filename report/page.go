package report

import (
	"cmp"
	"errors"
	"fmt"
	"html/template"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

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
	// Summary gives the best scenario, the table of results, the sweep's curves,
	// and the model's own histograms and series.
	Summary *experiment.Summary
	// Run gives the animation, the player, the timeline and the charts of each
	// resource, store and state. It must not be recording while the page is written.
	Run *Recorder
	// RunName says which run that is, such as "Replication 0 of clerks=3".
	RunName string
	// Beside is a second run, which the animation shows beside the first.
	Beside *Recorder
	// Calendar has times shown as a clock and a date. Pass the ToTime method of
	// an environment that has a calendar.
	Calendar func(float64) time.Time
}

// Write writes the page as HTML, of less than 5 MB. The same run gives the
// same bytes.
func (p Page) Write(out io.Writer) error {
	if out == nil {
		return errors.New("a report needs somewhere to go, not nil")
	}
	parts, err := p.render()
	for _, part := range parts {
		if err == nil && part != "" {
			_, err = io.WriteString(out, part)
		}
	}
	if err != nil {
		return fmt.Errorf("writing the report: %w", err)
	}
	return nil
}

// dataTag is where the recordings go. They bypass the template, which would copy them several times.
const dataTag = `<script type="application/json" id="film">`

// render returns the page in parts.
func (p Page) render() ([]string, error) {
	layout, err := template.ParseFS(assets, "assets/page.html")
	if err != nil {
		return nil, err
	}
	v, k, err := p.view()
	if err != nil {
		return nil, err
	}
	var html strings.Builder
	if err := layout.Execute(&html, v); err != nil || p.Run == nil && p.Beside == nil {
		return []string{html.String()}, err
	}
	// Only now is it known how much room the recordings have.
	data, err := v.addRecordings(p, k, pageBytes-html.Len()-len(v.Script))
	if err != nil {
		return nil, err
	}
	v.tidyOmissions()
	html.Reset()
	err = layout.Execute(&html, v)
	if before, after, found := strings.Cut(html.String(), dataTag); found {
		return []string{before, dataTag, data, after}, err
	}
	return []string{html.String()}, err
}

// view is what the template shows.
type view struct {
	Title, RunName, AnimationName, Policy  string
	Description, Verdict, Notes, Omissions []string
	Style                                  template.CSS
	Script                                 template.JS

	Best    *bestFigures
	Table   *summaryTable
	Charts  *summaryCharts
	Objects []objectCharts
	Series  []figure

	Animated, Played bool
}

func (p Page) view() (*view, clock, error) {
	script := scripts()
	v := &view{
		RunName: clip(p.RunName, paragraphLength), Charts: &summaryCharts{},
		Style: template.CSS(styles()), Script: template.JS(script), Policy: policy(script),
	}
	if v.AnimationName = v.RunName; p.Run != nil && p.Beside != nil {
		v.AnimationName = "Two runs on one clock."
	}
	summary := cmp.Or(p.Summary, &experiment.Summary{})
	k := newClock(summary.TimeUnit, p.Calendar, cmp.Or(p.Run, &Recorder{}).end)
	if err := v.addSummary(summary, k); err != nil {
		return nil, k, err
	}
	v.addRunCharts(p.Run, summary.Series, k)
	v.Title = clip(cmp.Or(p.Title, summary.Model, "Simulation"), nameLength)
	v.Description = v.paragraphs(strings.Split(p.Description, "\n\n"), "more paragraph")
	v.Verdict = v.paragraphs(summary.Verdict, "more sentence")
	v.Notes = v.paragraphs(slices.Concat(p.Notes, summary.Notes), "more note")
	v.tidyOmissions()
	return v, k, nil
}

func (v *view) tidyOmissions() {
	v.Omissions = slices.DeleteFunc(v.Omissions, func(text string) bool { return text == "" })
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

func (v *view) addSummary(summary *experiment.Summary, k clock) error {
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
	v.Best, v.Table, v.Charts = newBestFigures(&whole), newSummaryTable(&whole), newSummaryCharts(&whole, k)
	if v.Table.leftOut > 0 {
		v.omit("The table of results leaves out its last %s; -format csv has all.", count(v.Table.leftOut, "row"))
	}
	v.Omissions = append(v.Omissions, v.Charts.omissions...)
	return nil
}
