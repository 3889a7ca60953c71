package property_test

import "pgregory.net/rapid"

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

var (
	caseOps = []string{"request", "request", "get", "put", "wait", "await", "receive", "after", "draw", "fill"}
	stepOps = []string{
		"hold", "hold", "hold", "hold", "request", "request", "request", "request", "release", "release", "select", "select", "select",
		"all", "any", "part", "linger", "transfer", "capacity", "queue", "interleave",
		"get", "put", "draw", "fill", "batch", "wait", "set", "trigger", "await", "succeed", "join",
		"trap", "send", "listen", "throw", "throw", "interrupt", "interrupt", "resume", "resume", "cancel",
		"activate", "keep", "passivate", "standby", "priority",
	}
)

func steps(ops []string, nested bool) *rapid.Generator[step] {
	return rapid.Custom(func(t *rapid.T) step {
		s := step{
			Op:       ops[rapid.Uint16().Draw(t, "op")*31%uint16(len(ops))],
			Object:   rapid.IntRange(0, 1).Draw(t, "object"),
			Value:    rapid.IntRange(0, 3).Draw(t, "value"),
			Target:   rapid.IntRange(0, 7).Draw(t, "target"),
			Priority: rapid.IntRange(-2, 2).Draw(t, "priority"),
			Timeout:  rapid.IntRange(-3, 3).Draw(t, "timeout"),
		}
		if s.Op == "select" && !nested {
			s.Cases = rapid.SliceOfN(steps(caseOps, true), 1, 4).Draw(t, "cases")
		}
		return s
	})
}

func drawPlan(t *rapid.T) plan {
	var p plan
	for i := range p.Resources {
		p.Resources[i] = resourcePlan{
			Capacity:   rapid.IntRange(1, 3).Draw(t, "capacity"),
			QueueSize:  rapid.IntRange(-3, 3).Draw(t, "queue size"),
			Preemption: rapid.IntRange(0, 2).Draw(t, "preemption"),
			Overtaking: rapid.Bool().Draw(t, "overtaking"),
			Strict:     rapid.Bool().Draw(t, "strict"),
			Shifts:     rapid.IntRange(0, 3).Draw(t, "shifts") == 3,
		}
		p.Stores[i] = rapid.IntRange(0, 2).Draw(t, "store capacity")
	}
	p.Actors = rapid.SliceOfN(rapid.SliceOfN(steps(stepOps, false), 4, 14), 3, 8).Draw(t, "actors")
	return p
}
