package cli

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/batonsim/baton/experiment"
)

// writeText writes a table with the scenarios of each metric one below the
// other, since those are the figures that a reader compares.
func writeText(b *bytes.Buffer, summary *experiment.Summary) {
	first := summary.Scenarios[0]
	t := textTable{summary: summary}
	var fixed experiment.Scenario
	for i, setting := range first.Params {
		if slices.ContainsFunc(summary.Scenarios, func(s experiment.ScenarioSummary) bool { return s.Params[i] != setting }) {
			t.swept = append(t.swept, i)
		} else {
			fixed = append(fixed, setting)
		}
	}
	for _, s := range summary.Scenarios {
		t.counts = t.counts || s.Replications != first.Replications
		t.intervals = t.intervals || s.Replications > 1
		t.differences = t.differences || len(s.Differences) > 0
	}

	b.WriteString(printable(summary.Model))
	if len(fixed) > 0 {
		fmt.Fprintf(b, ": %v", fixed)
	}
	switch {
	case t.counts:
	case first.Replications == 1:
		b.WriteString(" (1 replication)")
	default:
		fmt.Fprintf(b, " (%d replications)", first.Replications)
	}
	b.WriteString("\n\n")
	t.write(b)

	for _, s := range summary.Scenarios {
		for _, h := range s.Histograms {
			fmt.Fprintf(b, "\nHistogram of %s", printable(h.Name))
			for _, i := range t.swept {
				fmt.Fprintf(b, ", %v", s.Params[i:i+1])
			}
			fmt.Fprintf(b, "\n%s\n", strings.TrimRight(h.Summary().String(), "\n"))
		}
	}
}

// textTable knows which columns the table needs.
type textTable struct {
	summary                        *experiment.Summary
	swept                          []int // the parameters that vary
	counts, intervals, differences bool
}

func (t textTable) write(b *bytes.Buffer) {
	var table bytes.Buffer
	w := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, strings.Join(t.header(), "\t"))
	for _, name := range t.summary.Metrics {
		for _, s := range t.summary.Scenarios {
			if _, ok := s.Metrics[name]; ok {
				fmt.Fprintln(w, strings.Join(t.row(name, s), "\t"))
			}
		}
	}
	w.Flush()
	for line := range strings.Lines(table.String()) {
		b.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
}

func (t textTable) header() []string {
	cells := []string{"metric"}
	for _, i := range t.swept {
		cells = append(cells, t.summary.Scenarios[0].Params[i].Name)
	}
	if t.counts {
		cells = append(cells, "replications")
	}
	headings := func(name string) []string {
		if t.intervals {
			return []string{name, "95% interval"}
		}
		return []string{name}
	}
	if t.intervals {
		cells = append(cells, headings("mean")...)
	} else {
		cells = append(cells, "value")
	}
	if t.differences {
		cells = append(cells, headings("minus first")...)
	}
	return cells
}

func (t textTable) row(name string, s experiment.ScenarioSummary) []string {
	cells := []string{printable(name)}
	for _, i := range t.swept {
		cells = append(cells, printable(s.Params[i].Value))
	}
	if t.counts {
		cells = append(cells, strconv.Itoa(s.Replications))
	}
	cells = append(cells, t.figures(s.Metrics[name])...)
	if d, ok := s.Differences[name]; ok {
		cells = append(cells, t.figures(d)...)
	}
	// Without its empty cells a row would end tabwriter's columns.
	return append(cells, make([]string, len(t.header())-len(cells))...)
}

func (t textTable) figures(e experiment.Estimate) []string {
	mean, interval := formatEstimate(e)
	if t.intervals {
		return []string{mean, interval}
	}
	return []string{mean}
}

// formatEstimate shows as many decimals as give the reach of the interval two
// digits: more would be noise. A figure with no spread gets six decimals.
func formatEstimate(e experiment.Estimate) (mean, interval string) {
	format := formatExact
	if reach := (e.High - e.Low) / 2; reach > 1e-9 && math.Abs(e.Mean)+reach < 1e15 {
		decimals := max(1-int(math.Floor(math.Log10(reach))), 0)
		format = func(x float64) string { return strconv.FormatFloat(x, 'f', decimals, 64) }
	}
	switch {
	case math.IsNaN(e.Mean):
		return "-", "-"
	case math.IsNaN(e.Low):
		return format(e.Mean), "-"
	}
	return format(e.Mean), format(e.Low) + " to " + format(e.High)
}

func formatExact(x float64) string {
	if size := math.Abs(x); size < 1e-3 || size >= 1e15 {
		return strconv.FormatFloat(x, 'g', 4, 64)
	}
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', 6, 64), "0"), ".")
}

// printable quotes text that would break the table or speak to the terminal.
func printable(text string) string {
	if text == "" || strings.ContainsFunc(text, unicode.IsControl) {
		return strconv.Quote(text)
	}
	return text
}
