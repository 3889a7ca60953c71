package report

import (
	"slices"
	"strconv"

	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/display"
)

// summaryTable has the scenarios of each metric one below the other, since
// those are the figures that a reader compares.
type summaryTable struct {
	Caption string
	Header  []string
	Named   bool // the first cell of a row is a scenario's name
	Groups  []metricRows
	leftOut int // rows
}

type metricRows struct {
	Metric string
	Rows   []tableRow
}

type tableRow struct {
	Cells []string
	Best  bool
}

// bestFigures are the first metrics of the best scenario.
type bestFigures struct {
	Name    string
	Figures []keyFigure
}

type keyFigure struct{ Metric, Mean, Unit, Interval string }

const maxKeyFigures = 12

func newBestFigures(summary *experiment.Summary) *bestFigures {
	best := summary.Best
	if best == nil || len(best.Params) != len(summary.Scenarios[0].Params) {
		return nil
	}
	b := &bestFigures{Name: scenarioName(experiment.ScenarioSummary{Name: best.Name, Params: best.Params}, sweptParams(summary))}
	for _, metric := range summary.Metrics {
		if e, ok := best.Metrics[metric]; ok && len(b.Figures) < maxKeyFigures {
			mean, interval := display.Estimate(e.Mean, e.Low, e.High)
			b.Figures = append(b.Figures, keyFigure{clip(metric, nameLength), mean, clip(summary.Units[metric], nameLength), level(summary) + " interval: " + interval})
		}
	}
	return b
}

// sweptParams returns the indices of the parameters that vary.
func sweptParams(summary *experiment.Summary) (swept []int) {
	for i, setting := range summary.Scenarios[0].Params {
		if slices.ContainsFunc(summary.Scenarios, func(s experiment.ScenarioSummary) bool { return s.Params[i] != setting }) {
			swept = append(swept, i)
		}
	}
	return swept
}

// pick returns the settings at the indices.
func pick(params experiment.Scenario, indices []int) (picked experiment.Scenario) {
	for _, i := range indices {
		picked = append(picked, params[i])
	}
	return picked
}

// maxHeaderName keeps the name of the baseline from pushing columns off the screen.
const maxHeaderName = 20

// columns says which of the optional columns a table needs.
type columns struct {
	swept                                            []int
	level, baseline                                  string
	names, standings, counts, intervals, differences bool
}

func newSummaryTable(summary *experiment.Summary) *summaryTable {
	first := summary.Scenarios[0]
	c := columns{swept: sweptParams(summary), level: level(summary), baseline: "first"}
	for i, s := range summary.Scenarios {
		if i == summary.Baseline && (i > 0 || s.Name != "") {
			c.baseline = scenarioName(s, c.swept)
		}
		c.names, c.standings = c.names || s.Name != "", c.standings || s.Standing != ""
		c.counts = c.counts || s.Replications != first.Replications
		c.intervals = c.intervals || s.Replications > 1
		c.differences = c.differences || len(s.Differences) > 0
	}
	t := &summaryTable{Caption: c.caption(first), Header: c.header(first), Named: c.names}
	room := budget(tableBytes)
	if !room.spend(rowSize(t.Header)) {
		t.Header = nil
	}
	for _, name := range summary.Metrics {
		group := metricRows{Metric: metricTitle(summary, name)}
		room.spend(100 + rowSize([]string{group.Metric}))
		for _, s := range summary.Scenarios {
			if _, ok := s.Metrics[name]; !ok {
				continue
			}
			if row := c.row(name, s); room.spend(rowSize(row)) {
				group.Rows = append(group.Rows, tableRow{row, s.Standing == "best"})
			} else {
				t.leftOut++
			}
		}
		if len(group.Rows) > 0 {
			t.Groups = append(t.Groups, group)
		}
	}
	return t
}

func rowSize(cells []string) int {
	n := len("<tr class=best></tr>\n")
	for _, cell := range cells {
		n += len(`<th scope="col"></th>`) + escapedBytes*len(cell)
	}
	return n
}

func (c columns) caption(first experiment.ScenarioSummary) string {
	var fixed experiment.Scenario
	for i, setting := range first.Params {
		if !slices.Contains(c.swept, i) {
			fixed = append(fixed, setting)
		}
	}
	text := count(first.Replications, "replication")
	switch {
	case c.counts:
		text = "Replications as listed"
	case len(c.swept) > 0:
		text += " of each scenario"
	}
	if len(fixed) > 0 {
		text += ", with " + clip(fixed.String(), paragraphLength)
	}
	if !c.intervals {
		return text + ". One replication gives no interval: run more to learn how much of a figure is chance."
	}
	if c.differences && len(c.baseline) > maxHeaderName {
		text += ". The baseline is " + c.baseline
	}
	if c.differences {
		return text + ". Differences are paired by replication; one whose interval leaves out 0 is unlikely to be chance."
	}
	return text + "."
}

func (c columns) header(first experiment.ScenarioSummary) []string {
	cells := []string{"metric"}
	if c.names {
		cells = append(cells, "scenario")
	}
	for _, setting := range pick(first.Params, c.swept) {
		cells = append(cells, clip(setting.Name, nameLength))
	}
	if c.standings {
		cells = append(cells, "standing")
	}
	if c.counts {
		cells = append(cells, "replications")
	}
	if c.intervals {
		cells = append(cells, "mean", c.level+" interval")
	} else {
		cells = append(cells, "value")
	}
	if c.differences {
		if len(c.baseline) > maxHeaderName {
			c.baseline = "baseline"
		}
		cells = append(cells, c.pair("minus "+c.baseline, c.level+" interval")...)
	}
	return cells
}

func (c columns) row(metric string, s experiment.ScenarioSummary) (cells []string) {
	if c.names {
		cells = append(cells, clip(s.Name, detailLength))
	}
	for _, setting := range pick(s.Params, c.swept) {
		cells = append(cells, clip(setting.Value, detailLength))
	}
	if c.standings {
		cells = append(cells, clip(s.Standing, nameLength))
	}
	if c.counts {
		cells = append(cells, strconv.Itoa(s.Replications))
	}
	e := s.Metrics[metric]
	cells = append(cells, c.pair(display.Estimate(e.Mean, e.Low, e.High))...)
	if d, ok := s.Differences[metric]; ok {
		cells = append(cells, c.pair(display.Estimate(d.Mean, d.Low, d.High))...)
	} else if c.differences {
		cells = append(cells, c.pair("", "")...)
	}
	return cells
}

func (c columns) pair(mean, interval string) []string {
	if c.intervals {
		return []string{mean, interval}
	}
	return []string{mean}
}
