package resource_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/stats"
)

// sharer has work done at s from a time on, and logs how that ended.
func sharer(log *Log, s *resource.Shared, name string, at, work float64, opts ...process.Option) *P {
	return start(log.Sim, name, at, func(p *P) {
		if err := s.Use(p, work, opts...); err != nil {
			log.Add(name, err)
		} else {
			log.Add(name, "done")
		}
	})
}

func TestSharingSlowsEachJob(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		cpu := resource.NewShared(sim, "cpu", 1)
		sharer(log, cpu, "a", 0, 4)
		sharer(log, cpu, "b", 1, 2)
		sim.At(8, func() {
			s := cpu.Stats()
			log.Add(s.Utilization, s.Served, s.Stay.Mean, s.InUse.Mean, s.Wait.Max)
		})
	}, "5 b done", "6 a done", "8 0.75 2 5 1.25 0")
}

func TestSharingByWeight(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		link := resource.NewShared(sim, "link", 4)
		sharer(log, link, "light", 0, 6)
		sharer(log, link, "heavy", 0, 6, resource.Weight(3))
	}, "2 heavy done", "3 light done")
}

func TestWhatACappedJobLeavesGoesToTheOthers(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		cpu := resource.NewShared(sim, "cpu", 2, resource.MaxRate(1))
		sharer(log, cpu, "heavy", 0, 2, resource.Weight(100))
		sharer(log, cpu, "a", 0, 2)
		sharer(log, cpu, "b", 0, 3)
		sim.At(4, func() { log.Add(cpu.Stats().Utilization) })
	}, "2 heavy done", "3 a done", "4 0.875", "4 b done")
}

func TestJobsBeyondTheLimitWaitOrAreRejected(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		cpu := resource.NewShared(sim, "cpu", 1, resource.MaxJobs(1), resource.QueueSize(2))
		sharer(log, cpu, "a", 0, 4)
		b := sharer(log, cpu, "b", 1, 1)
		sharer(log, cpu, "displaced", 1, 1)
		sharer(log, cpu, "late", 2, 1)
		sharer(log, cpu, "urgent", 3, 1, process.Priority(-1))
		sim.At(3.5, func() {
			b.SetPriority(-2)
			s := cpu.Stats()
			log.Add(cpu.InUse(), cpu.Queued(), s.Rejected, s.StillWaiting, s.WaitSoFar)
		})
	}, "2 late rejected", "3 displaced rejected", "3.5 1 2 2 2 1.5", "4 a done", "5 b done", "6 urgent done")
}

func TestTheRateCanChange(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		link := resource.NewShared(sim, "link", 2)
		sharer(log, link, "just in time", 0, 1)
		sharer(log, link, "b", 0, 5)
		sim.At(1, func() { _ = link.SetRate(0) })
		sim.At(10, func() { _ = link.SetRate(4) })
		sim.At(12, func() { log.Add(link.Stats().Utilization) })
	}, "1 just in time done", "11 b done", "12 0.6")
}

func TestJobsThatEndTogetherLeaveInOrderOfArrival(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		cpu := resource.NewShared(sim, "cpu", 1)
		var ends []float64
		for i, weight := range []float64{0.7, 0.1, 0.3, 1.1} {
			start(sim, fmt.Sprint(i), 0.1, func(p *P) {
				if _ = cpu.Use(p, 3*weight, resource.Weight(weight)); len(ends) != i || i > 0 && p.Now() != ends[0] {
					t.Errorf("job %d ends at %v, after %v", i, p.Now(), ends)
				}
				ends = append(ends, p.Now())
			})
		}
		if err := sim.Run(t.Context()); err != nil || len(ends) != 4 {
			t.Errorf("Run = %v, with ends at %v", err, ends)
		}
	})
}

func TestAJobThatIsCutShortFreesItsShare(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		cpu := resource.NewShared(sim, "cpu", 4, resource.MaxJobs(4))
		cpu.OnLeave(func(v resource.Visit) { log.Add(v) })
		sharer(log, cpu, "stays", 0, 10)
		sharer(log, cpu, "hasty", 0, 99, process.Timeout(1))
		canceled := sharer(log, cpu, "canceled", 0, 99)
		thrown := start(sim, "thrown", 0, func(p *P) {
			job := cpu.Using(99)
			log.Add(process.Block(p, job) != nil, job.Remaining())
		})
		sharer(log, cpu, "in line", 0, 99, process.Timeout(0.5))
		sim.At(1, func() { _, _ = canceled.Cancel(), interrupt.Throw(thrown, nil) })
		sim.At(9, func() { log.Add(cpu.Stats().Served, cpu.Stats().Abandoned) })
	}, "0.5 {in line 0 0.5 0.5 0 false}", "0.5 in line timed out",
		"1 {canceled 0 1 0 1 false}", "1 {thrown 0 1 0 1 false}", "1 true 98", "1 {hasty 0 1 0 1 false}", "1 hasty timed out",
		"3.25 {stays 0 3.25 0 3.25 true}", "3.25 stays done", "9 1 4")
}

func TestSelectRacesJobs(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		slow, fast := resource.NewShared(sim, "slow", 1), resource.NewShared(sim, "fast", 2)
		start(sim, "hedger", 0, func(p *P) {
			loser := slow.Using(4)
			log.Add(process.Select(p, loser, loser, fast.Using(4)))
			log.Add(loser.Remaining(), slow.InUse())
			log.Add(process.Select(p, loser, process.After(3)))
			log.Add(process.Select(p, slow.Using(0), fast.Using(0)))
			log.Add(process.Select(p, slow.Using(1), slow.Using(1)))
			log.Add(slow.InUse(), slow.Stats().Served, fast.Stats().Served)
		})
	}, "2 2 <nil>", "2 2 0", "5 1 <nil>", "5 0 <nil>", "7 0 <nil>", "7 0 2 1")
}

func TestOnlyASelectLetsASignalEndAJob(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		cpu, stop := resource.NewShared(sim, "cpu", 1), interrupt.NewSignal(sim, "stop")
		start(sim, "p", 0, func(p *P) {
			log.Add(interrupt.Trap(p, nil, stop), cpu.Use(p, 2))
			log.Add(process.Select(p, cpu.Using(9), interrupt.Receiving(stop)))
		})
		_, _ = interrupt.SendAfter(1, stop), interrupt.SendAfter(3, stop)
	}, "2 <nil> <nil>", "3 1 <nil>")
}

func TestATimeoutAtTheEndOfAJob(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		cpu := resource.NewShared(sim, "cpu", 2)
		sharer(log, cpu, "plain", 0, 2, process.Timeout(2))
		sharer(log, cpu, "lenient", 0, 2, process.Timeout(2), process.TimeoutOrder(1, false))
	}, "2 plain timed out", "2 lenient done")
}

// A schedule moves what is due within rounding of its change to that instant.
func TestJobsThatFillAShiftEndWithIt(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		shift := resource.New(sim, "shift", 1, resource.Preemptive(resource.FIFO),
			resource.CapacitySchedule(resource.Schedule{Times: []float64{100}, Values: []float64{0}}))
		cpu := resource.NewShared(sim, "cpu", 1)
		start(sim, "p", 0, func(p *P) {
			err := shift.Request(p)
			for i := 0; i < 3000 && err == nil; i++ {
				err = cpu.Use(p, 1.0/30)
			}
			log.Add(err)
		})
	}, "100 <nil>")
}

func TestAJobStopsWithItsProcess(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		cpu, desk := resource.NewShared(sim, "cpu", 2), resource.New(sim, "desk", 1, resource.Preemptive(resource.FIFO))
		frozen := sharer(log, cpu, "frozen", 0, 3)
		start(sim, "evicted", 0, func(p *P) { log.Add(desk.Request(p), cpu.Use(p, 7)) })
		sim.At(1, func() { _ = frozen.Interrupt() })
		sim.At(2, func() { _ = frozen.Resume() })
		visitor(log, desk, "boss", 2, 5, process.Priority(-1))
	}, "3 frozen done", "7 boss done", "9 <nil> <nil>")
}

func TestAFrozenJobInLineIsPassedOver(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		cpu := resource.NewShared(sim, "cpu", 1, resource.MaxJobs(1))
		sharer(log, cpu, "a", 0, 2)
		frozen := sharer(log, cpu, "frozen", 0, 1)
		sharer(log, cpu, "c", 0, 1)
		sim.At(1, func() { _ = frozen.Interrupt() })
		sim.At(5, func() { _ = frozen.Resume() })
	}, "2 a done", "3 c done", "6 frozen done")
}

// With processor sharing a job of size x stays x/(1-load) on average, whatever the distribution.
func TestTheStayOfMG1WithSharing(t *testing.T) {
	const load = 0.6
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		cpu, sizes := resource.NewShared(sim, "cpu", 1), sim.Stream("sizes")
		stays := map[float64]*stats.Tally{0.25: {}, 4: {}} // 4 to 1, for a mean of 1
		process.Generate(sim, "job", dist.Exponential(sim.Stream("gaps"), 1/load), func(p *P) error {
			size, arrived := [...]float64{4, 0.25, 0.25, 0.25, 0.25}[sizes.IntN(5)], p.Now()
			defer func() { stays[size].Add(p.Now() - arrived) }()
			return cpu.Use(p, size)
		}, process.Count(60_000))
		if err := sim.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		near := func(what string, got, want float64) {
			if math.Abs(got/want-1) > 0.05 {
				t.Errorf("%s = %v, want %v", what, got, want)
			}
		}
		near("the mean stay", cpu.Stats().Stay.Mean, 1/(1-load))
		near("the utilization", cpu.Stats().Utilization, load)
		for size, stay := range stays {
			near(fmt.Sprint("the stay of size ", size), stay.Summary().Mean, size/(1-load))
		}
	})
}

func TestMistakesInSharing(t *testing.T) {
	for want, opts := range map[string][]resource.Option{
		"a MaxRate of 0": {resource.MaxRate(0)}, "a MaxJobs of 0": {resource.MaxJobs(0)}, "needs MaxJobs": {resource.QueueSize(1)},
		"only the options": {resource.Overtaking()}, "queue size of -1": {resource.MaxJobs(1), resource.QueueSize(-1)},
	} {
		simtest.Mistake(t, want, func(sim *env.Env) { resource.NewShared(sim, "cpu", 1, opts...) })
	}
	simtest.Mistake(t, "a rate of +Inf", func(sim *env.Env) { resource.NewShared(sim, "cpu", math.Inf(1)) })
	simtest.Mistake(t, "options of NewShared", func(sim *env.Env) { resource.New(sim, "desk", 1, resource.MaxJobs(1)) })
	for want, use := range map[string]func(*P, *resource.Shared) error{
		"work of -1":                 func(p *P, s *resource.Shared) error { return s.Use(p, -1) },
		"work of -2":                 func(p *P, s *resource.Shared) error { return process.Block(p, s.Using(-2)) },
		"work of NaN":                func(p *P, s *resource.Shared) error { return s.Use(p, math.NaN()) },
		"a weight of 0":              func(p *P, s *resource.Shared) error { return s.Use(p, 1, resource.Weight(0)) },
		"the option resource.Amount": func(p *P, s *resource.Shared) error { return s.Use(p, 1, resource.Amount(2)) },
		"a rate of -1":               func(_ *P, s *resource.Shared) error { return s.SetRate(-1) },
	} {
		simtest.Mistake(t, want, func(sim *env.Env) {
			cpu := resource.NewShared(sim, "cpu", 1)
			start(sim, "p", 0, func(p *P) { _ = use(p, cpu) })
		})
	}
}

// BenchmarkShared measures a departure and an arrival, while that many jobs are in service.
func BenchmarkShared(b *testing.B) {
	for _, weights := range []string{"equal", "distinct"} {
		for _, jobs := range []int{100, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", weights, jobs), func(b *testing.B) {
				sim := env.New(env.UseEngine(env.Coroutines))
				defer func() { _ = sim.Close() }()
				cpu, random := resource.NewShared(sim, "cpu", 8, resource.MaxRate(1)), sim.Stream("work")
				left := -1
				for range jobs {
					process.Start(sim, "job", func(p *P) (err error) {
						for ; err == nil; left-- {
							if left == 0 {
								sim.Stop()
							}
							weight := 1.0
							if weights == "distinct" {
								weight += random.Float64()
							}
							err = cpu.Use(p, random.ExpFloat64(), resource.Weight(weight))
						}
						return err
					})
				}
				_ = sim.RunUntil(context.Background(), 1e-9)
				left = b.N
				b.ResetTimer()
				_ = sim.Run(context.Background())
				b.StopTimer()
			})
		}
	}
}
