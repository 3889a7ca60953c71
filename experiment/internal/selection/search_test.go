package selection

import (
	"math"
	"slices"
	"testing"
)

// grid returns all points with that many steps along each axis.
func grid(axes, steps int) [][]float64 {
	points := [][]float64{nil}
	for range axes {
		var longer [][]float64
		for _, point := range points {
			for i := range steps {
				longer = append(longer, append(slices.Clip(point), float64(i)/float64(steps-1)))
			}
		}
		points = longer
	}
	return points
}

func TestSearchComesWithinOnePercent(t *testing.T) {
	for _, c := range []struct {
		name        string
		axes, steps int
		cost, load  func(x []float64) float64 // the load is limited to 10
	}{
		{"a narrow valley", 2, 70, func(x []float64) float64 {
			across, along := x[0]-x[1]*x[1], x[1]-0.8
			return 50 + 2000*(across*across) + 50*(along*along)
		}, nil},
		{"several valleys", 2, 70, func(x []float64) float64 {
			return 50 + 20*math.Hypot(x[0]-0.3, x[1]-0.6) - 4*math.Cos(20*(x[0]-0.3)) - 4*math.Cos(20*(x[1]-0.6))
		}, nil},
		{"five parameters", 5, 7, func(x []float64) (cost float64) {
			for i := range x {
				cost += 10 + 40*math.Pow(x[i]-float64(i)/5, 2)
			}
			return cost
		}, nil},
		{"the cheapest staff that keeps a limit", 4, 10, func(x []float64) float64 {
			return 50 + 9*(x[0]+2*x[1]+3*x[2]+x[3])
		}, func(x []float64) (wait float64) {
			for i := range x {
				wait += float64(1+i) / (0.3 + 2*x[i])
			}
			return wait
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			points, least := grid(c.axes, c.steps), math.Inf(1)
			for _, x := range points {
				if c.load == nil || c.load(x) <= 9.9 {
					least = min(least, c.cost(x))
				}
			}
			near, spent, n := 0, 0, seeds(2, 200)
			for seed := range n {
				p, counts := problem(len(points), func(i, replication, figure int) float64 {
					if figure == 1 {
						return c.load(points[i]) + 0.3*noise(seed, i, replication, 1) + 0.3*noise(seed, -1, replication, 1)
					}
					return c.cost(points[i]) + noise(seed, i, replication, 0) + 3*noise(seed, -1, replication, 0)
				})
				if p.Budget = 3000; c.load != nil {
					p.Limits = []Limit{{10, p.Tolerance}}
				}
				o, err := Search(p, points, 0, uint64(seed))
				if err != nil || o.Best < 0 || sum(counts) > p.Budget || counts[o.Best] != o.Fresh+100 || o.Standings[0] == Unranked {
					t.Fatalf("seed %d: the best is %d after %d replications: %v", seed, o.Best, sum(counts), err)
				}
				if x := points[o.Best]; c.cost(x) <= 1.01*least && (c.load == nil || c.load(x) <= 10.1) {
					near++
				}
				spent += sum(counts)
			}
			t.Logf("within 1%% in %d of %d, with %d replications", near, n, spent/n)
			if near < n*9/10 {
				t.Errorf("within 1%% in %d of %d seeds", near, n)
			}
		})
	}
}

func TestSearchKeepsToAnyBudget(t *testing.T) {
	for _, first := range []int{2, 10, 50} {
		for budget := LeastSearchBudget(first); budget < 4000; budget += budget / 2 {
			points := grid(1, budget/first)
			p, counts := problem(len(points), func(c, replication, _ int) float64 { return noise(1, c, replication, 0) })
			p.First, p.Budget = first, budget
			if o, err := Search(p, points, -1, 1); err != nil || o.Best < 0 || sum(counts) > budget {
				t.Errorf("with %d first and a budget of %d, %d were spent: %v", first, budget, sum(counts), err)
			}
		}
	}
}
