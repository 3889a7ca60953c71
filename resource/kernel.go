package resource

import (
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Kernel is the seam for Baton's other packages. It cannot be called from
// outside them, and is not part of the API.
func Kernel(sim *env.Env, _ seal.Key) kernel { return kernel{sim} } //nolint:revive // unexported, to stay out of the API

type kernel struct{ sim *env.Env }

// WaitedFor returns the resources at which a request waits. It finds them
// through the processes, since a list of resources would keep them all alive.
func (k kernel) WaitedFor() (resources []*Resource) {
	seen := map[*Resource]bool{}
	for p := range process.Live(k.sim) {
		for c := range process.Kernel(p, seal.Key{}).Cases {
			q, ok := c.(*request)
			for i := 0; ok && i < len(q.wants); i++ {
				if r := q.wants[i].resource; !seen[r] {
					seen[r], resources = true, append(resources, r)
				}
			}
		}
	}
	return resources
}
