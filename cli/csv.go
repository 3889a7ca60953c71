package cli

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"

	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/display"
)

func writeCSV(b *bytes.Buffer, rows [][]string) {
	_ = csv.NewWriter(b).WriteAll(rows) // a buffer cannot fail
}

// summaryRows has a row for each scenario and metric, the shape that pivot
// tables and plotting libraries take.
func summaryRows(summary *experiment.Summary, compare bool) [][]string {
	figures := []string{"metric", "replications", "mean", "low", "high"}
	if len(summary.Verdict) > 0 {
		figures = append(figures, "standing")
	}
	differences := []string{"difference", "difference_low", "difference_high"}
	header := append(scenarioHeader(summary, slices.Concat(figures, differences)), figures...)
	if compare {
		header = append(header, differences...)
	}
	rows := [][]string{header}
	for _, s := range summary.Scenarios {
		for _, name := range summary.Metrics {
			e, ok := s.Metrics[name]
			if !ok {
				continue
			}
			row := append(scenarioCells(s), textCell(name), strconv.Itoa(s.Replications-e.Missing))
			row = append(row, estimateCells(e)...)
			if s.Standing != "" {
				row = append(row, s.Standing)
			}
			if d, ok := s.Differences[name]; ok {
				row = append(row, estimateCells(d)...)
			}
			rows = append(rows, append(row, make([]string, len(header)-len(row))...))
		}
	}
	return rows
}

// scenarioHeader names the columns that tell scenarios apart, with none of the names that are taken.
func scenarioHeader(summary *experiment.Summary, taken []string) (header []string) {
	if summary.Scenarios[0].Name != "" {
		header, taken = []string{"scenario"}, append(slices.Clip(taken), "scenario")
	}
	for _, setting := range summary.Scenarios[0].Params {
		name := setting.Name
		// Of two columns with one name, most readers keep only one. No parameter's name has a space.
		if slices.Contains(taken, name) {
			name = "parameter " + name
		}
		header = append(header, textCell(name))
	}
	return header
}

func seriesRows(series []experiment.Series) [][]string {
	rows := [][]string{{"series", "time", "value"}}
	for _, s := range series {
		for _, point := range s.Points {
			rows = append(rows, []string{textCell(s.Name), numberCell(point.Time), numberCell(point.Value)})
		}
	}
	return rows
}

func scenarioCells(s experiment.ScenarioSummary) (cells []string) {
	if s.Name != "" {
		cells = append(cells, textCell(s.Name))
	}
	for _, setting := range s.Params {
		if setting.Text {
			setting.Value = textCell(setting.Value)
		}
		cells = append(cells, setting.Value)
	}
	return slices.Clip(cells)
}

func estimateCells(e experiment.Estimate) []string {
	return []string{numberCell(e.Mean), numberCell(e.Low), numberCell(e.High)}
}

func textCell(text string) string { return display.Cell(display.Escape(text)) }

// numberCell leaves out infinities too, since "+Inf" starts like a formula.
func numberCell(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
