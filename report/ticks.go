package report

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
)

// roundTicks marks multiples of 1, 2 or 5 times a power of ten. The plot's own
// choice has too few labels for a small chart, and labels halves of a customer.
type roundTicks struct{ whole bool }

func (t roundTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	const most = 6
	size := max(math.Abs(low), math.Abs(high))
	rough := (high - low) / most
	if size/rough > 1e3 || size >= 1e10 || size < 1e-4 {
		rough *= 2 // long labels need room
	}
	unit := math.Pow(10, math.Floor(math.Log10(rough)))
	step := 10 * unit
	for _, factor := range []float64{5, 2, 1} {
		if factor*unit >= rough {
			step = factor * unit
		}
	}
	if t.whole {
		step = max(step, 1)
	}
	first := math.Ceil(low / step)
	for i := range most + 1 {
		if x := (first + float64(i)) * step; x <= high {
			ticks = append(ticks, plot.Tick{Value: x, Label: tickLabel(x, step, size)})
		}
	}
	return ticks
}

func tickLabel(x, step, size float64) string {
	switch {
	case x == 0:
		return "0"
	case size >= 1e10 || size < 1e-4:
		return strconv.FormatFloat(x, 'g', 2+int(math.Log10(size/step)), 64)
	case step >= 1e6:
		return strconv.FormatFloat(x/1e6, 'f', 0, 64) + "M"
	case step >= 1e3 && size >= 1e4:
		return strconv.FormatFloat(x/1e3, 'f', 0, 64) + "k"
	}
	return strconv.FormatFloat(x, 'f', max(0, -int(math.Floor(math.Log10(step)+1e-9))), 64)
}
