package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/batonsim/baton/experiment"
)

// options are the values of the flags.
type options struct {
	given       *experiment.Experiment // those that are settings of the experiment
	assignments []assignment
	merge       []string
	out, series string
	format      string
	compare     bool
	histograms  bool
	viewOptions
}

// assignment is the argument of one -set or -sweep.
type assignment struct{ flag, text string }

func (c *command) declareFlags() {
	f := flag.NewFlagSet(c.model.Name, flag.ContinueOnError)
	f.SetOutput(io.Discard) // conclude reports
	x := experiment.New(c.model)
	c.flags, c.given, c.format = f, x, "text"

	assign := func(name string) func(string) error {
		return func(text string) error {
			c.assignments = append(c.assignments, assignment{name, text})
			return nil
		}
	}
	f.Func("set", "set a parameter, as `name=value`; repeatable", assign("set"))
	f.Func("sweep", "try several values of a parameter, as `name=a,b,c`; repeatable, and sweeps multiply", assign("sweep"))

	f.Var(wholeNumber[uint64]{&x.Seed}, "seed", "the `number` from which all random streams derive")
	f.Float64Var(&x.Until, "until", x.Until, "end each replication at this `time`, warm-up included; without one, or with inf, when nothing is left to run")
	f.Float64Var(&x.Warmup, "warmup", x.Warmup, "reset all statistics at this `time`")
	f.Var(wholeNumber[int]{&x.Replications}, "replications", "run each scenario `n` times")
	f.Float64Var(&x.Precision, "precision", x.Precision, "add replications until each interval is within this `share` of its mean, such as 0.01")
	f.Func("precision-of", "apply -precision only to these `metrics`, separated by commas", func(list string) error {
		for name := range strings.SplitSeq(list, ",") {
			x.PrecisionOf = append(x.PrecisionOf, strings.TrimSpace(name))
		}
		return nil
	})
	f.Var(wholeNumber[int]{&x.MaxReplications}, "max-replications", "give up on -precision at `n` replications")
	f.Var(wholeNumber[int]{&x.Workers}, "workers", "run `n` replications at once")
	f.TextVar(&x.Engine, "engine", x.Engine, "hand over between processes with `channels|coroutines`")

	f.Func("format", "write the summary as `text|json|csv` (default text)", c.setFormat)
	f.BoolVar(&c.compare, "compare", false, "add each scenario's paired difference from the first")
	f.BoolVar(&c.histograms, "histograms", false, "add the model's histograms to a text or JSON summary")
	f.Func("series", "write the first replication's series to this CSV `file`, or with - to the screen", c.setSeries)
	c.declareViewFlags()

	f.Func("out", "append each finished replication to this `file`; a rerun resumes from it", c.setOut)
	f.Func("shard", "run only part `i/n` of the experiment, with i from 0", c.setShard)
	f.Func("merge", "summarize these results `files`, separated by commas, instead of running", c.addMerge)
}

func (c *command) setFormat(format string) error {
	if !slices.Contains([]string{"text", "json", "csv"}, format) {
		return errors.New("the formats are text, json and csv")
	}
	c.format = format
	return nil
}

// isFileName is false for what a slip leaves in a name's place: an unset
// variable of the shell, or the next flag.
func isFileName(text string) bool { return text != "" && text[0] != '-' }

func (c *command) setSeries(path string) error {
	if path != "-" && !isFileName(path) {
		return errors.New("it takes a file name, or - for the screen")
	}
	c.series = path
	return nil
}

func (c *command) setOut(path string) error {
	if !isFileName(path) {
		return errors.New("it takes a file name, such as results.jsonl")
	}
	c.out = path
	return nil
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

func (c *command) parse(args []string) error {
	switch err := c.flags.Parse(args); {
	case errors.Is(err, flag.ErrHelp):
		return err
	case err != nil:
		return usageError{c.withHint(err)}
	case c.flags.NArg() > 0 && len(c.merge) > 0:
		return usagef("unexpected argument %q; separate the files of -merge with commas", c.flags.Arg(0))
	case c.flags.NArg() > 0:
		return usagef("unexpected argument %q; a parameter is set with -set name=value", c.flags.Arg(0))
	case c.wasGiven("until") && c.given.Until == 0:
		return usagef("until is 0; it must be a time after 0, or inf to run until nothing is left")
	case c.wasGiven("precision") && c.given.Precision == 0:
		return usagef("precision is 0; it must be a share of the mean between 0 and 1, such as 0.01 for 1%%")
	case (c.wasGiven("max-replications") || c.wasGiven("precision-of")) && !c.wasGiven("precision"):
		return usagef("-max-replications and -precision-of refine -precision, which is not given")
	case c.histograms && c.format == "csv":
		return usagef("-histograms does not fit into a CSV table; use -format text or json")
	}
	return c.checkViewFlags()
}

// withHint helps where package flag says too little: for a malformed number,
// and for a parameter that was tried as a flag.
func (c *command) withHint(err error) error {
	if _, rest, ok := strings.Cut(err.Error(), " for flag -"); ok && strings.HasSuffix(rest, ": parse error") {
		if f := c.flags.Lookup(strings.TrimSuffix(rest, ": parse error")); f != nil {
			return fmt.Errorf("%w; it takes %s", err, describeValue(f.Value))
		}
	}
	for _, p := range c.model.Params {
		if strings.HasSuffix(err.Error(), "not defined: -"+p.Name()) {
			return fmt.Errorf("%w; use -set %s=VALUE", err, p.Name())
		}
	}
	return err
}

func describeValue(value flag.Value) string {
	if getter, ok := value.(flag.Getter); ok {
		switch getter.Get().(type) {
		case int, uint64:
			return "a whole number that is not negative"
		case float64:
			return "a number such as 0.01 or 1e6"
		case time.Duration:
			return "a duration such as 30s"
		}
	}
	return "another kind of value"
}

func (c *command) wasGiven(name string) (given bool) {
	c.flags.Visit(func(f *flag.Flag) { given = given || f.Name == name })
	return given
}

// experiment returns what the flags describe.
func (c *command) experiment() (*experiment.Experiment, error) {
	x := c.given
	if len(c.merge) > 0 {
		var err error
		if x, err = c.loadMerged(); err != nil {
			return nil, err
		}
	}
	x.Out = c.out
	assigned := map[string]bool{}
	for _, a := range c.assignments {
		name, value, ok := strings.Cut(a.text, "=")
		name = strings.TrimSpace(name)
		if !ok {
			// With no values, Set names the parameters or the valid values.
			return nil, fmt.Errorf("-%s %s lacks =: %w", a.flag, a.text, x.Set(name))
		}
		if assigned[name] {
			return nil, usagef("parameter %s is given twice; for several values use -sweep %s=a,b", name, name)
		}
		assigned[name] = true
		values := []string{value}
		if a.flag == "sweep" {
			values = strings.Split(value, ",")
		}
		if err := x.Set(name, values...); err != nil {
			if a.flag == "set" && strings.Contains(value, ",") && x.Set(name, strings.Split(value, ",")...) == nil {
				return nil, fmt.Errorf("%w; for several values use -sweep %s", err, a.text)
			}
			return nil, err
		}
	}
	return x, nil
}

// loadMerged takes from the results files what the flags leave open. A flag
// that contradicts them makes the merge refuse them.
func (c *command) loadMerged() (*experiment.Experiment, error) {
	if c.out != "" || c.wasGiven("shard") {
		return nil, usagef("-merge only reads, and reads the whole experiment; leave out -out and -shard")
	}
	x, err := experiment.Load(c.model, c.merge...)
	if err != nil {
		return nil, err
	}
	x.Workers, x.Engine = c.given.Workers, c.given.Engine
	if c.wasGiven("seed") {
		x.Seed = c.given.Seed
	}
	if c.wasGiven("until") {
		x.Until = c.given.Until
	}
	if c.wasGiven("warmup") {
		x.Warmup = c.given.Warmup
	}
	if c.wasGiven("replications") || c.wasGiven("precision") {
		x.Replications, x.MaxReplications = c.given.Replications, c.given.MaxReplications
		x.Precision, x.PrecisionOf = c.given.Precision, c.given.PrecisionOf
	}
	return x, nil
}
