package selection

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// parents is how many of the best candidates steer the search.
	parents = 12
	// leaders is how many of those are searched around, and looked at again.
	leaders = 4
	// mostLooks bounds how often the search runs one candidate.
	mostLooks = 4
	// mostFresh bounds the replications of the winner's final estimate.
	mostFresh = 100
)

// LeastSearchBudget is the budget that [Search] needs for a Problem's First.
func LeastSearchBudget(first int) int { return max(10*first, 60) }

// Search is for more candidates than the budget can try. It spends half of the
// budget on finding good ones, selects among the best of those on replications
// that the search has not seen, and runs the winner on yet others.
//
// points places each candidate in a unit cube, such that near ones are likely
// to be alike. The candidate keep, unless it is -1, is a finalist in any case.
func Search(p Problem, points [][]float64, keep int, seed uint64) (Outcome, error) {
	s := search{samples: newSamples(p), points: points, rng: rand.New(rand.NewPCG(seed, 0))}
	s.look = min(max(p.Budget/600, 2), p.First)
	if keep >= 0 {
		s.visit(keep)
	}
	if err := s.explore(p.Budget / 2); err != nil {
		return Outcome{}, err
	}
	finalists := s.best(min(max(p.Budget/(15*p.First), 2), parents))
	if keep >= 0 && !slices.Contains(finalists, keep) {
		finalists[len(finalists)-1] = keep
	}
	slices.Sort(finalists)
	fresh := max(min(p.Budget/10, mostFresh), p.First)
	o, err := s.selectAmong(finalists, slices.Max(s.counts), p.Budget-fresh)
	if err != nil {
		return Outcome{}, err
	}
	if o.Best < 0 {
		return o, nil
	}
	o.Fresh = s.counts[o.Best]
	s.raise(o.Best, o.Fresh+fresh)
	return o, s.run()
}

type search struct {
	*samples
	points  [][]float64
	rng     *rand.Rand
	look    int // the replications of one look at a candidate
	visited []int
}

// explore starts with candidates drawn at random, and goes on by differential
// evolution. The leaders get further looks, so that luck does not keep them ahead.
func (s *search) explore(budget int) error {
	visits := min(budget/s.look, s.Candidates)
	for _, c := range s.rng.Perm(s.Candidates)[:max(visits/5, 2)] {
		s.visit(c)
	}
	affordable := func() bool { return s.spent+s.look <= budget && len(s.visited) < s.Candidates }
	for {
		if err := s.run(); err != nil || !affordable() {
			return err
		}
		best := s.best(parents)
		batch := max(visits/30, 3)
		for _, c := range best[:min(leaders, batch/3, len(best))] {
			if s.counts[c] < mostLooks*s.look && affordable() {
				s.raise(c, s.counts[c]+s.look)
			}
		}
		for range batch {
			if affordable() {
				s.visit(s.nearestUntried(s.propose(best)))
			}
		}
	}
}

func (s *search) visit(candidate int) {
	if s.counts[candidate] == 0 {
		s.visited = append(s.visited, candidate)
		s.raise(candidate, s.look)
	}
}

// propose moves a leader by the difference between two good candidates. Those
// differences follow a valley or the edge of a limit, and shrink as the search
// closes in. Now and then one coordinate is drawn anew, to try another valley.
func (s *search) propose(best []int) []float64 {
	pick := func(among int) []float64 { return s.points[best[s.rng.IntN(min(among, len(best)))]] }
	target, to, from := slices.Clone(pick(leaders)), pick(leaders), pick(parents)
	step := 0.3 + s.rng.Float64()
	for i := range target {
		// The jitter chooses among neighbours that are equally near.
		target[i] += step*(to[i]-from[i]) + 1e-6*(s.rng.Float64()-0.5)
	}
	if s.rng.IntN(4) == 0 {
		target[s.rng.IntN(len(target))] = s.rng.Float64()
	}
	return target
}

func (s *search) nearestUntried(target []float64) int {
	nearest, least := -1, math.Inf(1)
	for c, point := range s.points {
		if s.counts[c] > 0 {
			continue
		}
		distance := 0.0
		for i, x := range point {
			distance += float64((x - target[i]) * (x - target[i]))
		}
		if distance < least {
			nearest, least = c, distance
		}
	}
	return nearest
}

// best returns up to n of the visited candidates, the best first. It takes in
// turn one that may keep the limits and one that very likely does, so that bad
// luck loses no good candidate and good luck does not fill the list with bad ones.
func (s *search) best(n int) []int {
	hopeful, safe := s.ranking(-1), s.ranking(1)
	var best []int
	for i := 0; i < len(hopeful) && len(best) < n; i++ {
		for _, c := range []int{hopeful[i], safe[i]} {
			if len(best) < n && !slices.Contains(best, c) {
				best = append(best, c)
			}
		}
	}
	return best
}

// ranking orders the visited candidates by how far they pass the limits, with
// that many standard errors added, and then by the objective.
func (s *search) ranking(errors float64) []int {
	// The luck that all candidates share in their first replications is taken out
	// by measuring them against one that has had the most.
	reference := slices.MaxFunc(s.visited, func(a, b int) int { return cmp.Compare(s.counts[a], s.counts[b]) })
	luck := slices.Clone(s.values[reference][0])
	level := momentsOf(luck).mean
	for i := range luck {
		if luck[i] -= level; math.IsNaN(luck[i]) {
			luck[i] = 0
		}
	}
	type score struct{ excess, objective, room float64 }
	scores := make(map[int]score, len(s.visited))
	for _, c := range s.visited {
		objective := difference(s.values[c][0], luck)
		sc := score{objective: objective.mean}
		if objective.n == 0 {
			sc.excess = math.Inf(1)
		}
		for i, limit := range s.Limits {
			m := momentsOf(s.values[c][1+i])
			over := m.mean - limit.Most
			if m.n == 0 {
				over = math.Inf(1)
			} else if m.n > 1 {
				over += errors * math.Sqrt(m.errorSquared())
			}
			over /= limit.Tolerance.Of(limit.Most)
			sc.excess, sc.room = sc.excess+max(over, 0), sc.room-over
		}
		scores[c] = sc
	}
	return slices.SortedStableFunc(slices.Values(s.visited), func(a, b int) int {
		x, y := scores[a], scores[b]
		return cmp.Or(cmp.Compare(x.excess, y.excess), cmp.Compare(x.objective, y.objective), cmp.Compare(y.room, x.room))
	})
}
