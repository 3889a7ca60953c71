package experiment_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

var crowds = flag.Int("crowds", 150, "random models whose visits.csv is compared with OnLeave")

// A visit is pieced together from an observer's records, and a resource knows
// it first hand. Whole times make many things happen at once.
func TestVisitsAgreeWithOnLeaveInRandomCrowds(t *testing.T) {
	var want []string
	x := building(1000, func(sim *env.Env, r *experiment.Replication) {
		rng := sim.Stream("crowd")
		var desks resource.Group
		for _, name := range []string{"a", "b", "c"} {
			opts := some(rng, resource.Preemptive(resource.FIFO), resource.QueueSize(3), resource.Overtaking())
			if rng.IntN(4) == 0 {
				opts = []resource.Option{resource.Preemptive(resource.LIFO), resource.QueueSize(2), resource.StrictQueue()}
			}
			desk := resource.New(sim, name, float64(2+rng.IntN(2)), opts...)
			desk.OnLeave(func(v resource.Visit) {
				if v.Finished || v.End > v.Start { // one who is turned away at once may never have joined this line
					want = append(want, fmt.Sprint(r.Number(), v.Process, name, v.Start, v.Start+v.Wait, v.End, v.Finished))
				}
			})
			desks = append(desks, desk)
		}
		for range 12 {
			p := process.Start(sim, "p", func(p *process.Process) error {
				for range 3 {
					visitSome(p, rng, desks)
				}
				return nil
			}, process.At(float64(rng.IntN(10))))
			sim.At(float64(rng.IntN(20)), func() {
				switch rng.IntN(6) {
				case 0:
					_ = p.Cancel()
				case 1:
					p.SetPriority(rng.IntN(3))
				}
			})
		}
	})
	x.Replications, x.Workers = *crowds, 1

	var got []string
	outcomes := map[string]int{}
	for _, line := range strings.Split(strings.TrimSpace(recordsOf(t, x)["visits.csv"]), "\n")[1:] {
		c := strings.Split(line, ",")
		replication, _ := strconv.Atoi(c[1])
		if outcomes[c[7]]++; c[5] == "" {
			c[5] = c[6]
		}
		if c[7] == "served" || c[4] != c[6] && c[7] != "elsewhere" && c[7] != "" {
			got = append(got, fmt.Sprint(replication, " ", c[2], c[3], c[4], " ", c[5], " ", c[6], " ", c[7] == "served"))
		}
	}
	slices.Sort(want)
	slices.Sort(got)
	if !slices.Equal(want, got) {
		t.Errorf("(-OnLeave +visits.csv):\n%.3000s", cmp.Diff(want, got))
	}
	for _, outcome := range []string{"served", "abandoned", "rejected", "preempted", "elsewhere"} {
		if outcomes[outcome] < 10 {
			t.Errorf("only %d visits were %s", outcomes[outcome], outcome)
		}
	}
}

func some[T any](rng *rand.Rand, all ...T) []T {
	return slices.DeleteFunc(all, func(T) bool { return rng.IntN(2) == 0 })
}

func visitSome(p *process.Process, rng *rand.Rand, desks resource.Group) {
	opts := some(rng, process.Priority(rng.IntN(3)), process.Timeout(float64(rng.IntN(4))), []process.Option{resource.Forfeit(), resource.Restart()}[rng.IntN(2)])
	desk, amount := desks.Random(rng), float64(1+rng.IntN(2))
	var err error
	switch rng.IntN(5) {
	case 0:
		err = resource.RequestAll(p, desks[:2].Needs(amount), opts...)
	case 1:
		_, err = resource.RequestAny(p, desks.Needs(amount), opts...)
	default:
		err = desk.Request(p, append(opts, resource.Amount(amount))...)
	}
	if err == nil && p.Hold(float64(rng.IntN(4))) == nil && desk.Held(p) == 2 {
		_ = desk.ReleasePart(p, 1)
		_ = p.Hold(1)
	}
	for _, desk := range desks {
		desk.Release(p)
	}
}
