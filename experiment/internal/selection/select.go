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
		outcome, open := c.judge(false)
		if len(open) == 0 {
			outcome.Settled = true
			return outcome, nil
		}
		if !c.extend(open, budget) {
			outcome, _ = c.judge(true)
			return outcome, nil
		}
	}
}

// extend plans the next round, as far as the budget goes.
func (c contest) extend(open []int, budget int) bool {
	before, share := c.spent, (budget-c.spent)/len(open)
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
func (c contest) judge(final bool) (o Outcome, open []int) {
	o = Outcome{Best: -1, Standings: make([]Standing, c.Candidates)}
	checks := map[int]check{}
	var eligible []int
	for _, e := range c.entrants {
		checks[e] = c.check(e)
		switch o.Standings[e] = Undecided; {
		case checks[e].failed:
			o.Standings[e] = Infeasible
		case !final || checks[e].plausible:
			eligible = append(eligible, e)
		}
	}
	if len(eligible) == 0 {
		return o, nil
	}
	leader := c.leader(eligible)
	o.Best, o.Standings[leader], o.Excess = leader, Best, checks[leader].excess
	if !c.Exact {
		o.Tolerance = c.Tolerance.Of(momentsOf(c.figure(leader, 0)).mean)
	}
	leaderOpen := !checks[leader].passed
	for _, e := range c.entrants {
		if e == leader || checks[e].failed {
			continue
		}
		behind := difference(c.figure(e, 0), c.figure(leader, 0))
		gap := -behind.mean
		if !c.Exact {
			gap += c.bound.margin(behind, o.Tolerance)
		}
		o.Gap = max(o.Gap, gap)
		switch {
		case gap < 0:
			o.Standings[e] = Worse
		case checks[e].passed:
			o.Standings[e] = Tied
		}
		// A comparison gains only from the replications that both have.
		near := gap > o.Tolerance
		leaderOpen = leaderOpen || near && c.counts[leader] <= c.counts[e]
		if near && c.counts[e] <= c.counts[leader] || o.Standings[e] == Undecided && checks[leader].passed {
			open = append(open, e)
		}
	}
	if leaderOpen {
		open = append(open, leader)
	}
	return o, open
}

// leader returns the entrant that looks best. Of equals it takes the one with
// the most room below the limits.
func (c contest) leader(eligible []int) int {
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

// check is the feasibility check of Andradóttir and Kim: a mean within the
// tolerance of its limit may be counted on either side.
func (c contest) check(entrant int) check {
	k := check{passed: true, plausible: true, failed: momentsOf(c.figure(entrant, 0)).n == 0}
	for i, limit := range c.Limits {
		m, tolerance := momentsOf(c.figure(entrant, 1+i)), limit.Tolerance.Of(limit.Most)
		over, margin := m.mean-limit.Most, c.bound.margin(m, tolerance)
		k.plausible = k.plausible && over <= 0
		k.passed = k.passed && over <= 0 && over+margin <= tolerance
		k.failed = k.failed || m.n == 0 || over > 0 && over-margin >= -tolerance
		k.excess = append(k.excess, max(over+margin, 0))
	}
	return k
}
