package property_test

import (
	"context"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// runInSteps checks the invariants after every entry.
func runInSteps(t *rapid.T, p plan) (log []string, end float64) {
	var w witness
	m := build(p, env.Observe(w.observe))
	for more := true; more && len(m.problems) == 0; {
		var err error
		more, err = m.sim.Step(context.Background())
		m.expect(err == nil, "%v", err)
		m.expect(!w.wentBack, "the clock went back")
		m.expect(m.units(m.tank.Level()) == 2+m.units(w.poured), "the tank has %v after a net flow of %v", m.tank.Level(), w.poured)
		for i := range 2 {
			m.checkClaims(i, w.granted[i])
			m.checkLine(i, w.surplus[i])
			m.checkStore(i)
			m.checkCPU(i, w.jobs[i])
		}
		m.checkTotal()
		m.checkItems()
		m.checkWaits()
	}
	if err := m.verdict(nil); err != nil {
		t.Fatalf("%v\n%s", err, strings.Join(m.log, "\n"))
	}
	return m.log, m.sim.Now()
}

// witness follows the records.
type witness struct {
	now      float64
	wentBack bool
	poured   float64
	granted  [2]float64
	jobs     [2]float64
	surplus  [2]bool // an eviction may have freed more than it needed; that waits for the next offer
}

func (w *witness) observe(r env.Record) {
	w.wentBack, w.now = w.wentBack || r.Time < w.now, r.Time
	sign := map[env.Action]float64{env.ActionGrant: 1, env.ActionPut: 1, env.ActionRelease: -1, env.ActionPreempt: -1, env.ActionGet: -1}[r.Action]
	switch {
	case r.Kind == env.KindContainer && r.Object == "tank":
		w.poured += sign * r.Amount
	case r.Kind == env.KindResource && r.Object[0] == 'c':
		w.jobs[r.Object[1]-'0'] += sign * r.Amount
	case r.Kind == env.KindResource:
		i := r.Object[1] - '0'
		w.granted[i] += sign * r.Amount
		if r.Action == env.ActionPreempt || r.Action == env.ActionRelease {
			w.surplus[i] = r.Action == env.ActionPreempt
		}
	}
}

// audit is run by a process after each of its steps.
func (a *actor) audit() {
	for i, r := range a.resources {
		held := a.units(r.Held(a.Process))
		a.expect(held <= a.claimed[i]+a.askedFor[i], "%s holds %v units of %s, but was told of %v", a.Process, held, r.Name(), a.claimed[i])
		a.expect(held >= a.claimed[i] || a.plan.Resources[i].Preemption > 0, "%s lost part of %s", a.Process, r.Name())
	}
}

func (m *model) checkClaims(i int, granted float64) {
	r := m.resources[i]
	var held, queued int
	for c := range r.Holders() {
		held += m.units(c.Amount)
	}
	for c := range r.Waiters() {
		queued += m.units(c.Amount)
		status := c.Process.Status()
		m.expect(status == process.Requesting || status == process.Interrupted, "%s is %v in the line of %s", c.Process, status, r.Name())
	}
	m.expect(held == m.units(r.InUse()) && held == m.units(granted), "%s: holders have %v units, in use %v, granted %v", r.Name(), held, r.InUse(), granted)
	m.expect(queued == m.units(r.Queued()), "%s: the line has %v units, queued %v", r.Name(), queued, r.Queued())
	m.expect(!m.plan.Resources[i].Strict || queued <= m.units(r.QueueSize()), "%s: %v units in a strict queue of %v", r.Name(), queued, r.QueueSize())
	for _, a := range m.actors {
		m.expect(!a.Done() || r.Held(a.Process) == 0, "%s has ended and holds %s", a.Process, r.Name())
	}
}

// next returns the claims at r that have their turn.
func (m *model) next(i int) []resource.Claim {
	claims := slices.DeleteFunc(slices.Collect(m.resources[i].Waiters()), func(c resource.Claim) bool {
		return c.Process.Status() == process.Interrupted
	})
	if m.plan.Resources[i].Overtaking {
		return claims
	}
	return claims[:min(1, len(claims))]
}

func (m *model) servable(i int, p *process.Process, evicted bool) bool {
	return slices.ContainsFunc(m.next(i), func(c resource.Claim) bool {
		return c.Process == p && c.Preempted == evicted && m.units(c.Amount) <= m.units(m.resources[i].Available())
	})
}

func (m *model) checkLine(i int, surplus bool) {
	if surplus && !m.plan.Resources[i].Overtaking {
		return
	}
	for _, a := range m.actors {
		m.expect(!m.servable(i, a.Process, true), "%s could have r%d back", a.Process, i)
		needsBoth := len(a.pending) == 1 && a.pending[0].Op == "all"
		if m.servable(i, a.Process, false) {
			m.expect(needsBoth && (!m.servable(1-i, a.Process, false) || m.plan.Resources[1-i].Preemption > 0), "%s could have r%d", a.Process, i)
		}
	}
}

func (m *model) checkStore(i int) {
	s := m.stores[i]
	m.expect(s.Len() <= s.Capacity(), "%s is overfull", s.Name())
	for p := range s.Putters() {
		m.expect(p.Status() == process.Interrupted || s.Len() == s.Capacity(), "%s could put into %s", p, s.Name())
	}
	for p := range s.Getters() {
		for _, want := range m.actors[p.Number()].pending {
			if strings.EqualFold(want.Op, "get") && want.Object == i && p.Status() != process.Interrupted {
				m.expect(!slices.ContainsFunc(slices.Collect(s.Items()), want.passes), "%s could get from %s", p, s.Name())
			}
		}
	}
}

func (m *model) checkItems() {
	copies := make([]int, len(m.puts))
	for _, s := range m.stores {
		for item := range s.Items() {
			copies[item]++
		}
	}
	for _, item := range m.gets {
		if *item >= 0 {
			copies[*item]++
		}
	}
	missing := 0
	for item, f := range m.puts {
		n := copies[item]
		m.expect(n == 0 || n == 1 && f != kept, "item %d, with fate %d, exists %d times", item, f, n)
		if n == 0 && f == stored {
			missing++
		}
	}
	m.expect(missing <= m.itemsInTransit(), "%d items are missing", missing)
}

// itemsInTransit counts the actors that may have been handed an item by a Get
// that has not returned, or never will.
func (m *model) itemsInTransit() (n int) {
	for _, a := range m.actors {
		if a.inGet && (len(a.pending) != 1 || !slices.Contains(slices.Collect(m.stores[a.pending[0].Object].Getters()), a.Process)) {
			n++
		}
	}
	return n
}

func (m *model) checkWaits() {
	for i, s := range m.states {
		for p := range s.Waiters() {
			for _, want := range m.actors[p.Number()].pending {
				if want.Op == "wait" && want.Object == i && p.Status() != process.Interrupted {
					m.expect(s.Value() != want.Value, "%s waits for the value that %s has", p, s.Name())
				}
			}
		}
	}
}
