package cli

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/batonsim/baton/experiment"
)

// writeSummary prints the parts of the summary that the flags ask for.
func (c *command) writeSummary(whole *experiment.Summary) error {
	summary := *whole
	summary.Scenarios = slices.Clone(whole.Scenarios)
	anyHistograms := false
	for i := range summary.Scenarios {
		s := &summary.Scenarios[i]
		if !c.compare {
			s.Differences = nil
		}
		if !c.histograms {
			s.Histograms = nil
		}
		anyHistograms = anyHistograms || len(s.Histograms) > 0
	}
	if c.compare && len(summary.Scenarios) < 2 {
		c.note("there is nothing to compare in one scenario; add a -sweep")
	}
	if c.histograms && !anyHistograms {
		c.note("the model declares no histograms")
	}

	var b bytes.Buffer
	switch c.format {
	case "json":
		encoder := json.NewEncoder(&b)
		encoder.SetIndent("", "  ")
		if err := encoder.Encode(summary); err != nil {
			return err
		}
	case "csv":
		writeCSV(&b, summaryRows(&summary, c.compare))
	default:
		writeText(&b, c.model, &summary)
	}
	_, err := b.WriteTo(c.stdout)
	return err
}

func (c *command) writeSeries(series []experiment.Series) error {
	if c.series == "" {
		return nil
	}
	if len(series) == 0 {
		c.note("the model declares no series, so %s has only a header", c.series)
	}
	for _, s := range series {
		if s.Stride > 1 {
			c.note("series %s is long, so one point in %d was kept", s.Name, s.Stride)
		}
	}
	var b bytes.Buffer
	writeCSV(&b, seriesRows(series))
	if c.series != "-" {
		return os.WriteFile(c.series, b.Bytes(), 0o666)
	}
	_, err := b.WriteTo(c.screen())
	return err
}

// screen is where "-" leads: beside a text summary, but never into one that a program will read.
func (c *command) screen() io.Writer {
	if c.format == "text" {
		return c.stdout
	}
	return c.stderr
}

// outputs lists the files that this run replaces, by flag.
func (c *command) outputs() []assignment {
	return []assignment{{"series", c.series}, {"trace", c.trace}, {"report", c.report}}
}

// checkOutputs finds before a long run what would go wrong after it: a missing
// folder, or a file that would replace the results or an input.
func (c *command) checkOutputs() error {
	taken := append([]string{c.out}, c.merge...)
	for _, a := range c.assignments {
		_, values, _ := strings.Cut(a.text, "=")
		taken = append(append(taken, values), strings.Split(values, ",")...)
	}
	for _, output := range c.outputs() {
		path := output.text
		if path == "" || path == "-" {
			continue
		}
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return err
		}
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			return usagef("-%s needs a file, and %s is a folder", output.flag, path)
		}
		if slices.ContainsFunc(taken, func(other string) bool { return sameFile(path, other) }) {
			return usagef("-%s would replace %s, which this command also uses; pick another file", output.flag, path)
		}
		taken = append(taken, path)
	}
	return nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(infoA, infoB)
	}
	absA, errA := filepath.Abs(a)
	absB, errB := filepath.Abs(b)
	return errA == nil && errB == nil && absA == absB
}
