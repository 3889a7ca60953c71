package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/batonsim/baton/experiment"
)

// options are the values of the flags.
type options struct {
	given                 *experiment.Experiment // those that are settings of the experiment
	merge                 []string
	out, series, profiles string
	format                string
	autoWarmup            bool
	compare               bool
	histograms            bool
	viewOptions
}

func (c *command) declareFlags() {
	c.flags = flag.NewFlagSet(c.model.Name, flag.ContinueOnError)
	c.flags.SetOutput(io.Discard) // conclude reports
	c.given = experiment.New(c.model)
	c.tasks = c.allTasks()
	for _, t := range c.tasks {
		group := &flagGroup{title: t.title, set: c.flags}
		t.declare(group)
		c.groups = append(c.groups, group)
	}
}

// isFileName is false for what a slip leaves in a name's place: an unset
// variable of the shell, or the next flag.
func isFileName(text string) bool { return text != "" && text[0] != '-' }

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
	}
	return nil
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
	for _, t := range c.tasks {
		if t.apply != nil {
			if err := t.apply(x); err != nil {
				return nil, err
			}
		}
	}
	return x, nil
}
