package display

import (
	"math"
	"strconv"
)

// Shortest gives the shortest text that reads back as x, with an exponent only
// at the extremes.
func Shortest(x float64) string {
	switch size := math.Abs(x); {
	case size == 0:
		return "0" // also for -0
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	case size < 1e-6 || size >= 1e21:
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// Round keeps that many significant digits of x.
func Round(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // out of range is infinite
	return rounded
}

// Digits shows x to that many significant digits.
func Digits(x float64, digits int) string { return Shortest(Round(x, digits)) }
