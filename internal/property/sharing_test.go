package property_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/stats"
)

// Shared resources, waiters that change lines, and the total of the two resources.

func TestSharingAndMovingKeepTheInvariants(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { runInSteps(t, drawPlan(t, focus{objects: sharingThemes})) })
}

type sharedPlan struct{ MaxRate, MaxJobs, QueueSize int } // 0 or less for no limit

// cpu is a shared resource, and the books on it.
type cpu struct {
	*resource.Shared
	offered *stats.Level
	jobs    []bookedJob
	unseen  bool // some jobs came by Use, which does not tell how far they got
}

type bookedJob struct {
	resource.Job
	work float64
}

func (m *model) newCPU(i int) *cpu {
	p := m.plan.CPUs[i]
	var opts []resource.Option
	if p.MaxRate > 0 {
		opts = append(opts, resource.MaxRate(float64(p.MaxRate)/2))
	}
	if p.MaxJobs > 0 {
		if opts = append(opts, resource.MaxJobs(p.MaxJobs)); p.QueueSize > 0 {
			opts = append(opts, resource.QueueSize(float64(p.QueueSize-1)))
		}
	}
	return &cpu{Shared: resource.NewShared(m.sim, fmt.Sprint("c", i), 2, opts...), offered: stats.NewLevel(m.sim, 2)}
}

func (s step) weight() process.Option { return resource.Weight(float64(1 + s.Target%3)) }

func (c *cpu) using(s step) process.Case {
	work := float64(s.Value)
	job := c.Using(work, s.weight())
	c.jobs = append(c.jobs, bookedJob{job, work})
	return job
}

func (a *actor) share(s step) error {
	r, other, c := a.resources[s.Object], a.resources[1-s.Object], a.cpus[s.Object]
	switch s.Op {
	case "Share":
		c.unseen = true
		return c.Use(a.Process, float64(s.Value), s.waiting(s.weight())...)
	case "rate":
		c.offered.Set(float64(s.Value))
		return c.SetRate(float64(s.Value))
	case "jockey":
		a.release(0)
		a.release(1)
		return r.Use(a.Process, float64(s.Value), a.requestOptions(s)...)
	case "move":
		for c := range r.Waiters() {
			if a.mayMove(c) {
				return r.Move(c.Process, other)
			}
		}
	case "balance":
		if !slices.ContainsFunc(slices.AppendSeq(slices.Collect(r.Waiters()), other.Waiters()), func(c resource.Claim) bool {
			return !c.Preempted && !a.mayMove(c)
		}) {
			resource.Group{r, other}.Balance()
		}
	}
	return nil
}

// mayMove picks those who release what they get within their step, since the books go by resource.
func (m *model) mayMove(c resource.Claim) bool {
	pending := m.actors[c.Process.Number()].pending
	return !c.Preempted && len(pending) == 1 && pending[0].Op == "jockey"
}

func (m *model) checkCPU(i int, granted float64) {
	c, limit := m.cpus[i], float64(m.plan.CPUs[i].MaxJobs)
	m.expect(c.InUse() == granted && (limit <= 0 || granted <= limit), "%s has %v jobs, with %v granted", c, c.InUse(), granted)
	frozen, requesting := false, false
	for _, a := range m.actors {
		frozen, requesting = frozen || a.Status() == process.Interrupted, requesting || a.Status() == process.Requesting
	}
	m.expect(frozen || c.Queued() == 0 || c.InUse() == limit, "%s has room, and a line", c)
	m.expect(frozen || requesting || c.InUse()+c.Queued() == 0, "%s has a job that nobody waits for", c)
	done := 0.0
	for _, job := range c.jobs {
		done += job.work - job.Remaining()
	}
	used := c.Stats().Utilization * c.offered.Summary().Area
	m.expect(c.unseen || math.Abs(done-used) < 1e-9, "%s has used a rate worth %v, for work of %v", c, used, done)
}

func (m *model) checkTotal() {
	if m.total == nil {
		return
	}
	all, a, b := m.total.Stats(), m.resources[0].Stats(), m.resources[1].Stats()
	for _, level := range [][3]stats.LevelSummary{
		{all.QueueLength, a.QueueLength, b.QueueLength}, {all.InUse, a.InUse, b.InUse}, {all.Capacity, a.Capacity, b.Capacity},
	} {
		m.expect(math.Abs(level[0].Area-level[1].Area-level[2].Area) < 1e-9, "the total is %v, of %v and %v", level[0], level[1], level[2])
	}
}
