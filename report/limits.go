package report

// Bytes for each part of the page. Where all are needed at once, the player
// gives way.
const (
	pageBytes         = 4_960_000 // the rest is for the markup of the animation and the player, and their notes
	animationBytes    = 600_000   // of each of two runs
	pictureBytes      = 1_400_000 // 1 MiB as a data URL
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
