package experiment_test

import (
	"math"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/experiment"
)

func TestSweepsMultiplyInTheOrderOfTheModel(t *testing.T) {
	x := experiment.New(measuring(zero, count, order))
	check(t, x.Set("order", "lifo", "fifo"))
	check(t, x.Set("count", "3", "1"))
	var got []string
	for _, s := range run(t, x).Scenarios {
		got = append(got, s.Params.String())
	}
	want := []string{"count=3 order=lifo", "count=3 order=fifo", "count=1 order=lifo", "count=1 order=fifo"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestBadSettings(t *testing.T) {
	for want, spoil := range map[string]func(*experiment.Experiment){
		"until is NaN":              func(x *experiment.Experiment) { x.Until = math.NaN() },
		"warmup is -1":              func(x *experiment.Experiment) { x.Warmup = -1 },
		"includes the warm-up":      func(x *experiment.Experiment) { x.Warmup = x.Until },
		"replications is 0":         func(x *experiment.Experiment) { x.Replications = 0 },
		"limit of 10000000":         func(x *experiment.Experiment) { x.Replications = math.MaxInt },
		"workers is 0":              func(x *experiment.Experiment) { x.Workers = 0 },
		"precision is 5":            func(x *experiment.Experiment) { x.Precision = 5 },
		"cap on replications is 3":  func(x *experiment.Experiment) { x.Precision, x.MaxReplications = 0.1, 3 },
		"no shard 2 of 2":           func(x *experiment.Experiment) { x.Shard, x.Shards = 2, 2 },
		"cannot run to a precision": func(x *experiment.Experiment) { x.Shards, x.Precision = 2, 0.1 },
	} {
		x := sweep(t, nil)
		spoil(x)
		wantError(t, x.Validate(), experiment.ErrInvalid, want)
	}
}

func TestHugeSweepIsRefused(t *testing.T) {
	x := experiment.New(measuring(zero, step, label))
	var values []string
	for i := range 1000 {
		values = append(values, strconv.Itoa(i+1))
	}
	check(t, x.Set("step", values...))
	check(t, x.Set("label", values...))
	wantError(t, x.Validate(), experiment.ErrInvalid, "limit of 100000 scenarios")
}
