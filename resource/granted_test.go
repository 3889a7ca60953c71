package resource_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func TestAGrantThatIsPutOffEvictedAndThrownAtIsStillHeld(t *testing.T) {
	for name, request := range map[string]func(p *P, r *resource.Resource) error{
		"Request":    func(p *P, r *resource.Resource) error { return r.Request(p) },
		"RequestAll": func(p *P, r *resource.Resource) error { return resource.RequestAll(p, resource.Group{r}.Needs(1)) },
		"Select": func(p *P, r *resource.Resource) error {
			_, err := process.Select(p, r.Requesting(), process.After(99))
			return err
		},
	} {
		t.Run(name, func(t *testing.T) {
			simtest.Story(t, func(sim *env.Env, log *Log) {
				r := resource.New(sim, "r", 0, resource.Preemptive(resource.FIFO))
				victim := start(sim, "victim", 0, func(p *P) {
					log.Add(request(p, r), r.Held(p))
					log.Add(p.Hold(1) != nil)
				})
				sim.At(1, func() { _, _ = r.SetCapacity(1), victim.Activate(process.Delay(5)) })
				visitor(log, r, "urgent", 2, 10, process.Priority(-1))
				sim.At(3, func() { _ = interrupt.Throw(victim, nil) })
			}, "12 urgent done", "12 <nil> 1", "12 true")
		})
	}
}
