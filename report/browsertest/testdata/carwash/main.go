// Carwash is a user's model with every kind of parameter, and ways to go wrong.
package main

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

var (
	bays     = experiment.Int("bays", 2, "washing bays", experiment.AtLeast(1))
	gap      = experiment.Float("gap", 6, "mean minutes between cars", experiment.Above(0))
	waxShare = experiment.Float("wax", 0.25, "share of cars that are waxed", experiment.AtLeast(0), experiment.Below(1))
	washTime = experiment.Distribution("wash", "gamma(4, 2)", "minutes for a wash")
	dry      = experiment.Bool("dry", false, "cars are dried by hand")
	label    = experiment.String("label", "", "a remark for the report")
	bookings = experiment.File("bookings", "times at which booked cars come")
	trouble  = experiment.Choice("trouble", "none", "what goes wrong", "none", "error", "loop", "crash", "request")
)

func main() {
	cli.Main(experiment.Model{
		Name: "carwash", Doc: "A day at a car wash.", TimeUnit: "min", Until: 480,
		Params: []experiment.Parameter{bays, gap, waxShare, washTime, dry, label, bookings, trouble},
		Check: func(v experiment.Values) error {
			if bays.Get(v) > 9 {
				return errors.New("the yard has room for nine bays")
			}
			return nil
		},
		Warn:  func(v experiment.Values) string { return label.Get(v) },
		Build: build,
	})
}

func build(sim *env.Env, r *experiment.Replication) error {
	if err := misbehave(r); err != nil {
		return err
	}
	price, err := readNumbers("data/price.txt")
	if err != nil {
		return err
	}
	yard := resource.New(sim, "bays", float64(bays.Get(r)))
	wash, luck := washTime.Get(r).New(sim, "wash"), dist.Uniform(sim.Stream("wax"), 0, 1)
	car := func(p *process.Process) error {
		minutes := wash.Sample()
		if luck.Sample() < waxShare.Get(r) {
			minutes += 3
		}
		if dry.Get(r) {
			minutes += 2
		}
		return yard.Use(p, minutes)
	}
	process.Generate(sim, "car", dist.Exponential(sim.Stream("cars"), gap.Get(r)), car)
	if path := bookings.Get(r); path != "" {
		times, err := readNumbers(path)
		if err != nil {
			return err
		}
		process.GenerateAt(sim, "booked", times, car)
	}
	r.Metric("takings", func() float64 { return price[0] * float64(yard.Stats().Served) })
	r.Metric("wait", func() float64 { return yard.Stats().Wait.Mean })
	return nil
}

func readNumbers(path string) (numbers []float64, err error) {
	data, err := os.ReadFile(path)
	for word := range strings.FieldsSeq(string(data)) {
		x, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		numbers = append(numbers, x)
	}
	return numbers, err
}

// request asks for an address, and reports how that ended.
var request = func(string) error { return nil }

func misbehave(r *experiment.Replication) error {
	if r.Number() != 3 {
		return nil
	}
	switch trouble.Get(r) {
	case "error":
		return errors.New("the water is off")
	case "loop":
		for {
		}
	case "crash":
		go panic("a pipe has burst")
		select {}
	case "request":
		return request(label.Get(r))
	}
	return nil
}
