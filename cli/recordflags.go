package cli

import (
	"errors"
	"os"
	"slices"
	"strconv"

	"github.com/batonsim/baton/experiment"
)

func (c *command) recordTask() task {
	var records string
	return task{
		title: "Data for other tools",
		declare: func(f *flagGroup) {
			f.Func("records", "write every replication, visit and process, and the model's tables, as CSV files to this `folder`", func(path string) error {
				if records = path; !isFileName(path) {
					return errors.New("it takes the name of a folder, such as records")
				}
				return nil
			})
			f.Func("profiles", "write the model's values over time, averaged across replications, to this CSV `file`, or with - to the screen", func(path string) error {
				if c.profiles = path; path != "-" && !isFileName(path) {
					return errors.New("it takes a file name, or - for the screen")
				}
				return nil
			})
		},
		apply: func(x *experiment.Experiment) error {
			x.Records = records
			if c.profiles == "-" && (c.series == "-" || c.trace == "-") {
				return usagef("-profiles cannot share the screen with -series or -trace; give one of them a file")
			}
			if info, err := os.Stat(c.out); records != "" && err == nil && info.Size() > 0 {
				c.note("a results file holds no records, so for -records the replications in %s run again", c.out)
			}
			return nil
		},
		files: func() []namedFile {
			return []namedFile{{"records", records, folder}, {"profiles", c.profiles, replaced}}
		},
	}
}

func (c *command) writeProfiles(summary *experiment.Summary) error {
	if c.profiles == "" {
		return nil
	}
	rows := profileRows(summary)
	if len(rows) == 1 {
		c.note("the model has no profiles with values, so %s has only a header", c.profiles)
	}
	return c.writeRows(c.profiles, rows)
}

// profileRows has a row for each scenario, profile and time, which begins like one of summaryRows.
func profileRows(summary *experiment.Summary) [][]string {
	figures := []string{"profile", "time", "replications", "mean", "low", "high"}
	rows := [][]string{append(scenarioHeader(summary, figures), figures...)}
	for _, s := range summary.Scenarios {
		cells := scenarioCells(s)
		for _, p := range s.Profiles {
			for _, point := range p.Points {
				place := []string{textCell(p.Name), numberCell(point.Time), strconv.Itoa(s.Replications - point.Value.Missing)}
				rows = append(rows, slices.Concat(cells, place, estimateCells(point.Value)))
			}
		}
	}
	return rows
}
