package process

import (
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/internal/site"
)

// trace tells the observers, if any, what has become of the process.
func (p *Process) trace(action env.Action, detail string) {
	if p.table.observed {
		p.emit(action, detail)
	}
}

// checkCasesForTrace keeps a case of the model's own from getting the line of the call.
func (p *Process) checkCasesForTrace(cases []Case) {
	for _, c := range cases {
		switch c.(type) {
		case nil, listed, after:
		default:
			p.table.env.StopSharingLines()
		}
	}
}

// traceRun has the line of the call that the process was suspended in. Before
// its function begins there is none, and no need to look.
func (p *Process) traceRun() {
	if a := p.live; p.table.observed {
		at := a.suspendedAt
		if !a.hasSuspended {
			at = &site.Location{}
		}
		a.suspendedAt = nil
		p.emitAt(at, env.ActionRun, "")
	}
}

// traceEnd looks for a line only after an error, which may be a panic's.
func (p *Process) traceEnd(result error) {
	switch {
	case !p.table.observed:
	case result == nil:
		p.emitAt(&site.Location{}, env.ActionEnd, "")
	default:
		p.emit(env.ActionEnd, result.Error())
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

func (p *Process) emit(action env.Action, detail string) { p.emitAt(nil, action, detail) }

func (p *Process) emitAt(at *site.Location, action env.Action, detail string) {
	r := env.Record{Kind: env.KindProcess, Action: action, Process: p.Name(), Status: p.status.String(), Detail: detail}
	if due := p.ScheduledTime(); !math.IsInf(due, 1) {
		entry := &p.live.call.entry
		r.Entry, r.Due, r.Priority = entry.Order(), due, entry.Priority
	}
	env.Kernel(p.table.sim, seal.Key{}).EmitInCall(&r, at)
}
