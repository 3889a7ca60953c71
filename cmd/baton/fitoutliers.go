package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/batonsim/baton/dist/fit"
	"github.com/batonsim/baton/internal/display"
)

const (
	outlierFactor = 5    // times the next value below
	outlierShare  = 0.05 // of the values, at most; more are a kind of their own
	outlierChance = 0.01 // that the best fit gives such a value in as many draws, at most
	outlierLines  = 40   // the most that a note lists
)

// outlierNote names the few values that lie far above the rest, if there are any. One
// 999 for "unknown" makes every family fail, and dist.Empirical would then draw it.
func outlierNote(values []float64, lines []int, r *fit.Result) string {
	sorted, n := slices.Sorted(slices.Values(values)), len(values)
	first := n - int(outlierShare*float64(n))
	for first < n && (sorted[first-1] <= 0 || sorted[first] < outlierFactor*sorted[first-1]) {
		first++
	}
	if first == n {
		return ""
	}
	if best, ok := r.Best(); ok && float64(n)*(1-best.CDF(sorted[first])) > outlierChance {
		return ""
	}
	var far []string
	for i, x := range values {
		if x >= sorted[first] {
			far = append(far, strconv.Itoa(lines[i]))
		}
	}
	remedy := "add -skip=" + strings.Join(far, ",")
	if len(far) > outlierLines {
		remedy = "leave them out with -where; the first is in line " + far[0]
	}
	return fmt.Sprintf("the values jump from %s to %s, with %d of %d above the jump; if those are mistakes or stand for missing data, %s",
		display.Number(sorted[first-1]), display.Number(sorted[first]), len(far), n, remedy)
}
