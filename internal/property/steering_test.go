package property_test

import (
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
)

// The steps that apply to another actor.

func (m *model) target(s step) *actor { return m.actors[s.Target%len(m.actors)] }

func (m *model) steer(s step) error {
	target := m.target(s)
	switch status := target.Status(); {
	case status == process.Data:
	case s.Op == "throw":
		return interrupt.Throw(target.Process, s.Value)
	case s.Op == "interrupt" && status != process.Current:
		m.sim.After(float64(s.Value), func() {
			if target.Status() == process.Interrupted {
				_ = target.Resume()
			}
		})
		return target.Interrupt()
	case s.Op == "resume" && status == process.Interrupted:
		return target.Resume()
	case s.Op == "cancel":
		return target.Cancel()
	case s.Op == "activate":
		return target.Activate(process.Delay(float64(s.Value)))
	case s.Op == "keep":
		return target.Activate(process.Delay(float64(s.Value)), process.Keep())
	case s.Op == "passivate":
		return target.Passivate(process.OnBehalf())
	case s.Op == "standby":
		return target.Standby(process.OnBehalf())
	case s.Op == "priority":
		target.SetPriority(s.Priority)
	case s.Op == "behalf" && status != process.Current:
		return target.callOnBehalf(s.Cases[0])
	}
	return nil
}

// callOnBehalf is called while another process is running.
func (a *actor) callOnBehalf(s step) error {
	p, onBehalf := a.Process, process.OnBehalf()
	a.pending = []step{s, {Op: "behalf"}}
	switch s.Op {
	case "hold":
		return p.Hold(float64(s.Value), onBehalf)
	case "request":
		a.askedFor[s.Object] += s.size()
		return a.resources[s.Object].Request(p, append(a.requestOptions(s), onBehalf)...)
	case "Put":
		item, _ := a.newItem()
		return a.stores[s.Object].Put(p, item, append(s.putOptions(), onBehalf)...)
	}
	c, _ := a.caseFor(s)
	return process.Block(p, c, s.waiting(onBehalf)...)
}
