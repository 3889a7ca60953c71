package store_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/store"
)

type (
	P   = process.Process
	Log = simtest.Log
)

func start(sim *env.Env, name string, at float64, fn func(p *P)) *P {
	return process.Start(sim, name, func(p *P) error { fn(p); return nil }, process.At(at), process.Unnumbered())
}

func even(n int) bool { return n%2 == 0 }

func TestPrioritiesAndFilters(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		s := store.New[int](sim, "s")
		start(sim, "picky", 0, func(p *P) { log.Add(s.GetIf(p, even, process.Priority(-1))) })
		start(sim, "easy", 0, func(p *P) { log.Add(s.Get(p)) })
		start(sim, "producer", 1, func(p *P) {
			log.Add(slices.Collect(s.Getters()))
			for _, item := range []int{1, 3, 2, 4} {
				_ = s.Put(p, item)
			}
			_ = s.Put(p, 5, store.ItemPriority(-1))
			log.Add(slices.Collect(s.Items()))
			log.Add(s.TryGetIf(even))
			log.Add(s.TryGetIf(even))
		})
	}, "1 [picky easy]", "1 1 <nil>", "1 2 <nil>", "1 [5 3 4]", "1 4 true", "1 0 false")
}

func TestAGetAdmitsThePutterWhoRunsFirst(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		s := store.New[int](sim, "s", store.Capacity(1))
		log.Add(s.TryPut(1), s.TryPut(9))
		start(sim, "a", 0, func(p *P) { log.Add("put 2", s.Put(p, 2)) })
		start(sim, "b", 0, func(p *P) { log.Add("put 3", s.Put(p, 3)) })
		start(sim, "c", 0, func(p *P) { log.Add("put 4", s.Put(p, 4, process.Timeout(5))) })
		start(sim, "getter", 2, func(p *P) { log.Add(s.Get(p)) })
		sim.At(4, func() { log.Add(s.SetCapacity(2), slices.Collect(s.Putters())) })
		sim.At(8, func() {
			st := s.Stats()
			log.Add(slices.Collect(s.Items()), st.Length.Mean, st.Stay.Sum, st.PutWait.Sum, st.GetWait.Count)
		})
	}, "0 true false", "2 put 2 <nil>", "2 1 <nil>", "4 <nil> [c]", "4 put 3 <nil>", "5 put 4 timed out", "8 [2 3] 1.5 2 6 1")
}

func TestCapacityZeroIsARendezvous(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		s := store.New[int](sim, "s", store.Capacity(0))
		start(sim, "putter", 0, func(p *P) {
			log.Add(process.Select(p, s.Getting(new(int)), s.Putting(1)))
			_ = p.Hold(2)
			log.Add("put", s.Put(p, 2), s.Len())
			log.Add(s.TryPut(3), s.TryPut(4))
		})
		start(sim, "getter", 1, func(p *P) {
			for range 3 {
				log.Add(s.Get(p))
			}
		})
	}, "1 1 <nil>", "1 1 <nil>", "3 2 <nil>", "3 put <nil> 0", "3 true false", "3 3 <nil>")
}

func TestAThrowDoesNotLoseAnItemThatWasHandedOver(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		s := store.New[int](sim, "s")
		p := start(sim, "p", 0, func(p *P) { log.Add(s.Get(p)); log.Add(s.Get(p)) })
		sim.At(1, func() { _ = interrupt.Throw(p, "stop"); s.TryPut(7) })
	}, "1 7 <nil>", "1 0 thrown: stop")
}

func TestSeveralStoresAtOnce(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		stores := []*store.Store[int]{store.New[int](sim, "a", store.Capacity(1)), store.New[int](sim, "b", store.Capacity(1))}
		start(sim, "getter", 0, func(p *P) {
			item, from, err := store.GetAny(p, stores, even)
			log.Add("got", item, from.Name(), err)
		})
		start(sim, "putter", 1, func(p *P) {
			for item := 1; item <= 3; item++ {
				to, err := store.PutAny(p, stores, item)
				log.Add("put", item, to.Name(), err)
			}
			to, err := store.PutAny(p, stores, 4, process.Timeout(1))
			log.Add(to == nil, err)
		})
	}, "1 put 1 a <nil>", "1 got 2 b <nil>", "1 put 2 b <nil>", "1 put 3 b <nil>", "2 true timed out")
}

func TestGettingOnBehalf(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		s, item := store.New[int](sim, "s"), 0
		p := start(sim, "p", 0, func(p *P) { log.Add(p.Passivate(), item) })
		sim.At(1, func() { log.Add(process.Block(p, s.Getting(&item), process.OnBehalf()), p.Status()) })
		sim.At(2, func() { s.TryPut(7) })
	}, "1 <nil> requesting", "2 <nil> 7")
}

func TestMistakes(t *testing.T) {
	act := func(*P, []int) error { return nil }
	for want, mistake := range map[string]func(p *P, s *store.Store[int]){
		"x: a capacity of -1":         func(p *P, _ *store.Store[int]) { store.New[int](p.Env(), "x", store.Capacity(-1)) },
		"s: a capacity of -2":         func(_ *P, s *store.Store[int]) { _ = s.SetCapacity(-2) },
		"option store.ItemPriority":   func(p *P, s *store.Store[int]) { _, _ = s.Get(p, store.ItemPriority(1)) },
		"option process.OnBehalf":     func(p *P, s *store.Store[int]) { _, _ = s.Get(p, process.OnBehalf()) },
		"TryPut cannot use":           func(_ *P, s *store.Store[int]) { s.TryPut(1, process.Timeout(1)) },
		"needs a place for the item":  func(_ *P, s *store.Store[int]) { s.Getting(nil) },
		"GetAny needs at least one":   func(p *P, _ *store.Store[int]) { _, _, _ = store.GetAny[int](p, nil, nil) },
		"no batch would ever leave":   func(p *P, _ *store.Store[int]) { store.NewBatcher(p.Env(), "b", store.Batching[int]{}, act) },
		"batcher b: a size of -1 and": func(p *P, _ *store.Store[int]) { store.NewBatcher(p.Env(), "b", store.Batching[int]{Size: -1}, act) },
	} {
		t.Run(want, func(t *testing.T) {
			simtest.Mistake(t, want, func(sim *env.Env) { start(sim, "p", 0, func(p *P) { mistake(p, store.New[int](sim, "s")) }) })
		})
	}
}

func TestOrderMatchesASortedSlice(t *testing.T) {
	sim := env.New()
	defer sim.Close()
	s, random := store.New[int](sim, "s"), sim.Stream("test")
	priority := func(item int) int { return []int{0, 0, 0, -1, 1}[item%5] }
	var want []int
	for item := range 3000 {
		if random.IntN(100) < 45+item/500%2*20 {
			s.TryPut(item, store.ItemPriority(priority(item)))
			want = append(want, item)
			slices.SortStableFunc(want, func(a, b int) int { return priority(a) - priority(b) })
		} else {
			divisor := 1 + random.IntN(7)
			filter := func(n int) bool { return n%divisor == 0 }
			i := slices.IndexFunc(want, filter)
			if got, ok := s.TryGetIf(filter); ok != (i >= 0) || ok && got != want[i] {
				t.Fatalf("got %v, %v from %v, for multiples of %d", got, ok, want, divisor)
			} else if ok {
				want = slices.Delete(want, i, i+1)
			}
		}
		if got := slices.Collect(s.Items()); !slices.Equal(got, want) || s.Len() != len(want) {
			t.Fatalf("the store has %v, want %v", got, want)
		}
	}
}

func TestCloseLeavesTheStatsAsTheyWere(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		q, s := store.NewQueue[*P](sim, "q"), store.New[int](sim, "s")
		start(sim, "p", 0, func(p *P) {
			place, _ := q.Add(p)
			defer place.Leave()
			defer s.TryPut(1)
			_ = p.Passivate()
		})
		sim.At(1, sim.ResetStats)
		err := sim.RunUntil(t.Context(), 2)
		before := []any{q.Stats(), s.Stats()}
		if err := errors.Join(err, sim.Close()); err != nil {
			t.Fatal(err)
		}
		if after := []any{q.Stats(), s.Stats()}; !slices.Equal(before, after) {
			t.Errorf("before Close:\n%v\nafter:\n%v", before, after)
		}
	})
}
