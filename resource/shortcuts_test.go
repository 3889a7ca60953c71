package resource_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// wrapped is a model's own case around one of the library's.
type wrapped struct {
	process.Case
	log *simtest.Log
}

func (c wrapped) Leave(w process.Waiter) {
	c.log.Add("leaves")
	c.Case.Leave(w)
}

func TestACaseAroundARequestIsToldToLeave(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		r := resource.New(sim, "r", 1)
		process.Start(sim, "holder", func(p *process.Process) error { return r.Use(p, 1) })
		process.Start(sim, "waiter", func(p *process.Process) error { return process.Block(p, wrapped{r.Requesting(), log}) })
	}, "1 leaves")
}
