package main

import (
	"errors"
	"flag"
	"fmt"
	"strconv"
	"testing"

	"github.com/batonsim/baton/experiment"
)

var manySeeds = flag.Bool("long", false, "look for the fewest servers with 100 seeds")

func TestFindsTheFewestServersByErlangC(t *testing.T) {
	cases, seeds := []struct{ load, limit float64 }{{2, 0.3}, {2, 0.5}, {2, 0.08}, {8, 0.1}}, 100
	if !*manySeeds {
		cases, seeds = cases[:1], 1
	}
	for _, c := range cases {
		fewest := int(c.load) + 1
		for erlangC(fewest, c.load)/(float64(fewest)-c.load) > c.limit {
			fewest++
		}
		right, spent := 0, 0
		for seed := range seeds {
			x := experiment.New(model)
			x.Seed, x.Until, x.Warmup = uint64(seed+1), 1000/c.load+50, 50
			x.Goal = &experiment.Goal{Minimize: "servers", Require: []string{fmt.Sprint("wait<=", c.limit)}}
			if err := errors.Join(x.Sweep("servers", fmt.Sprint(c.load, ":", c.load+5)), x.Set("arrival_rate", fmt.Sprint(c.load))); err != nil {
				t.Fatal(err)
			}
			summary, err := x.Run(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			if spent += summary.Best.Spent; summary.Best.Params[0].Value == strconv.Itoa(fewest) {
				right++
			}
		}
		t.Logf("%+v: %d servers in %d of %d seeds, with %d replications", c, fewest, right, seeds, spent/seeds)
		if right*100 < seeds*95 {
			t.Errorf("%+v: %d servers in only %d of %d seeds", c, fewest, right, seeds)
		}
	}
}
