package fit

import (
	"cmp"
	"math"
	"slices"
)

// minimize returns the lowest point that the Nelder-Mead method finds for cost,
// a negative log-likelihood, with first steps of the given size. Gonum has the
// method too, but its package would add golang.org/x/tools to every user's modules.
func minimize(cost func([]float64) float64, start []float64, size float64) []float64 {
	type vertex struct {
		x    []float64
		cost float64
	}
	at := func(x []float64) vertex {
		if c := cost(x); finite(c) {
			return vertex{x, c}
		}
		return vertex{x, math.Inf(1)}
	}
	// along goes that share of the way between two points.
	along := func(from, to []float64, share float64) []float64 {
		x := make([]float64, len(from))
		for i := range x {
			x[i] = from[i] + share*(to[i]-from[i])
		}
		return x
	}
	simplex := []vertex{at(start)}
	for i := range start {
		x := slices.Clone(start)
		x[i] += size
		simplex = append(simplex, at(x))
	}
	const tolerance, maxRounds = 1e-6, 1000
	for round, last := 0, len(start); ; round++ {
		slices.SortStableFunc(simplex, func(a, b vertex) int { return cmp.Compare(a.cost, b.cost) })
		best, worst := simplex[0], simplex[last]
		if worst.cost-best.cost < tolerance || math.IsInf(best.cost, 1) || round == maxRounds {
			return best.x
		}
		center := best.x
		for i := 1; i < last; i++ {
			center = along(center, simplex[i].x, 1/float64(i+1))
		}
		next := at(along(center, worst.x, -1))
		switch {
		case next.cost < best.cost:
			if further := at(along(center, worst.x, -2)); further.cost < next.cost {
				next = further
			}
		case next.cost < simplex[last-1].cost:
		case next.cost < worst.cost:
			if nearer := at(along(center, next.x, 0.5)); nearer.cost < next.cost {
				next = nearer
			}
		default:
			next = at(along(center, worst.x, 0.5))
		}
		if next.cost < worst.cost {
			simplex[last] = next
			continue
		}
		for i := 1; i <= last; i++ {
			simplex[i] = at(along(best.x, simplex[i].x, 0.5))
		}
	}
}
