package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/display"
)

// writeText writes a table with the scenarios of each metric one below the
// other, since those are the figures that a reader compares.
func writeText(b *bytes.Buffer, model experiment.Model, summary *experiment.Summary) {
	first := summary.Scenarios[0]
	t := textTable{summary: summary, named: first.Name != ""}
	var fixed experiment.Scenario
	for i, setting := range first.Params {
		if !varies(summary, i) {
			fixed = append(fixed, setting)
		} else if !t.named {
			t.swept = append(t.swept, i)
		}
	}
	for _, s := range summary.Scenarios {
		t.counts = t.counts || s.Replications != first.Replications
		t.intervals = t.intervals || s.Replications > 1
		t.differences = t.differences || len(s.Differences) > 0
	}

	b.WriteString(printable(summary.Model))
	if fixed = model.NonDefault(fixed); len(fixed) > 0 {
		fmt.Fprintf(b, ": %v", fixed)
	}
	switch {
	case t.counts:
	case first.Replications == 1:
		b.WriteString(" (1 replication)")
	default:
		fmt.Fprintf(b, " (%d replications)", first.Replications)
	}
	if summary.Warmup != nil {
		fmt.Fprintf(b, ", after a warm-up of %s", printable(timeIn(*summary.Warmup, model.TimeUnit)))
	}
	b.WriteString("\n\n")
	t.write(b)

	for _, s := range summary.Scenarios {
		for _, h := range s.Histograms {
			fmt.Fprintf(b, "\nHistogram of %s", printable(h.Name))
			if t.named {
				fmt.Fprintf(b, ", %s", printable(s.Name))
			}
			for _, i := range t.swept {
				fmt.Fprintf(b, ", %v", s.Params[i:i+1])
			}
			fmt.Fprintf(b, "\n%s\n", strings.TrimRight(h.Summary().String(), "\n"))
		}
	}
	writeVerdict(b, summary.Verdict)
}

// varies reports whether the i-th parameter is swept.
func varies(summary *experiment.Summary, i int) bool {
	first := summary.Scenarios[0].Params[i]
	return slices.ContainsFunc(summary.Scenarios, func(s experiment.ScenarioSummary) bool { return s.Params[i] != first })
}

// textTable knows which columns the table needs.
type textTable struct {
	summary                               *experiment.Summary
	swept                                 []int // the parameters that vary, unless names stand for them
	named, counts, intervals, differences bool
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
	if t.named {
		cells = append(cells, "scenario")
	}
	for _, i := range t.swept {
		cells = append(cells, t.summary.Scenarios[0].Params[i].Name)
	}
	if len(t.summary.Verdict) > 0 {
		cells = append(cells, "standing")
	}
	if t.counts {
		cells = append(cells, "replications")
	}
	headings := func(name string) []string {
		if t.intervals {
			return []string{name, fmt.Sprintf("%.10g%% interval", 100*cmp.Or(t.summary.Confidence, 0.95))}
		}
		return []string{name}
	}
	if t.intervals {
		cells = append(cells, headings("mean")...)
	} else {
		cells = append(cells, "value")
	}
	if t.differences {
		cells = append(cells, headings("minus "+t.baseline())...)
	}
	return cells
}

func (t textTable) baseline() string {
	base := t.summary.Scenarios[t.summary.Baseline]
	switch {
	case t.named:
		return printable(base.Name)
	case t.summary.Baseline == 0:
		return "first"
	}
	var settings experiment.Scenario
	for _, i := range t.swept {
		settings = append(settings, base.Params[i])
	}
	return settings.String()
}

func (t textTable) row(name string, s experiment.ScenarioSummary) []string {
	cells := []string{printable(display.WithUnit(name, t.summary.Units[name]))}
	if t.named {
		cells = append(cells, printable(s.Name))
	}
	for _, i := range t.swept {
		cells = append(cells, printable(s.Params[i].Value))
	}
	if s.Standing != "" {
		cells = append(cells, s.Standing)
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
	mean, interval := display.Estimate(e.Mean, e.Low, e.High)
	if t.intervals {
		return []string{mean, interval}
	}
	return []string{mean}
}

// printable quotes text that would break the table or speak to the terminal.
func printable(text string) string {
	if text == "" || display.Escape(text) != text {
		return strconv.Quote(text)
	}
	return text
}

// timeIn gives a time with the model's unit, if it has one.
func timeIn(t float64, unit string) string {
	return strings.TrimSpace(strconv.FormatFloat(t, 'f', -1, 64) + " " + unit)
}
