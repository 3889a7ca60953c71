// Inventory is the periodic (s,S) policy: whenever stock has fallen to s or
// below, order up to S. Ordering often costs fees, ordering much costs storage,
// and ordering late costs customers. Which of some 5,000 policies is cheapest?
//
//	go run ./examples/inventory -sweep s=0:60 -sweep S=10:120 -minimize cost -budget 3000
//
// The defaults are a test problem of Zheng and Federgruen (1991), whose best
// policy is s=6 S=40, at 35.0216 a period. docs/study.md goes through the study.
package main

import (
	"errors"
	"math"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
)

var (
	reorderLevel = experiment.Int("s", 20, "order when the stock is at most this")
	orderUpTo    = experiment.Int("S", 60, "the stock after an order")
	meanDemand   = experiment.Float("demand", 10, "mean items asked for in a period", experiment.Above(0), experiment.AtMost(1e9))
	orderCost    = experiment.Float("order_cost", 64, "the cost of an order of any size", experiment.AtLeast(0))
	holdingCost  = experiment.Float("holding_cost", 1, "the cost of an item left at the end of a period", experiment.AtLeast(0))
	shortageCost = experiment.Float("shortage_cost", 9, "the cost of an item owed at the end of a period", experiment.AtLeast(0))
)

var model = experiment.Model{
	Name:         "inventory",
	Doc:          "One item under an (s,S) policy. Orders arrive at once, and demand that is not met waits. Times are in periods.",
	Params:       []experiment.Parameter{reorderLevel, orderUpTo, meanDemand, orderCost, holdingCost, shortageCost},
	Until:        500,
	Replications: 10,
	TimeUnit:     "period",
	Check:        checkPolicy,
	Build:        build,
}

func main() { cli.Main(model) }

func checkPolicy(v experiment.Values) error {
	if reorderLevel.Get(v) >= orderUpTo.Get(v) {
		return errors.New("s must be below S")
	}
	return nil
}

func build(sim *env.Env, r *experiment.Replication) error {
	low, high := float64(reorderLevel.Get(r)), float64(orderUpTo.Get(r))
	perOrder, perItemHeld, perItemOwed := orderCost.Get(r), holdingCost.Get(r), shortageCost.Get(r)
	demand := dist.Poisson(sim.Stream("demand"), meanDemand.Get(r))

	costs := r.Tally("cost")         // of a period
	stockouts := r.Tally("stockout") // the share of periods that end with items owed

	process.Start(sim, "shop", func(p *process.Process) error {
		// Starting at a random point between two orders spares a warm-up.
		stock := high - math.Floor((high-low)*sim.Stream("start").Float64()) - demand.Sample()
		for {
			cost, short := 0.0, 0.0
			if stock <= low {
				stock, cost = high, perOrder
			}
			if stock -= demand.Sample(); stock < 0 {
				short = 1
			}
			costs.Add(cost + perItemHeld*max(stock, 0) + perItemOwed*max(-stock, 0))
			stockouts.Add(short)
			if err := p.Hold(1); err != nil {
				return err
			}
		}
	})
	return nil
}
