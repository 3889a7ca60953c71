package cli

import (
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/batonsim/baton/experiment"
)

func (c *command) longRunTask() task {
	return task{
		title: "Long runs",
		declare: func(f *flagGroup) {
			f.Func("out", "append each finished replication to this `file`; a rerun resumes from it", c.setOut)
			f.Func("shard", "run only part `i/n` of the experiment, with i from 0", c.setShard)
			f.Func("merge", "summarize these results `files`, separated by commas, instead of running", c.addMerge)
			f.Var(wholeNumber[int]{&c.given.Workers}, "workers", "run `n` replications at once")
			f.TextVar(&c.given.Engine, "engine", c.given.Engine, "hand over between processes with `channels|coroutines`")
		},
		apply: func(x *experiment.Experiment) error {
			x.Out, x.Workers, x.Engine = c.out, c.given.Workers, c.given.Engine
			if remedy := otherOutput(c.out); remedy != "" {
				c.note("-out %s: a results file is JSON Lines whatever its name, and serves to resume and merge; %s", c.out, remedy)
			}
			return nil
		},
		files: func() []namedFile {
			files := []namedFile{{"out", c.out, appended}}
			for _, path := range c.merge {
				files = append(files, namedFile{"merge", path, read})
			}
			return files
		},
	}
}

func (c *command) setOut(path string) error {
	if !isFileName(path) {
		return errors.New("it takes a file name, such as results.jsonl")
	}
	c.out = path
	return nil
}

// otherOutput names the flag that is probably meant by an -out with this path.
func otherOutput(path string) string {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv", ".tsv", ".xlsx", ".xls":
		return "for a table use -format csv > FILE, or -records FOLDER"
	case ".html", ".htm":
		return "for a page use -report"
	}
	return ""
}

func (c *command) setShard(text string) error {
	index, count, _ := strings.Cut(text, "/")
	i, indexErr := strconv.Atoi(index)
	n, countErr := strconv.Atoi(count)
	if indexErr != nil || countErr != nil {
		return errors.New("it takes two whole numbers, such as 0/4 for the first of four parts")
	}
	c.given.Shard, c.given.Shards = i, n
	return nil
}

func (c *command) addMerge(list string) error {
	paths := strings.Split(list, ",")
	if slices.Contains(paths, "") {
		return errors.New("it takes file names separated by commas, and one is empty")
	}
	c.merge = append(c.merge, paths...)
	return nil
}

// loadMerged takes from the results files what the flags leave open. A flag
// that contradicts them makes the merge refuse them.
func (c *command) loadMerged() (*experiment.Experiment, error) {
	if c.out != "" || c.wasGiven("shard") {
		return nil, usagef("-merge only reads, and reads the whole experiment; leave out -out and -shard")
	}
	return experiment.Load(c.model, c.merge...)
}
