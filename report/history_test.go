package report

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestShortHistoryIsExact(t *testing.T) {
	var h history
	for _, change := range [][2]float64{{1, 0}, {2, 9}, {2, 3}, {4, 3}, {5, 1}} {
		h.set(change[0], change[1])
	}
	want := []span{{1, 2, 0, 0, 0}, {2, 5, 3, 3, 3}, {5, 8, 1, 1, 1}}
	if diff := cmp.Diff(want, h.until(8), cmp.AllowUnexported(span{})); diff != "" {
		t.Error(diff)
	}
}

func TestLongHistoryKeepsItsMeanAndPeak(t *testing.T) {
	for _, c := range []struct{ start, scale float64 }{{0, 1}, {0, 1e-12}, {1.7e9, 1e-3}, {1e15, 0.2}, {0, 1e200}} {
		luck := rand.New(rand.NewPCG(1, 2))
		var h history
		now, area, peak := c.start, 0.0, 0.0
		for i := range 50_000 {
			value, next := float64(luck.IntN(1+i%97)), now+c.scale*luck.ExpFloat64()
			if i == 30_000 {
				next += 1e6 * c.scale
			}
			if h.set(now, value); next > now {
				peak = max(peak, value)
			}
			now, area = next, area+value*(next-now)
		}
		spans := h.until(now)
		mean, gotPeak := summarize(spans, 0)
		if want := area / (now - c.start); math.Abs(mean-want) > 1e-6*want || gotPeak != peak {
			t.Errorf("%+v: mean %v and peak %v, want %v and %v", c, mean, gotPeak, want, peak)
		}
		if len(spans) < maxSlots/2 || len(spans) > maxSlots+1 || spans[len(spans)-1].to != now {
			t.Errorf("%+v: %d spans until %v", c, len(spans), spans[len(spans)-1].to)
		}
	}
}
