package share_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/batonsim/baton/internal/share"
)

type job struct {
	share.Job[*job]
	left, weight float64
}

// rates divides rate by the definition: cap whoever would get too much, and share the rest again.
func rates(jobs []*job, rate, limit float64) map[*job]float64 {
	all := map[*job]float64{}
	for {
		weights := 0.0
		for _, j := range jobs {
			weights += j.weight
		}
		i := slices.IndexFunc(jobs, func(j *job) bool { return rate*j.weight/weights > limit })
		if i < 0 {
			for _, j := range jobs {
				all[j] = rate * j.weight / weights
			}
			return all
		}
		all[jobs[i]], rate, jobs = limit, rate-limit, slices.Delete(slices.Clone(jobs), i, i+1)
	}
}

func TestAgainstUpdatingEveryJob(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		limit := [...]float64{math.Inf(1), 1, 0.3}[seed%3]
		var s share.Server[*job]
		var jobs []*job
		s.Init(4, limit)
		now := 0.0
		for step := range 200 {
			next, used, speeds := math.Inf(1), 0.0, rates(jobs, s.Rate(), limit)
			for _, j := range jobs {
				next, used = min(next, now+j.left/speeds[j]), used+speeds[j]
			}
			if math.Abs(s.Next()-next) > 1e-8 || math.Abs(s.Used()-used) > 1e-9 {
				t.Fatalf("seed %d, step %d: next end %v at a rate of %v, want %v at %v", seed, step, s.Next(), s.Used(), next, used)
			}
			then := min(s.Next(), now+random.ExpFloat64()/3)
			for _, j := range jobs {
				if j.left -= speeds[j] * (then - now); math.Abs(s.Left(&j.Job, then)-j.left) > 1e-9 {
					t.Fatalf("seed %d, step %d: %v left, want %v", seed, step, s.Left(&j.Job, then), j.left)
				}
			}
			now = then
			s.Advance(now, now)
			remove := func(j *job) {
				if left := s.Remove(&j.Job); math.Abs(left-j.left) > 1e-9 {
					t.Fatalf("seed %d, step %d: removed with %v left, want %v", seed, step, left, j.left)
				}
				jobs = slices.DeleteFunc(jobs, func(other *job) bool { return other == j })
			}
			for s.Done() != nil {
				remove(s.Done().Value)
			}
			switch choice := random.IntN(10); {
			case choice < 5:
				j := &job{left: random.ExpFloat64(), weight: [...]float64{1, 1, 2, 7, 0.1 + random.Float64()}[random.IntN(5)]}
				j.Value, jobs = j, append(jobs, j)
				s.Add(&j.Job, j.left, j.weight)
			case choice == 5 && len(jobs) > 0:
				remove(jobs[random.IntN(len(jobs))])
			case choice == 6:
				s.SetRate(float64(random.IntN(6)))
			}
		}
	}
}

func TestALightJobDoesNotBlurAHeavyOne(t *testing.T) {
	var s share.Server[int]
	var idle, urgent share.Job[int]
	s.Init(1, math.Inf(1))
	s.Add(&idle, math.Inf(1), 1e-9)
	s.Advance(1000, 1000)
	s.Add(&urgent, 0.5, 1e6)
	if got := s.Next(); math.Abs(got-1000.5) > 1e-9 {
		t.Errorf("it ends at %v, want 1000.5", got)
	}
}
