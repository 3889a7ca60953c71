package env_test

import (
	"math"
	"testing"
	"time"

	"github.com/batonsim/baton/env"
)

func TestCalendarConvertsBothWays(t *testing.T) {
	zone := time.FixedZone("east", 3600)
	sim := env.New(env.Calendar(time.Date(2030, 1, 1, 9, 0, 0, 0, zone), time.Hour))
	for at, moment := range map[float64]time.Time{
		1.5:             time.Date(2030, 1, 1, 10, 30, 0, 0, zone),
		-24:             time.Date(2029, 12, 31, 9, 0, 0, 0, zone),
		146_097 * 24:    time.Date(2430, 1, 1, 9, 0, 0, 0, zone), // beyond time.Duration
		-146_097*24 + 1: time.Date(1630, 1, 1, 10, 0, 0, 0, zone),
	} {
		equal(t, sim.ToTime(at).String(), moment.String())
		equal(t, sim.FromTime(moment.UTC()), at)
	}
	equal(t, sim.ToDuration(0.25), 15*time.Minute)
	equal(t, sim.FromDuration(15*time.Minute), 0.25)
}

func TestTheDefaultCalendarCountsUnixSeconds(t *testing.T) {
	equal(t, env.New().ToTime(86400.5), time.Unix(86400, 5e8))
}

func TestConversionsDoNotOverflow(t *testing.T) {
	sim := env.New()
	equal(t, sim.ToDuration(math.Inf(1)), math.MaxInt64)
	equal(t, sim.ToDuration(-1e300), math.MinInt64)
	equal(t, sim.ToDuration(math.NaN()), 0)
	equal(t, sim.ToTime(math.Inf(1)).After(sim.ToTime(1e15)), true)
}
