package property_test

import (
	"math/rand/v2"
	"slices"
	"strings"

	"pgregory.net/rapid"
)

// plan is a random model. Its numbers are few and whole, so that ties abound.
type plan struct {
	Resources [2]resourcePlan
	Stores    [2]int // capacities
	Actors    [][]step
}

type resourcePlan struct {
	Capacity, QueueSize, Preemption int
	Overtaking, Strict, Shifts      bool
}

type step struct {
	Op            string
	Object, Value int
	Target        int
	Priority      int
	Timeout       int // negative for none
	Cases         []step
}

// A plan uses only a few themes. With all of them at once, its processes would
// seldom meet at one object.
var (
	objectThemes = []string{
		"request request release", "request release all any", "request request part linger transfer", "request release capacity queue",
		"request interleave", "get put", "get put put", "draw fill", "batch", "wait set trigger", "await succeed join", "trap send listen",
	}
	steeringThemes = []string{"throw", "interrupt", "interrupt resume", "cancel", "activate keep", "passivate standby activate", "priority", "select select"}
	caseOps        = strings.Fields("request request get put wait await receive after draw fill")
)

// rapid favors small numbers. So it draws a seed for each step, which still
// lets it shrink a failure by dropping steps, and the details are uniform.
func newStep(random *rand.Rand, ops []string) step {
	s := step{
		Op: ops[random.IntN(len(ops))], Object: random.IntN(3) / 2, Value: random.IntN(4),
		Target: random.IntN(840), Priority: random.IntN(5) - 2, Timeout: random.IntN(7) - 2,
	}
	if s.Op == "select" {
		inTheme := slices.DeleteFunc(slices.Clone(ops), func(op string) bool { return !slices.Contains(caseOps, op) })
		for range 1 + random.IntN(4) {
			s.Cases = append(s.Cases, newStep(random, slices.Concat(caseOps, inTheme, inTheme, inTheme)))
		}
	}
	return s
}

func drawPlan(t *rapid.T) plan {
	seed := rapid.Uint64Min(1<<40).Draw(t, "seed") + rapid.Uint64().Draw(t, "salt")
	random := rand.New(rand.NewPCG(seed, 0))
	var p plan
	for i := range p.Resources {
		p.Resources[i] = resourcePlan{
			Capacity: 1 + random.IntN(3), QueueSize: random.IntN(7) - 3, Preemption: random.IntN(3),
			Overtaking: random.IntN(3) == 0, Strict: random.IntN(3) == 0, Shifts: random.IntN(5) == 0,
		}
		p.Stores[i] = random.IntN(3)
	}
	ops := []string{"hold", "hold"}
	for _, themes := range [][]string{objectThemes, steeringThemes} {
		for range 1 + random.IntN(3) {
			ops = append(ops, strings.Fields(themes[random.IntN(len(themes))])...)
		}
	}
	for actor, seeds := range rapid.SliceOfN(rapid.SliceOfN(rapid.Uint64(), 8, 24), 3, 8).Draw(t, "steps") {
		var script []step
		for _, stepSeed := range seeds {
			script = append(script, newStep(rand.New(rand.NewPCG(seed+uint64(actor), stepSeed)), ops))
		}
		p.Actors = append(p.Actors, script)
	}
	return p
}
