package process

import (
	"math"

	"github.com/batonsim/baton/env"
)

// trace tells the observers, if any, what has become of the process.
func (p *Process) trace(action env.Action, detail string) {
	if p.table.observed {
		p.emit(action, detail)
	}
}

func (p *Process) traceEnding(e *ending) {
	switch {
	case !p.table.observed || e.action == "":
	case e.cause != nil:
		p.emit(e.action, e.cause.Error())
	default:
		p.emit(e.action, e.detail)
	}
}

func (p *Process) traceWait(cases []Case) {
	if !p.table.observed {
		return
	}
	var wanted, separator string
	for _, c := range cases {
		if c != nil {
			what, _ := c.Describe()
			wanted, separator = wanted+separator+what, " or "
		}
	}
	p.emit(env.ActionWait, wanted)
}

func (p *Process) emit(action env.Action, detail string) {
	r := env.Record{Kind: env.KindProcess, Action: action, Process: p.Name(), Status: p.status.String(), Detail: detail}
	if at := p.ScheduledTime(); !math.IsInf(at, 1) {
		entry := &p.live.call.entry
		r.Entry, r.Due, r.Priority = entry.Order(), at, entry.Priority
	}
	p.table.sim.Emit(r)
}
