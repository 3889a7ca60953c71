package cli

import (
	"bytes"

	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/display"
)

// showFreshEstimates gives the winner's rows the figures of summary.Best, for
// the formats that have no other place for them.
func showFreshEstimates(summary *experiment.Summary) {
	for i := range summary.Scenarios {
		if s := &summary.Scenarios[i]; s.Standing == "best" {
			s.Replications, s.Metrics = summary.Best.Replications, summary.Best.Metrics
		}
	}
}

// writeVerdict comes last, where a long table cannot push it off the screen.
func writeVerdict(b *bytes.Buffer, sentences []string) {
	if len(sentences) > 0 {
		b.WriteString("\n")
	}
	for _, sentence := range sentences {
		b.WriteString(display.Escape(sentence) + "\n")
	}
}
