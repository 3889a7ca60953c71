package staff

import "github.com/batonsim/baton/env"

// To observers a pool is a resource, and the detail names the member or the skill.

func (pool *Pool) trace(action env.Action, j *job, detail string) {
	if !pool.sim.Observed() {
		return
	}
	record := env.Record{
		Kind: env.KindResource, Action: action, Object: pool.name, Detail: detail,
		Level: pool.InUse(), Capacity: pool.Capacity(), Queued: pool.Queued(),
	}
	if j != nil {
		record.Process, record.Amount, record.Priority = j.process.Name(), 1, j.priority
		if action == env.ActionDequeue {
			record.Priority = j.place.Priority() // the old one, if it is moving
		}
	}
	pool.sim.Emit(record)
}

func (pool *Pool) traceLine(action env.Action, j *job) {
	if j.state == handedOver && action == env.ActionEnqueue {
		pool.trace(action, j, "evicted") // the word by which the report knows a victim
	} else {
		pool.trace(action, j, j.skill.name)
	}
}
