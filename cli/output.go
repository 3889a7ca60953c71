package cli

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"

	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/atomicfile"
	"github.com/batonsim/baton/internal/display"
)

// writeSummary prints the parts of the summary that the flags ask for.
func (c *command) writeSummary(whole *experiment.Summary) error {
	summary := *whole
	summary.Scenarios = slices.Clone(whole.Scenarios)
	c.compare = c.compare || len(summary.Varied) > 0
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
		c.note("there is nothing to compare in one scenario; add -sweep or -scenarios")
	}
	if c.histograms && !anyHistograms {
		c.note("the model declares no histograms")
	}

	if c.format != "json" {
		showFreshEstimates(&summary)
	}

	var b bytes.Buffer
	switch c.format {
	case "json":
		data, err := json.MarshalIndent(summary, "", "  ")
		if err != nil {
			return err
		}
		b.Write(append(display.JSON(data), '\n'))
	case "csv":
		writeCSV(&b, summaryRows(&summary, c.compare))
	default:
		writeText(&b, c.model, &summary)
	}
	_, err := c.stdout.Write(b.Bytes())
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
	return c.writeRows(c.series, seriesRows(series))
}

// writeRows writes CSV to a file, or for - to the screen.
func (c *command) writeRows(path string, rows [][]string) error {
	var b bytes.Buffer
	writeCSV(&b, rows)
	if path == "-" {
		_, err := b.WriteTo(c.screen())
		return err
	}
	file, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	_, _ = b.WriteTo(file) // Commit reports it
	return file.Commit()
}

// screen is where "-" leads: beside a text summary, but never into one that a program will read.
func (c *command) screen() io.Writer {
	if c.format == "text" {
		return c.stdout
	}
	return c.stderr
}
