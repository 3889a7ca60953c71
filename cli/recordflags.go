package cli

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/batonsim/baton/experiment"
)

func (c *command) recordTask() task {
	var dir string
	return task{
		title: "Data for other tools",
		declare: func(f *flagGroup) {
			f.Func("records", "write every replication, visit and process, and the model's tables, as CSV files to this `folder`", func(path string) error {
				if dir = path; !isFileName(path) {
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
			x.Records = dir
			if c.profiles == "-" && (c.series == "-" || c.trace == "-") {
				return usagef("-profiles cannot share the screen with -series or -trace; give one of them a file")
			}
			if info, err := os.Stat(c.out); dir != "" && err == nil && info.Size() > 0 {
				c.note("a results file holds no records, so for -records the replications in %s run again", c.out)
			}
			return nil
		},
		files: func() []namedFile {
			return []namedFile{{"records", dir, folder}, {"profiles", c.profiles, replaced}}
		},
	}
}

// recordFiles names what -records may replace in a folder. The model's tables are
// not known before the run, but they replace only earlier records.
func recordFiles(dir string) []string {
	names := []string{"replications.csv", "visits.csv", "processes.csv"}
	entries, _ := os.ReadDir(dir) // it need not exist yet
	for _, entry := range entries {
		if path := filepath.Join(dir, entry.Name()); filepath.Ext(path) == ".csv" && holdsRecords(path) {
			names = append(names, entry.Name())
		}
	}
	return names
}

func holdsRecords(path string) bool {
	const header = "scenario,replication,"
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false // opening a pipe would block
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, int64(len(header))))
	return string(start) == header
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
