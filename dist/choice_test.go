package dist_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/internal/nan"
)

func weighted(t *testing.T, values, weights []float64) *dist.Choice[float64] {
	t.Helper()
	c, err := dist.Weighted(stream(), values, weights)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestChoiceFollowsItsOwnCopyOfTheWeights(t *testing.T) {
	values, weights := []float64{-1, 1, -1, 5, 9, -1}, []float64{0, 6, 0, 3, 3, 0}
	c := weighted(t, values, weights)
	clear(values)
	clear(weights)
	follows(t, c, 4, 11, func(x float64) float64 { return map[float64]float64{1: 0.5, 5: 0.75, 9: 1}[x] })
	if slices.Contains(draw(c, samples), -1) {
		t.Error("a value of weight 0 was drawn")
	}
}

func TestBadChoices(t *testing.T) {
	for want, weights := range map[string][]float64{
		"len(values)=2, len(weights)=1": {1},
		"weights[1]=-1":                 {2, -1},
		"weights[0]=NaN":                {notANumber, 1},
		"a sum of 0":                    {0, 0},
		"a sum of +Inf":                 {1e308, 1e308},
	} {
		if _, err := dist.Weighted(stream(), []string{"a", "b"}, weights); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := dist.Weighted[string](stream(), nil, nil); err == nil {
		t.Error("no values gave no error")
	}
	c, err := dist.Weighted(nil, []float64{1}, []float64{1})
	if reason := nan.Explain(c.Sample()); err == nil || !strings.Contains(reason, "dist.Weighted") {
		t.Errorf("a nil stream gave error %v and a sample explained as %q", err, reason)
	}
}
