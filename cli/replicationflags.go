package cli

import (
	"context"
	"errors"
	"strconv"
	"strings"

	"github.com/batonsim/baton/experiment"
)

func (c *command) replicationTask() task {
	return task{title: "Replications", declare: c.declareReplicationFlags, apply: c.applyReplicationFlags}
}

func (c *command) declareReplicationFlags(f *flagGroup) {
	x := c.given
	f.Var(wholeNumber[int]{&x.Replications}, "replications", "run each scenario `n` times")
	f.Float64Var(&x.Until, "until", x.Until, "end each replication at this `time`, warm-up included; without one, or with inf, when nothing is left to run")
	f.BoolVar(&x.Drain, "drain", false, "at -until stop the generators, and go on until those whom they started have ended")
	f.Func("warmup", "reset all statistics at this `time`, or with auto at one chosen from pilot replications", c.setWarmup)
	f.Float64Var(&x.Precision, "precision", x.Precision, "add replications until each interval is within this `share` of its mean, such as 0.01")
	f.Float64Var(&x.AbsolutePrecision, "precision-abs", 0, "add replications until each interval is within this `amount`, in the metric's own units")
	f.Func("precision-of", "apply -precision and -precision-abs only to these `metrics`, separated by commas", func(list string) error {
		for name := range strings.SplitSeq(list, ",") {
			x.PrecisionOf = append(x.PrecisionOf, strings.TrimSpace(name))
		}
		return nil
	})
	f.Var(wholeNumber[int]{&x.MaxReplications}, "max-replications", "give up on -precision at `n` replications")
	f.Var(wholeNumber[uint64]{&x.Seed}, "seed", "the `number` from which all random streams derive")
}

func (c *command) setWarmup(text string) (err error) {
	if c.autoWarmup = text == "auto"; c.autoWarmup {
		c.given.Warmup = 0
	} else if c.given.Warmup, err = strconv.ParseFloat(text, 64); err != nil {
		return errors.New("it takes a number such as 500, or auto")
	}
	return nil
}

// chooseWarmup runs the pilot of -warmup auto.
func (c *command) chooseWarmup(ctx context.Context) error {
	if !c.autoWarmup {
		return nil
	}
	return c.work(ctx, func() error { return c.x.ChooseWarmup(ctx) })
}

func (c *command) applyReplicationFlags(x *experiment.Experiment) error {
	precise := c.wasGiven("precision") || c.wasGiven("precision-abs")
	switch {
	case c.wasGiven("precision-abs") && c.given.AbsolutePrecision == 0:
		return usagef("precision-abs is 0; it must be an amount above 0")
	case c.wasGiven("until") && c.given.Until == 0:
		return usagef("until is 0; it must be a time after 0, or inf to run until nothing is left")
	case c.wasGiven("precision") && c.given.Precision == 0:
		return usagef("precision is 0; it must be a share of the mean between 0 and 1, such as 0.01 for 1%%")
	case (c.wasGiven("max-replications") || c.wasGiven("precision-of")) && !precise:
		return usagef("-max-replications and -precision-of refine -precision, which is not given")
	}
	if c.wasGiven("seed") {
		x.Seed = c.given.Seed
	}
	if c.wasGiven("until") {
		x.Until = c.given.Until
	}
	if c.wasGiven("drain") {
		x.Drain = c.given.Drain
	}
	if c.wasGiven("warmup") && !c.autoWarmup {
		x.Warmup = c.given.Warmup
	}
	if c.wasGiven("replications") || precise {
		x.Replications, x.MaxReplications = c.given.Replications, c.given.MaxReplications
		x.Precision, x.AbsolutePrecision, x.PrecisionOf = c.given.Precision, c.given.AbsolutePrecision, c.given.PrecisionOf
	}
	return nil
}
