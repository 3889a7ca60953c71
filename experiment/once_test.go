package experiment_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

func TestOnceLoadsForEachValueOfWhatItReads(t *testing.T) {
	input := experiment.RequiredFile("input", "the data")
	loads := 0
	size := experiment.Once(func(_ context.Context, v experiment.Values) (float64, error) {
		loads++
		data, err := os.ReadFile(input.Get(v))
		return float64(len(data)), err
	})
	x := experiment.New(experiment.Model{
		Name: "size", Params: []experiment.Parameter{input, step},
		Build: func(_ *env.Env, r *experiment.Replication) error {
			n, err := size(r)
			r.Metric("x", func() float64 { return n })
			return err
		},
	})
	x.Replications, x.Workers = 5, 4
	wantError(t, x.Validate(), experiment.ErrInvalid, "parameter input is required (the data); give it with -set input=FILE")

	a, b := filepath.Join(t.TempDir(), "a"), filepath.Join(t.TempDir(), "b")
	check(t, errors.Join(x.Set("input", a, b), x.Set("step", "1", "2")))
	expect := func(wantLoads int, sizeA, sizeB float64) {
		t.Helper()
		loads = 0
		s := run(t, x).Scenarios
		if gotA, gotB := s[1].Metrics["x"].Mean, s[3].Metrics["x"].Mean; loads != wantLoads || gotA != sizeA || gotB != sizeB {
			t.Errorf("%d loads gave %v and %v, want %d, %v and %v", loads, gotA, gotB, wantLoads, sizeA, sizeB)
		}
	}
	if _, err := x.Run(t.Context()); err == nil {
		t.Error("missing files gave no error")
	}
	write(t, a, "1")
	write(t, b, "22")
	expect(2, 1, 2)
	expect(0, 1, 2)
	write(t, b, "4444")
	expect(1, 1, 4)
}
