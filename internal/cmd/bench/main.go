// Command bench runs one benchmark workload, and prints the mean time in
// system and the final clock.
//
//	bench [-engine channels|coroutines] [-stats] [-cpuprofile FILE] [-records FOLDER] WORKLOAD N
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"runtime/pprof"
	"slices"
	"strconv"
	"strings"

	"github.com/batonsim/baton/env"
)

func main() {
	var engine env.Engine
	flag.TextVar(&engine, "engine", env.Coroutines, "channels or coroutines")
	keepStats := flag.Bool("stats", false, "keep statistics")
	profile := flag.String("cpuprofile", "", "write a CPU profile to `file`")
	records := flag.String("records", "", "write the records of days to `folder`")
	flag.Parse()
	names := append(slices.Sorted(maps.Keys(workloads())), "days")
	n, err := strconv.Atoi(flag.Arg(1))
	if flag.NArg() != 2 || !slices.Contains(names, flag.Arg(0)) || err != nil || n < 1 {
		fmt.Fprintf(os.Stderr, "usage: bench [-engine channels|coroutines] [-stats] %s N\n", strings.Join(names, "|"))
		os.Exit(2)
	}
	err = profiled(*profile, func() error {
		mean, now, err := runNamed(flag.Arg(0), n, engine, *keepStats, *records)
		if err == nil {
			fmt.Printf("mean=%.4f now=%.1f\n", mean, now)
		}
		return err
	})
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func runNamed(name string, n int, engine env.Engine, keepStats bool, records string) (mean, now float64, err error) {
	if name == "days" {
		return days(n, engine, records)
	}
	return run(workloads()[name], n, engine, keepStats || name == "clinic")
}

func run(build workload, n int, engine env.Engine, keepStats bool) (mean, now float64, err error) {
	opts := []env.Option{env.Seed(1), env.UseEngine(engine)}
	if !keepStats {
		opts = append(opts, env.NoStats())
	}
	sim := env.New(opts...)
	var total float64
	build(sim, n, &total)
	err = errors.Join(sim.Run(context.Background()), sim.Close())
	return total / float64(n), sim.Now(), err
}

func profiled(path string, work func() error) error {
	if path == "" {
		return work()
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	if err = pprof.StartCPUProfile(file); err == nil {
		err = work()
		pprof.StopCPUProfile()
	}
	return errors.Join(err, file.Close())
}
