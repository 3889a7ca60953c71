package resource

import (
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Kernel is the seam for Baton's other packages. It cannot be called from
// outside them, and is not part of the API.
func Kernel(sim *env.Env, _ seal.Key) kernel { return kernel{sim} } //nolint:revive // unexported, to stay out of the API

type kernel struct{ sim *env.Env }

// server is a resource, or what has the statistics of one.
type server = interface{ Stats() Stats }

// servedElsewhere is a case that waits at a server other than a Resource.
type servedElsewhere interface{ WaitsAt(seal.Key) server }

// WaitedFor returns the servers at which a request waits. It finds them
// through the processes, since a list of servers would keep them all alive.
func (k kernel) WaitedFor() (servers []server) {
	seen := map[server]bool{}
	add := func(s server) {
		if !seen[s] {
			seen[s], servers = true, append(servers, s)
		}
	}
	for p := range process.Live(k.sim) {
		for c := range process.Kernel(p, seal.Key{}).Cases {
			switch q := c.(type) {
			case *request:
				for _, want := range q.wants {
					add(want.resource)
				}
			case servedElsewhere:
				add(q.WaitsAt(seal.Key{}))
			}
		}
	}
	return servers
}

// InService describes the jobs in service at each Shared that has some, as if
// their stay were a wait: it too grows with the crowd, and leaves them out.
func (k kernel) InService() (all []Stats) {
	places := map[*Shared]int{}
	for p := range process.Live(k.sim) {
		for c := range process.Kernel(p, seal.Key{}).Cases {
			j, ok := c.(*job)
			if !ok || j.state == jobWaiting || j.shared.monitor == nil || math.IsInf(j.work, 1) {
				continue
			}
			if _, known := places[j.shared]; !known {
				stay := j.shared.monitor.stay.Summary()
				places[j.shared], all = len(all), append(all, Stats{Name: j.shared.name, Served: stay.Count, Wait: stay})
			}
			s := &all[places[j.shared]]
			s.StillWaiting++
			s.WaitSoFar += (k.sim.Now() - j.started - s.WaitSoFar) / float64(s.StillWaiting)
		}
	}
	return all
}
