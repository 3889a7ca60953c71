package property_test

import (
	"iter"
	"slices"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/state"
	"github.com/batonsim/baton/store"
)

// An iterator yields those that were there at the start, once each, unless they have left by their turn.

func claimants(claims iter.Seq[resource.Claim]) iter.Seq[*process.Process] {
	return func(yield func(*process.Process) bool) {
		claims(func(c resource.Claim) bool { return yield(c.Process) })
	}
}

// lines gives, for each iterator over processes, the call that puts a process into it.
func lines(sim *env.Env) map[string]struct {
	enter process.Func
	all   func() iter.Seq[*process.Process]
} {
	closed, open := resource.New(sim, "closed", 0), resource.New(sim, "open", 99, resource.Preemptive(resource.FIFO))
	shelf, light := store.New[int](sim, "shelf", store.Capacity(0)), state.New(sim, "light", false)
	return map[string]struct {
		enter process.Func
		all   func() iter.Seq[*process.Process]
	}{
		"Resource.Waiters": {func(p *process.Process) error { return closed.Request(p) }, func() iter.Seq[*process.Process] { return claimants(closed.Waiters()) }},
		"Resource.Holders": {func(p *process.Process) error { _ = open.Request(p); return p.Passivate() }, func() iter.Seq[*process.Process] { return claimants(open.Holders()) }},
		"Store.Getters":    {func(p *process.Process) error { _, err := shelf.Get(p); return err }, shelf.Getters},
		"Store.Putters":    {func(p *process.Process) error { return shelf.Put(p, 0) }, shelf.Putters},
		"State.Waiters":    {func(p *process.Process) error { return light.Wait(p, true) }, light.Waiters},
	}
}

func TestIteratorsOverProcessesSurviveTheirLoops(t *testing.T) {
	type P = *process.Process
	names := []string{"Resource.Waiters", "Resource.Holders", "Store.Getters", "Store.Putters", "State.Waiters"}
	for change, c := range map[string]struct {
		do   func(p P, all []P)
		want []int
	}{
		"to the back":      {func(p P, _ []P) { p.SetPriority(p.Priority() + 1) }, []int{0, 1, 2, 3}},
		"to the front":     {func(p P, _ []P) { p.SetPriority(-1 - p.Number()) }, []int{0, 1, 2, 3}},
		"the last forward": {func(_ P, all []P) { all[3].SetPriority(-1) }, []int{0, 1, 2, 3}},
		"frozen":           {func(p P, _ []P) { _ = p.Interrupt() }, []int{0, 1, 2, 3}},
		"itself removed":   {func(p P, _ []P) { _ = p.Cancel() }, []int{0, 1, 2, 3}},
		"the next removed": {func(p P, all []P) { _, _ = p.Cancel(), all[p.Number()+1].Cancel() }, []int{0, 2}},
	} {
		for _, name := range names {
			t.Run(name+" "+change, func(t *testing.T) {
				simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
					line := lines(sim)[name]
					var all []P
					for range 4 {
						all = append(all, process.Start(sim, "p", line.enter))
					}
					var got []int
					sim.At(1, func() {
						for p := range line.all() {
							if got = append(got, p.Number()); len(got) > 20 {
								break
							}
							c.do(p, all)
						}
					})
					err := sim.Run(t.Context())
					if slices.Sort(got); err != nil || !slices.Equal(got, c.want) {
						t.Errorf("Run = %v, and the loop saw %v; want %v", err, got, c.want)
					}
				})
			})
		}
	}
}

func TestWaitersYieldsAProcessThatAsksAgainOnce(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		r := resource.New(sim, "r", 0)
		for range 2 {
			process.Start(sim, "p", func(p *process.Process) error { return r.Request(p) })
		}
		sim.At(1, func() {
			for c := range r.Waiters() {
				if log.Add(c.Process); len(log.Lines) > 9 {
					break
				}
				_ = r.Request(c.Process, process.OnBehalf())
			}
		})
	}, "1 p.0", "1 p.1")
}

func TestIteratorsOverItemsSurviveTheirLoops(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		shelf, queue := store.New[int](sim, "shelf"), store.NewQueue[int](sim, "queue")
		for i := range 3 {
			shelf.TryPut(i)
			_, _ = queue.Add(i)
		}
		var items, places []int
		for item := range shelf.Items() {
			if items = append(items, item); len(items) > 9 {
				break
			}
			shelf.TryGet()
			shelf.TryPut(item)
		}
		for place := range queue.All() {
			if places = append(places, place.Item); len(places) > 9 {
				break
			}
			place.SetPriority(place.Priority() + 1)
			_, _ = queue.Add(9)
		}
		log.Add(items, places)
	}, "0 [0 1 2] [0 1 2]")
}
