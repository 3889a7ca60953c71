package resource

import (
	"fmt"
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/seal"
)

func (r *Resource) trace(action env.Action, c *claim, amount float64) {
	if r.sim.Observed() {
		r.emit(action, c, amount, "")
	}
}

func (r *Resource) traceLine(action env.Action, c *claim) { r.trace(action, c, c.amount) }

func (r *Resource) emit(action env.Action, c *claim, amount float64, detail string) {
	record := env.Record{
		Kind: env.KindResource, Action: action, Object: r.name, Detail: detail,
		Amount: amount, Level: r.InUse(), Capacity: r.capacity, Queued: r.Queued(),
	}
	switch {
	case c != nil:
		record.Process, record.Priority = c.process.Name(), c.priority
		if action == env.ActionDequeue {
			record.Priority = c.place.Priority() // the old one, if it is moving
		} else if action == env.ActionEnqueue && c.place.In(&r.victims) {
			record.Detail = "evicted"
		}
	case !math.IsInf(r.queueSize, 1):
		record.Detail = fmt.Sprintf("queue size %v", r.queueSize)
	}
	env.Kernel(r.sim, seal.Key{}).EmitInCall(&record, nil)
}
