package report

import (
	"strconv"

	"github.com/batonsim/baton/internal/display"
)

// Bytes for each part of the page. With the styles, the scripts and the notes
// they stay under 5 MB.
const (
	playerBytes       = 2_600_000
	runChartBytes     = 1_100_000
	summaryChartBytes = 550_000
	tableBytes        = 300_000
)

const (
	maxObjects = 60 // resources, stores and so on
	maxNotes   = 20

	nameLength      = 80 // in characters
	detailLength    = 200
	paragraphLength = 600

	// escapedBytes is the most that one byte of text can become in HTML.
	escapedBytes = 5
)

// budget is a number of bytes that are left.
type budget int

// spend reports whether n bytes are left. Once it has refused it refuses all,
// so that what a page leaves out is always the end of a list.
func (b *budget) spend(n int) bool {
	*b = max(*b-budget(n), -1)
	return *b >= 0
}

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
	digits := strconv.FormatInt(int64(n), 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if n == 1 {
		return digits + " " + noun
	}
	return digits + " " + noun + "s"
}
