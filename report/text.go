package report

import (
	"math"
	"strconv"

	"github.com/batonsim/baton/internal/display"
)

// clip makes text printable and short. It cuts the middle, since names that
// are alike tend to differ at their end.
func clip(text string, length int) string {
	text = display.Escape(text)
	if len(text) <= length {
		return text
	}
	runes := []rune(text)
	if len(runes) <= length {
		return text
	}
	tail := length / 4
	return string(runes[:length-tail-1]) + "…" + string(runes[len(runes)-tail:])
}

// count gives "1 step" or "12,000 steps".
func count[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return grouped(int64(n)) + " " + noun + "s"
}

func grouped(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// rounded keeps the three digits that a caption has use for.
func rounded(x float64) string {
	if math.Abs(x) >= 1000 {
		return display.Number(math.Round(x))
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
	return display.Number(x)
}
