package property_test

import (
	"math/rand/v2"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/batonsim/baton/resource"
)

// plan is a random model. Its numbers are few and whole, so that ties abound.
type plan struct {
	Resources [2]resourcePlan
	CPUs      [2]sharedPlan
	Total     bool         // of the resources, which turns their shortcuts off
	Stores    [2]int       // capacities
	Silo      int          // the level of a container that is only ever emptied
	Parts     int          // amounts are counted in units of 1/Parts
	Arrivals  arrivalsPlan // zero for none
	Actors    [][]step
}

type resourcePlan struct {
	Capacity, QueueSize, Preemption int
	Overtaking, Strict, Overtime    bool
	Shifts, QueueShifts             resource.Schedule // with values in units; zero for none
}

type arrivalsPlan struct {
	Kind                     string
	Delay, Gap, Count, Until int
}

type step struct {
	Op            string
	Object, Value int
	Target        int
	Priority      int
	Timeout       int    // negative for none
	Cases         []step // of a select, or the one call that is made on another's behalf
}

// A plan uses only a few themes. With all of them at once, its processes would
// seldom meet at one object.
var (
	amountThemes = []string{
		"request request release", "request release all any", "request request part linger transfer", "request release capacity queue",
		"request interleave", "request shortest release", "draw fill", "draw fill empty",
	}
	jobThemes     = []string{"job", "job job request release", "job all any release"}
	joinThemes    = []string{"spawn join", "spawn joinall joinall", "spawn joinall joinfirst"}
	pauseThemes   = []string{"pause"}
	sharingThemes = []string{
		"share share share rate", "Share Share request release", "share request release capacity",
		"jockey jockey move", "jockey jockey balance capacity", "jockey request release move",
	}
	objectThemes = slices.Concat(amountThemes, jobThemes, joinThemes, pauseThemes, sharingThemes, []string{
		"get put", "get put put", "Get Put", "Get Put get put", "batch", "wait set trigger", "await succeed join", "trap send listen",
	})
	steeringThemes = []string{
		"throw", "interrupt", "interrupt resume", "cancel", "activate keep", "passivate standby activate", "priority", "select select",
		"behalf", "behalf behalf activate", "orderedhold",
	}
	caseOps   = strings.Fields("request request get put wait await receive after draw fill share")
	behalfOps = strings.Fields("hold hold request get put Put wait await draw fill share")
)

// focus narrows the plans to those that bear on one property. The zero value allows all.
type focus struct {
	objects, steering []string // themes
	shifts            bool     // every resource has them
	preemptive        bool     // every resource is
}

func oneOf[T any](random *rand.Rand, values ...T) T { return values[random.IntN(len(values))] }

// favoring returns candidates, with more copies of those that are among ops.
func favoring(candidates, ops []string) []string {
	inTheme := slices.DeleteFunc(slices.Clone(ops), func(op string) bool { return !slices.Contains(candidates, op) })
	return slices.Concat(candidates, inTheme, inTheme, inTheme)
}

// rapid favors small numbers. So it draws a seed for each step, which still
// lets it shrink a failure by dropping steps, and the details are uniform.
func newStep(random *rand.Rand, ops []string) step {
	s := step{
		Op: oneOf(random, ops...), Object: random.IntN(3) / 2, Value: random.IntN(4),
		Target: random.IntN(840), Priority: random.IntN(5) - 2, Timeout: random.IntN(7) - 2,
	}
	switch s.Op {
	case "select":
		for range 1 + random.IntN(4) {
			s.Cases = append(s.Cases, newStep(random, favoring(caseOps, ops)))
		}
	case "behalf":
		s.Cases = []step{newStep(random, favoring(behalfOps, ops))}
	}
	return s
}

// newShifts returns a schedule that is off for a while, once or in a cycle.
func newShifts(random *rand.Rand) resource.Schedule {
	off := random.IntN(4)
	on := off + 1 + random.IntN(3)
	return resource.Schedule{
		Times: []float64{float64(off), float64(on)}, Values: []float64{oneOf(random, 0., 0, 1), oneOf(random, 2., 3)},
		Period: float64(min(random.IntN(6), 1) * (on - off + 1 + random.IntN(6))),
	}
}

func newResourcePlan(random *rand.Rand, f focus) resourcePlan {
	p := resourcePlan{
		Capacity: 1 + random.IntN(3), QueueSize: random.IntN(7) - 3, Preemption: random.IntN(3),
		Overtaking: random.IntN(3) == 0, Strict: random.IntN(3) == 0, Overtime: random.IntN(4) == 0,
	}
	if f.preemptive {
		p.Preemption = 1 + random.IntN(2)
	}
	if f.shifts || random.IntN(5) == 0 {
		p.Shifts = newShifts(random)
	}
	if random.IntN(12) == 0 {
		p.QueueShifts = newShifts(random)
	}
	return p
}

func drawPlan(t *rapid.T, f focus) plan {
	seed := rapid.Uint64Min(1<<40).Draw(t, "seed") + rapid.Uint64().Draw(t, "salt")
	random := rand.New(rand.NewPCG(seed, 0))
	p := plan{Silo: 1 + random.IntN(600), Parts: oneOf(random, 1, 1, 1, 3, 10), Total: random.IntN(4) == 0}
	for i := range p.Resources {
		p.Resources[i], p.Stores[i] = newResourcePlan(random, f), random.IntN(3)
		p.CPUs[i] = sharedPlan{MaxRate: random.IntN(4), MaxJobs: random.IntN(4), QueueSize: random.IntN(4)}
	}
	ops := []string{"hold", "hold"}
	for _, themes := range [][]string{orElse(f.objects, objectThemes), orElse(f.steering, steeringThemes)} {
		for range 1 + random.IntN(3) {
			ops = append(ops, strings.Fields(oneOf(random, themes...))...)
		}
	}
	if slices.Contains(ops, "pause") {
		p.Arrivals = arrivalsPlan{
			Kind:  oneOf(random, "steady", "steady", "timetable", "exponential", "by rate"),
			Delay: random.IntN(3), Gap: 1 + random.IntN(4), Count: random.IntN(12), Until: random.IntN(25),
		}
	}
	for actor, seeds := range rapid.SliceOfN(rapid.SliceOfN(rapid.Uint64(), 8, 24), 3, 8).Draw(t, "steps") {
		var script []step
		for _, stepSeed := range seeds {
			script = append(script, newStep(rand.New(rand.NewPCG(seed+uint64(actor), stepSeed)), ops))
		}
		p.Actors = append(p.Actors, script)
	}
	t.Logf("%+v", p) // shown only for a failure
	return p
}

func orElse(themes, otherwise []string) []string {
	if themes == nil {
		return otherwise
	}
	return themes
}
