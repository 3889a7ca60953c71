package selection

import (
	"cmp"
	"slices"
)

// Select tries every candidate, which the budget must allow, and then only
// those that are still in question. It ends when the leader is known to keep the
// limits and no other can beat it by more than the tolerance, or with the budget.
func Select(p Problem) (Outcome, error) {
	all := make([]int, p.Candidates)
	for c := range all {
		all[c] = c
	}
	return newSamples(p).selectAmong(all, 0, p.Budget)
}

// contest is a selection among some candidates.
type contest struct {
	*samples
	entrants []int
	from     int // earlier replications are not looked at
	bound    bound
}

func (s *samples) selectAmong(entrants []int, from, budget int) (Outcome, error) {
	// The answer is wrong only if the true best is rejected by one of the limits,
	// or one of the others passes the one test that should have stopped it.
	risk := (1 - s.Confidence) / float64(max(len(entrants)-1+len(s.Limits), 1))
	c := contest{s, entrants, from, bound{risk, s.First, map[int]float64{}}}
	for _, e := range entrants {
		s.raise(e, from+s.First)
	}
	for {
		if err := s.run(); err != nil {
			return Outcome{}, err
		}
		checks := c.checkAll()
		hopeful := c.leader(func(e int) bool { return !checks[e].failed })
		outcome, open := c.judge(hopeful, checks)
		// A leader on the edge of a limit can take the whole budget, so the one
		// who would then be named instead is checked beside it.
		fallback := c.leader(func(e int) bool { return checks[e].plausible })
		if fallback >= 0 && !checks[fallback].passed && !slices.Contains(open, fallback) {
			open = append(open, fallback)
		}
		if !c.extend(open, budget) {
			if !outcome.Settled {
				outcome, _ = c.judge(c.safest(fallback, checks), checks)
			}
			return outcome, nil
		}
	}
}

// safest passes over a fallback that may look feasible only for lack of replications.
func (c contest) safest(fallback int, checks map[int]check) int {
	most := slices.Max(c.counts) - c.from
	examined := c.leader(func(e int) bool { return checks[e].passed || checks[e].plausible && 4*(c.counts[e]-c.from) >= most })
	if examined >= 0 {
		return examined
	}
	return fallback
}

// extend plans the next round, as far as the budget goes.
func (c contest) extend(open []int, budget int) bool {
	before, share := c.spent, (budget-c.spent)/max(len(open), 1)
	wanted := 0
	for _, e := range open {
		wanted += c.next(e) - c.counts[e]
	}
	for _, e := range open {
		if before+wanted <= budget {
			c.raise(e, c.next(e))
		} else {
			c.raise(e, min(c.next(e), c.counts[e]+share))
		}
	}
	return c.spent > before
}

func (c contest) next(entrant int) int { return c.from + nextCount(c.counts[entrant]-c.from) }

func (c contest) figure(entrant, figure int) []float64 { return c.values[entrant][figure][c.from:] }

// judge measures every entrant against the leader, and lists those that need
// more replications. Nothing carries over from earlier rounds, so the winner has
// itself been measured against all others, and tolerances cannot add up.
func (c contest) judge(leader int, checks map[int]check) (o Outcome, open []int) {
	o = Outcome{Best: leader, Standings: make([]Standing, c.Candidates), Settled: true}
	var rivals []int
	for _, e := range c.entrants {
		if o.Standings[e] = Infeasible; !checks[e].failed && e != leader {
			o.Standings[e], rivals = Undecided, append(rivals, e)
		}
	}
	if leader < 0 {
		o.Settled = len(rivals) == 0
		return o, nil
	}
	passed := checks[leader].passed
	o.Standings[leader], o.Excess, o.Settled = Best, checks[leader].excess, passed
	if !c.Exact {
		o.Tolerance = c.Tolerance.Of(momentsOf(c.figure(leader, 0)).mean)
	}
	leaderOpen := !passed
	for _, e := range rivals {
		behind := difference(c.figure(e, 0), c.figure(leader, 0))
		gap := -behind.mean
		if !c.Exact {
			gap += c.bound.margin(behind, o.Tolerance)
		}
		if gap < 0 {
			o.Standings[e] = Worse
			continue
		}
		if checks[e].passed {
			o.Standings[e] = Tied
		}
		// An equal on the edge of a limit is worth settling where equal means exactly that.
		unchecked := !checks[e].passed && (c.Exact || c.counts[e] < c.counts[leader])
		o.Gap, o.Settled = max(o.Gap, gap), o.Settled && gap <= o.Tolerance && (!unchecked || !c.Exact)
		// A rival that seems more than the tolerance behind is no threat, but no tie either.
		unclear := gap > o.Tolerance || passed && behind.mean > o.Tolerance
		// A comparison gains only from the replications that both have.
		leaderOpen = leaderOpen || unclear && c.counts[leader] <= c.counts[e]
		if unclear && c.counts[e] <= c.counts[leader] || passed && unchecked {
			open = append(open, e)
		}
	}
	if leaderOpen {
		open = append(open, leader)
	}
	return o, open
}

// leader returns the eligible entrant that looks best, or -1. Of equals it takes
// the one with the most room below the limits.
func (c contest) leader(isEligible func(entrant int) bool) int {
	eligible := slices.DeleteFunc(slices.Clone(c.entrants), func(e int) bool { return !isEligible(e) })
	if len(eligible) == 0 {
		return -1
	}
	slices.SortStableFunc(eligible, func(a, b int) int { return cmp.Compare(c.counts[b], c.counts[a]) })
	leader := eligible[0]
	for _, e := range eligible[1:] {
		for f := range c.values[e] {
			if d := difference(c.figure(e, f), c.figure(leader, f)).mean; d != 0 {
				if d < 0 {
					leader = e
				}
				break
			}
		}
	}
	return leader
}

// check is what is known about an entrant and the limits.
type check struct {
	passed, failed bool // neither while it is too close to say
	plausible      bool // the sample's means keep the limits
	excess         []float64
}

func (c contest) checkAll() map[int]check {
	checks := make(map[int]check, len(c.entrants))
	for _, e := range c.entrants {
		checks[e] = c.check(e)
	}
	return checks
}

// check is the feasibility check of Andradóttir and Kim: a mean within the
// tolerance of its limit may be counted on either side.
func (c contest) check(entrant int) check {
	if momentsOf(c.figure(entrant, 0)).n == 0 {
		return check{failed: true}
	}
	k := check{passed: true, plausible: true}
	for i, limit := range c.Limits {
		m, tolerance := momentsOf(c.figure(entrant, 1+i)), limit.Tolerance.Of(limit.Most)
		if m.n == 0 {
			return check{failed: true}
		}
		over, margin := m.mean-limit.Most, c.bound.margin(m, tolerance)
		k.plausible = k.plausible && over <= 0
		k.passed = k.passed && over <= 0 && over+margin <= tolerance
		k.failed = k.failed || over > 0 && over-margin >= -tolerance
		k.excess = append(k.excess, max(over+margin, 0))
	}
	return k
}
