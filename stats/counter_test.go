package stats_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/stats"
)

func TestCounterStartsOverAtAReset(t *testing.T) {
	sim := env.New()
	c := stats.NewCounter(sim)
	c.Add(2)
	c.Add(0.5)
	before := c.Total()
	sim.ResetStats()
	atReset := c.Total()
	c.Add(1)
	if before != 2.5 || atReset != 0 || c.Total() != 1 {
		t.Errorf("the totals were %v, %v and %v, want 2.5, 0 and 1", before, atReset, c.Total())
	}
}
